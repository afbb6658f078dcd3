import math

import pytest
from one_cell import curve, grams, last, schools, still_sea
from pytest import approx


def arrivals(by, bounds, tonnes, schools_per_spawning=1):
    influx = {"by": by, "bounds": bounds, "values": [tonnes]}
    return schools(still_sea({"influx": influx, "schools_per_spawning": schools_per_spawning}))


def test_age_classes_arrive_at_their_middle_and_the_last_ends_at_the_lifespan():
    young, old = arrivals("age", [0.5, 1.25], [1, 30])
    assert (young.age, old.age) == (3 / 4, 22 / 4)  # 3.5 and 22.5 steps, cut
    for school, tonnes in ((young, 1), (old, 30)):
        assert (school.length, school.weight) == approx((curve(school.age), grams(curve(school.age))))
        assert school.abundance == math.floor(tonnes * 1e6 / school.weight + 0.5)


def test_length_classes_arrive_at_their_middle_and_the_last_ends_at_linf():
    small, large = arrivals("length", [4, 16], [1, 30])
    assert (small.length, large.length) == (10, 58)
    assert small.age == int(4 * (10 - 0.1) / (curve(1) - 0.1)) / 4
    assert large.age == int(4 * -math.log(1 - 58 / 100) / 0.2) / 4
    assert small.abundance == 100_000


@pytest.mark.parametrize(("fish", "expected"), [(0.4, []), (0.6, [1]), (3.4, [3]), (4, [1] * 4), (11, [2] * 4)])
def test_only_whole_fish_arrive_and_in_equal_schools(fish, expected):
    made = arrivals("length", [4, 16], [fish * 10e-6, 0], schools_per_spawning=4)
    assert [school.abundance for school in made] == expected


def test_a_row_arrives_in_time_to_live_through_its_own_step():
    influx = {"by": "length", "bounds": [4, 16], "values": [[0, 0], [1, 0], [0, 0]]}
    sea = still_sea({"influx": influx, "additional_mortality": 2})
    sea.step()
    assert last(sea, "arrivals", species="cod", arrival="influx") == 100_000
    assert last(sea, "abundance", species="cod") == 0
    sea.step()
    assert last(sea, "abundance", species="cod") == approx(100_000 * math.exp(-2 / 4))
