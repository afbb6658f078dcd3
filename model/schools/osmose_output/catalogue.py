"""The tables with one column for each species: their switches, files and definitions."""

from dataclasses import dataclass, replace

from halieus.model.schools.osmose_output import census
from halieus.model.schools.osmose_output.bins import BY_AGE, BY_LENGTH, BY_TROPHIC_LEVEL, BY_WEIGHT, Scale


@dataclass(frozen=True)
class Table:
    switch: str
    file: str  # with its subfolder
    variable: str  # in the results
    units: str
    meaning: str
    quantity: int
    per: int | None = None  # the quantity that weighs a pooled mean
    is_total: bool = False  # summed over the window, not averaged
    has_cutoff: bool = True
    scale: Scale | None = None

    @property
    def is_netcdf(self) -> bool:
        return self.switch.endswith(".netcdf")

    @property
    def has_background(self) -> bool:
        return self.per is None and self.scale is None

    def by(self, scale: Scale, subfolder: str, switch: str | None = None) -> "Table":
        """The same by class. Pooled means by class have no cut-off."""
        return replace(
            self,
            switch=scale.switch(switch or self.switch),
            file=f"{subfolder}/{scale.file_name(self.file.rpartition('/')[2])}",
            variable=f"{self.variable}_by_{scale.name}",
            meaning=f"{self.meaning}, by {scale.words}",
            has_cutoff=self.per is None,
            scale=scale,
        )


# fmt: off
_BIOMASS = Table("biomass", "biomass", "mean_biomass", "t", "mean biomass", census.TONNES)
_ABUNDANCE = Table("abundance", "abundance", "mean_abundance", "1", "mean number of fish", census.FISH)
_YIELD = Table(
    "yield.biomass", "yield", "total_yield", "t", "landings in the window", census.LANDED_TONNES, is_total=True)
_FISH_LANDED = Table(
    "yield.abundance", "yieldN", "fish_landed", "1", "fish landed in the window", census.LANDED_FISH, is_total=True)
_LENGTH = Table(
    "size", "SizeIndicators/meanSize", "mean_length", "cm", "mean length of a fish", census.FISH_X_LENGTH, census.FISH)
_WEIGHT = Table(
    "weight", "SizeIndicators/meanWeight", "mean_weight", "kg", "mean weight of a fish",
    census.FISH_X_KILOGRAMS, census.FISH)
_LEVEL = Table(
    "tl", "Trophic/meanTL", "mean_trophic_level", "1", "trophic level, weighted by biomass",
    census.TONNES_X_LEVEL, census.TONNES)
_YIELD_FOLDERS = {BY_LENGTH: "SizeIndicators", BY_AGE: "AgeIndicators", BY_WEIGHT: "Indicators"}

TABLES = (
    _BIOMASS, _ABUNDANCE, _YIELD, _FISH_LANDED, _LENGTH, _WEIGHT, _LEVEL,
    Table("ssb", "SSB", "mean_spawning_biomass", "t", "mean biomass of mature fish", census.MATURE_TONNES),
    Table(
        "size.catch", "SizeIndicators/meanSizeCatch", "mean_length_landed", "cm", "mean length of a landed fish",
        census.LANDED_FISH_X_LENGTH, census.LANDED_FISH, has_cutoff=False),
    Table(
        "tl.catch", "Trophic/meanTLCatch", "mean_trophic_level_landed", "1", "trophic level, weighted by landings",
        census.LANDED_TONNES_X_LEVEL, census.LANDED_TONNES, has_cutoff=False),
    Table(
        "diet.success", "Trophic/predationSuccess", "feeding_success", "1",
        "mean share of its ration that a school ate", census.SUCCESS, census.SCHOOLS, has_cutoff=False),
    *(
        table.by(scale, "Indicators")
        for table in (_BIOMASS, _ABUNDANCE) for scale in (BY_LENGTH, BY_AGE, BY_WEIGHT, BY_TROPHIC_LEVEL)
    ),
    *(table.by(scale, folder) for table in (_YIELD, _FISH_LANDED) for scale, folder in _YIELD_FOLDERS.items()),
    _LENGTH.by(BY_AGE, "AgeIndicators", "meansize"),
    *(_WEIGHT.by(scale, "Indicators", "meanweight") for scale in (BY_LENGTH, BY_AGE, BY_WEIGHT)),
    *(_LEVEL.by(scale, "Trophic", "meantl") for scale in (BY_LENGTH, BY_AGE)),
    *(replace(table, switch=f"{table.switch}.netcdf") for table in (_BIOMASS, _ABUNDANCE)),
    # Unlike its CSV files, OSMOSE's NetCDF yields have no cut-off.
    *(
        replace(
            table, switch=f"{table.switch}.netcdf", variable=f"{table.variable}_without_cutoff",
            meaning=f"{table.meaning}, with no cut-off", has_cutoff=False)
        for table in (_YIELD, _FISH_LANDED)
    ),
)
# fmt: on
