"""Growth in length by what was eaten."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from halieus.agents.school_table import SchoolColumns
from halieus.config.growth_curves import length_by_step
from halieus.model.compiled import kernel
from halieus.model.context import Context
from halieus.model.schools.traits import Traits

Floats = NDArray[np.float64]


class _Curves(NamedTuple):
    increment: Floats  # cm, for every age of every species
    max_factor: Floats
    max_length: Floats


class Growth:
    """gain = the curve's increment at this age × max_growth_factor × (success − critical) / (1 − critical)"""

    def __init__(self, context: Context, traits: Traits) -> None:
        self._threads, self._traits = context.threads, traits
        species = context.config.species.values()
        lengths = [length_by_step(one, context.config.time) for one in species]
        self._curves = _Curves(
            increment=np.concatenate([np.diff(length, append=length[-1]) for length in lengths]),
            max_factor=np.array([one.max_growth_factor for one in species]),
            max_length=np.array([one.max_length or np.inf for one in species]),
        )

    def apply(self, schools: SchoolColumns) -> None:
        """Change `length` and `weight` in place."""
        self._threads.over_rows(self._grow, len(schools.age), schools)

    def _grow(self, first: int, stop: int, schools: SchoolColumns) -> None:
        factor, power = np.empty((2, stop - first))
        _lengthen(first, stop, schools, self._traits, self._curves, factor, power)
        # NumPy raises many lengths to a power at once, which a kernel cannot.
        np.copyto(schools.weight[first:stop], factor * schools.length[first:stop] ** power, where=factor > 0)


@kernel
def _lengthen(
    first: int, stop: int, schools: SchoolColumns, traits: Traits, curves: _Curves, factor: Floats, power: Floats
) -> None:
    """Also lists c and b of weight = c × length ^ b, with c = 0 for a school that does not grow."""
    for row in range(first, stop):
        species = schools.species[row]
        critical = traits.critical_success[species]
        surplus = max(0.0, schools.success[row] - critical) / (1 - critical)
        pace = curves.max_factor[species] * surplus * (schools.length[row] < curves.max_length[species])
        # Eggs and schools out of the domain follow the curve, whatever they ate.
        pace = 1.0 if (schools.age[row] == 0) | schools.outside[row] else pace
        gain = curves.increment[traits.first_age[species] + schools.age[row]] * pace * (schools.abundance[row] > 0)
        schools.length[row] += gain
        factor[row - first] = traits.condition_factor[species] * (gain != 0)
        power[row - first] = traits.allometric_power[species]
