"""The columns of a table of schools."""

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from halieus.agents.table import NOWHERE, Identities, StateTable
from halieus.config import Config

TONNES_PER_GRAM = 1e-6
EGG_TROPHIC_LEVEL = 3.0


class SchoolColumns(NamedTuple):
    unique_id: NDArray[np.int64]
    species: NDArray[np.int32]  # position among the species, then the background species
    cell: NDArray[np.int32]
    outside: NDArray[np.bool_]  # out of the domain during this step
    age: NDArray[np.int32]  # steps
    abundance: NDArray[np.float64]
    length: NDArray[np.float64]  # cm
    weight: NDArray[np.float64]  # g
    # The weight (g) when deaths were last booked. OSMOSE's biomass uses it, and so lags growth by a step.
    booked_weight: NDArray[np.float64]
    trophic_level: NDArray[np.float64]
    success: NDArray[np.float64]  # the share of its ration eaten in the last step
    starvation: NDArray[np.float64]  # mortality per step, earned in the last step
    held_eggs: NDArray[np.float64]  # hidden from predators


def new_schools(
    species: ArrayLike, age: ArrayLike, abundance: ArrayLike, length: ArrayLike, weight: ArrayLike
) -> SchoolColumns:
    """Unplaced schools, one for each abundance. The other arguments may be single values."""
    count = np.size(abundance)
    return SchoolColumns(
        unique_id=np.zeros(count, np.int64),
        species=np.full(count, species, np.int32),
        cell=np.full(count, NOWHERE, np.int32),
        outside=np.zeros(count, bool),
        age=np.full(count, age, np.int32),
        abundance=np.full(count, abundance, np.float64),
        length=np.full(count, length, np.float64),
        weight=np.full(count, weight, np.float64),
        booked_weight=np.full(count, weight, np.float64),
        trophic_level=np.full(count, EGG_TROPHIC_LEVEL),
        success=np.zeros(count),
        starvation=np.zeros(count),
        held_eggs=np.zeros(count),
    )


def no_schools() -> SchoolColumns:
    return new_schools([], [], [], [], [])


class SchoolTable(StateTable[SchoolColumns]):
    def __init__(self, config: Config, identities: Identities) -> None:
        super().__init__(no_schools(), identities, width=config.grid.shape[1])
        self.config = config
        self.species_names = (*config.species, *config.background)
