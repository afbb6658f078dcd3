"""Eggs from the mature biomass, or from a seed while there is none."""

import numpy as np
from numpy.typing import NDArray

from halieus.agents.school_table import TONNES_PER_GRAM, SchoolColumns, new_schools
from halieus.config import Config
from halieus.config.series import season_shares
from halieus.model.compiled import kernel
from halieus.model.schools.stages import is_mature
from halieus.model.schools.traits import Traits


class Spawning:
    """eggs = sex ratio × fecundity × the season's share × spawning biomass in g"""

    def __init__(self, config: Config, traits: Traits) -> None:
        self._traits = traits
        species, time = config.species.values(), config.time
        by_species = [one.sex_ratio * one.fecundity * season_shares(one.spawning_season, time) for one in species]
        self._eggs_per_tonne = np.transpose(by_species) / TONNES_PER_GRAM
        self._seed = np.array([one.seeding_biomass for one in species])
        years = config.schools.seeding_years
        self._seeding_steps = traits.lifespan.max() if years is None else years * time.steps_per_year
        self._schools = np.array([one.schools_per_spawning for one in species])
        self._egg_length = np.array([one.egg_length for one in species])
        self._egg_weight = np.array([one.egg_weight for one in species])

    def eggs(self, schools: SchoolColumns, step: int) -> SchoolColumns:
        """This step's new schools. Spawning costs the parents nothing."""
        biomass = np.zeros(self._traits.simulated)
        _add_spawning_biomass(schools, self._traits, biomass)
        if step < self._seeding_steps:
            biomass = np.where(biomass == 0, self._seed, biomass)
        eggs = biomass * self._eggs_per_tonne[step]
        count = np.where(eggs < self._schools, eggs > 0, self._schools)
        species = np.repeat(np.arange(len(count)), count)
        abundance = eggs[species] / count[species]
        return new_schools(species, 0, abundance, self._egg_length[species], self._egg_weight[species])


@kernel
def _add_spawning_biomass(schools: SchoolColumns, traits: Traits, tonnes: NDArray[np.float64]) -> None:
    for row in range(len(schools.age)):
        # OSMOSE books deaths of old age before spawning, so a school in its last step shows its grown weight.
        is_oldest = schools.age[row] + 1 >= traits.lifespan[schools.species[row]]
        weight = schools.weight[row] if is_oldest else schools.booked_weight[row]
        biomass = schools.abundance[row] * weight * TONNES_PER_GRAM
        tonnes[schools.species[row]] += biomass * is_mature(schools, row, traits)
