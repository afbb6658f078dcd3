"""Keeps a model's agent objects in step with its tables."""

from typing import Any

import mesa

from halieus.agents.row_agent import RowAgent
from halieus.agents.table import StateTable


class Roster:
    """The agent objects of one table. There are none until `update` is first called."""

    def __init__(self, table: StateTable[Any], agent_type: type[RowAgent]) -> None:
        self.table = table
        self.agent_type = agent_type
        self.agents: dict[int, RowAgent] = {}  # by unique_id; the model's register_agent fills it
        self._seen_rearrangements = -1

    def update(self, model: mesa.Model) -> None:
        """Retire the agents whose rows are gone, and make agents for new rows."""
        if self._seen_rearrangements == self.table.rearrangements:
            return
        self._seen_rearrangements = self.table.rearrangements
        living = self.table.rows.keys()
        for unique_id in self.agents.keys() - living:
            model.deregister_agent(self.agents[unique_id])
        for unique_id in sorted(living - self.agents.keys()):
            self.agent_type.for_row(model, self.table, unique_id)
