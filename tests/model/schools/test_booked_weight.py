"""Biomass uses the weight that a school had when deaths were last booked on it, so it lags growth."""

import math

import pytest
from one_cell import add, advance, curve, grams, last, plankton, still_sea
from pytest import approx

FERTILE = {"fecundity": 8, "sex_ratio": 0.5, "maturity_age": 1}  # an egg for each g in each step
AWAY = {"habitats": [{"map": 0}]}


def test_biomass_and_eggs_use_the_weight_before_the_steps_growth():
    cod = FERTILE | {"ingestion_rate": 1, "larval_mortality": 100}
    sea = still_sea(cod, resources={"plankton": plankton(1e6)})
    school = add(sea)
    for _ in range(3):
        before = school.biomass
        sea.step()
        assert school.biomass > 1.3 * before
        assert last(sea, "biomass", species="cod") == approx(before)
        assert last(sea, "arrivals", species="cod", arrival="spawning") == approx(before * 1e6)


def test_the_catch_is_weighed_at_the_true_weight():
    sea = still_sea({"fishing_rate": 2})
    school = add(sea, pos=None)
    sea.step()
    tonnes = school.biomass
    sea.step()
    assert last(sea, "catch", species="cod") == approx(tonnes * (1 - math.exp(-0.5)))


def test_prey_show_their_old_weight_or_their_new_but_die_by_the_new():
    cod = {"ingestion_rate": 1000, "eats": {"sprat": 0.5}}
    sea = still_sea(cod, {"sprat": {}}, grid={"mask": [[1] * 60]}, schools={"substeps": 1})
    prey = [add(sea, "sprat", length=5, pos=None) for _ in range(60)]
    sea.step()
    for x, school in enumerate(prey):
        school.pos = (x, 0)
        add(sea, length=40, pos=(x, 0))
    shown = grams(5) / prey[0].weight
    sea.step()
    assert sorted({round(school.abundance / 1e6, 9) for school in prey}) == approx([0.5, 1 - 0.5 * shown])


@pytest.mark.parametrize(("outside_mortality", "steps_of_growth"), [(0, 0), (1e-9, 2)])
def test_the_weight_stays_frozen_outside_unless_deaths_are_booked_there(outside_mortality, steps_of_growth):
    sea = still_sea(AWAY | {"outside_mortality": outside_mortality})
    add(sea, pos=None)
    advance(sea, 3)
    length = 20 + curve(2 + steps_of_growth / 4) - curve(2)
    assert last(sea, "biomass", species="cod") == approx(grams(length))


def test_deaths_of_old_age_are_booked_before_spawning_and_so_end_the_freeze():
    sea = still_sea(AWAY | FERTILE)
    school = add(sea, age=9, pos=None)
    advance(sea, 3)
    tonnes = school.biomass
    sea.step()
    assert last(sea, "arrivals", species="cod", arrival="spawning") == approx(tonnes * 1e6)
