import math

import pytest
from one_cell import add, add_eggs, curve, grams, plankton, still_sea
from pytest import approx

GOMPERTZ = {
    "start_length": 0.05,
    "exponential_rate": 2,
    "exponential_until": 0.75,
    "from_age": 1.5,
    "linf": 60,
    "k": 0.7,
    "inflection_age": 2,
}


def fed(success, **keys):
    """A sea in which a million fish of 80 g find this share of their ration."""
    return still_sea({"ingestion_rate": 2} | keys, resources={"plankton": plankton(40 * success)})


def lengths_along_the_curve(cod, steps):
    """Out of the domain, a school grows by the curve alone."""
    sea = still_sea(cod | {"habitats": [{"map": 0}]})
    school, lengths = add_eggs(sea, pos=None), []
    for _ in range(steps):
        sea.step()
        lengths.append(school.length)
    return lengths


def test_von_bertalanffy_growth_is_reached_along_a_line_from_the_egg():
    def expected(age):
        return 0.1 + (expected(1.5) - 0.1) * age / 1.5 if age < 1.5 else 100 * (1 - math.exp(-0.2 * (age + 0.3)))

    found = lengths_along_the_curve({"t0": -0.3, "linear_growth_until": 1.5}, 10)
    assert found == approx([expected(step / 4) for step in range(1, 11)])


def test_the_line_is_flat_if_the_curve_is_still_below_the_egg():
    assert lengths_along_the_curve({"t0": 0.996}, 3) == approx([0.1] * 3)


def test_gompertz_growth_is_exponential_then_straight_then_a_curve():
    def expected(age):
        if age <= 0.75:
            return max(0.1, 0.05 * math.exp(2 * age))
        if age >= 1.5:
            return 60 * math.exp(-math.exp(-0.7 * (age - 2)))
        return expected(0.75) + (expected(1.5) - expected(0.75)) * (age - 0.75) / 0.75

    found = lengths_along_the_curve({"gompertz": GOMPERTZ, "linf": None, "k": None}, 10)
    assert found == approx([expected(step / 4) for step in range(1, 11)])


@pytest.mark.parametrize(("success", "factor", "pace"), [(1, 2, 2), (0.75, 2, 1), (0.6, 3, 0.6), (0.4, 2, 0)])
def test_the_gain_goes_by_age_and_by_success_above_the_critical_share(success, factor, pace):
    sea = fed(success, max_growth_factor=factor)
    school = add(sea, age=5)  # far below the curve
    sea.step()
    assert school.length == approx(20 + pace * (curve(5.25) - curve(5)))
    assert school.weight == approx(grams(school.length))


@pytest.mark.parametrize(("max_length", "grows"), [(20, False), (20.1, True)])
def test_the_maximum_length_stops_growth_but_does_not_clip_it(max_length, grows):
    sea = fed(1, max_length=max_length)
    school = add(sea)
    sea.step()
    assert school.length == approx(20 + grows * 2 * (curve(2.25) - curve(2)))


def test_a_weight_off_the_curve_lasts_until_the_school_grows():
    sea = still_sea(
        {"ingestion_rate": 2, "condition_factor": 0.02, "allometric_power": 2.8},
        resources={"plankton": plankton(1e6, accessibility=[0, 1, 1, 1])},
    )
    school = add(sea, weight=5)
    sea.step()
    assert school.weight == 5
    sea.step()
    assert school.weight == approx(0.02 * school.length**2.8)


def test_eggs_grow_without_food_for_one_step_only():
    sea = still_sea()
    eggs = add_eggs(sea)
    for _ in range(2):
        sea.step()
        assert (eggs.length, eggs.weight) == approx((curve(0.25), grams(curve(0.25))))
