"""A species' own fishing: by rate, by class and by catch."""

import math

import pytest
from one_cell import add, advance, last, mortalities, still_sea
from pytest import approx

THREE_CELLS = {"mask": [[1, 1, 1]]}


def catches(sea):
    return sea.results()["catch"].sel(species="cod").values


def test_a_rate_kills_exponentially_and_the_catch_is_their_weight():
    sea = still_sea({"fishing_rate": 1.2}, {"sprat": {}})
    assert mortalities(sea, [add(sea), add(sea, "sprat")]) == approx([0.3, 0])
    assert last(sea, "losses", species="cod", loss="fishing") == approx(1e6 * (1 - math.exp(-0.3)))
    assert catches(sea) == approx([80 * (1 - math.exp(-0.3))])


def test_the_season_shares_out_each_years_rate_without_being_normalised():
    sea = still_sea({"fishing_rate": {"values": [1, 2], "per_year": 1}, "fishing_season": [0.5, 0, 0.1, 0.9]})
    assert mortalities(sea, [add(sea)], steps=8) == approx([0.5, 0, 0.1, 0.9, 1, 0, 0.2, 1.8])


@pytest.mark.parametrize(
    ("recruitment", "expected"),
    [({"recruitment_age": 2.1}, [0, 0.25]), ({"recruitment_length": 30}, [0.25, 0]), ({}, [0.25, 0.25])],
)
def test_only_recruits_are_fished(recruitment, expected):
    sea = still_sea({"fishing_rate": 1} | recruitment)
    assert mortalities(sea, [add(sea, age=1.75, length=30), add(sea, age=2, length=29.9)]) == approx(expected)


@pytest.mark.parametrize(("by", "bounds"), [("age", [2, 3]), ("length", [20, 30])])
def test_rates_by_class_are_per_step_and_ignore_recruitment(by, bounds):
    rates = {"by": by, "bounds": bounds, "values": [[0.1, 0.4], [0.2, 0.6]]}
    sea = still_sea({"fishing_rate_by_class": rates, "recruitment_age": 9})
    watched = [add(sea, age=age, length=10 * age) for age in (1, 2, 3)]
    assert mortalities(sea, watched, steps=2) == approx([0, 0.1, 0.4, 0, 0.2, 0.6])


@pytest.mark.parametrize(
    ("pressure", "expected"),
    [([0, 1, 3], [0, 0.5, 1.5]), ([0, 0.5, 1.51], [0, 0.5, 1.51]), ([0, 0.5, 1.54], [0, 0.5 / 1.02, 1.54 / 1.02])],
)
def test_the_map_is_scaled_to_a_mean_of_one_over_fished_cells_unless_within_a_hundredth(pressure, expected):
    sea = still_sea({"fishing_rate": 4, "fishing_map": [[*pressure, 50]]}, grid={"mask": [[1, 1, 1, 0]]})
    assert mortalities(sea, [add(sea, pos=(x, 0)) for x in range(3)]) == approx(expected)


def test_a_catch_is_shared_by_biomass_among_the_recruits_of_the_whole_domain():
    sea = still_sea({"catch": 64, "recruitment_length": 15}, grid=THREE_CELLS)
    made = [add(sea), add(sea, abundance=3e6, pos=(2, 0)), add(sea, length=10), add(sea, pos=None)]
    sea.step()
    assert [school.abundance for school in made] == approx([0.95e6, 2.85e6, 1e6, 1e6])


def test_a_catch_is_taken_in_full_step_after_step():
    sea = still_sea({"catch": 20, "fishing_season": [0.1, 0.2, 0.3, 0.4], "recruitment_age": 1})
    add(sea)
    advance(sea, 6)
    assert catches(sea) == approx([2, 4, 6, 8, 2, 4])


def test_a_catch_beyond_the_stock_takes_one_substeps_share_of_what_is_left():
    sea = still_sea({"catch": 1e6})
    school = add(sea)
    sea.step()
    assert school.biomass == approx(80 * (1 - 1 / 5) ** 5)


def test_the_map_weights_a_catch_cell_by_cell():
    sea = still_sea({"catch": 64, "fishing_map": [[1, 3, 0]]}, grid=THREE_CELLS, schools={"substeps": 1})
    made = [add(sea, pos=(x, 0)) for x in (0, 1, 2, 2)]
    sea.step()
    assert [school.biomass for school in made] == approx([80 - 0.5 * 4, 80 - 1.5 * 4, 80, 80])


@pytest.mark.parametrize(("by", "bounds"), [("age", [2, 3]), ("length", [20, 30])])
def test_each_class_has_its_own_catch(by, bounds):
    sea = still_sea({"catch_by_class": {"by": by, "bounds": bounds, "values": [[8, 27]]}})
    made = [add(sea, age=age, length=10 * age) for age in (1, 2, 2, 3)]
    sea.step()
    assert [school.biomass for school in made] == approx([10, 76, 76, 243])


def test_one_species_may_have_a_catch_and_another_a_rate():
    sea = still_sea({"catch": 20}, {"sprat": {"fishing_rate": 1}})
    cod, sprat = add(sea), add(sea, "sprat")
    sea.step()
    assert (cod.biomass, sprat.biomass) == approx((75, 80 * math.exp(-0.25)))
