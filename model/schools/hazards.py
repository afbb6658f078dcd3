"""The causes of death that do not depend on the other schools of the cell."""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from halieus.agents.school_table import SchoolColumns
from halieus.agents.table import take
from halieus.config import Config
from halieus.model.compiled import inlined
from halieus.model.schools.stages import class_values

# The columns of a school's hazards. Each gear that can catch it has one, from FIRST_GEAR on.
STARVING, DYING, FIRST_GEAR = range(3)


class NaturalRates(NamedTuple):
    """Mortality for one step."""

    larval: NDArray[np.float64]  # by species
    additional: NDArray[np.float64]  # by row


class NaturalMortality:
    """Deaths from causes that the model does not represent."""

    def __init__(self, config: Config) -> None:
        self._time = time = config.time
        species = list(config.species.values())
        shape = (time.total_steps, len(species) + len(config.background))
        self._larval, self._additional = np.zeros(shape), np.zeros(shape)
        self._by_class, self._maps = {}, {}
        for position, one in enumerate(species):
            self._larval[:, position] = one.larval_mortality.by_step(time) * one.larval_mortality_factor.by_step(time)
            self._additional[:, position] = one.additional_mortality_factor.by_step(time)
            if one.additional_mortality_by_class:
                self._by_class[position] = one.additional_mortality_by_class
            else:
                self._additional[:, position] *= one.additional_mortality.by_step(time) / time.steps_per_year
            if field := one.additional_mortality_map:
                values = np.where(config.grid.is_sea, field.by_cell(config.grid), 0)
                self._maps[position] = values, field.record_by_step(time)

    def rates(self, schools: SchoolColumns, step: int) -> NaturalRates:
        additional = self._additional[step].take(schools.species)
        for position, series in self._by_class.items():
            rows = np.flatnonzero(schools.species == position)
            additional[rows] *= class_values(series, take(schools, rows), self._time, step)
        for position, (values, record_by_step) in self._maps.items():
            rows = np.flatnonzero(schools.species == position)
            additional[rows] *= values[record_by_step[step], schools.cell[rows]]
        return NaturalRates(self._larval[step], additional)


@inlined
def share_killed(mortality: float) -> float:
    """1 − exp(−mortality). For a small one, its series is as exact and several times faster."""
    if mortality > 0.03:
        return -math.expm1(-mortality)
    share = 0.0
    for term in range(8, 0, -1):
        share = mortality * (1 / term) * (1 - share)
    return share


@inlined
def starvation_rate(success: float, critical_success: float, max_rate: float) -> float:
    """Deaths per year: `max_rate` with no food, falling linearly to 0 at `critical_success`."""
    return max_rate * (1.0 - success / critical_success) if success < critical_success else 0.0


@inlined
def whole(fish: float) -> float:
    """Less than one fish is none."""
    return fish if fish >= 1.0 else 0.0
