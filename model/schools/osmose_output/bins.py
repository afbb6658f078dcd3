"""The classes of age, length, weight and trophic level in which distributions are recorded."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from halieus.agents.school_table import SchoolColumns
from halieus.config import Config
from halieus.config.output import Classes, Output
from halieus.model.compiled import kernel
from halieus.model.recorder import Recorder
from halieus.model.schools.osmose_output.numbers import java_number

Groups = NDArray[np.uint32]  # the class of each school, by (scale, row)


@dataclass(frozen=True)
class Scale:
    """One way of sorting schools into classes."""

    name: str  # in the results, and among the columns of schools
    heading: str  # in OSMOSE's switches, file names and headers
    units: str
    parameter: str  # of `Output`

    @property
    def axis(self) -> str:
        return f"{self.name}_bin"

    @property
    def words(self) -> str:
        return self.name.replace("_", " ")

    def switch(self, stem: str) -> str:
        return f"{stem}.by{self.heading.lower()}"

    def file_name(self, stem: str) -> str:
        return f"{stem}DistribBy{self.heading}"

    def classes(self, output: Output) -> Classes:
        return getattr(output, self.parameter)

    def lower_bounds(self, output: Output) -> NDArray[np.float32]:
        """From 0. Worked out in 32 bits, so that labels such as 1.9000001 are OSMOSE's."""
        classes = self.classes(output)
        first, last, width = np.array([classes.min or classes.width, classes.max, classes.width], np.float32)
        count = max(0, int(np.ceil((last - first) / width))) + 1
        return np.append(np.float32(0), first + np.arange(count, dtype=np.float32) * width)

    def labels(self, output: Output) -> list[str]:
        return [java_number(bound) for bound in self.lower_bounds(output)]


BY_LENGTH = Scale("length", "Size", "cm", "length_classes")
BY_AGE = Scale("age", "Age", "year", "age_classes")
BY_WEIGHT = Scale("weight", "Weight", "g", "weight_classes")
BY_TROPHIC_LEVEL = Scale("trophic_level", "TL", "1", "trophic_classes")


class Binning:
    """Some scales, with their axes in the results. Their classes are numbered in one sequence, from `first`."""

    def __init__(self, scales: Sequence[Scale], config: Config, recorder: Recorder, first: int = 0) -> None:
        self.spans: dict[Scale, slice] = {}
        self.count = first
        self._rulers = []
        for scale in scales:
            lower = scale.lower_bounds(config.output)
            plain = [float(f"{bound:.6g}") for bound in lower]  # so that sel(trophic_level_bin=1.9) finds it
            recorder.axis(scale.axis, plain, f"least {scale.words} in the class", scale.units)
            unit = config.time.steps_per_year if scale is BY_AGE else 1
            ruler = np.array([unit, lower[1], scale.classes(config.output).width, len(lower) - 1], np.float32)
            self._rulers.append((SchoolColumns._fields.index(scale.name), ruler, self.count))
            self.spans[scale] = slice(self.count, self.count + len(lower))
            self.count += len(lower)

    def classify(self, schools: SchoolColumns) -> Groups:
        groups = np.empty((len(self._rulers), len(schools.age)), np.uint32)
        for scale, (column, ruler, first) in enumerate(self._rulers):
            _classify(schools[column], ruler, first, groups[scale])
        return groups


@kernel
def _classify(values: NDArray[Any], ruler: NDArray[np.float32], first: int, groups: Groups) -> None:
    """Count the bounds that each value has reached, in 32 bits as OSMOSE does."""
    unit, first_bound, width, bounds = ruler[0], ruler[1], ruler[2], ruler[3]
    zero, half, one = np.float32(0), np.float32(0.5), np.float32(1)
    for row in range(len(values)):
        value = np.float32(values[row]) / unit
        # Rounding could misplace a value right on a bound, so it is compared with the nearest bound itself.
        nearest = np.floor((value - first_bound) / width + half)
        nearest = min(nearest, bounds - one) if nearest > zero else zero
        groups[row] = first + np.int32(nearest) + (value >= first_bound + nearest * width)
