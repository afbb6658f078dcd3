import math

from one_cell import add, last, mortalities, still_sea
from pytest import approx


def by_class(by, bounds, *rows):
    return {"additional_mortality": None, "additional_mortality_by_class": {"by": by, "bounds": bounds, "values": rows}}


def test_the_yearly_rate_is_divided_among_the_steps_and_scaled_by_its_factor():
    cod = {"additional_mortality": {"values": [0.8, 2], "per_year": 1}, "additional_mortality_factor": [1, 0.5]}
    sea = still_sea(cod)
    assert mortalities(sea, [add(sea)], steps=7) == approx([0.2, 0.2, 0.1, 0.1, 0.5, 0.5, 0.25])


def test_the_map_multiplies_the_rate_as_it_is():
    sea = still_sea({"additional_mortality": 0.8, "additional_mortality_map": [[0, 3, 5]]}, grid={"mask": [[1] * 3]})
    assert mortalities(sea, [add(sea, pos=(x, 0)) for x in range(3)]) == approx([0, 0.6, 1])


def test_rates_by_age_are_per_step_with_bounds_rounded_to_steps_and_the_last_class_counts():
    sea = still_sea(by_class("age", [1.1, 2.125], [0.1, 0.3]))  # 4 and 9 steps
    assert mortalities(sea, [add(sea, age=age) for age in (0.75, 1, 2, 2.25, 9)]) == approx([0, 0.1, 0.1, 0.3, 0.3])


def test_rates_by_length_take_a_row_for_each_step():
    sea = still_sea(by_class("length", [10, 30], [0.1, 0.3], [0.2, 0.7]))
    watched = [add(sea, length=length) for length in (9.9, 10, 30)]
    assert mortalities(sea, watched, steps=3) == approx([0, 0.1, 0.3, 0, 0.2, 0.7, 0, 0.1, 0.3])


def test_a_school_ends_as_soon_as_less_than_one_fish_is_left():
    sea = still_sea({"additional_mortality": 20 * math.log(2)})  # it halves in each sub-step
    school = add(sea, abundance=3)
    sea.step()
    assert not school.alive
    assert last(sea, "losses", species="cod", loss="additional") == approx(2.25)
    assert last(sea, "losses", species="cod", loss="fractions") == approx(0.75)
