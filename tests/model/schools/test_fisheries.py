import math

import numpy as np
import pytest
from one_cell import add, last, mortalities, still_sea
from pytest import approx

LENGTHS = np.array([5, 19.99, 20, 24, 30, 60])
QUARTILE = 0.674489750196082


def trawl(**keys):
    """Its mortality on cod is 1 a step, but for the keys given."""
    return {"rate": 4, "catchability": {"cod": 1}} | keys


def selected(selectivity, steps=1):
    sea = still_sea(fisheries={"trawl": trawl(selectivity=selectivity)})
    return mortalities(sea, [add(sea, length=length) for length in LENGTHS], steps)


def logistic(l50, l75):
    return 1 / (1 + np.exp(-math.log(3) * (LENGTHS - l50) / (l75 - l50)))


def gaussian(l50, l75):
    return np.exp(-((LENGTHS - l50) ** 2) / (2 * ((l75 - l50) / QUARTILE) ** 2))


def log_normal(l50, l75):
    spread = math.log(l75 / l50) / QUARTILE
    return np.exp(-((np.log(LENGTHS / l50) + spread**2) ** 2) / (2 * spread**2))


def knife_edge(l50, l75):
    return np.where(l50 <= LENGTHS, 1.0, 0.0)


@pytest.mark.parametrize("curve", [knife_edge, logistic, gaussian, log_normal])
def test_selectivity_by_length(curve):
    assert selected({"curve": curve.__name__, "l50": 20, "l75": 24}) == approx(curve(20, 24), abs=1e-9)


def test_selectivity_below_tiny_is_none():
    shares = logistic(20, 24)
    assert selected({"curve": "logistic", "l50": 20, "l75": 24, "tiny": 0.6}) == approx(shares * (shares >= 0.6))


def test_the_curve_and_its_lengths_may_change_with_the_step():
    selectivity = {"curve": ["gaussian", "gaussian", "logistic"], "l50": [20, 25, 10, 10], "l75": 30}
    expected = np.concatenate([gaussian(20, 30), gaussian(25, 30), logistic(10, 30)])
    assert selected(selectivity, steps=3) == approx(expected, abs=1e-9)


def test_an_age_edge_wins_over_the_curve():
    sea = still_sea(fisheries={"trawl": trawl(selectivity={"curve": "logistic", "l50": 50, "l75": 60, "a50": 2})})
    assert mortalities(sea, [add(sea, age=1.75, length=90)], steps=2) == approx([0, 1])


def test_mortality_is_rate_times_season_times_catchability_and_ignores_recruitment():
    fishery = {
        "rate": {"values": [1, 2], "per_year": 1},
        "season": [0.1, 0.2, 0.7, 0],
        "catchability": {"cod": {"values": [0.5, 0.5, 3]}},
    }
    sea = still_sea({"recruitment_age": 9}, fisheries={"trawl": fishery})
    assert mortalities(sea, [add(sea)], steps=6) == approx([0.05, 0.1, 2.1, 0, 0.1, 1.2])


def test_each_species_suffers_the_sum_of_the_fisheries_that_catch_it():
    fisheries = {
        "lines": trawl(catchability={"sprat": 0.3}),
        "seine": trawl(catchability={"cod": 0.1, "sprat": 0.5}, selectivity={"l50": 15}),
        "trawl": trawl(catchability={"cod": 0.6, "sprat": 0}),
    }
    sea = still_sea(species={"sprat": {}, "goby": {}}, fisheries=fisheries)
    watched = [add(sea, species, length=length) for species in ("cod", "sprat", "goby") for length in (10, 20)]
    assert mortalities(sea, watched) == approx([0.6, 0.7, 0.3, 0.8, 0, 0])


def test_discards_die_but_are_not_landed():
    sea = still_sea(fisheries={"trawl": trawl(discards={"cod": [0.25, 1]})})
    school = add(sea)
    for discarded in (0.25, 0.25, 1):
        killed = school.abundance * (1 - math.exp(-1))
        sea.step()
        found = [last(sea, "losses", species="cod", loss=loss) for loss in ("fishing", "discards")]
        assert found == approx([killed * (1 - discarded), killed * discarded])
        assert [last(sea, name, species="cod") for name in ("catch", "discards")] == approx(np.multiply(found, 80e-6))


def test_each_fishery_discards_its_own_share():
    fisheries = {"seine": trawl(selectivity={"l50": 99}), "trawl": trawl(discards={"cod": 0.4})}
    sea = still_sea(fisheries=fisheries)
    add(sea)
    sea.step()
    assert last(sea, "discards", species="cod") == approx(0.4 * 80 * (1 - math.exp(-1)))


@pytest.mark.parametrize(("effort", "expected"), [([0, 2, 4], [0, 1, 2]), ([-3, 2, 4], [0, 2, 4]), ([0] * 3, [0] * 3)])
def test_effort_is_scaled_by_its_mean_over_the_sea_with_zeros_included(effort, expected):
    sea = still_sea(grid={"mask": [[1, 1, 1, 0]]}, fisheries={"trawl": trawl(effort=[{"map": [[*effort, 50]]}])})
    assert mortalities(sea, [add(sea, pos=(x, 0)) for x in range(3)]) == approx(expected)


def test_the_last_effort_map_that_holds_applies_and_with_none_there_is_no_fishing():
    effort = [{"map": [[1, 3]], "steps": [0, 1]}, {"map": [[1, 0]], "steps": [1, 2]}]
    sea = still_sea(grid={"mask": [[1, 1]]}, fisheries={"trawl": trawl(effort=effort)})
    assert mortalities(sea, [add(sea)], steps=4) == approx([0.5, 2, 2, 0])


def test_a_species_fishing_rate_rescales_its_fisheries_and_keeps_their_seasons_and_selectivities():
    fisheries = {
        "seine": {"rate": 1, "season": [1, 0, 0, 0], "catchability": {"cod": 1, "sprat": 1}},
        "trawl": {"rate": 6, "season": [0, 0.5, 0.5, 0], "catchability": {"cod": 0.5}, "selectivity": {"l50": 15}},
    }
    sea = still_sea({"fishing_rate": {"values": [0.8, 0], "per_year": 1}}, {"sprat": {}}, fisheries=fisheries)
    found = mortalities(sea, [add(sea), add(sea, length=10), add(sea, "sprat")], steps=5)
    large, small, sprat = np.reshape(found, (5, 3)).T
    assert large == approx([0.2, 0.3, 0.3, 0, 0])
    assert small == approx([0.2, 0, 0, 0, 0])
    assert sprat == approx([1, 0, 0, 0, 1])


def test_rescaling_counts_the_whole_year_even_if_the_run_ends_within_it():
    sea = still_sea({"fishing_rate": 0.8}, time={"steps": 2}, fisheries={"trawl": trawl()})
    assert mortalities(sea, [add(sea)], steps=2) == approx([0.2, 0.2])


def test_a_species_that_no_fishery_catches_keeps_its_own_rate():
    sea = still_sea(species={"sprat": {"fishing_rate": 0.8}}, fisheries={"trawl": trawl()})
    assert mortalities(sea, [add(sea), add(sea, "sprat")]) == approx([1, 0.2])
