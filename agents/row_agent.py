"""A Mesa agent whose attributes read and write one row of a state table."""

import math
import operator
from typing import Any, Self

import mesa

from halieus.agents.table import NOWHERE, StateTable


class DeadAgentError(ReferenceError):
    """The agent has died or was removed, so it has no state."""


class RowAgent(mesa.Agent):
    table: StateTable[Any]
    unique_id: int

    @classmethod
    def for_row(cls, model: mesa.Model, table: StateTable[Any], unique_id: int) -> Self:
        """The agent for a row that exists already."""
        agent = cls.__new__(cls)
        agent._attach(model, table, unique_id)
        return agent

    def _attach(self, model: mesa.Model, table: StateTable[Any], unique_id: int) -> None:
        # In place of Agent.__init__, which would draw a new id and take the row off the grid.
        self.model, self.table, self.unique_id = model, table, unique_id
        model.register_agent(self)

    @property
    def alive(self) -> bool:
        return self.unique_id in self.table.rows

    @property
    def row(self) -> int:
        """Its present row in `table.columns`."""
        try:
            return self.table.rows[self.unique_id]
        except KeyError:
            raise DeadAgentError(
                f"{type(self).__name__} {self.unique_id} is dead. Check `.alive` on agents kept across steps."
            ) from None

    @property
    def pos(self) -> tuple[int, int] | None:
        """(x, y) on the grid, with y from the south; None when dead or out of the domain."""
        row = self.table.rows.get(self.unique_id)
        cell = NOWHERE if row is None else self.table.columns.cell.item(row)
        return None if cell == NOWHERE else (cell % self.table.width, cell // self.table.width)

    @pos.setter
    def pos(self, pos: tuple[int, int] | None) -> None:
        self._move_to(NOWHERE if pos is None else self.model.cell_at(*map(operator.index, pos)))
        self.table.moves += 1

    def _move_to(self, cell: int) -> None:
        self.table.columns.cell[self.row] = cell

    def remove(self) -> None:
        """Take it out of the sea and off the grid."""
        if self.alive:
            if self.pos is not None:
                self.model.grid.remove_agent(self)
            self.table.remove(self.unique_id)
            super().remove()

    def __repr__(self) -> str:
        return f"<{type(self).__name__} {self.unique_id}{'' if self.alive else ', dead'}>"


def checked(name: str, value: float, may_be_zero: bool = False) -> float:
    """Kernels trust their tables, so a value from a user is checked on the way in."""
    if not (math.isfinite(value) and (value > 0 or (may_be_zero and value == 0))):
        raise ValueError(f"{name} must be a finite number {'of 0 or more' if may_be_zero else 'above 0'}, not {value}")
    return value
