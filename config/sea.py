"""`Config`: all that a run is, whichever kind of file it came from."""

import hashlib
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, Literal, NoReturn

from pydantic import Field, PrivateAttr

from halieus.config import limits
from halieus.config.fishing import Fishery, ProtectedArea
from halieus.config.maps import Grid
from halieus.config.output import FileNamePart, Output
from halieus.config.schools import Schools
from halieus.config.section import Count, Section
from halieus.config.series import Time
from halieus.config.species import BackgroundSpecies, Resource, Species
from halieus.config.start import Start


@dataclass(frozen=True)
class Source:
    """How a configuration was loaded, so that more of its file's own keys can be set later."""

    path: Path
    overrides: dict[str, Any] = field(default_factory=dict)


class Config(Section):
    """A sea and how long to run it. It holds the data of the files it names, so it needs no disk once loaded."""

    format: Literal[1] = 1
    """The version of this format."""
    name: str = "sea"
    """For titles."""
    description: str = ""
    """A line about the sea."""
    replicates: Count = Field(default=1, le=limits.MAX_REPLICATES)
    """How many runs `halieus run` makes, unless `--replicates` is given."""
    time: Time = Time()
    grid: Grid
    species: dict[FileNamePart, Species] = {}
    resources: dict[str, Resource] = {}
    background: dict[FileNamePart, BackgroundSpecies] = {}
    fisheries: dict[str, Fishery] = {}
    protected_areas: dict[str, ProtectedArea] = {}
    schools: Schools = Schools()
    start: Start = Start()
    output: Output = Output()

    _source: Source | None = PrivateAttr(None)

    def __iter__(self) -> NoReturn:
        # mesa.batch_run sweeps over any parameter that it can iterate.
        raise TypeError("A Config is one value, not a collection")

    def __repr__(self) -> str:
        return f"Config({self.name!r}, species={list(self.species)})"

    __str__ = __repr__

    def fisheries_catching(self, species: str) -> list[str]:
        return [name for name, fishery in self.fisheries.items() if fishery.catches(species)]

    def digest(self) -> str:
        """Changes with any parameter or any value in a data file, but not with where the files lie.

        Defaults are left out, so that a parameter added by a later release does not outdate a checkpoint.
        """
        text = self.model_dump_json(exclude_defaults=True, exclude={"name", "description", "replicates"})
        return hashlib.sha256(text.encode()).hexdigest()
