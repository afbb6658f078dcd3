"""The sub-steps, in which feeding competes with the other causes of death in random order.

In a sub-step each cause has its own shuffled queue of the cell's schools. In each round the causes take turns,
in an order drawn anew, and each acts on the next school of its queue. Every event takes effect at once.
"""

from typing import NamedTuple

import numpy as np
from numpy import uint64
from numpy.typing import NDArray

from halieus.agents.school_table import SchoolColumns
from halieus.config.limits import MAX_SUBSTEPS
from halieus.model.compiled import inlined, kernel
from halieus.model.schools.appetites import Appetites
from halieus.model.schools.crowds import Crowds
from halieus.model.schools.exposure import Exposure, is_egg, release_eggs
from halieus.model.schools.feeding import Hunt, feed, list_prey, record_meals
from halieus.model.schools.hazards import FIRST_GEAR, STARVING, whole
from halieus.model.schools.outcome import Outcome
from halieus.model.schools.traits import Traits
from halieus.model.streams import below, draw_bits, open_stream

Floats = NDArray[np.float64]
FEEDING_QUEUE = FIRST_GEAR + 1  # after one queue each for starvation, additional mortality and all the gears


class Arena(NamedTuple):
    """All that the sub-steps read and change."""

    crowds: Crowds
    schools: SchoolColumns
    traits: Traits
    appetites: Appetites
    exposure: Exposure
    pools: Floats  # tonnes, by (crowd, resource)
    outcome: Outcome
    idle_gears: int  # fisheries that take a turn in each round beyond a school's slots, and kill nothing
    key: np.uint64


class Turns(NamedTuple):
    """Working space for one cell at a time."""

    queues: NDArray[np.uint64]  # rows, by (round, queue)
    order: NDArray[np.uint64]  # of the hazards in a round; the last number stands for feeding


def new_turns(schools: int, hazards: int) -> Turns:
    return Turns(np.empty((schools, FEEDING_QUEUE + 1), np.uint64), np.empty(hazards + 1, np.uint64))


@kernel
def run_substeps(
    first_crowd: int, stop_crowd: int, substeps: tuple[int, int], arena: Arena, hunt: Hunt, turns: Turns
) -> None:
    schools, traits, exposure = arena.schools, arena.traits, arena.exposure
    for crowd in range(first_crowd, stop_crowd):
        start, end = uint64(arena.crowds.first_row[crowd]), uint64(arena.crowds.first_row[crowd + 1])
        has_eggs = has_simulated = False
        for row in range(start, end):
            has_eggs |= is_egg(schools, row, traits)
            has_simulated |= schools.species[row] < traits.simulated
        if not has_simulated:
            continue
        list_prey(start, end, schools, traits, arena.appetites, hunt)
        for substep in range(*substeps):
            for row in range(start, end if has_eggs else start):
                if is_egg(schools, row, traits):
                    release_eggs(schools, row, traits, exposure)
            stream = open_stream(arena.key, arena.crowds.cell[crowd] * MAX_SUBSTEPS + substep)
            stream = _shuffle_queues(start, end, turns, stream)
            for place in range(end - start):
                stream = _play_round(place, start, crowd, arena.idle_gears * (substep == 0), arena, hunt, turns, stream)
        for row in range(start, end):
            schools.booked_weight[row] = schools.weight[row]
        record_meals(start, end, schools, traits, arena.appetites, hunt, exposure, arena.outcome)


@inlined
def _shuffle_queues(start: uint64, end: uint64, turns: Turns, stream: uint64) -> uint64:
    """Fisher and Yates' shuffle, inside out."""
    queues = turns.queues
    for place in range(end - start):
        for queue in range(0, FEEDING_QUEUE + 1, 2):
            stream, bits = draw_bits(stream)
            for half in range(2):
                other = below(bits >> uint64(32 * half), place + uint64(1))
                queues[place, queue + half] = queues[other, queue + half]
                queues[other, queue + half] = start + place
    return stream


@inlined
def _play_round(
    place: uint64, start: uint64, crowd: int, idle_gears: int, arena: Arena, hunt: Hunt, turns: Turns, stream: uint64
) -> uint64:
    order, exposure = turns.order, arena.exposure
    events = uint64(len(order))
    order[0] = 0
    for event in range(uint64(1), events):
        stream, bits = draw_bits(stream)
        other = below(bits, event + uint64(1))
        order[event] = order[other]
        order[other] = event
    for turn in range(events):
        if idle_gears:
            # An idle gear only makes the school show its true weight, so just the first of them matters.
            stream, bits = draw_bits(stream)
            if below(bits, uint64(idle_gears) + events - turn) < uint64(idle_gears):
                _show_true_weight(turns.queues[place, FIRST_GEAR], exposure)
                idle_gears = 0
        event = order[turn]
        if event + uint64(1) == events:
            feed(turns.queues[place, FEEDING_QUEUE], start, crowd, arena.schools, hunt, exposure, arena.pools)
        else:
            _strike(turns.queues[place, min(event, uint64(FIRST_GEAR))], event, exposure)
    return stream


@inlined
def _strike(row: uint64, hazard: uint64, exposure: Exposure) -> None:
    """One hazard kills its share of one school."""
    fish = whole(exposure.fish[row])
    dead = fish * exposure.hazards[row, hazard]
    if exposure.under_quota[row] and hazard == FIRST_GEAR:
        dead = min(fish, exposure.biomass[row] * exposure.hazards[row, hazard] / exposure.tonnes_each[row])
    exposure.killed[row, hazard] += dead
    exposure.fish[row] -= dead
    # Every hazard but starvation is booked even when it kills nothing.
    is_booked = (hazard != STARVING) | (dead > 0)
    booked = whole(exposure.fish[row]) * exposure.tonnes_each[row]
    exposure.biomass[row] = booked if is_booked else exposure.biomass[row]


@inlined
def _show_true_weight(row: uint64, exposure: Exposure) -> None:
    exposure.biomass[row] = whole(exposure.fish[row]) * exposure.tonnes_each[row]
