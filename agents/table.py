"""The state of one kind of agent, as one array for each attribute."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import Any, Generic, TypeVar

import numpy as np
from numpy.typing import NDArray

NOWHERE = -1  # the cell of an agent that is not on the grid

# A named tuple of equally long arrays, among them `unique_id` and `cell`. Kernels take it as it is.
Columns = TypeVar("Columns", bound=Any)
RunAll = Callable[[Sequence[Callable[[], Any]]], list[Any]]  # does tasks, perhaps at once, and lists their results


def take(columns: Columns, rows: NDArray[np.integer]) -> Columns:
    """A copy of some rows."""
    return columns._make(column.take(rows, axis=0) for column in columns)


def head(columns: Columns, count: int) -> Columns:
    """A view of the first rows."""
    return columns._make(column[:count] for column in columns)


def join(first: Columns, second: Columns) -> Columns:
    return first._make(map(np.concatenate, zip(first, second, strict=True)))


def _renewed(column: NDArray[Any], rows: NDArray[np.intp], new: NDArray[Any]) -> NDArray[Any]:
    result = np.empty((len(rows) + len(new), *column.shape[1:]), column.dtype)
    column.take(rows, axis=0, out=result[: len(rows)], mode="clip")  # any other mode copies twice
    result[len(rows) :] = new
    return result


def _one_by_one(tasks: Sequence[Callable[[], Any]]) -> list[Any]:
    return [task() for task in tasks]


class Identities:
    """Hands out each `unique_id` of a sea once."""

    def __init__(self) -> None:
        self.next = 1

    def take(self, count: int) -> NDArray[np.int64]:
        self.next += count
        return np.arange(self.next - count, self.next)


class StateTable(Generic[Columns]):
    """Rows come, go and change order with every step; an agent finds its own by `unique_id`."""

    def __init__(self, columns: Columns, identities: Identities, width: int) -> None:
        self.columns = columns
        self.identities = identities
        self.width = width  # of the grid: cell = y × width + x
        # These count changes, so that agent objects and cell lists can tell when they are out of date.
        self.rearrangements = 0
        self.moves = 0
        self._removed: set[int] = set()
        self._rows: dict[int, int] | None = None

    def __len__(self) -> int:
        return len(self.columns[0])

    @property
    def rows(self) -> dict[int, int]:
        """The row of each living agent, by `unique_id`."""
        if self._rows is None:
            self._rows = dict(zip(self.columns.unique_id.tolist(), range(len(self)), strict=True))
            for unique_id in self._removed:
                self._rows.pop(unique_id, None)
        return self._rows

    def replace(self, columns: Columns) -> None:
        """Take on rows that were added, dropped or reordered."""
        self.columns = columns
        self._rows = None
        self.rearrangements += 1
        self.moves += 1

    def append(self, newcomers: Columns) -> None:
        newcomers.unique_id[:] = self.identities.take(len(newcomers.unique_id))
        self.replace(join(self.columns, newcomers))

    def renew(self, wanted: NDArray[np.bool_], newcomers: Columns, run: RunAll = _one_by_one) -> None:
        """Drop the rows that are not wanted and those of removed agents, and add new ones."""
        if self._removed:
            wanted = wanted & ~np.isin(self.columns.unique_id, list(self._removed))
            self._removed.clear()
        newcomers.unique_id[:] = self.identities.take(len(newcomers.unique_id))
        rows = np.flatnonzero(wanted)
        tasks = [partial(_renewed, old, rows, new) for old, new in zip(self.columns, newcomers, strict=True)]
        self.replace(self.columns._make(run(tasks)))

    def remove(self, unique_id: int) -> None:
        """End an agent now. Its row stays until the next `renew`, so that removing many is cheap."""
        del self.rows[unique_id]
        self._removed.add(unique_id)

    def state(self) -> dict[str, NDArray[Any]]:
        return self.columns._asdict() | {"removed": np.array(sorted(self._removed), dtype=np.int64)}

    def restore(self, state: dict[str, NDArray[Any]]) -> None:
        self._removed = set(state["removed"].tolist())
        self.replace(self.columns._make(state[name] for name in self.columns._fields))
