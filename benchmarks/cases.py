"""The three OSMOSE reference cases, in Halieus and in Java OSMOSE."""

import json
import shlex
import tempfile
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from statistics import fmean
from typing import NamedTuple

from processes import HALIEUS, Cost, Failed, measure

# Java OSMOSE 4.3.3's processor seconds per simulated year on another computer, from the cases' README.
RECORDED_JAVA = {"benguela": 5.1, "channel": 2.7, "gabes": 2.7}


class Speed(NamedTuple):
    per_year: float  # processor seconds
    memory: float  # MB


@dataclass(frozen=True)
class Case:
    name: str
    folder: Path

    @property
    def definition(self) -> dict:
        return json.loads((self.folder / "cases" / f"{self.name}.json").read_text(encoding="utf-8"))

    @property
    def main_file(self) -> Path:
        return self.folder / self.definition["configuration"]

    @property
    def years(self) -> int:
        return self.definition["overrides"]["simulation.time.nyear"]

    def settings(self, years: int | None = None) -> list[str]:
        overrides = self.definition["overrides"] | {"simulation.time.nyear": years or self.years}
        return [f"{key}={value}" for key, value in overrides.items()]

    def run(self, *options: object, years: int | None = None, cores: int = 1, **environment: str) -> Cost:
        settings = [f"--set={setting}" for setting in self.settings(years)]
        with tempfile.TemporaryDirectory() as out:
            command = [*HALIEUS, "run", self.main_file, "--out", out, "--seed=1", "--replicates=1", *settings]
            return measure([*command, *options], cores, environment)

    def run_java(self, java: str, configurations: Path, years: int) -> Cost:
        with tempfile.TemporaryDirectory() as out:
            settings = [*self.settings(years), "simulation.nsimulation=1", f"output.dir.path={out}"]
            main_file = configurations / self.definition["configuration"]
            cost = measure([*shlex.split(java), *(f"-P{setting}" for setting in settings), main_file])
            if not any(Path(out).glob("*_biomass_*")):  # it can refuse a configuration with status 0
                raise Failed(cost.output[-2000:])
            return cost

    def speed(self, run: Callable[..., Cost]) -> Speed:
        """A run of one year is subtracted, and with it the start-up and Java's warming up."""
        whole, first_year = run(years=self.years), run(years=1)
        return Speed((whole.processor - first_year.processor) / (self.years - 1), whole.memory)


def mean(speeds: list[Speed]) -> Speed:
    return Speed(fmean(speed.per_year for speed in speeds), max(speed.memory for speed in speeds))
