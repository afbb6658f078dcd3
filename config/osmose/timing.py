"""The clock, and values that change with it: series, regimes and periods."""

import math
from collections.abc import Sequence
from contextlib import suppress
from itertools import pairwise
from typing import Any

from pydantic import ValidationError

from halieus.config.files import tables
from halieus.config.files.numbers import is_number
from halieus.config.osmose.reading import Reading, Table
from halieus.config.osmose.versions import REFERENCE
from halieus.config.series import Time

SeriesValues = dict[str, Any]  # a Series, before it is validated
CLASS_MEASURES = {"byage": "age", "bysize": "length"}


def read_time(reading: Reading) -> None:
    keys, time = reading.keys, reading.root.table("time", "simulation.time.nyear")
    time.require("steps_per_year", "simulation.time.ndtperyear", keys.integer)
    if keys.has("simulation.time.nstep"):
        time.require("steps", "simulation.time.nstep", keys.integer)
    else:
        time.require("years", "simulation.time.nyear", keys.integer)
    with suppress(ValidationError):  # reported when the whole draft is validated
        reading.time = Time(**time.draft.values["time"])
        reading.knows_time = not time.draft.has_failed(time.location)


def by_step(values: Sequence[float]) -> SeriesValues:
    return {"values": list(values), "per_year": None, "repeat": True}


def scaled(series: SeriesValues, factor: float) -> SeriesValues:
    return series | {"values": [value * factor for value in series["values"]]}


def without_logs(reading: Reading, key: str, values: Sequence[float]) -> list[float]:
    """A key with .log in its name gives natural logarithms."""
    try:
        return [math.exp(value) if ".log." in key else value for value in values]
    except OverflowError:
        raise reading.keys.error(key, f"exp({max(values):g}) is too large.", "Give natural logarithms.") from None


def free_series(reading: Reading, key: str) -> tuple[float, ...]:
    """The second column of a file, of any length."""
    header = reading.keys.load(key, tables.read_header)
    if len(header) > 2:
        message = f'The file has {len(header)} columns, and the values are taken from the second, "{header[1]}".'
        reading.keys.warn(key, message, "Keep only the times and the values.", "extra columns")
    elif all(map(is_number, header)):
        message = "The file's first line holds numbers, but it counts as a header, as in Java OSMOSE."
        reading.keys.warn(key, message, "Add a header line above it.", "no header")
    return reading.keys.load(key, tables.read_series)


def step_series(reading: Reading, key: str) -> SeriesValues:
    values = free_series(reading, key)
    require_whole_years(reading, key, len(values))
    return by_step(values)


def class_series(reading: Reading, key: str, by: str) -> dict[str, Any]:
    bounds, rows = reading.keys.load(key, tables.read_class_series)
    require_whole_years(reading, key, len(rows))
    return {"by": by, "bounds": bounds, "values": rows}


def require_whole_years(reading: Reading, key: str, count: int) -> None:
    per_year, total = reading.time.steps_per_year, reading.time.total_steps
    if reading.knows_time and count != total and count % per_year:
        message = f"{reading.keys.text(key)[:80]} has values for {count} steps, and a year has {per_year}."
        remedy = f"Give whole years, or exactly the run's {total} steps."
        if (count + 1) % per_year == 0 and ".file" in key:
            remedy += " The first line of the file counts as a header."
        raise reading.keys.error(key, message, remedy)


def regimes(reading: Reading, key: str, shift_key: str) -> SeriesValues:
    """One value, or several with the years in which each gives way to the next."""
    keys = reading.keys
    if not keys.has(shift_key):
        return by_step(without_logs(reading, key, [keys.number(key)]))
    shifts, values = keys.integers(shift_key), without_logs(reading, key, keys.numbers(key))
    if shifts[0] < 0 or any(earlier >= later for earlier, later in pairwise(shifts)):
        raise keys.error(shift_key, "The years should ascend, from 0 or later.", "Put them in order.")
    shifts = [year for year in shifts if year < reading.years]
    if len(values) <= len(shifts):
        message = f"There are {len(values)} values for {len(shifts) + 1} regimes."
        raise keys.error(key, message, f"Give one more value than {keys.origin(shift_key).key} has years.")
    by_year = [values[sum(shift <= year for shift in shifts)] for year in range(max(shifts, default=0) + 1)]
    return {"values": by_year, "per_year": 1, "repeat": False}


def read_period(reading: Reading, table: Table, prefix: str, suffix: str) -> None:
    """The steps and years in which a map or a matrix holds."""
    table.allow("steps", f"{prefix}.steps.{suffix}", reading.keys.integers)
    if reading.keys.has(listed := f"{prefix}.years.{suffix}"):
        table.require("years", listed, reading.keys.integers)
        return
    keys, first_key, last_key = reading.keys, f"{prefix}.initialyear.{suffix}", f"{prefix}.lastyear.{suffix}"
    with table.attempt("years"):
        first = keys.integer(first_key) if keys.has(first_key) else 0
        end = reading.years
        if keys.has(last_key):
            end = keys.integer(last_key) + 1
        elif reading.version < REFERENCE and keys.has(excluded_key := f"{prefix}.year.max.{suffix}"):
            end = keys.integer(excluded_key)
        if first > 0 or end < reading.years:
            table.put("years", years_of_run(reading, first, end), keys.first_set(first_key, last_key))


def years_of_run(reading: Reading, first: int, end: int) -> list[int]:
    """Those of the run's years that lie from `first` to just before `end`."""
    return [year for year in range(reading.years) if first <= year < end]
