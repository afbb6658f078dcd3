"""Ordering the table by cell and then by length, so that a predator's prey are one run of rows."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from halieus.agents.school_table import SchoolColumns
from halieus.config import limits
from halieus.config.problems import refusal
from halieus.model.compiled import kernel
from halieus.model.threads import Threads

_GAPS = np.array([1750, 701, 301, 132, 57, 23, 10, 4, 1])  # Ciura's, for Shell sort


class Crowds(NamedTuple):
    """The occupied sea cells. Schools that are in none of them come last in the table."""

    cell: NDArray[np.int64]
    first_row: NDArray[np.int64]  # of each crowd, and then of the schools in none
    largest: int  # schools in one cell


def gather(schools: SchoolColumns, is_sea: NDArray[np.bool_], threads: Threads) -> tuple[SchoolColumns, Crowds]:
    """The same schools in their new order, and where each cell's begin."""
    order = np.empty(len(schools.cell), np.int64)
    cell, first_row = np.empty(len(is_sea), np.int64), np.empty(len(is_sea) + 1, np.int64)
    count, largest = _order_by_cell(schools.cell, is_sea, np.zeros(len(is_sea) + 1, np.int64), order, cell, first_row)
    if largest > limits.MAX_SCHOOLS_IN_CELL:
        raise refusal(
            f"One cell holds {largest:,} schools, and the limit is {limits.MAX_SCHOOLS_IN_CELL:,}.",
            "Lower schools_per_spawning (simulation.nschool in OSMOSE), or use a finer grid.",
        )
    crowds = Crowds(cell[:count], first_row[: count + 1], largest)
    ordered = SchoolColumns._make(map(np.empty_like, schools))
    threads.over_parts(_order_by_length, share_out(crowds, threads), crowds, schools.length, order, ordered.length)
    threads.over_rows(_copy_rows, len(order), order, schools, ordered)
    return ordered, crowds


def share_out(crowds: Crowds, threads: Threads) -> list[int]:
    """Bounds of parts with about the same work. There are several for each thread, so that none waits long."""
    if threads.count == 1 or len(crowds.cell) == 0:
        return [0, len(crowds.cell)]
    parts = min(8 * threads.count, max(threads.count, crowds.first_row[-1] // 2000))
    sizes = np.diff(crowds.first_row)
    work = np.cumsum(sizes * (sizes + 50))  # feeding grows with the square of a crowd's size
    return [0, *np.searchsorted(work, work[-1] * np.arange(1, parts) / parts).tolist(), len(crowds.cell)]


@kernel
def _order_by_cell(
    cell_of: NDArray[np.int32],
    is_sea: NDArray[np.bool_],
    next_row: NDArray[np.int64],
    order: NDArray[np.int64],
    cells: NDArray[np.int64],
    first_row: NDArray[np.int64],
) -> tuple[int, int]:
    """A counting sort. Returns the number of crowds and the size of the largest."""
    elsewhere = len(is_sea)
    for cell in cell_of:
        next_row[cell if cell >= 0 and is_sea[cell] else elsewhere] += 1
    count = largest = start = 0
    for cell in range(elsewhere):
        size, next_row[cell] = next_row[cell], start
        cells[count], first_row[count] = cell, start
        count += size > 0
        start += size
        largest = max(largest, size)
    next_row[elsewhere] = first_row[count] = start
    for row, cell in enumerate(cell_of):
        place = cell if cell >= 0 and is_sea[cell] else elsewhere
        order[next_row[place]] = row
        next_row[place] += 1
    return count, largest


@kernel
def _order_by_length(
    first: int,
    stop: int,
    crowds: Crowds,
    length: NDArray[np.float64],
    order: NDArray[np.int64],
    keys: NDArray[np.float64],
) -> None:
    for crowd in range(first, stop):
        start, end = crowds.first_row[crowd], crowds.first_row[crowd + 1]
        for row in range(start, end):
            keys[row] = length[order[row]]
        for gap in _GAPS:
            if gap > 1 and 4 * gap > end - start:
                continue
            for row in range(start + gap, end):
                key, source, place = keys[row], order[row], row
                while place - gap >= start and keys[place - gap] > key:
                    keys[place], order[place] = keys[place - gap], order[place - gap]
                    place -= gap
                keys[place], order[place] = key, source


@kernel
def _copy_rows(first: int, stop: int, order: NDArray[np.int64], old: SchoolColumns, new: SchoolColumns) -> None:
    for row in range(np.uint64(first), np.uint64(stop)):
        source = np.uint64(order[row])
        new.unique_id[row], new.species[row] = old.unique_id[source], old.species[source]
        new.cell[row], new.outside[row] = old.cell[source], old.outside[source]
        new.age[row], new.abundance[row] = old.age[source], old.abundance[source]
        new.length[row], new.weight[row] = old.length[source], old.weight[source]
        new.booked_weight[row], new.trophic_level[row] = old.booked_weight[source], old.trophic_level[source]
        new.success[row], new.starvation[row] = old.success[source], old.starvation[source]
        new.held_eggs[row] = old.held_eggs[source]
