"""Mean length at age."""

import numpy as np
from numpy.typing import ArrayLike, NDArray

from halieus.config.series import Time
from halieus.config.species import Gompertz, Species

Floats = NDArray[np.float64]


def mean_length(species: Species, age: ArrayLike) -> Floats:
    """In cm, for ages in years. At age 0 it is the egg's length."""
    years = np.asarray(age, dtype=float)
    with np.errstate(over="ignore"):  # in a part of a curve that is not used
        length = (
            _gompertz(species.gompertz, species.egg_length, years)
            if species.gompertz
            else _von_bertalanffy(species, years)
        )
    return np.where(years == 0, species.egg_length, length)


def length_by_step(species: Species, time: Time) -> Floats:
    """The mean length at each age of its life, in steps."""
    return mean_length(species, np.arange(species.lifespan_steps(time)) / time.steps_per_year)


def _von_bertalanffy(species: Species, age: Floats) -> Floats:
    """L∞ (1 − exp(−k (age − t0))), reached along a straight line from the egg."""
    assert species.linf and species.k
    join_age = species.linear_growth_until
    curve, at_join = (species.linf * -np.expm1(-species.k * (x - species.t0)) for x in (age, join_age))
    line = np.interp(age, [0, join_age], [species.egg_length, max(species.egg_length, at_join)])
    return np.where(age < join_age, line, curve)


def _gompertz(curve: Gompertz, egg_length: float, age: Floats) -> Floats:
    """Exponential growth, then a straight line, then L∞ exp(−exp(−k (age − inflection)))."""
    ends = curve.exponential_until, curve.from_age
    early, line_start = (curve.start_length * np.exp(curve.exponential_rate * x) for x in (age, ends[0]))
    late, line_end = (curve.linf * np.exp(-np.exp(-curve.k * (x - curve.inflection_age))) for x in (age, ends[1]))
    line = np.interp(age, ends, [line_start, line_end])
    return np.select([age < ends[0], age < ends[1]], [np.maximum(egg_length, early), line], late)
