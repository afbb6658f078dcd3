"""Schools behave as a Mesa user expects, and the next step honours every change."""

import mesa
import numpy as np
import pytest
from seas import pond

from halieus.agents import DeadAgentError, School
from halieus.model import Ecosystem


@pytest.fixture
def sea():
    sea = Ecosystem(pond(), seed=1)
    sea.step()
    return sea


def cod(sea):
    return sea.agents_by_type[School].select(lambda school: school.species == "cod")


def next_biomass(sea, species="cod"):
    sea.step()
    return sea.results().biomass.sel(species=species).values[-1]


def untouched_next_biomass(species="cod"):
    twin = Ecosystem(pond(), seed=1)
    twin.step()
    return next_biomass(twin, species)


def assert_grid_matches_agents(sea):
    on_grid = {agent: pos for agents, pos in sea.grid.coord_iter() for agent in agents}
    assert on_grid == {agent: agent.pos for agent in sea.agents if agent.pos is not None}
    assert sum(len(agents) for agents in sea.grid) == len(on_grid)


def test_it_is_made_of_mesa_parts(sea):
    assert isinstance(sea, mesa.Model)
    assert isinstance(sea.grid, mesa.space.MultiGrid)
    assert isinstance(sea.datacollector, mesa.DataCollector)
    assert (sea.grid.width, sea.grid.height) == (6, 4)
    assert sea.agent_types == [School]
    assert all(isinstance(agent, mesa.Agent) and agent.model is sea for agent in sea.agents)
    assert_grid_matches_agents(sea)


def test_attributes_have_their_units(sea):
    school = School(sea, "cod", abundance=2000, age=2, length=40)
    assert (school.species, school.age, school.length) == ("cod", 2, 40)
    assert school.weight == pytest.approx(0.01 * 40**3)
    assert school.biomass == pytest.approx(2000 * 640 / 1e6)


def test_north_is_up(sea):
    assert not sea.grid.is_sea[5, 3]
    assert not sea.grid.is_sea[0, 0]
    assert sea.grid.is_sea.sum() == 22
    assert all(sea.grid.is_sea[agent.pos] for agent in sea.agents)


def test_select_groupby_and_agg_agree_with_the_ledger(sea):
    totals = sea.agents.groupby("species").agg("abundance", sum)
    assert totals == pytest.approx(sea.results().fish_at_end[-1].to_series().to_dict())
    assert cod(sea).agg("abundance", sum) == pytest.approx(totals["cod"])


def test_get_neighbors_finds_the_schools_around(sea):
    found = sea.grid.get_neighbors((2, 2), moore=True, include_center=True)
    assert found
    assert set(found) == {agent for agent in sea.agents if max(abs(agent.pos[0] - 2), abs(agent.pos[1] - 2)) <= 1}


def test_halving_abundance_halves_the_next_biomass(sea):
    def halve(school):
        school.abundance *= 0.5

    fish = cod(sea).agg("abundance", sum)
    cod(sea).do(halve)
    assert next_biomass(sea) == pytest.approx(untouched_next_biomass() / 2, rel=0.02)
    assert sea.results().arrivals.sel(species="cod", arrival="edits")[-1] == pytest.approx(-fish / 2)


@pytest.mark.parametrize("attribute", ["weight", "biomass"])
def test_doubling_weight_or_biomass_doubles_the_next_biomass(sea, attribute):
    for school in cod(sea):
        setattr(school, attribute, 2 * getattr(school, attribute))
    assert next_biomass(sea) == pytest.approx(2 * untouched_next_biomass(), rel=0.05)


def test_a_changed_age_and_length_carry_into_the_next_step(sea):
    school = max(cod(sea), key=lambda school: school.biomass)
    school.age, school.length = 1, 70
    sea.step()
    assert school.age == pytest.approx(13 / 12)
    assert 70 <= school.length < 75


def test_a_moved_school_feeds_where_it_was_put():
    plankton = [[0] * 6] * 3 + [[0, 0, 0, 0, 0, 1000]]
    empty = {"initial_biomass": 0}
    sea = Ecosystem(pond(resources={"plankton": {"biomass": plankton}}, species={"cod": empty, "sprat": empty}), 1)
    moved, left = (School(sea, "sprat", 1000, age=1) for _ in range(2))
    for school in (moved, left):
        sea.grid.place_agent(school, (2, 2))
    sea.grid.move_agent(moved, (5, 0))
    assert sea.grid.get_cell_list_contents([(5, 0)]) == [moved]
    sea.step()
    assert (moved.feeding_success, left.feeding_success) == (pytest.approx(1), 0)


def test_setting_pos_directly_updates_the_grid(sea):
    assert_grid_matches_agents(sea)
    next(iter(sea.agents)).pos = (3, 1)
    assert_grid_matches_agents(sea)


def test_a_school_taken_off_the_grid_spends_the_step_outside(sea):
    school = max(cod(sea), key=lambda school: school.biomass)
    fish = school.abundance
    sea.grid.remove_agent(school)
    assert school.pos is None
    sea.step()
    assert school.abundance == fish
    assert school.pos is not None


def test_removed_schools_are_gone(sea):
    removed = list(cod(sea))
    cod(sea).do("remove")
    removed[0].remove()  # twice is harmless, as in Mesa
    assert len(cod(sea)) == 0
    assert_grid_matches_agents(sea)
    assert next_biomass(sea) == 0
    assert len(cod(sea)) == 0


def test_remove_all_agents_empties_a_sea_that_nobody_has_looked_at():
    sea = Ecosystem(pond(), seed=1)
    sea.remove_all_agents()
    sea.step()
    assert len(sea.agents) == 0
    assert sea.results().biomass.sum() == 0


def test_an_agent_keeps_its_id_for_life_and_then_says_that_it_is_dead(sea):
    first = {agent: (agent.unique_id, agent.species, agent.age) for agent in sea.agents}
    for _ in range(12):
        sea.step()
    living = [agent for agent in first if agent.alive]
    dead = [agent for agent in first if not agent.alive]
    assert living
    assert dead
    assert all((agent.unique_id, agent.species, pytest.approx(agent.age - 1)) == first[agent] for agent in living)
    assert not {agent.unique_id for agent in dead} & {agent.unique_id for agent in sea.agents}
    assert dead[0].pos is None
    with pytest.raises(DeadAgentError, match="is dead"):
        _ = dead[0].abundance
    with pytest.raises(DeadAgentError):
        dead[0].abundance = 1


def test_sets_and_grid_held_across_steps_stay_current():
    sea = Ecosystem(pond(species={name: {"initial_biomass": 0, "seeding_biomass": 10} for name in ("cod", "sprat")}), 1)
    schools, grid = sea.agents_by_type[School], sea.grid
    assert len(schools) == 0
    assert grid.empty_mask.all()
    sea.step()
    assert len(schools) == 7
    assert len(grid.empties) == 24 - len({school.pos for school in schools})
    assert set(grid.agents) == set(schools)


@pytest.mark.parametrize(
    ("attribute", "value"),
    [("abundance", -1), ("abundance", np.nan), ("length", 0), ("weight", np.inf), ("age", 5), ("pos", (6, 0))],
)
def test_an_impossible_value_is_refused(sea, attribute, value):
    school = next(iter(cod(sea)))
    before = getattr(school, attribute)
    with pytest.raises(ValueError, match=r"must be|off the grid"):
        setattr(school, attribute, value)
    assert getattr(school, attribute) == before


def test_a_move_off_the_grid_leaves_the_school_where_it_was(sea):
    school = next(iter(sea.agents))
    with pytest.raises(ValueError, match="off the grid"):
        sea.grid.move_agent(school, (-1, 0))
    assert school in sea.grid[school.pos]
    with pytest.warns(UserWarning, match="on land"):
        sea.grid.move_agent(school, (0, 0))


def test_users_own_agents_share_the_grid_and_the_ids(sea):
    class Buoy(mesa.Agent):
        pass

    buoy = Buoy(sea)
    sea.grid.place_agent(buoy, (1, 1))
    sea.step()
    assert buoy in sea.grid[1, 1]
    assert len({agent.unique_id for agent in sea.agents}) == len(sea.agents)
    assert_grid_matches_agents(sea)


def test_agent_reporters(sea):
    collector = mesa.DataCollector(agent_reporters={"species": "species", "tonnes": lambda school: school.biomass})
    for _ in range(2):
        sea.step()
        collector.collect(sea)
    last = collector.get_agent_vars_dataframe().loc[3]
    assert last.tonnes.to_dict() == {school.unique_id: school.biomass for school in sea.agents}


def test_selecting_in_place_does_not_disturb_the_run(sea):
    sea.agents_by_type[School].select(lambda school: school.species == "cod", inplace=True)
    sea.run()
    assert all(agent.alive for agent in sea.agents)
