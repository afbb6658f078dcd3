import pytest
from one_cell import add, advance, plankton, schools, still_sea
from pytest import approx

# 80 t of mature fish lay 8e8 eggs a year.
FERTILE = {"fecundity": 25, "sex_ratio": 0.4, "maturity_length": 20, "schools_per_spawning": 4}
SEEDED = FERTILE | {"seeding_biomass": 8, "larval_mortality": 100}


def eggs_laid(sea, steps=1):
    advance(sea, steps)
    return sea.results()["arrivals"].sel(species="cod", arrival="spawning").values


def test_mature_biomass_lays_equal_schools_of_eggs_at_no_cost():
    sea = still_sea(FERTILE | {"larval_mortality": 5})
    parent, _ = add(sea), add(sea, length=19.9)
    sea.step()
    eggs = schools(sea)[2:]
    assert [school.abundance for school in eggs] == approx([8e8 / 4 / 4] * 4)
    assert {(school.age, school.length, school.weight, school.trophic_level) for school in eggs} == {(0, 0.1, 0.001, 3)}
    assert (parent.abundance, parent.weight) == approx((1e6, 80))


def test_the_season_is_used_as_it_is():
    sea = still_sea(FERTILE | {"spawning_season": [0.5, 0, 0.1, 0.9]})
    add(sea)
    assert eggs_laid(sea, 5) == approx([4e8, 0, 0.8e8, 7.2e8, 4e8])


def test_only_the_survivors_of_the_step_spawn():
    sea = still_sea(FERTILE | {"catch": 4 * 20})
    add(sea)
    assert eggs_laid(sea) == approx([2e8 * 60 / 80])


@pytest.mark.parametrize(("eggs", "expected"), [(0, []), (3.9, [3.9]), (4.4, [1.1] * 4)])
def test_fewer_eggs_than_schools_make_one_school(eggs, expected):
    sea = still_sea(FERTILE | {"fecundity": 25 * eggs / 2e8})
    add(sea)
    sea.step()
    assert [school.abundance for school in schools(sea)[1:]] == approx(expected)


def test_maturity_goes_by_the_length_after_growth():
    sea = still_sea(FERTILE | {"maturity_length": 21, "ingestion_rate": 1}, resources={"plankton": plankton(1e6)})
    add(sea)
    assert eggs_laid(sea) == approx([2e8])


def test_maturity_goes_by_the_age_before_the_step_is_added():
    sea = still_sea(FERTILE | {"maturity_length": None, "maturity_age": 2})
    add(sea, age=1.75)
    assert eggs_laid(sea, 2) == approx([0, 2e8])


def test_seeding_lasts_for_its_years():
    assert eggs_laid(still_sea(SEEDED, schools={"seeding_years": 1}), 6) == approx([2e7] * 4 + [0] * 2)


def test_seeding_lasts_by_default_for_the_longest_lifespan_of_any_species():
    sea = still_sea(SEEDED | {"lifespan": 0.5}, {"sprat": {"lifespan": 1.25}})
    assert eggs_laid(sea, 7) == approx([2e7] * 5 + [0] * 2)


def test_the_smallest_mature_school_stops_the_seeding_while_it_lives():
    sea = still_sea(SEEDED)
    add(sea, abundance=1, age=9.5)
    assert eggs_laid(sea, 3) == approx([200, 200, 2e7])
