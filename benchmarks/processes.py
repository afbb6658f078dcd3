"""Timing whole processes."""

import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Mapping, Sequence
from typing import NamedTuple

HALIEUS = (sys.executable, "-m", "halieus.cli")


class Cost(NamedTuple):
    wall: float  # s
    processor: float  # s, in all threads and children
    memory: float  # MB at the peak
    output: str


class Failed(RuntimeError):
    """The command did not end well."""


def measure(command: Sequence[object], cores: int = 1, environment: Mapping[str, str] | None = None) -> Cost:
    """Run a command on this many cores, where the system lets us choose."""

    def confine() -> None:
        if hasattr(os, "sched_setaffinity"):
            os.sched_setaffinity(0, sorted(os.sched_getaffinity(0))[-cores:])

    with tempfile.TemporaryFile("w+") as output:
        began = time.perf_counter()
        process = subprocess.Popen(
            list(map(str, command)),
            stdout=output,
            stderr=subprocess.STDOUT,
            env=os.environ | dict(environment or {}),
            preexec_fn=confine,
        )
        _, status, usage = os.wait4(process.pid, 0)
        wall, process.returncode = time.perf_counter() - began, os.waitstatus_to_exitcode(status)
        output.seek(0)
        if process.returncode:
            raise Failed(output.read()[-2000:])
        per_megabyte = 2**20 if sys.platform == "darwin" else 2**10
        return Cost(wall, usage.ru_utime + usage.ru_stime, usage.ru_maxrss / per_megabyte, output.read())


def median(costs: Sequence[Cost], by: str) -> Cost:
    return sorted(costs, key=lambda cost: getattr(cost, by))[len(costs) // 2]
