"""The sea's MultiGrid. This is the only file that knows of `mesa.space`, which Mesa 4 drops."""

import warnings
from collections.abc import Callable, Sequence
from typing import Any

import mesa
import numpy as np
from mesa.space import MultiGrid
from numpy.typing import NDArray

from halieus.agents.roster import Roster
from halieus.agents.row_agent import RowAgent
from halieus.agents.table import NOWHERE
from halieus.config.maps import Grid

Position = tuple[int, int]
CellLists = list[list[list[mesa.Agent]]]  # [x][y]


class SeaGrid(MultiGrid):
    """A MultiGrid whose cell lists are rebuilt from the tables when they are read after a change."""

    def __init__(self, grid: Grid, current_rosters: Callable[[], Sequence[Roster]]) -> None:
        self.is_sea: NDArray[np.bool_] = grid.is_sea.reshape(grid.shape).T  # indexed by pos
        self._current_rosters = current_rosters
        self._guests: dict[mesa.Agent, None] = {}  # users' own agents, in the order placed
        self._seen_moves: list[int] | None = None
        super().__init__(grid.shape[1], grid.shape[0], torus=False)

    # MultiGrid keeps its state in these three attributes.

    @property
    def _grid(self) -> CellLists:
        self._update()
        return self._cell_lists

    @_grid.setter
    def _grid(self, cell_lists: CellLists) -> None:
        self._cell_lists = cell_lists

    @property
    def empties(self) -> set[Position]:
        self._update()
        return super().empties

    @property
    def empty_mask(self) -> NDArray[np.bool_]:
        return np.array([[not agents for agents in column] for column in self._grid])

    def _moves(self) -> list[int]:
        return [roster.table.moves for roster in self._current_rosters()]

    def _update(self) -> None:
        if self._seen_moves == self._moves():
            return
        by_cell: list[list[mesa.Agent]] = [[] for _ in range(self.num_cells)]
        for roster in self._current_rosters():
            agents, columns = roster.agents, roster.table.columns
            for unique_id, cell in zip(columns.unique_id.tolist(), columns.cell.tolist(), strict=True):
                if cell != NOWHERE:
                    by_cell[cell].append(agents[unique_id])
        for guest in self._guests:
            by_cell[guest.pos[1] * self.width + guest.pos[0]].append(guest)
        self._cell_lists = [by_cell[x :: self.width] for x in range(self.width)]
        self._empties_built = False
        self._seen_moves = self._moves()

    def place_agent(self, agent: mesa.Agent, pos: Position) -> None:
        pos = self._on_grid(pos)
        if agent.pos is not None:
            self.remove_agent(agent)
        agents_there = self._grid[pos[0]][pos[1]]
        agent.pos = pos
        agents_there.append(agent)
        if not isinstance(agent, RowAgent):
            self._guests[agent] = None
        elif not self.is_sea[pos]:
            warnings.warn("An agent was put on land, where it neither eats nor dies. See grid.is_sea.", stacklevel=2)
        self._note_own_change()

    def remove_agent(self, agent: mesa.Agent) -> None:
        if agent.pos is None:
            raise ValueError(f"{agent!r} is not on the grid.")
        self._grid[agent.pos[0]][agent.pos[1]].remove(agent)
        agent.pos = None
        self._guests.pop(agent, None)
        self._note_own_change()

    def move_agent(self, agent: mesa.Agent, pos: Position) -> None:
        self.place_agent(agent, pos)

    def _on_grid(self, pos: Any) -> Position:
        if self.out_of_bounds(pos):
            raise ValueError(f"{tuple(pos)} is off the grid, which is {self.width} wide and {self.height} high.")
        return int(pos[0]), int(pos[1])

    def _note_own_change(self) -> None:
        self._seen_moves = self._moves()
        self._empties_built = False
