"""Sorting schools into stages by age, length, weight or trophic level."""

from collections.abc import Sequence
from typing import NamedTuple, get_args

import numpy as np
from numpy.typing import NDArray

from halieus.agents.school_table import SchoolColumns
from halieus.config.series import ClassSeries, Time
from halieus.config.species import Measure
from halieus.model.compiled import Row, inlined
from halieus.model.schools.traits import Traits

AGE, LENGTH, WEIGHT, TROPHIC_LEVEL = range(4)  # the order of `Measure`


class Stages(NamedTuple):
    """The stages of all species, numbered in one sequence."""

    measure: NDArray[np.int64]  # by species
    thresholds: NDArray[np.float32]  # (species, threshold), padded with infinity
    first: NDArray[np.int64]  # the number of each species' first stage, and then the total


def make_stages(measures: Sequence[Measure], thresholds: Sequence[Sequence[float]]) -> Stages:
    table = np.full((len(thresholds), max(map(len, thresholds))), np.inf, dtype=np.float32)
    for row, own in zip(table, thresholds, strict=True):
        row[: len(own)] = own
    return Stages(
        measure=np.array([get_args(Measure).index(measure) for measure in measures]),
        thresholds=table,
        first=np.cumsum([0, *(len(own) + 1 for own in thresholds)]),
    )


@inlined
def age_in_years(schools: SchoolColumns, row: Row, traits: Traits) -> np.float32:
    return np.float32(schools.age[row]) / np.float32(traits.steps_per_year)


@inlined
def measured(schools: SchoolColumns, row: Row, measure: int, traits: Traits) -> np.float32:
    """In 32 bits, as OSMOSE has it when it compares with a threshold."""
    if measure == LENGTH:
        return np.float32(schools.length[row])
    if measure == AGE:
        return age_in_years(schools, row, traits)
    return np.float32(schools.weight[row] if measure == WEIGHT else schools.trophic_level[row])


@inlined
def stage_of(schools: SchoolColumns, row: Row, stages: Stages, traits: Traits) -> int:
    species = schools.species[row]
    value = measured(schools, row, stages.measure[species], traits)
    stage = stages.first[species]
    for position in range(stages.thresholds.shape[1]):
        stage += value >= stages.thresholds[species, position]
    return stage


@inlined
def is_mature(schools: SchoolColumns, row: Row, traits: Traits) -> bool:
    species = schools.species[row]
    is_long_enough = np.float32(schools.length[row]) >= traits.maturity_length[species]
    return is_long_enough | (age_in_years(schools, row, traits) >= traits.maturity_age[species])


@inlined
def passes_cutoff(schools: SchoolColumns, row: Row, traits: Traits) -> bool:
    species = schools.species[row]
    is_long_enough = np.float32(schools.length[row]) >= traits.cutoff_length[species]
    return is_long_enough & (age_in_years(schools, row, traits) >= traits.cutoff_age[species])


def class_of(series: ClassSeries, schools: SchoolColumns, time: Time) -> NDArray[np.intp]:
    """For each school, its class counted from 1, or 0 below the first bound."""
    if series.by == "age":
        return np.searchsorted([time.in_steps(bound) for bound in series.bounds], schools.age, side="right")
    return np.searchsorted(np.array(series.bounds, np.float32), schools.length.astype(np.float32), side="right")


def class_values(series: ClassSeries, schools: SchoolColumns, time: Time, step: int) -> NDArray[np.float64]:
    """For each school, the value of its class in this step."""
    return np.array([0.0, *series.at(step)])[class_of(series, schools, time)]
