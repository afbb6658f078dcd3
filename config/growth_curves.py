"""Mean length at age."""

import math

import numpy as np
from numpy.typing import NDArray

from halieus.config.series import Time
from halieus.config.species import Gompertz, Species


def mean_length(species: Species, age: float) -> float:
    """In cm, at an age in years."""
    if age == 0:
        return species.egg_length
    if species.gompertz:
        return _gompertz(species.gompertz, species.egg_length, age)
    return _von_bertalanffy(species, age)


def length_by_step(species: Species, time: Time) -> NDArray[np.float64]:
    """The mean length at each age of its life, in steps."""
    return np.array([mean_length(species, age / time.steps_per_year) for age in range(species.lifespan_steps(time))])


def _von_bertalanffy(species: Species, age: float) -> float:
    """L∞ (1 − exp(−k (age − t0))), reached along a straight line from the egg."""
    assert species.linf and species.k
    join_age = species.linear_growth_until
    length = species.linf * (1 - math.exp(-species.k * (max(age, join_age) - species.t0)))
    if age < join_age:
        return species.egg_length + max(0, length - species.egg_length) * age / join_age
    return length


def _gompertz(curve: Gompertz, egg_length: float, age: float) -> float:
    """Exponential growth, then a straight line, then L∞ exp(−exp(−k (age − inflection)))."""
    early = curve.start_length * math.exp(curve.exponential_rate * min(age, curve.exponential_until))
    if age < curve.exponential_until:
        return max(egg_length, early)
    late = curve.linf * math.exp(-math.exp(-curve.k * (max(age, curve.from_age) - curve.inflection_age)))
    if age < curve.from_age:
        return early + (late - early) * (age - curve.exponential_until) / (curve.from_age - curve.exponential_until)
    return late
