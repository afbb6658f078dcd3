"""Growing older, and dying of it."""

import numpy as np
from numpy.typing import NDArray

from halieus.agents.school_table import SchoolColumns
from halieus.model.compiled import kernel
from halieus.model.schools.outcome import OLD_AGE


@kernel
def die_of_old_age(
    first: int, stop: int, schools: SchoolColumns, lifespan: NDArray[np.int64], losses: NDArray[np.float64]
) -> None:
    for row in range(first, stop):
        if schools.age[row] + 1 >= lifespan[schools.species[row]]:
            losses[row, OLD_AGE], schools.abundance[row] = schools.abundance[row], 0.0


@kernel
def grow_older(first: int, stop: int, schools: SchoolColumns, lifespan: NDArray[np.int64]) -> None:
    """No school passes its lifespan, even if a user has edited it since old age struck."""
    for row in range(first, stop):
        schools.age[row] += 1
        schools.abundance[row] *= schools.age[row] < lifespan[schools.species[row]]
