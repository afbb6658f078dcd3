"""The one clock of a sea."""

from dataclasses import dataclass


@dataclass
class Clock:
    steps_per_year: int
    end: int  # the first step that is not run
    start: int = 0  # above 0 only when going on from an OSMOSE restart file
    step: int = 0  # the step under way, or the next one

    @property
    def years(self) -> float:
        """Time since the start of year 0."""
        return self.step / self.steps_per_year

    @property
    def is_last_step(self) -> bool:
        return self.step == self.end - 1
