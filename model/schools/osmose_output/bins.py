"""The classes of age, length, weight and trophic level in which distributions are recorded."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from halieus.agents.school_table import SchoolColumns
from halieus.config.output import Classes, Output
from halieus.model.compiled import inlined
from halieus.model.recorder import Recorder
from halieus.model.schools.osmose_output.numbers import java_number
from halieus.model.schools.stages import AGE, LENGTH, TROPHIC_LEVEL, WEIGHT, measured
from halieus.model.schools.traits import Traits


@dataclass(frozen=True)
class Scale:
    """One way of sorting schools into classes."""

    measure: int
    name: str  # in the results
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


BY_LENGTH = Scale(LENGTH, "length", "Size", "cm", "length_classes")
BY_AGE = Scale(AGE, "age", "Age", "year", "age_classes")
BY_WEIGHT = Scale(WEIGHT, "weight", "Weight", "g", "weight_classes")
BY_TROPHIC_LEVEL = Scale(TROPHIC_LEVEL, "trophic_level", "TL", "1", "trophic_classes")


class Bins(NamedTuple):
    """The classes of several scales, numbered in one sequence."""

    measure: NDArray[np.int64]  # by scale
    first: NDArray[np.int64]  # the number of each scale's first class, and then the total
    per_unit: NDArray[np.float64]  # by scale: 1 / the width of a class
    lower: NDArray[np.float32]  # by class


class Binning:
    """Some scales, with their axes in the results. Their classes are numbered from `first`."""

    def __init__(self, scales: Sequence[Scale], output: Output, recorder: Recorder, first: int = 0) -> None:
        bounds = [scale.lower_bounds(output) for scale in scales]
        starts = np.cumsum([first, *map(len, bounds)])
        self.count = int(starts[-1])
        self.spans = {scale: slice(starts[n], starts[n + 1]) for n, scale in enumerate(scales)}
        self.bins = Bins(
            measure=np.array([scale.measure for scale in scales], np.int64),
            first=starts,
            per_unit=np.array([1 / scale.classes(output).width for scale in scales], float),
            lower=np.concatenate([np.zeros(first, np.float32), *bounds]),
        )
        for scale, lower in zip(scales, bounds, strict=True):
            plain = [float(f"{bound:.7g}") for bound in lower]  # so that sel(trophic_level_bin=1.9) finds it
            recorder.axis(scale.axis, plain, f"least {scale.words} in the class", scale.units)


@inlined
def bin_of(schools: SchoolColumns, row: int, bins: Bins, scale: int, traits: Traits) -> int:
    value = measured(schools, row, bins.measure[scale], traits)
    first, last = bins.first[scale], bins.first[scale + 1] - 1
    widths = (value - bins.lower[first + 1]) * bins.per_unit[scale] + 1
    found = first + int(min(widths, last - first)) if widths > 0 else first
    # Rounding can put that one class out.
    found -= (found > first) & (value < bins.lower[found])
    return found + ((found < last) & (value >= bins.lower[min(found + 1, last)]))
