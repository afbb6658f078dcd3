"""The parameters of all species as arrays, for kernels. Background species follow the simulated ones."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from halieus.config import Config
from halieus.config.species import Predator


class Traits(NamedTuple):
    steps_per_year: int
    substeps: int
    simulated: int  # how many species are not background
    lifespan: NDArray[np.int64]  # steps
    first_age: NDArray[np.int64]  # where its ages begin in tables that list every age of every species
    first_feeding: NDArray[np.int64]  # steps; younger schools are eggs
    condition_factor: NDArray[np.float64]
    allometric_power: NDArray[np.float64]
    critical_success: NDArray[np.float64]
    starvation_rate: NDArray[np.float64]  # per year
    outside_mortality: NDArray[np.float64]  # per year
    # OSMOSE compares with thresholds in 32 bits, which decides the side of a school that is right on one.
    maturity_length: NDArray[np.float32]  # infinite if maturity goes by age
    maturity_age: NDArray[np.float32]  # years; infinite if it goes by length
    cutoff_age: NDArray[np.float32]
    cutoff_length: NDArray[np.float32]


def all_fish(config: Config) -> list[Predator]:
    return [*config.species.values(), *config.background.values()]


def traits_of(config: Config) -> Traits:
    species, fish = list(config.species.values()), all_fish(config)

    def padded(values: Sequence[float], background: float = 0, dtype: type = np.float64) -> NDArray:
        return np.array([*values, *[background] * len(config.background)], dtype=dtype)

    lifespan = padded([one.lifespan_steps(config.time) for one in species], 0, np.int64)
    maturity_length = [
        np.inf if one.maturity_age is not None else _or(one.maturity_length, one.asymptotic_length / 2)
        for one in species
    ]
    return Traits(
        steps_per_year=config.time.steps_per_year,
        substeps=config.schools.substeps,
        simulated=len(species),
        lifespan=lifespan,
        first_age=np.cumsum(lifespan) - lifespan,
        first_feeding=padded([one.first_feeding_step(config.time) for one in species], 0, np.int64),
        condition_factor=np.array([one.condition_factor for one in fish]),
        allometric_power=np.array([one.allometric_power for one in fish]),
        critical_success=padded([one.critical_success for one in species]),
        starvation_rate=padded([one.starvation_rate for one in species]),
        outside_mortality=padded([one.outside_mortality for one in species]),
        maturity_length=padded(maturity_length, np.inf, np.float32),
        maturity_age=padded([_or(one.maturity_age, np.inf) for one in species], np.inf, np.float32),
        cutoff_age=np.array([one.cutoff_age for one in fish], dtype=np.float32),
        cutoff_length=np.array([one.cutoff_length for one in fish], dtype=np.float32),
    )


def _or(value: float | None, default: float) -> float:
    return default if value is None else value
