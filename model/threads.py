"""Sharing the work of one step among several cores."""

import os
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor, wait
from dataclasses import dataclass
from functools import cache, partial
from itertools import count, pairwise
from typing import Any

_FEWEST_ROWS = 5000  # for a thread; with fewer, waking it costs more than it saves


@cache
def _helpers(size: int, process: int) -> ThreadPoolExecutor:
    """One pool for each process, since threads do not survive a fork."""
    return ThreadPoolExecutor(size, thread_name_prefix="halieus")


@dataclass(frozen=True)
class Threads:
    """Tasks never share what they write, so the result is the same for any `count`."""

    count: int = 1

    def useful_for(self, rows: int) -> int:
        return max(1, min(self.count, rows // _FEWEST_ROWS))

    def over_rows(self, kernel: Callable[..., None], rows: int, *arguments: Any) -> None:
        """Call `kernel(first, stop, *arguments)` on equal parts of the rows."""
        parts = self.useful_for(rows)
        self.over_parts(kernel, [rows * part // parts for part in range(parts + 1)], *arguments)

    def over_parts(self, kernel: Callable[..., Any], bounds: Sequence[int], *arguments: Any) -> list[Any]:
        """Call `kernel(first, stop, *arguments)` between each two bounds."""
        return self._run([partial(kernel, *part, *arguments) for part in pairwise(bounds)], self.count)

    def together(self, rows: int, tasks: Sequence[Callable[[], Any]]) -> list[Any]:
        """Do separate tasks that each go through a table of this many rows."""
        return self._run(tasks, self.useful_for(rows))

    def _run(self, tasks: Sequence[Callable[[], Any]], threads: int) -> list[Any]:
        threads = min(threads, len(tasks))
        if threads <= 1:
            return [task() for task in tasks]
        results: list[Any] = [None] * len(tasks)
        tickets = count()

        def work() -> None:
            while (number := next(tickets)) < len(tasks):
                results[number] = tasks[number]()

        pool = _helpers(self.count - 1, os.getpid())
        helping = [pool.submit(work) for _ in range(threads - 1)]
        try:
            work()
        finally:
            wait(helping)
        for helper in helping:
            helper.result()  # raises what it raised
        return results
