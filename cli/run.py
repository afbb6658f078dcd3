"""What `halieus run` shows while it runs, and when it has ended."""

import os
import signal
import sys
import time
from collections.abc import Iterator
from concurrent.futures import BrokenExecutor
from contextlib import contextmanager
from pathlib import Path
from types import FrameType

import netCDF4
import numpy as np
from rich import box
from rich.console import Console
from rich.progress import BarColumn, Progress, TaskProgressColumn, TextColumn, TimeRemainingColumn
from rich.table import Table
from rich.text import Text

from halieus.cli.messages import FAILED, INTERRUPTED, fail
from halieus.config import Config
from halieus.experiments.replicates import Job, Stopped, Watcher, run_replicates, steps_in_each
from halieus.experiments.run_folder import RunFolder
from halieus.model import Ecosystem

_GO_ON = "give the same command with --resume to go on."


def run_into(
    out: Path,
    config: Config,
    seed: int | None,
    replicates: int | None,
    jobs: int | None,
    threads: int,
    resume: bool,
    force: bool,
) -> None:
    # Whatever can be refused is refused before an earlier run is cleared away.
    steps = steps_in_each(config, replicates or config.replicates)
    if force:
        Ecosystem(config).step()
    folder = RunFolder(out)
    plan = folder.claim(config, seed, replicates, resume, force)
    try:
        with _progress(steps * plan.replicates, config.time.steps_per_year) as watch:
            run_replicates(Job(config, folder, plan, threads), jobs or max(1, _cores() // threads), watch)
    except (Stopped, KeyboardInterrupt):
        fail(f"Interrupted; {_GO_ON}", INTERRUPTED)
    except OSError as error:
        fail(f"{error}. If the disk is full, make room, then {_GO_ON}", FAILED)
    except (MemoryError, BrokenExecutor):
        fail(f"A run was killed or ran out of memory. Lower --jobs, and {_GO_ON}", FAILED)
    Console().print(_final_stocks(folder.results, config.time.steps_per_year))
    print(f"Seed {plan.seed}, {plan.replicates} replicate{'s' * (plan.replicates > 1)}. Results: {folder.results}")


def _cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


@contextmanager
def _progress(total_steps: int, steps_per_year: int) -> Iterator[Watcher]:
    """A bar on a terminal. The first Ctrl-C asks the runs to save and stop; a second stops them at once."""
    columns = TextColumn("{task.description}"), BarColumn(), TaskProgressColumn(), TimeRemainingColumn()
    # Without a refreshing thread, so that workers can be forked safely.
    bar = Progress(
        *columns, console=Console(stderr=True), auto_refresh=False, transient=True, disable=not sys.stderr.isatty()
    )
    task = bar.add_task("Starting", total=total_steps)
    is_wanted, drawn = True, 0.0

    def interrupt(number: int, frame: FrameType | None) -> None:
        nonlocal is_wanted
        is_wanted = False
        signal.signal(signal.SIGINT, signal.default_int_handler)

    def watch(steps: int) -> bool:
        nonlocal drawn
        if time.monotonic() > drawn + 0.1:
            drawn = time.monotonic()
            years = f"{steps // steps_per_year} of {total_steps / steps_per_year:.0f} years"
            bar.update(task, completed=steps, description=years, refresh=True)
        return is_wanted

    usual = {number: signal.signal(number, interrupt) for number in (signal.SIGINT, signal.SIGTERM)}
    try:
        with bar:
            yield watch
    finally:
        for number, handler in usual.items():
            signal.signal(number, handler)


def _final_stocks(results: Path, steps_per_year: int) -> Table:
    with netCDF4.Dataset(results) as file:
        names = file["species"][:]
        biomass = np.asarray(file["biomass"][:, -steps_per_year:]).mean(axis=1)
        catch = np.asarray(file["catch"][:, -steps_per_year:]).sum(axis=1)
    columns = {"Mean biomass (t)": biomass.mean(axis=0)}
    if len(biomass) > 1:
        columns["s.d. of replicates"] = biomass.std(axis=0, ddof=1)
    columns["Catch (t)"] = catch.mean(axis=0)
    table = Table("Species", title="Stocks in the last year", box=box.SIMPLE_HEAD)
    for heading in columns:
        table.add_column(heading, justify="right")
    for name, *tonnes in zip(names, *columns.values(), strict=True):
        table.add_row(Text(name), *(f"{value:,.0f}" if value >= 100 else f"{value:.3g}" for value in tonnes))
    return table
