"""Resources and background species."""

import math

import pytest
from one_cell import add, advance, last, plankton, still_sea
from pytest import approx

from halieus.agents import BackgroundSchool

GLUTTON = {"ingestion_rate": 1e6, "max_growth_factor": 0}


def grazed(sea):
    return sea.results()["eaten"].sel(predator="cod", prey="plankton").values


def test_the_pool_is_refilled_for_each_step_but_not_for_each_substep():
    pool = plankton(50, accessibility=[0.1, 0.2, 0.4, 0], biomass_factor={"values": [1, 3], "per_year": 1})
    sea = still_sea(GLUTTON, resources={"plankton": pool})
    add(sea)
    advance(sea, 6)
    assert grazed(sea) == approx([5, 10, 20, 0, 15, 30])


def test_each_cell_has_its_own_pool_for_all_its_schools():
    sea = still_sea(GLUTTON, grid={"mask": [[1, 1], [1, 1]]}, resources={"plankton": plankton([[1, 20], [300, 4000]])})
    for pos in [(0, 0), (0, 0), (1, 1)]:
        add(sea, pos=pos)
    sea.step()
    assert grazed(sea) == approx([300 + 20])


@pytest.mark.parametrize(
    ("lengths", "share"), [([8, 16], 2 / 8), ([0.5, 2.5], 1.5 / 2), ([0.5, 30.5], 9 / 30), ([11, 12], 0)]
)
def test_the_part_within_the_size_window_is_reached_anew_in_each_substep(lengths, share):
    """The window is 1 to 10 cm. A pool is one number, so grazing one end of it thins it all."""
    sea = still_sea(GLUTTON, resources={"plankton": plankton(10, length=lengths)})
    add(sea)
    sea.step()
    assert grazed(sea) == approx([10 * (1 - (1 - share) ** 5)])


def seals(biomass, **keys):
    return {"seal": {"biomass": biomass, "classes": [{"length": 100}], "ingestion_rate": 0} | keys}


def test_each_background_class_holds_its_share_of_each_sea_cell():
    classes = [{"length": 10, "age": 1, "share": [0.25, 1]}, {"length": 100, "trophic_level": 4, "share": [0.75, 0]}]
    sea = still_sea(grid={"mask": [[1, 0, 1]]}, background=seals([[8, 5, 40]], classes=classes))

    def tonnes():
        return {(seal.pos[0], seal.length): seal.biomass for seal in sea.agents_by_type[BackgroundSchool]}

    assert tonnes() == approx({(0, 10): 2, (0, 100): 6, (2, 10): 10, (2, 100): 30})
    advance(sea, 2)
    assert tonnes() == approx({(0, 10): 8, (0, 100): 0, (2, 10): 40, (2, 100): 0})


def test_background_schools_eat_at_any_age_but_only_in_cells_with_a_school():
    """The 8 t are 800 seals of 10 kg, which is more than enough to count."""
    sea = still_sea(
        grid={"mask": [[1, 1]]},
        background=seals([[8, 1000]], ingestion_rate=2, classes=[{"length": 100, "age": 0}]),
        resources={"plankton": plankton(240)},
    )
    cod = add(sea)
    sea.step()
    meal = 8 * 2 / 4
    assert last(sea, "eaten", predator="seal", prey="plankton") == approx(meal * 240 / 320)
    assert cod.biomass == approx(80 - meal * 80 / 320)


def test_background_schools_are_eaten_pass_on_their_level_and_are_refilled():
    sea = still_sea(GLUTTON, background=seals(7, classes=[{"length": 5, "trophic_level": 2.4}]))
    cod = add(sea)
    advance(sea, 2)
    assert sea.results()["lost_to_predators"].sel(prey="seal").values == approx([7, 7])
    assert cod.trophic_level == approx(3.4)


def test_fisheries_catch_background_schools():
    fisheries = {"hunt": {"rate": 2, "catchability": {"seal": 0.5}}}
    sea = still_sea(time={"steps": 1}, grid={"mask": [[1, 1]]}, background=seals(8), fisheries=fisheries)
    add(sea)
    sea.step()
    left = {seal.pos[0]: seal.biomass for seal in sea.agents_by_type[BackgroundSchool]}
    assert left == approx({0: 8 * math.exp(-1 / 4), 1: 8})
