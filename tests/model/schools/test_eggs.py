import math

from one_cell import add, add_eggs, last, mortalities, plankton, still_sea
from pytest import approx


def test_larval_mortality_strikes_once_in_full_and_spares_eggs_the_additional_kind():
    cod = {"larval_mortality": 2, "larval_mortality_factor": 1.5, "additional_mortality": 0.4}
    sea = still_sea(cod | {"additional_mortality_map": 2})
    assert mortalities(sea, [add_eggs(sea)], steps=2) == approx([3, 0.2])
    lost = sea.results()["losses"].sel(species="cod", loss="additional")
    assert lost.values[0] == approx(1e6 * (1 - math.exp(-3)))


def test_larval_mortality_follows_its_series():
    sea = still_sea({"larval_mortality": [1, 2, 3, 4]})
    assert [mortalities(sea, [add_eggs(sea)])[0] for _ in range(5)] == approx([1, 2, 3, 4, 1])


def test_eggs_reach_predators_in_equal_parts_and_then_stay_exposed():
    cod = {"ingestion_rate": 1000, "size_ratios": [[2, 1000]], "eats": {"sprat": 0.3}}
    sea = still_sea(cod, {"sprat": {"larval_mortality": 1}})
    add(sea)
    eggs = add_eggs(sea, "sprat")
    sea.step()
    exposed = 0
    for _ in range(5):
        exposed = (exposed + 1e6 * math.exp(-1) / 5) * (1 - 0.3)
    assert eggs.abundance == approx(exposed)


def test_fishing_takes_only_the_eggs_released_so_far():
    sea = still_sea({"fishing_rate": 4})
    eggs = add_eggs(sea)
    sea.step()
    assert eggs.abundance == approx(sum(1e6 / 5 * math.exp(-turns / 5) for turns in range(1, 6)))


def test_eggs_do_not_feed_until_the_first_feeding_age():
    cod = {"ingestion_rate": 1, "first_feeding_age": 0.5}
    sea = still_sea(cod, resources={"plankton": plankton(1e6, length=[0.001, 5])})
    eggs, successes = add_eggs(sea), []
    for _ in range(3):
        sea.step()
        successes.append(eggs.feeding_success)
    assert successes == approx([0, 0, 1])


def test_fish_that_feed_from_birth_have_no_larval_mortality():
    cod = {"ingestion_rate": 1, "first_feeding_age": 0, "larval_mortality": 5, "additional_mortality": 1}
    sea = still_sea(cod, resources={"plankton": plankton(1e6, length=[0.001, 5])})
    larvae = add_eggs(sea)
    sea.step()
    assert (larvae.abundance, larvae.feeding_success) == approx((1e6, 1))


def test_a_second_egg_step_repeats_larval_mortality_and_leaves_eggs_to_be_deducted_in_every_later_step():
    """It strikes at once and again in the sub-steps, where its deaths shrink each later release."""
    sea = still_sea({"first_feeding_age": 0.5, "larval_mortality": 0.4})
    eggs = add_eggs(sea)
    sea.step()
    at_start = eggs.abundance
    dead = at_start * (1 - math.exp(-0.4))
    held = at_start - dead
    for _ in range(5):
        held -= (at_start - dead) / 5
        dead += (at_start - held - dead) * (1 - math.exp(-0.4 / 5))
    for deductions in (1, 2, 3):
        sea.step()
        assert eggs.abundance == approx(at_start - dead - deductions * held)
        assert last(sea, "losses", species="cod", loss="unreleased") == approx(held)
