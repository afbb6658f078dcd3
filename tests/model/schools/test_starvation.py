import math

import pytest
from one_cell import add, add_eggs, last, mortalities, plankton, still_sea
from pytest import approx

HUNGRY = {"ingestion_rate": 2, "starvation_rate": 3, "critical_success": 0.5, "max_growth_factor": 0}


@pytest.mark.parametrize(("success", "rate"), [(0, 3), (0.2, 3 * (1 - 0.2 / 0.5)), (0.5, 0), (0.9, 0)])
def test_hunger_kills_in_the_next_step_in_proportion_to_the_shortfall(success, rate):
    sea = still_sea(HUNGRY, resources={"plankton": plankton(40 * success)})
    assert mortalities(sea, [add(sea)], steps=2) == approx([0, rate / 4], abs=1e-9)
    assert last(sea, "losses", species="cod", loss="starvation") == approx(1e6 * -math.expm1(-rate / 4), abs=1e-3)


def test_one_good_step_ends_the_starving():
    sea = still_sea(HUNGRY, resources={"plankton": plankton(1e6, accessibility=[0, 1, 0, 0])})
    assert mortalities(sea, [add(sea)], steps=4) == approx([0, 3 / 4, 0, 3 / 4])


def test_starvation_first_strikes_at_two_steps_of_age():
    sea = still_sea(HUNGRY)
    assert mortalities(sea, [add_eggs(sea)], steps=3) == approx([0, 0, 3 / 4], abs=1e-9)


def test_a_species_that_needs_nothing_never_starves():
    sea = still_sea(HUNGRY | {"critical_success": 0})
    assert mortalities(sea, [add(sea)], steps=2) == [0, 0]
