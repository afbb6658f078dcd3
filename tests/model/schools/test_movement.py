import math
from collections import Counter

import pytest
from one_cell import add, advance, schools, still_sea

COUNT = 6000
OPEN_WATER = [[1] * 5] * 5


def shoal(age=2):
    return {"initial_classes": [{"biomass": COUNT, "age": age, "length": [20, 20], "schools": COUNT}]}


def assert_spread(sea, weights):
    """The schools lie in those cells alone, each with its share to within 5 standard errors."""
    counts, total = Counter(school.pos for school in schools(sea)), sum(weights.values())
    assert counts.keys() == weights.keys()
    for pos, weight in weights.items():
        share = weight / total
        assert abs(counts[pos] - COUNT * share) <= 5 * math.sqrt(COUNT * share * (1 - share)), pos


def halved_ends(cells):
    return {cell: 0.5 if cell in (cells[0], cells[-1]) else 1 for cell in cells}


def walked_from(pos, mask=OPEN_WATER, **keys):
    sea = still_sea(shoal() | {"walk_range": 1} | keys, grid={"mask": mask}, schools={"substeps": 1})
    for school in schools(sea):
        school.pos = pos
    sea.step()
    return sea


@pytest.mark.parametrize(
    ("as_osmose", "values", "weights"),
    [
        pytest.param(False, [1, 2, 0, 4, 8, 3], {0: 1, 1: 2, 3: 4, 5: 3}, id="in proportion and at sea"),
        pytest.param(True, [0.2, 0.4, 0, 0.8, 0, 0.6], {0: 1, 1: 4, 3: 8, 5: 3}, id="the grid's ends count half"),
        pytest.param(True, [0, 0.2, 0.4, 0.8, 0, 0], {1: 1, 2: 2, 3: 4}, id="the habitat's ends do not"),
        pytest.param(True, [0, 0.2, 1, 0.5, 0, 0], {1: 1, 2: 1, 3: 1}, id="a 1 loses the grading"),
        pytest.param(True, [0, 0.2, 0.8, 0, math.nan, 0], {1: 1, 2: 1}, id="so does a NaN"),
        pytest.param(True, [0, 0.2, 0, 0, 0.6, 0], {1: 1, 4: 3}, id="land is not spared"),
    ],
)
def test_placement_follows_the_map(as_osmose, values, weights):
    sea = still_sea(
        shoal() | {"habitats": [{"map": [values]}]},
        grid={"mask": [[1, 1, 1, 1, 0, 1]]},
        schools={"osmose_placement": as_osmose},
    )
    assert_spread(sea, {(x, 0): weight for x, weight in weights.items()})


@pytest.mark.parametrize(("pos", "reach"), [((2, 2), 1), ((0, 4), 1), ((3, 1), 2), ((1, 3), 0)])
def test_a_walk_stays_in_its_square_whose_first_and_last_cells_have_half_the_chance(pos, reach):
    square = [(x, y) for x in range(5) for y in range(5) if max(abs(x - pos[0]), abs(y - pos[1])) <= reach]
    assert_spread(walked_from(pos, walk_range=reach), halved_ends(square))


def test_a_walk_lists_the_sea_cells_of_the_habitat_by_column_and_ignores_their_values():
    sea = walked_from((1, 1), mask="~~#\n~~~\n~~~", habitats=[{"map": "919\n159\n019"}])
    assert_spread(sea, halved_ends([(0, 1), (0, 2), (1, 0), (1, 1), (1, 2), (2, 0), (2, 1)]))


def test_without_maps_schools_start_anywhere_at_sea():
    sea = still_sea(shoal(), grid={"mask": [[0, 1, 1, 0, 1, 1]]})
    assert_spread(sea, halved_ends([(1, 0), (2, 0), (4, 0), (5, 0)]))


def test_a_patch_is_one_piece_that_walkers_may_leave():
    patches = set()
    for seed in range(6):
        start = {"biomass": 300, "age": 2, "length": [20, 20], "schools": 300}
        cod = {"initial_classes": [start], "patch_cells": 3, "walk_range": 1}
        sea = still_sea(cod, seed=seed, grid={"mask": [[1] * 30]})
        patch = sorted({school.pos[0] for school in schools(sea)})
        assert patch == list(range(patch[0], patch[0] + 3))
        patches.add(patch[0])
        sea.step()
        assert {school.pos[0] for school in schools(sea)} > set(patch)
    assert len(patches) > 1


def only(x):
    return [[int(x == column) for column in range(4)]]


def test_the_last_habitat_that_holds_for_the_age_step_and_year_wins():
    habitats = [
        {"map": only(0)},
        {"map": only(1), "min_age": 2.5, "max_age": 3},
        {"map": only(2), "steps": [3]},
        {"map": only(3), "steps": [2, 3], "years": [1]},
    ]
    sea = still_sea({"habitats": habitats}, grid={"mask": [[1] * 4]})
    school, visited = add(sea, age=2), []
    for _ in range(8):
        sea.step()
        visited.append(school.pos[0])
    assert visited == [0, 1, 2, 1, 0, 3, 3, 0]  # for steps 1 to 8


@pytest.mark.parametrize(
    ("later", "is_placed_afresh"),
    [
        ({"map": [[1, 1, 1, 0]], "steps": [1]}, False),
        ({"map": [[2, 2, 2, 0]], "steps": [1]}, True),
        ({"map": [[2, 2, 2, 0]], "min_age": 2.25}, True),
        ({"map": [[2, 2, 2, 0]], "min_age": 2}, False),
    ],
)
def test_schools_are_placed_afresh_only_when_their_map_changes(later, is_placed_afresh):
    sea = walked_from((1, 0), mask=[[1] * 4], walk_range=0, habitats=[{"map": [[1, 1, 1, 0]]}, later])
    assert_spread(sea, {(0, 0): 1, (1, 0): 1, (2, 0): 1} if is_placed_afresh else {(1, 0): 1})


def test_eggs_are_placed_by_their_own_map_wherever_the_parents_are():
    habitats = [{"map": only(0)}, {"map": [[0, 0, 1, 3]], "max_age": 0}]
    cod = {"habitats": habitats, "fecundity": 10, "maturity_age": 1, "schools_per_spawning": COUNT}
    sea = still_sea(cod, grid={"mask": [[1] * 4]}, time={"steps": 2})
    parent = add(sea)
    sea.step()
    parent.remove()
    assert_spread(sea, {(2, 0): 1, (3, 0): 3})


def test_each_step_of_a_walk_is_drawn_anew():
    sea = walked_from((2, 0), mask=[[1] * 5])
    advance(sea, 1)
    assert_spread(sea, {(x, 0): ways for x, ways in enumerate([1, 4, 6, 4, 1])})
