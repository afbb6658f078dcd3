"""Fish that enter the domain from elsewhere."""

import numpy as np
from numpy.typing import NDArray

from halieus.agents.school_table import TONNES_PER_GRAM, SchoolColumns, new_schools
from halieus.config import Config
from halieus.config.growth_curves import length_by_step
from halieus.config.series import ClassSeries, Time
from halieus.config.species import Species


class Influx:
    def __init__(self, config: Config) -> None:
        self._sources = [
            (position, one, one.influx, *_middles(one, one.influx, config.time))
            for position, one in enumerate(config.species.values())
            if one.influx
        ]

    def arrivals(self, step: int) -> list[SchoolColumns]:
        """Whole fish only, in equal schools."""
        arrivals = []
        for position, species, series, age, length in self._sources:
            weight = species.weight_at(length)
            fish = np.floor(np.array(series.at(step)) / (weight * TONNES_PER_GRAM) + 0.5)
            count = np.where(fish < species.schools_per_spawning, fish > 0, species.schools_per_spawning)
            group = np.repeat(np.arange(len(count)), count)
            arrivals.append(
                new_schools(position, age[group], fish[group] // count[group], length[group], weight[group])
            )
        return arrivals


def _middles(species: Species, series: ClassSeries, time: Time) -> tuple[NDArray[np.intp], NDArray[np.float64]]:
    """The age (steps) and length at the middle of each class. No fish arrives older than its last step."""
    curve = length_by_step(species, time)
    if series.by == "age":
        bounds = np.array([*np.multiply(series.bounds, time.steps_per_year), len(curve)])
        age = np.minimum(((bounds[:-1] + bounds[1:]) / 2).astype(np.intp), len(curve) - 1)
        return age, curve[age]
    bounds = np.array([*series.bounds, species.asymptotic_length])
    length = (bounds[:-1] + bounds[1:]) / 2
    return np.maximum(np.searchsorted(np.maximum.accumulate(curve), length, side="right") - 1, 0), length
