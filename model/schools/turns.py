"""The random order of events in one cell.

In each sub-step, each cause has its own shuffled queue of the cell's schools; all gears share one. In each round the
causes take turns, in an order drawn anew, and each acts on the next school of its queue. The orders of all sub-steps
are drawn before any is played, in long loops that no random branch interrupts.
"""

from typing import NamedTuple

import numpy as np
from numpy import uint64
from numpy.typing import NDArray

from halieus.model.compiled import inlined
from halieus.model.schools.exposure import Records
from halieus.model.schools.hazards import DYING, FIRST_GEAR, STARVING
from halieus.model.streams import below, fill_bits

FEEDING_QUEUE = FIRST_GEAR + 1  # after those of starvation, additional mortality and the gears
QUEUES = FEEDING_QUEUE + 1

ROUND = np.dtype(
    [
        ("queues", "u4", QUEUES),  # the school at the head of each
        ("strikes_before", "u4"),  # how many of its hazards strike before its feeding
        ("luck", "u4"),  # random bits to spare
    ]
)
STRIKE = np.dtype([("school", "u4"), ("hazard", "u4")])


class Turns(NamedTuple):
    """Working space for one cell at a time."""

    rounds: Records
    strikes: Records  # of the hazards, round after round
    bits: NDArray[np.uint64]
    draws: NDArray[np.uint32]  # the same memory, in halves


def new_turns(rounds: int, hazards: int) -> Turns:
    bits = np.empty(rounds * (QUEUES + hazards + 1) // 2 + 1, np.uint64)
    return Turns(np.empty(rounds, ROUND), np.empty(rounds * hazards, STRIKE), bits, bits.view(np.uint32))


@inlined
def draw_turns(schools: uint64, substeps: uint64, hazards: uint64, turns: Turns, stream: uint64) -> None:
    """Both kinds of shuffle are Fisher and Yates', inside out: each newcomer swaps with a random place so far."""
    rounds, strikes, draws, total = turns.rounds, turns.strikes, turns.draws, schools * substeps
    fill_bits(stream, turns.bits, (total * (uint64(QUEUES + 1) + hazards) >> uint64(1)) + uint64(1))
    draw = uint64(0)
    for substep in range(substeps):
        first = substep * schools
        for school in range(schools):
            own = rounds[first + school]
            for queue in range(QUEUES):
                other = rounds[first + below(draws[draw + uint64(queue)], school + uint64(1))]
                own.queues[queue] = other.queues[queue]
                other.queues[queue] = school
            own.strikes_before = below(draws[draw + uint64(QUEUES)], hazards + uint64(1))
            own.luck = draws[draw + uint64(QUEUES + 1)]
            draw += uint64(QUEUES + 2)
    for number in range(total):
        strikes[number * hazards].school, strikes[number * hazards].hazard = rounds[number].queues[STARVING], STARVING
    for hazard in range(uint64(DYING), hazards):
        queue = DYING if hazard == DYING else FIRST_GEAR
        for number in range(total):
            other = number * hazards + below(draws[draw + number], hazard + uint64(1))
            strikes[number * hazards + hazard] = strikes[other]
            strikes[other].school, strikes[other].hazard = rounds[number].queues[queue], hazard
        draw += total


def chance_of_idle_turn(hazards: int, idle_gears: int) -> NDArray[np.float64]:
    """That some idle gear's turn comes before the feeding, by how many of the hazards do.

    A fishery that cannot catch a school still takes its turn. It kills nothing, but books the school's true weight.
    """
    gaps_after, gaps = np.arange(hazards + 1, 0, -1), hazards + 2
    added = np.arange(idle_gears)[:, np.newaxis]
    return 1 - np.prod((gaps_after + added) / (gaps + added), axis=0)
