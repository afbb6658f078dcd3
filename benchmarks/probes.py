"""Measurements that need a Python process of their own. `probes.py NAME ARGUMENT...` prints one as JSON."""

import json
import resource
import sys
import time
import tomllib
import warnings
from typing import Any

from halieus.config import Config, ConfigWarning
from halieus.config.load import EXAMPLES
from halieus.model import Ecosystem


def bay(copies: int, schools: int) -> Config:
    """The example sea `copies` times side by side, with `schools` times as many schools in each."""
    values = tomllib.loads((EXAMPLES / "bay.toml").read_text(encoding="utf-8"))

    def widen(table: Any) -> None:
        for key, value in table.items() if isinstance(table, dict) else enumerate(table):
            if isinstance(value, dict | list):
                widen(value)
            elif key in ("mask", "map", "biomass", "fishing_map") and isinstance(value, str):
                table[key] = "\n".join(line * copies for line in value.split())

    widen(values)
    for species in values["species"].values():
        species["schools_per_spawning"] *= copies * schools
        species["initial_biomass"] *= copies
    return Config.model_validate(values)


def peak_memory() -> float:
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10)


def steps_of_bay(copies: str, schools: str, steps: str) -> dict[str, Any]:
    """Wall time of the steps alone, and the memory beyond that of Python with the kernels loaded."""
    Ecosystem("bay", seed=1).step()
    memory_before = peak_memory()
    sea = Ecosystem(bay(int(copies), int(schools)), seed=1, **{"time.steps": int(steps)})
    count = len(sea.schools.table)
    began = time.perf_counter()
    sea.run()
    return {
        "seconds": time.perf_counter() - began,
        "added_memory": peak_memory() - memory_before,
        "memory": peak_memory(),
        "schools": count,
    }


def threads(copies: str, steps: str) -> dict[str, Any]:
    """Wall time on one thread and on two. The seas step in turn, so that a busy spell falls on both."""
    seas = [Ecosystem(bay(int(copies), 1), seed=1, threads=count) for count in (1, 2)]
    Ecosystem("bay", seed=1).step()
    seconds = [0.0, 0.0]
    for _ in range(int(steps)):
        for position, sea in enumerate(seas):
            began = time.perf_counter()
            sea.step()
            seconds[position] += time.perf_counter() - began
    if not seas[0].results().identical(seas[1].results()):
        raise SystemExit("Two threads gave other results than one.")
    return {"one": seconds[0], "two": seconds[1], "schools": len(seas[0].schools.table)}


def watched(main_file: str, *settings: str) -> dict[str, Any]:
    """Processor time per year when every school is read through `agents` and `grid` after every step."""
    sea = Ecosystem(main_file, seed=1, **dict(setting.split("=") for setting in settings))
    sea.step()
    began = time.process_time()
    while sea.running:
        sea.step()
        sea.agents.agg("biomass", sum)
        sum(len(schools) for schools, _ in sea.grid.coord_iter())
    return {"per_year": (time.process_time() - began) / (sea.clock.years - 1 / sea.clock.steps_per_year)}


if __name__ == "__main__":
    warnings.simplefilter("ignore", ConfigWarning)
    print(
        json.dumps({"steps_of_bay": steps_of_bay, "threads": threads, "watched": watched}[sys.argv[1]](*sys.argv[2:]))
    )
