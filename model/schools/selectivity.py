"""The share of a school that a gear can catch."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from halieus.config.fishing import CURVES, Selectivity
from halieus.config.series import Time
from halieus.model.compiled import inlined

KNIFE_EDGE, LOGISTIC, GAUSSIAN, LOG_NORMAL, BY_AGE = range(len(CURVES) + 1)
_QUARTILE = 0.674489750196082  # of the standard normal distribution


class Curves(NamedTuple):
    """By (step, gear)."""

    kind: NDArray[np.int64]
    midpoint: NDArray[np.float64]  # l50 in cm, or a50 in years
    quartile: NDArray[np.float64]  # l75
    tiny: NDArray[np.float64]


def curves_of(selectivities: Sequence[Selectivity], time: Time) -> Curves:
    shape = (time.total_steps, len(selectivities))
    curves = Curves(np.zeros(shape, np.int64), np.zeros(shape), np.zeros(shape), np.zeros(shape))
    for gear, one in enumerate(selectivities):
        kinds = [BY_AGE] if one.a50 else [CURVES.index(name) for name in one.curve]
        curves.kind[:, gear] = np.take(kinds, np.arange(time.total_steps), mode="wrap")
        curves.midpoint[:, gear] = (one.a50 or one.l50).by_step(time)
        curves.quartile[:, gear] = one.l75.by_step(time) if one.l75 else 0
        curves.tiny[:, gear] = one.tiny
    return curves


@inlined
def selectivity(curves: Curves, step: int, gear: int, length: float, age: np.float32) -> float:
    kind, l50, l75 = curves.kind[step, gear], curves.midpoint[step, gear], curves.quartile[step, gear]
    if kind == KNIFE_EDGE:
        return 1.0 if np.float32(length) >= np.float32(l50) else 0.0
    if kind == BY_AGE:
        return 1.0 if age >= np.float32(l50) else 0.0
    if kind == LOGISTIC:
        share = 1 / (1 + math.exp(-math.log(3) * (length - l50) / (l75 - l50)))
    elif kind == GAUSSIAN:
        share = math.exp(-0.5 * ((length - l50) * _QUARTILE / (l75 - l50)) ** 2)
    else:
        variance = (math.log(l75 / l50) / _QUARTILE) ** 2
        share = math.exp(-((math.log(length / l50) + variance) ** 2) / (2 * variance))
    return share if share >= curves.tiny[step, gear] else 0.0
