"""Independent runs of one configuration into one folder, with checkpoints."""

import multiprocessing
import os
import signal
import sys
import threading
import time
from collections import deque
from collections.abc import Callable, Generator
from concurrent.futures import ProcessPoolExecutor, wait
from contextlib import closing
from dataclasses import dataclass
from typing import Any

from halieus.config import Config
from halieus.config.problems import refusal
from halieus.experiments.results_file import Replicate, write_results
from halieus.experiments.run_folder import Plan, RunFolder
from halieus.model import Ecosystem

CHECKPOINT_SECONDS = 10.0
CHECKPOINT_SHARE = 0.05  # of the time, at most

# Called often with the steps done by all replicates. When it returns False, the runs save themselves and stop.
Watcher = Callable[[int], bool]


class Stopped(Exception):
    """The runs were asked to stop, and their checkpoints are saved."""


@dataclass(frozen=True)
class Job:
    config: Config
    folder: RunFolder
    plan: Plan
    threads: int = 1

    def run(self, replicate: int, watch: Watcher) -> Replicate:
        """One replicate, from its checkpoint if it has one. `watch` gets its own steps."""
        checkpoint = self.folder.checkpoint(replicate)
        sea = Ecosystem(
            self.config,
            self.plan.seed,
            replicate=replicate,
            threads=self.threads,
            out=self.folder.path,
            checkpoint=checkpoint if checkpoint.exists() else None,
        )
        due = time.monotonic() + CHECKPOINT_SECONDS
        while watch(sea.clock.step - sea.clock.start) and sea.running:
            sea.step()
            if sea.running and (began := time.monotonic()) >= due:
                sea.save(checkpoint)
                due = began + max(CHECKPOINT_SECONDS, (time.monotonic() - began) / CHECKPOINT_SHARE)
        if sea.steps:
            sea.save(checkpoint)
        if sea.running:
            raise Stopped
        return Replicate(sea.results(), sea.recorder.spools)


def steps_in_each(config: Config, replicates: int) -> int:
    first_steps = {config.start.first_step(replicate) for replicate in range(replicates)}
    if len(first_steps) > 1:
        message = f"The replicates' restart files were written at different steps: {sorted(first_steps)}."
        raise refusal(
            message, "Use files of one step.", config.start.snapshots[0].path if 0 in config.start.snapshots else None
        )
    return config.time.total_steps - first_steps.pop()


def run_replicates(job: Job, processes: int, watch: Watcher) -> None:
    """Run what is not done yet, and write results.nc. The results do not depend on `processes`."""
    if not job.folder.results.exists():
        processes = min(processes, job.plan.replicates)
        finished = _in_workers(job, processes, watch) if processes > 1 else _in_this_process(job, watch)
        with closing(finished):
            write_results(job.folder.results, finished, job.plan.replicates)
    job.folder.tidy()


def _in_this_process(job: Job, watch: Watcher) -> Generator[Replicate, None, None]:
    steps = [0] * job.plan.replicates
    for replicate in range(job.plan.replicates):

        def note(done: int, replicate: int = replicate) -> bool:
            steps[replicate] = done
            return watch(sum(steps))

        yield job.run(replicate, note)


def _in_workers(job: Job, processes: int, watch: Watcher) -> Generator[Replicate, None, None]:
    Ecosystem(job.config, job.plan.seed).step()  # so that the kernels are compiled once, not in each worker
    context = multiprocessing.get_context("fork" if sys.platform == "linux" else "spawn")
    steps, stop = context.RawArray("q", job.plan.replicates), context.RawValue("b", False)
    with ProcessPoolExecutor(processes, context, _start_worker, (job, steps, stop)) as pool:
        pending = deque(pool.submit(_work, replicate) for replicate in range(job.plan.replicates))
        try:
            while pending:
                is_done = bool(wait([pending[0]], timeout=0.1).done)
                stop.value = not watch(sum(steps))
                if is_done:
                    yield pending.popleft().result()
        finally:
            stop.value = True
            pool.shutdown(cancel_futures=True)


_worker: tuple[Job, Any, Any]  # the job, and the steps and stop flag that it shares with the parent


def _start_worker(job: Job, steps: Any, stop: Any) -> None:
    global _worker
    _worker = job, steps, stop
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # the parent passes Ctrl-C on through the flag
    signal.signal(signal.SIGTERM, signal.SIG_DFL)
    threading.Thread(target=_end_with_parent, daemon=True).start()


def _end_with_parent() -> None:
    """A worker that outlived a killed parent would write into the folder of the resumed run."""
    parent = multiprocessing.parent_process()
    assert parent
    while parent.is_alive() and os.getppid() == parent.pid:
        time.sleep(0.1)
    os._exit(1)


def _work(replicate: int) -> Replicate:
    job, steps, stop = _worker

    def note(done: int) -> bool:
        steps[replicate] = done
        return not stop.value

    return job.run(replicate, note)
