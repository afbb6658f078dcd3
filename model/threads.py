"""Running one kernel on several parts of a table at once."""

import os
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor, wait
from dataclasses import dataclass
from functools import cache
from itertools import pairwise
from typing import Any, TypeVar

Result = TypeVar("Result")

_FEWEST_ROWS = 5000  # for a thread; with fewer, waking it costs more than it saves


@cache
def _helpers(count: int, process: int) -> ThreadPoolExecutor:
    """One pool for each process, since threads do not survive a fork."""
    return ThreadPoolExecutor(count, thread_name_prefix="halieus")


@dataclass(frozen=True)
class Threads:
    """Parts never share what they write, so the result is the same for any `count`."""

    count: int = 1

    def over_rows(self, kernel: Callable[..., None], rows: int, *arguments: Any) -> None:
        """Call `kernel(first, stop, *arguments)` on equal parts of the rows."""
        parts = min(self.count, rows // _FEWEST_ROWS)
        if parts > 1:
            self.over_parts(kernel, [rows * part // parts for part in range(parts + 1)], *arguments)
        else:
            kernel(0, rows, *arguments)

    def over_parts(self, kernel: Callable[..., Result], bounds: Sequence[int], *arguments: Any) -> list[Result]:
        """Call `kernel(first, stop, *arguments)` between each two bounds."""
        own, *others = pairwise(bounds)
        if not others:
            return [kernel(*own, *arguments)]
        pool = _helpers(self.count - 1, os.getpid())
        running = [pool.submit(kernel, *part, *arguments) for part in others]
        try:
            first = kernel(*own, *arguments)
        finally:
            wait(running)
        return [first, *(part.result() for part in running)]
