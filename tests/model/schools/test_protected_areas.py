import numpy as np
from one_cell import add, mortalities, still_sea
from pytest import approx


def rates(areas, cod=None, steps=1, **tables):
    """By step and then by cell. With no protection each is 1."""
    sea = still_sea(cod or {"fishing_rate": 4}, grid={"mask": [[1, 1, 1, 0]]}, protected_areas=areas, **tables)
    return mortalities(sea, [add(sea, abundance=1e12, pos=(x, 0)) for x in range(3)], steps)


def test_effort_moves_from_the_closed_share_to_the_open_sea():
    assert rates({"reserve": {"map": [[1, 0.5, 0, 1]]}}) == approx([0, 1, 2])


def test_displaced_effort_keeps_the_total_of_the_fishing_map():
    pressure, closed = np.array([1.5, 1, 0.5]), np.array([0.8, 0, 0])
    expected = pressure * (1 - closed) * pressure.sum() / (pressure * (1 - closed)).sum()
    cod = {"fishing_rate": 4, "fishing_map": [[3, 2, 1, 0]]}
    assert rates({"reserve": {"map": [[*closed, 0]]}}, cod) == approx(expected)


def test_an_area_holds_only_in_its_years():
    found = rates({"reserve": {"map": [[1, 0, 0, 0]], "years": [1]}}, steps=9)
    assert found == approx([1, 1, 1] * 4 + [0, 1.5, 1.5] * 4 + [1, 1, 1])


def test_the_later_area_decides_where_two_overlap():
    areas = {"old": {"map": [[1, 1, 0, 0]]}, "new": {"map": [[0, 0.5, 0, 0]]}}
    assert rates(areas) == approx([0, 1, 2])


def test_a_sea_that_is_all_closed_is_not_fished():
    assert rates({"reserve": {"map": 1}}) == [0, 0, 0]


def test_a_catch_is_displaced_too():
    found = rates({"reserve": {"map": [[1, 0, 0, 0]]}}, {"catch": 4 * 24e6}, schools={"substeps": 1})
    assert found == approx(-np.log([1, 1 - 1.5 * 0.1, 1 - 1.5 * 0.1]))  # the catch is a tenth of the stock


def test_fisheries_ignore_protection():
    fisheries = {"trawl": {"rate": 4, "catchability": {"cod": 1}}}
    assert rates({"reserve": {"map": [[1, 0, 0, 0]]}}, {"fishing_rate": None}, fisheries=fisheries) == approx([1] * 3)
