"""Resources and background species: biomass that is given for each step rather than simulated."""

from collections.abc import Collection

import numpy as np
from numpy.typing import NDArray

from halieus.agents.school_table import TONNES_PER_GRAM, SchoolTable, new_schools, no_schools
from halieus.agents.table import NOWHERE, Identities
from halieus.config import Config
from halieus.config.series import Series, Time
from halieus.config.species import Forced


def _by_step(series: list[Series], time: Time) -> NDArray[np.float64]:
    """(step, series)"""
    return np.reshape([one.by_step(time) for one in series], (-1, time.total_steps)).T.copy()


class Forcing:
    """The tonnes of several groups in each cell."""

    def __init__(self, config: Config, groups: Collection[Forced]) -> None:
        self._fields = [(one.biomass.by_cell(config.grid), one.biomass.record_by_step(config.time)) for one in groups]
        self._factors = _by_step([one.biomass_factor for one in groups], config.time)

    def at(self, step: int, cells: NDArray[np.integer]) -> NDArray[np.float64]:
        """(cell, group), for sea cells."""
        tonnes = np.array([records[by_step[step]].take(cells) for records, by_step in self._fields], dtype=float)
        return np.multiply(tonnes.reshape(len(self._fields), len(cells)).T, self._factors[step], order="C")


class Resources(Forcing):
    def __init__(self, config: Config) -> None:
        super().__init__(config, config.resources.values())
        self._accessibility = _by_step([one.accessibility for one in config.resources.values()], config.time)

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
                shares.append(group.share)
        self._shares = _by_step(shares, config.time)

    def refill(self, step: int) -> None:
        if not len(self.table):
            return
        self.table.renew(np.ones(len(self.table), bool), no_schools())  # drops any that a user removed
        schools = self.table.columns
        species = schools.species - len(self.table.config.species)
        tonnes = self.at(step, schools.cell)[np.arange(len(species)), species]
        tonnes *= self._shares[step, (schools.unique_id - self._first_id) // self._per_class]
        is_at_sea = (schools.cell != NOWHERE) & self._is_sea[schools.cell]  # unless a user moved it
        schools.abundance[:] = np.where(is_at_sea, tonnes / (schools.weight * TONNES_PER_GRAM), 0)
