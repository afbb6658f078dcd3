"""Schools of fish as Mesa agents."""

import mesa

from halieus.agents.row_agent import RowAgent, checked
from halieus.agents.school_table import TONNES_PER_GRAM, SchoolTable, new_schools
from halieus.agents.table import NOWHERE
from halieus.config.growth_curves import mean_length


class _Fish(RowAgent):
    table: SchoolTable

    @property
    def species(self) -> str:
        return self.table.species_names[self.table.columns.species.item(self.row)]

    @property
    def abundance(self) -> float:
        """The number of fish."""
        return self.table.columns.abundance.item(self.row)

    @abundance.setter
    def abundance(self, fish: float) -> None:
        self.table.columns.abundance[self.row] = checked("abundance", fish, may_be_zero=True)

    @property
    def biomass(self) -> float:
        """Abundance × weight, in t. Setting it changes the abundance."""
        return self.abundance * self.weight * TONNES_PER_GRAM

    @biomass.setter
    def biomass(self, tonnes: float) -> None:
        self.abundance = checked("biomass", tonnes, may_be_zero=True) / (self.weight * TONNES_PER_GRAM)

    @property
    def length(self) -> float:
        """Of one fish, in cm. The weight follows it when the school next grows."""
        return self.table.columns.length.item(self.row)

    @length.setter
    def length(self, centimetres: float) -> None:
        self.table.columns.length[self.row] = checked("length", centimetres)

    @property
    def weight(self) -> float:
        """Of one fish, in g."""
        return self.table.columns.weight.item(self.row)

    @weight.setter
    def weight(self, grams: float) -> None:
        columns = self.table.columns
        columns.weight[self.row] = columns.booked_weight[self.row] = checked("weight", grams)

    @property
    def age(self) -> float:
        """In years, to the nearest step."""
        return self.table.columns.age.item(self.row) / self.table.config.time.steps_per_year

    @age.setter
    def age(self, years: float) -> None:
        self.table.columns.age[self.row] = _age_in_steps(self.table, self.species, years)

    @property
    def trophic_level(self) -> float:
        """One more than the mean of its last meals."""
        return self.table.columns.trophic_level.item(self.row)

    @property
    def feeding_success(self) -> float:
        """The share of its full ration that it ate in the last step."""
        return self.table.columns.success.item(self.row)

    def _move_to(self, cell: int) -> None:
        super()._move_to(cell)
        self.table.columns.outside[self.row] = cell == NOWHERE

    def remove(self) -> None:
        if self.alive:
            self.abundance = 0.0
        super().remove()

    def __repr__(self) -> str:
        if not self.alive:
            return super().__repr__()
        return f"<{type(self).__name__} {self.unique_id}: {self.abundance:.3g} {self.species} of {self.length:.3g} cm>"


class School(_Fish):
    """Identical fish that feed, grow, move and die together."""

    def __init__(
        self,
        model: mesa.Model,
        species: str,
        abundance: float,
        age: float = 0.0,
        length: float | None = None,
        weight: float | None = None,
    ) -> None:
        """Add a school, by default of the mean size for its age. It is out of the domain until placed on the grid."""
        table: SchoolTable = model.schools.table
        if species not in table.config.species:
            raise ValueError(f"The sea has no species {species!r}. It has: {', '.join(table.config.species)}.")
        traits = table.config.species[species]
        steps = _age_in_steps(table, species, age)
        length = checked("length", mean_length(traits, age) if length is None else length)
        if weight is None:
            weight = traits.weight_at(length) if steps else traits.egg_weight
        abundance = checked("abundance", abundance, may_be_zero=True)
        row = new_schools(table.species_names.index(species), steps, [abundance], length, checked("weight", weight))
        row.outside[:] = True
        table.append(row)
        self._attach(model, table, row.unique_id.item())


class BackgroundSchool(_Fish):
    """One size class of a background species in one cell. Its abundance is set anew for every step."""

    def __init__(self, *args: object, **kwargs: object) -> None:
        raise TypeError("Background schools come from the configuration: add a [background.NAME] table to it.")


def _age_in_steps(table: SchoolTable, species: str, years: float) -> int:
    steps = table.config.time.in_steps(checked("age", years, may_be_zero=True))
    traits = table.config.species.get(species)
    if traits and steps >= traits.lifespan_steps(table.config.time):
        raise ValueError(f"age must be below the lifespan of {species}, {traits.lifespan:g} years, not {years}")
    return steps
