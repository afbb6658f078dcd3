"""What a run records beyond the results that every run has: OSMOSE's files."""

from typing import Annotated, Literal, Self

from pydantic import AfterValidator, Field, model_validator

from halieus.config.fishing import Selectivity
from halieus.config.maps import TimedMap
from halieus.config.problems import did_you_mean
from halieus.config.section import Count, Index, NonNegative, Positive, Section

_AMOUNTS = ("biomass", "abundance", "yield.biomass", "yield.abundance")

# The <switch> of each OSMOSE key output.<switch>.enabled, in lower case.
SWITCHES = (
    *_AMOUNTS,
    *("ssb", "size", "weight", "size.catch", "tl", "tl.catch", "diet.success"),
    *(f"{amount}.by{measure}" for amount in _AMOUNTS for measure in ("size", "age", "weight")),
    *("biomass.bytl", "abundance.bytl", "meansize.byage", "meantl.bysize", "meantl.byage"),
    *("meanweight.byage", "meanweight.bysize", "meanweight.byweight"),
    *(f"diet.{kind}{by}" for kind in ("composition", "pressure") for by in ("", ".byage", ".bysize")),
    *("mortality", "mortality.perspecies.byage", "mortality.perspecies.bysize"),
    *("spatial", "spatial.biomass", "spatial.abundance", "spatial.size", "spatialtl"),
    *("spatial.yield.biomass", "spatial.ltl", "fishery", "restart"),
    *(f"{amount}.netcdf" for amount in _AMOUNTS),
)


def _known_switch(switch: str) -> str:
    if switch.lower() not in SWITCHES:
        raise ValueError(f"There is no output {switch}. " + did_you_mean(switch, SWITCHES, "See the outputs page."))
    return switch.lower()


def _plain_name(name: str) -> str:
    if any(mark in name for mark in "/\\\0"):
        raise ValueError("It becomes part of a file name, so it should have no / or \\")
    return name


FileNamePart = Annotated[str, AfterValidator(_plain_name)]


class Classes(Section):
    """Classes of equal width, with one more below `min` and an open one from `max`."""

    min: NonNegative
    """The first bound; 0 stands for `width`."""
    max: Positive
    """The last bound."""
    width: Positive
    """The width of a class."""

    @model_validator(mode="after")
    def _few_enough(self) -> Self:
        if not 0 <= (self.max - self.min) / self.width <= 10_000:
            raise ValueError("max should be at least min, with at most 10,000 classes between them")
        return self


class Region(Section):
    """Part of the sea for which the tables are written again."""

    maps: tuple[TimedMap, ...] = Field(min_length=1)
    """Above 0 inside it. The last that holds wins."""
    selectivity: Selectivity | None = None
    """This makes it a survey: the selectivity replaces the cut-off."""


class Output(Section):
    """OSMOSE's output files."""

    files: tuple[Annotated[str, AfterValidator(_known_switch)], ...] = ()
    """The files to write, by the middle of their OSMOSE keys, such as "biomass" or "diet.composition"."""
    prefix: FileNamePart = "sea"
    """The start of each file's name."""
    start_year: Index = 0
    """The first year recorded, from 0."""
    every: Count | None = None
    """Steps in a record. Default: a year."""
    include_step_zero: bool = False
    """Add a record of the starting state."""
    separator: Literal[",", ";", "=", ":", "\t"] = ","
    """Between the fields of CSV files."""
    netcdf_format: Literal["NETCDF4", "NETCDF4_CLASSIC", "NETCDF3_CLASSIC", "NETCDF3_64BIT_OFFSET"] = "NETCDF4"
    """The format of the NetCDF files other than results.nc."""
    diet_stages_by: Literal["age", "length"] = "length"
    """What each species' `diet_stages` measure: years or cm."""
    length_classes: Classes = Classes(min=10, max=200, width=10)
    """In cm."""
    age_classes: Classes = Classes(min=1, max=25, width=1)
    """In years."""
    trophic_classes: Classes = Classes(min=1, max=6, width=0.1)
    """In trophic levels."""
    weight_classes: Classes = Classes(min=25, max=2000, width=25)
    """In g."""
    restart_every: Count | None = None
    """Steps between restart files. Default: only after the last step."""
    restart_from_year: Index = 0
    """The first year, from 0, in which those are written."""
    regions: dict[FileNamePart, Region] = {}
    """Regions and surveys, by name."""
    large_fish_length: Positive = 40.0
    """Length (cm) from which a fish counts in the large fish indicator of results.nc."""
