"""A recorded variable that is too large for memory, such as a map for every step."""

import os
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from halieus.config.problems import refusal

_BLOCK_BYTES = 8 * 2**20


@dataclass(frozen=True)
class Spool:
    """Raw 32-bit floats in a working file. Each entry has its own place, so a resumed run can write it again."""

    path: Path
    axes: tuple[str, ...]  # the first is one of time
    shape: tuple[int, ...]
    attributes: dict[str, str]

    @property
    def _entry_bytes(self) -> int:
        return 4 * int(np.prod(self.shape[1:]))

    def write(self, entry: int, values: NDArray[np.floating]) -> None:
        self.path.parent.mkdir(parents=True, exist_ok=True)
        with self.path.open("r+b" if self.path.exists() else "wb") as file:
            file.seek(entry * self._entry_bytes)
            file.write(values.reshape(self.shape[1:]).astype("<f4").tobytes())

    def blocks(self) -> Iterator[tuple[slice, NDArray[np.float32]]]:
        """All entries, a few megabytes at a time."""
        if not self._entry_bytes:
            return
        per_block = max(1, _BLOCK_BYTES // self._entry_bytes)
        for first in range(0, self.shape[0], per_block):
            count = min(per_block, self.shape[0] - first)
            values = np.fromfile(self.path, "<f4", count * self._entry_bytes // 4, offset=first * self._entry_bytes)
            yield slice(first, first + count), values.reshape(count, *self.shape[1:])

    def flush(self) -> None:
        """A checkpoint must not reach the disk before the entries that it counts on."""
        if self.path.exists():
            with self.path.open("r+b") as file:
                os.fsync(file.fileno())

    def require(self, entries: int) -> None:
        if entries * self._entry_bytes > (self.path.stat().st_size if self.path.exists() else 0):
            raise refusal("The maps recorded before the checkpoint are missing.", "Start the run afresh.", self.path)
