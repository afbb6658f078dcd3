"""When records are due."""

import numpy as np
from numpy.typing import NDArray

from halieus.config.output import Output
from halieus.model.clock import Clock
from halieus.model.recorder import Recorder

RECORD, RECORDED_STEP = "record", "recorded_step"  # the two time axes


class Timetable:
    """Moments are counted in steps done, so 0 is the starting state."""

    def __init__(self, output: Output, clock: Clock) -> None:
        self.steps_per_year = clock.steps_per_year
        self.every = output.every or clock.steps_per_year
        self.first_step = max(clock.start, output.start_year * clock.steps_per_year)
        self.has_step_zero = output.include_step_zero and self.first_step == 0
        self.steps = np.arange(0 if self.has_step_zero else min(self.first_step, clock.end) + 1, clock.end + 1)
        self.records = self.steps[self.steps % self.every == 0]
        self.last_record = int(self.records.max(initial=-1))

    def record_years(self) -> NDArray[np.float64]:
        return self.records / self.steps_per_year

    def step_years(self) -> NDArray[np.float64]:
        return self.steps / self.steps_per_year

    def steps_in_windows(self) -> NDArray[np.int64]:
        """Fewer than `every` in a window that began before the first recorded step."""
        return np.clip(self.records - self.first_step, 1, self.every)

    def add_record_axis(self, recorder: Recorder) -> None:
        self._add_axis(recorder, RECORD, self.records, "time at the end of the record's window")

    def add_step_axis(self, recorder: Recorder) -> None:
        self._add_axis(recorder, RECORDED_STEP, self.steps, "time at the end of the recorded step")

    def _add_axis(self, recorder: Recorder, name: str, moments: NDArray[np.int64], meaning: str) -> None:
        # The starting state is labelled 0, but is recorded during the first step.
        recorder.time_axis(name, np.maximum(moments, 1), meaning)
        recorder.axis(name, moments / self.steps_per_year, meaning, "year")
