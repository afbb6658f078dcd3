"""The schools' state while they eat and die, and the work before and after the sub-steps."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from halieus.agents.school_table import TONNES_PER_GRAM, SchoolColumns
from halieus.model.compiled import inlined, kernel
from halieus.model.schools import outcome as way
from halieus.model.schools.hazards import (
    DYING,
    FIRST_GEAR,
    STARVING,
    NaturalRates,
    share_killed,
    starvation_rate,
    whole,
)
from halieus.model.schools.outcome import Outcome
from halieus.model.schools.traits import Traits

Floats = NDArray[np.float64]


class Exposure(NamedTuple):
    """By row of the table."""

    fish: Floats  # alive and not held back, with any last fraction of a fish
    biomass: Floats  # t, as predators see it
    tonnes_each: Floats
    hazards: Floats  # the share that one event kills, by (row, hazard)
    under_quota: NDArray[np.bool_]  # its first gear takes a share of the biomass, not of the fish
    killed: Floats  # fish, by (row, hazard)
    eaten: Floats  # fish
    tonnes_eaten: Floats  # by it
    levels_eaten: Floats  # Σ tonnes × the prey's trophic level


def new_exposure(rows: int, gear_slots: int) -> Exposure:
    by_hazard = (rows, FIRST_GEAR + gear_slots)
    shapes = {"hazards": by_hazard, "killed": by_hazard}
    columns = {name: np.empty(shapes.get(name, rows)) for name in Exposure._fields}
    return Exposure(**columns | {"under_quota": np.zeros(rows, bool)})  # type: ignore[arg-type]


@kernel
def expose(
    first: int,
    stop: int,
    at_sea: int,
    schools: SchoolColumns,
    traits: Traits,
    natural: NaturalRates,
    fishing: Floats,
    exposure: Exposure,
) -> None:
    """Fix each school's hazards for the step. Rows from `at_sea` on are in no sea cell."""
    for row in range(first, stop):
        exposure.hazards[row, STARVING] = share_killed(schools.starvation[row] / traits.substeps)
        additional = natural.additional[row] if schools.age[row] > 0 else 0.0
        exposure.hazards[row, DYING] = share_killed(additional / traits.substeps)
        for slot in range(fishing.shape[1]):
            exposure.hazards[row, FIRST_GEAR + slot] = share_killed(fishing[row, slot] / traits.substeps)
        for hazard in range(exposure.killed.shape[1]):
            exposure.killed[row, hazard] = 0.0
        exposure.eaten[row] = exposure.tonnes_eaten[row] = exposure.levels_eaten[row] = 0.0
        schools.success[row] = 0.0
        schools.held_eggs[row] = min(schools.held_eggs[row], schools.abundance[row])
        exposure.fish[row] = schools.abundance[row] - schools.held_eggs[row]
        if row < at_sea and is_egg(schools, row, traits):
            _hatch(schools, row, natural.larval[schools.species[row]], traits, exposure)
        exposure.tonnes_each[row] = schools.weight[row] * TONNES_PER_GRAM
        exposure.biomass[row] = whole(exposure.fish[row]) * schools.booked_weight[row] * TONNES_PER_GRAM


@inlined
def is_egg(schools: SchoolColumns, row: int, traits: Traits) -> bool:
    return schools.age[row] < traits.first_feeding[schools.species[row]]


@inlined
def _hatch(schools: SchoolColumns, row: int, larval_mortality: float, traits: Traits, exposure: Exposure) -> None:
    """Eggs take their whole larval mortality at once. The rest are held back, to reach predators bit by bit."""
    dead = whole(exposure.fish[row]) * share_killed(larval_mortality)
    exposure.killed[row, DYING] = dead
    schools.held_eggs[row] = schools.abundance[row] - dead
    exposure.fish[row] = 0.0
    schools.booked_weight[row] = schools.weight[row]


@inlined
def release_eggs(schools: SchoolColumns, row: int, traits: Traits, exposure: Exposure) -> None:
    share = (schools.abundance[row] - exposure.killed[row, DYING]) / traits.substeps
    released = min(share, schools.held_eggs[row])
    schools.held_eggs[row] -= released
    exposure.fish[row] += released
    exposure.biomass[row] = whole(exposure.fish[row]) * exposure.tonnes_each[row]


@kernel
def settle(
    first: int,
    stop: int,
    schools: SchoolColumns,
    traits: Traits,
    discards: Floats,
    exposure: Exposure,
    outcome: Outcome,
) -> None:
    """Close the books of the sub-steps. `discards` is the share thrown back, by (species, slot)."""
    losses = outcome.losses
    for row in range(first, stop):
        species = schools.species[row]
        losses[row, way.PREDATION] = exposure.eaten[row]
        losses[row, way.STARVATION] = exposure.killed[row, STARVING]
        losses[row, way.ADDITIONAL] = exposure.killed[row, DYING]
        landed = discarded = 0.0
        for slot in range(discards.shape[1]):
            killed = exposure.killed[row, FIRST_GEAR + slot]
            outcome.discarded[row, slot] = killed * discards[species, slot]
            outcome.landed[row, slot] = killed - outcome.discarded[row, slot]
            landed += outcome.landed[row, slot]
            discarded += outcome.discarded[row, slot]
        losses[row, way.FISHING], losses[row, way.DISCARDS] = landed, discarded
        losses[row, way.OUTSIDE] = losses[row, way.OLD_AGE] = 0.0
        fish = exposure.fish[row]
        if schools.outside[row] and traits.outside_mortality[species] > 0:
            losses[row, way.OUTSIDE] = whole(fish) * share_killed(
                traits.outside_mortality[species] / traits.steps_per_year
            )
            fish -= losses[row, way.OUTSIDE]
            schools.booked_weight[row] = schools.weight[row]
        losses[row, way.FRACTIONS] = fish - whole(fish)
        losses[row, way.UNRELEASED] = schools.held_eggs[row]
        schools.abundance[row] = outcome.survivors[row] = whole(fish)
        schools.success[row] = min(1.0, schools.success[row] / traits.substeps)
        if species < traits.simulated:
            _digest(schools, row, traits, exposure)


@inlined
def _digest(schools: SchoolColumns, row: int, traits: Traits, exposure: Exposure) -> None:
    """What a school ate sets its trophic level, and how it starves in the next step."""
    species = schools.species[row]
    rate = starvation_rate(schools.success[row], traits.critical_success[species], traits.starvation_rate[species])
    schools.starvation[row] = 0.0 if is_egg(schools, row, traits) else rate / traits.steps_per_year
    if exposure.tonnes_eaten[row] > 0:
        schools.trophic_level[row] = 1 + exposure.levels_eaten[row] / exposure.tonnes_eaten[row]
