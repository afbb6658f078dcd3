import math

from one_cell import add, add_eggs, curve, last, mortalities, plankton, still_sea
from pytest import approx

AWAY_AT_FIRST = {"habitats": [{}, {"map": 0, "steps": [0, 1]}]}


def test_schools_leave_while_their_map_is_empty_and_then_return():
    sea = still_sea(AWAY_AT_FIRST)
    school, places = add(sea, pos=None), []
    for _ in range(4):
        sea.step()
        places.append(school.pos)
    assert places == [None, (0, 0), (0, 0), None]


def test_outside_mortality_is_the_only_cause_of_death_there_even_for_eggs():
    rates = ("larval_mortality", "additional_mortality", "fishing_rate", "starvation_rate", "ingestion_rate")
    sea = still_sea(AWAY_AT_FIRST | dict.fromkeys(rates, 5) | {"outside_mortality": 0.8})
    watched = [add(sea, pos=None), add(sea, length=5, pos=None), add_eggs(sea, pos=None)]
    assert mortalities(sea, watched, steps=2) == approx([0.2] * 6)
    assert last(sea, "losses", species="cod", loss="outside") == approx(3e6 * (math.exp(-0.2) - math.exp(-0.4)))


def test_schools_outside_follow_the_curve_whatever_their_maximum_length():
    sea = still_sea(AWAY_AT_FIRST | {"max_length": 10})
    school = add(sea, pos=None)
    sea.step()
    assert school.length == approx(20 + curve(2.25) - curve(2))


def test_schools_outside_spawn_and_are_counted():
    sea = still_sea(AWAY_AT_FIRST | {"fecundity": 10, "sex_ratio": 0.5, "maturity_age": 1})
    add(sea, pos=None)
    sea.step()
    assert last(sea, "arrivals", species="cod", arrival="spawning") == approx(80e6 * 0.5 * 10 / 4)
    assert last(sea, "biomass", species="cod") == approx(80)


def test_a_school_starves_at_the_full_rate_in_its_first_step_back():
    cod = AWAY_AT_FIRST | {"starvation_rate": 2, "ingestion_rate": 1}
    sea = still_sea(cod, resources={"plankton": plankton(1e6)})
    assert mortalities(sea, [add(sea, pos=None)], steps=4) == approx([0, 0, 0.5, 0])
