"""One cell's predators and their prey. Rows and places are unsigned, which spares each index a check."""

from typing import NamedTuple

import numpy as np
from numpy import uint64
from numpy.typing import NDArray

from halieus.agents.school_table import SchoolColumns
from halieus.model.compiled import inlined, inlined_sum
from halieus.model.schools.appetites import Appetites
from halieus.model.schools.exposure import Exposure, is_egg
from halieus.model.schools.hazards import whole
from halieus.model.schools.outcome import Outcome
from halieus.model.schools.stages import stage_of
from halieus.model.schools.traits import Traits

Floats = NDArray[np.float64]
Places = NDArray[np.uint64]


class Hunt(NamedTuple):
    """Working space for one cell at a time. Its schools are numbered from 0, by ascending length."""

    ration: Floats  # per tonne of predator; 0 for eggs
    first_prey: Places  # the row at which its size window begins
    first_pair: Places  # where its prey begin in the two arrays of pairs; one more entry ends the last
    prey_stage: Places
    diet_stage: Places
    reach: Floats  # the accessible share of each pool, by (school, resource)
    grazed: Floats  # tonnes, likewise
    pair_access: Floats
    pair_meal: Floats  # tonnes


def new_hunt(schools: int, resources: int) -> Hunt:
    """Memory is taken up only as far as it is used, so room for every pair costs nothing."""
    first_prey, first_pair, prey_stage, diet_stage = np.zeros((4, schools + 1), np.uint64)
    reach, grazed = np.empty((2, schools, resources))
    pair_access, pair_meal = np.empty((2, schools**2))
    return Hunt(
        np.empty(schools), first_prey, first_pair, prey_stage, diet_stage, reach, grazed, pair_access, pair_meal
    )


@inlined
def _first_at_least(length: Floats, start: uint64, end: uint64, least: float) -> uint64:
    while start < end:
        middle = (start + end) >> uint64(1)
        is_short = length[middle] < least
        start = middle + uint64(1) if is_short else start
        end = end if is_short else middle
    return start


@inlined
def list_prey(
    start: uint64, end: uint64, schools: SchoolColumns, traits: Traits, appetites: Appetites, hunt: Hunt
) -> None:
    """Fix for the step how accessible each school and each resource is to each predator."""
    for row in range(start, end):
        hunt.prey_stage[row - start] = stage_of(schools, row, appetites.prey_stages, traits)
        hunt.diet_stage[row - start] = stage_of(schools, row, appetites.diet_stages, traits)
    pair = uint64(0)
    for row in range(start, end):
        own = row - start
        hunt.ration[own] = 0.0 if is_egg(schools, row, traits) else appetites.ration[schools.species[row]]
        stage = stage_of(schools, row, appetites.feeding_stages, traits)
        shortest = schools.length[row] / appetites.size_ratios[stage, 1]
        longest = schools.length[row] / appetites.size_ratios[stage, 0]
        predator = uint64(stage_of(schools, row, appetites.predator_stages, traits))
        first = _first_at_least(schools.length, start, end, shortest)
        stop = _first_at_least(schools.length, first, end, longest)
        hunt.first_prey[own], hunt.first_pair[own] = first, pair
        for prey in range(first, stop):
            hunt.pair_access[pair] = (
                0.0 if prey == row else appetites.to_schools[predator, hunt.prey_stage[prey - start]]
            )
            hunt.pair_meal[pair] = 0.0
            pair += uint64(1)
        for resource in range(hunt.reach.shape[1]):
            low, high = appetites.resource_lengths[resource, 0], appetites.resource_lengths[resource, 1]
            overlap = max(0.0, min(high, longest) - max(low, shortest)) / (high - low)
            hunt.reach[own, resource] = overlap * appetites.to_resources[predator, resource]
            hunt.grazed[own, resource] = 0.0
    hunt.first_pair[end - start] = pair


@inlined_sum
def _available(own: uint64, hunt: Hunt, biomass: Floats, pools: Floats, crowd: int) -> float:
    """Σ accessibility × biomass, in t"""
    first, pair = hunt.first_prey[own], hunt.first_pair[own]
    tonnes = 0.0
    for place in range(hunt.first_pair[own + uint64(1)] - pair):
        tonnes += hunt.pair_access[pair + place] * biomass[first + place]
    for resource in range(pools.shape[1]):
        tonnes += hunt.reach[own, resource] * pools[crowd, resource]
    return tonnes


@inlined
def feed(
    row: uint64, start: uint64, crowd: int, schools: SchoolColumns, hunt: Hunt, exposure: Exposure, pools: Floats
) -> None:
    """A school eats its ration or all that it can reach, from each prey in proportion to what is accessible."""
    own = row - start
    ration = hunt.ration[own] * exposure.biomass[row]
    available = _available(own, hunt, exposure.biomass, pools, crowd)
    meal = min(ration, available)
    if not meal > 0:
        return
    schools.success[row] += meal / ration
    share = meal / available
    first, pair = hunt.first_prey[own], hunt.first_pair[own]
    for place in range(hunt.first_pair[own + uint64(1)] - pair):
        prey = first + place
        tonnes = share * hunt.pair_access[pair + place] * exposure.biomass[prey]
        hunt.pair_meal[pair + place] += tonnes
        # A school that shows more than its true weight could otherwise lose more fish than it has.
        dead = min(tonnes / exposure.tonnes_each[prey], exposure.fish[prey])
        exposure.eaten[prey] += dead
        exposure.fish[prey] -= dead
        booked = whole(exposure.fish[prey]) * exposure.tonnes_each[prey]
        exposure.biomass[prey] = booked if tonnes > 0 else exposure.biomass[prey]
    for resource in range(pools.shape[1]):
        tonnes = share * hunt.reach[own, resource] * pools[crowd, resource]
        hunt.grazed[own, resource] += tonnes
        pools[crowd, resource] -= tonnes


@inlined
def record_meals(
    start: uint64,
    end: uint64,
    schools: SchoolColumns,
    traits: Traits,
    appetites: Appetites,
    hunt: Hunt,
    exposure: Exposure,
    outcome: Outcome,
) -> None:
    first_resource = appetites.diet_stages.first[-1]
    for row in range(start, end):
        own, species = row - start, schools.species[row]
        first, pair = hunt.first_prey[own], hunt.first_pair[own]
        lives_on = exposure.fish[row] >= 1 and schools.age[row] + 1 < traits.lifespan[species]
        is_traced = lives_on and outcome.lost_to.shape[1] > 0
        total = levels = 0.0
        for place in range(hunt.first_pair[own + uint64(1)] - pair):
            prey, tonnes = first + place, hunt.pair_meal[pair + place]
            outcome.meals[row, hunt.diet_stage[prey - start]] += tonnes
            outcome.tonnes_lost[prey] += tonnes
            total += tonnes
            levels += tonnes * schools.trophic_level[prey]
            if is_traced:
                outcome.lost_to[prey, species] += tonnes
        for resource in range(hunt.grazed.shape[1]):
            tonnes = hunt.grazed[own, resource]
            outcome.meals[row, first_resource + resource] += tonnes
            total += tonnes
            levels += tonnes * appetites.resource_levels[resource]
        exposure.tonnes_eaten[row] += total
        exposure.levels_eaten[row] += levels
