"""Resources and background species: biomass that is given for each step rather than simulated."""

from collections.abc import Iterable

import numpy as np
from numpy.typing import NDArray

from halieus.agents.school_table import TONNES_PER_GRAM, SchoolTable, new_schools
from halieus.agents.table import NOWHERE, Identities
from halieus.config import Config
from halieus.config.species import Forced


class Forcing:
    """The tonnes of several groups in each cell."""

    def __init__(self, config: Config, groups: Iterable[Forced]) -> None:
        self._fields = [
            (
                group.biomass.by_cell(config.grid),
                group.biomass.record_by_step(config.time),
                group.biomass_factor.by_step(config.time),
            )
            for group in groups
        ]

    def at(self, step: int, cells: NDArray[np.integer]) -> NDArray[np.float64]:
        """(cell, group), for sea cells."""
        tonnes = np.empty((len(cells), len(self._fields)))
        for group, (records, record_by_step, factor) in enumerate(self._fields):
            np.multiply(records[record_by_step[step]].take(cells), factor[step], out=tonnes[:, group])
        return tonnes


class Resources(Forcing):
    def __init__(self, config: Config) -> None:
        super().__init__(config, config.resources.values())
        shares = [resource.accessibility.by_step(config.time) for resource in config.resources.values()]
        self._accessibility = np.reshape(shares, (-1, config.time.total_steps)).T

    def pools(self, step: int, cells: NDArray[np.integer]) -> NDArray[np.float64]:
        """The tonnes that fish can reach in this step, by (cell, resource). Nothing carries over."""
        return self.at(step, cells) * self._accessibility[step]


class Background(Forcing):
    """One school for each class of each background species in each sea cell."""

    def __init__(self, config: Config, identities: Identities) -> None:
        super().__init__(config, config.background.values())
        self.table = SchoolTable(config, identities)
        self._is_sea = config.grid.is_sea
        cells = np.flatnonzero(self._is_sea)
        self._first_id, self._per_class = identities.next, len(cells)
        shares = []
        for position, species in enumerate(config.background.values(), start=len(config.species)):
            for group in species.classes:
                age, weight = config.time.in_steps(group.age), species.weight_at(group.length)
                schools = new_schools(position, age, np.zeros(len(cells)), group.length, weight)
                schools.cell[:], schools.trophic_level[:] = cells, group.trophic_level
                self.table.append(schools)
                shares.append(group.share.by_step(config.time))
        self._shares = np.reshape(shares, (-1, config.time.total_steps)).T

    def refill(self, step: int) -> None:
        if not len(self.table):
            return
        self.table.keep(np.ones(len(self.table), bool))
        schools = self.table.columns
        species = schools.species - len(self.table.config.species)
        tonnes = self.at(step, schools.cell)[np.arange(len(species)), species]
        tonnes *= self._shares[step, (schools.unique_id - self._first_id) // self._per_class]
        is_at_sea = (schools.cell != NOWHERE) & self._is_sea[schools.cell]  # unless a user moved it
        schools.abundance[:] = np.where(is_at_sea, tonnes / (schools.weight * TONNES_PER_GRAM), 0)
