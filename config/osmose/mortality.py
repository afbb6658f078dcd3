"""Starvation, additional mortality, and the fishing of each species on its own."""

from functools import partial
from typing import Any

import numpy as np

from halieus.config.osmose.reading import Member, Reading
from halieus.config.osmose.space import csv_map
from halieus.config.osmose.timing import (
    CLASS_MEASURES,
    SeriesValues,
    by_step,
    class_series,
    free_series,
    regimes,
    require_whole_years,
    scaled,
    step_series,
    years_of_run,
)
from halieus.config.osmose.versions import NEWEST

_ADDITIONAL_FORMS = ("", ".bytdt.file", ".bydt.byage.file", ".bydt.bysize.file")
_FISHING_FORMS = ("", ".byyear.file", ".bydt.byage.file", ".bydt.bysize.file")


def read_mortality(reading: Reading) -> None:
    keys = reading.keys
    reading.root.table("schools").allow("substeps", "mortality.subdt", keys.integer, default=10)
    for species in reading.focal:
        table, index = species.table, species.index
        table.require("critical_success", f"predation.efficiency.critical.sp{index}")
        table.require("starvation_rate", f"mortality.starvation.rate.max.sp{index}")
        table.allow("outside_mortality", f"mortality.out.rate.sp{index}")
        with table.attempt("larval_mortality"):
            _read_larval(reading, species)
        with table.attempt("additional_mortality"):
            _read_additional(reading, species)
        map_key = f"mortality.additional.spatial.distrib.file.sp{index}"
        table.allow("additional_mortality_map", map_key, partial(csv_map, reading))
        # The mortality output needs these even when they play no part in fishing.
        recruitment_key = keys.first_set(*(f"mortality.fishing.recruitment.{by}.sp{index}" for by in ("age", "size")))
        table.allow("recruitment_age" if ".age." in recruitment_key else "recruitment_length", recruitment_key)


def _read_larval(reading: Reading, species: Member) -> None:
    prefix, suffix = "mortality.additional.larva.rate", f"sp{species.index}"
    what = f"the larval mortality of {species.name}"
    key = reading.keys.only_one(what, f"{prefix}.{suffix}", f"{prefix}.bytdt.file.{suffix}")
    if ".file." in key:
        mortality = step_series(reading, key)
    else:
        _read_factor(reading, species, "larval_mortality_factor", prefix)
        mortality = regimes(reading, key, f"{prefix}.shift.{suffix}")
    if reading.version >= NEWEST:  # 4.4 gives it per year
        # Rounded, so that a rate converted from 4.3 comes back to the last bit and gives the same run.
        mortality["values"] = [float(f"{value / reading.time.steps_per_year:.13g}") for value in mortality["values"]]
    species.table.put("larval_mortality", mortality, key)


def _read_additional(reading: Reading, species: Member) -> None:
    table, prefix, suffix = species.table, "mortality.additional.rate", f"sp{species.index}"
    forms = (*_ADDITIONAL_FORMS, ".log") if reading.version >= NEWEST else _ADDITIONAL_FORMS
    what = f"the additional mortality of {species.name}"
    key = reading.keys.only_one(what, *(f"{prefix}{form}.{suffix}" for form in forms))
    if ".bydt." in key:
        table.put("additional_mortality_by_class", _by_class(reading, key), key)
    elif ".bytdt." in key:
        table.put("additional_mortality", scaled(step_series(reading, key), reading.time.steps_per_year), key)
    else:
        _read_factor(reading, species, "additional_mortality_factor", prefix)
        table.put("additional_mortality", regimes(reading, key, f"{prefix}.shift.{suffix}"), key)


def _read_factor(reading: Reading, species: Member, name: str, prefix: str) -> None:
    """multiplier × season"""
    keys = reading.keys
    file_key, list_key, multiplier_key = (
        f"{prefix}.{option}.sp{species.index}" for option in ("seasonality.file", "seasonality", "multiplier")
    )
    key = keys.first_set(file_key, list_key, multiplier_key)
    if not keys.has(key):
        return
    with species.table.attempt(name):
        season = by_step([1.0])
        if key == file_key:
            season = step_series(reading, key)
        elif key == list_key:
            season = by_step(keys.numbers(key))
            require_whole_years(reading, key, len(season["values"]))
        species.table.put(name, scaled(season, keys.number_or(multiplier_key, 1)), key)


def _by_class(reading: Reading, key: str) -> dict[str, Any]:
    series = class_series(reading, key, CLASS_MEASURES[key.split(".")[-3]])
    if ".rate.bydt.byage." in key and any(len(row) > 1 and row[-1] != row[-2] for row in series["values"]):
        message = "The last age class has its own rate here, whereas Java OSMOSE 4.3.3 gives it that of the one before."
        reading.keys.warn(key, message, "To match Java, remove the file's last column.", "last age class")
    return series


def read_species_fishing(reading: Reading) -> None:
    for species in reading.focal:
        with species.table.attempt("fishing_rate"):
            _read_fishing(reading, species)
        map_key = f"mortality.fishing.spatial.distrib.file.sp{species.index}"
        species.table.allow("fishing_map", map_key, partial(csv_map, reading))
    for index in reading.keys.indices("mpa.file.mpa"):
        _read_protected_area(reading, index)


def _read_fishing(reading: Reading, species: Member) -> None:
    keys, table, suffix = reading.keys, species.table, f"sp{species.index}"
    forms = (f"mortality.fishing.{amount}{form}.{suffix}" for amount in ("rate", "catches") for form in _FISHING_FORMS)
    key = keys.only_one(f"the fishing of {species.name}", *forms)
    name = "catch" if ".catches." in key else "fishing_rate"
    if ".bydt." in key:
        amounts = _by_class(reading, key)
        table.put(f"{name}_by_class", amounts, key)
    else:
        table.allow("fishing_season", f"mortality.fishing.season.distrib.file.{suffix}", partial(_first_year, reading))
        is_by_year = ".byyear." in key
        amounts = {"values": free_series(reading, key), "per_year": 1} if is_by_year else by_step([keys.number(key)])
        table.put(name, amounts, key)
    if name == "catch" and np.any(amounts["values"]):
        message = "The whole catch is taken here, whereas Java OSMOSE 4.3.3 takes less of it with every step."
        keys.warn(key, message, "Expect larger yields than in Java.", "catches")


def _first_year(reading: Reading, key: str) -> SeriesValues:
    shares, steps = step_series(reading, key)["values"], reading.time.steps_per_year
    if any(share != shares[step % steps] for step, share in enumerate(shares)):
        message = "The file's years differ, and only the first is used, as in Java OSMOSE."
        reading.keys.warn(key, message, "For a season that changes, give rates by step and class.", "fishing season")
    return by_step(shares[:steps])


def _read_protected_area(reading: Reading, index: int) -> None:
    keys, file_key = reading.keys, f"mpa.file.mpa{index}"
    area = reading.root.table("protected_areas").table(f"mpa{index}", file_key)
    area.require("map", file_key, partial(csv_map, reading))
    with area.attempt("years"):
        start_key = f"mpa.start.year.mpa{index}"
        years = keys.integer(start_key), keys.integer(f"mpa.end.year.mpa{index}")
        if years[0] > years[1]:
            message = "The area starts after it ends, so the two years are swapped, as in Java OSMOSE."
            keys.warn(start_key, message, "Put them in order.", "protected years")
        area.put("years", years_of_run(reading, min(years), max(years) + 1), start_key)
