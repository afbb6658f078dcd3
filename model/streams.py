"""Random numbers that depend only on (seed, replicate, step, stage, cell).

No generator carries over from one step to the next, so threads, watching and interruptions cannot change a run.
The generator is SplitMix64: a counter, scrambled.
"""

import hashlib
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from halieus.model.compiled import inlined

_INCREMENT = np.uint64(0x9E3779B97F4A7C15)


@dataclass(frozen=True)
class Streams:
    seed: int
    replicate: int

    def key(self, step: int, stage: str) -> np.uint64:
        """What a kernel opens its streams with."""
        name = f"{self.seed} {self.replicate} {step} {stage}"
        return np.uint64(int.from_bytes(hashlib.blake2b(name.encode(), digest_size=8).digest(), "little"))

    def generator(self, step: int, stage: str) -> np.random.Generator:
        """For processes written in NumPy."""
        return np.random.default_rng(int(self.key(step, stage)))


@inlined
def _scramble(bits: np.uint64) -> np.uint64:
    bits = (bits ^ (bits >> np.uint64(30))) * np.uint64(0xBF58476D1CE4E5B9)
    bits = (bits ^ (bits >> np.uint64(27))) * np.uint64(0x94D049BB133111EB)
    return bits ^ (bits >> np.uint64(31))


@inlined
def open_stream(key: np.uint64, index: int) -> np.uint64:
    """The state of the stream of one cell or one row."""
    return _scramble(key + np.uint64(index) * _INCREMENT)


@inlined
def fill_bits(stream: np.uint64, bits: NDArray[np.uint64], count: np.uint64) -> None:
    """The stream's first `count` draws."""
    for draw in range(count):
        stream += _INCREMENT
        bits[draw] = _scramble(stream)


@inlined
def first_uniform(stream: np.uint64) -> float:
    """The stream's first draw, as a number in [0, 1)."""
    return float(_scramble(stream + _INCREMENT) >> np.uint64(11)) * 2.0**-53


@inlined
def below(draw: np.uint32, count: np.uint64) -> np.uint64:
    """A whole number under `count`, from 32 random bits."""
    return (np.uint64(draw) * count) >> np.uint64(32)
