"""Resources and background species, whose biomass is given."""

import math
from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from typing import Any

from halieus.config.files.netcdf import read_variable
from halieus.config.maps import Map, uniform
from halieus.config.osmose.reading import Member, Reading
from halieus.config.osmose.space import netcdf_map, records_per_year
from halieus.config.osmose.timing import by_step, class_series, step_series, without_logs
from halieus.config.osmose.versions import NEWEST, REFERENCE, TYPED_SPECIES

_MOST_ACCESSIBLE = 0.99  # what OSMOSE makes of an accessibility of 1 or more
_SHARE_TOLERANCE = 1e-3


def read_forcing(reading: Reading) -> None:
    for resource in reading.resources:
        _read_resource(reading, resource)
    for species in reading.background:
        with species.table.attempt("classes"):
            _read_classes(reading, species)
        message = (
            "Background species keep their whole biomass here, whereas Java OSMOSE 4.3.3 drops a class from any "
            "cell where its tonnes are fewer than one fish's grams."
        )
        remedy = "Expect them to eat and be eaten more than in Java."
        reading.keys.warn(f"species.type.sp{species.index}", message, remedy, "background species")
    for member in reading.resources + reading.background:
        with member.table.attempt("biomass_factor"):
            _read_multiplier(reading, member)
        with member.table.attempt("biomass"):
            _read_biomass(reading, member)


def _read_resource(reading: Reading, resource: Member) -> None:
    keys, table, index = reading.keys, resource.table, resource.index
    table.require("trophic_level", f"species.tl.sp{index}")
    with table.attempt("length"):
        lengths = [keys.number(f"species.size.{end}.sp{index}") for end in ("min", "max")]
        table.put("length", lengths, f"species.size.min.sp{index}")
    if keys.has(series_key := f"species.accessibility2fish.file.sp{index}"):
        table.require("accessibility", series_key, partial(step_series, reading))
        return
    with table.attempt("accessibility"):
        share = keys.number(key := f"species.accessibility2fish.sp{index}")
        table.put("accessibility", share if share < 1 else _MOST_ACCESSIBLE, key)
        if share > 1:
            message = f"It is a share, so {share:g} counts as {_MOST_ACCESSIBLE}, as in Java OSMOSE."
            keys.warn(key, message, "Give a value below 1.", "resource accessibility")


def _read_multiplier(reading: Reading, member: Member) -> None:
    forms = ("", ".log") if reading.version >= NEWEST else ("",)
    names = [f"species.multiplier{form}.sp{member.index}" for form in forms]
    if any(map(reading.keys.has, names)):
        key = reading.keys.only_one(f"the multiplier of {member.name}", *names)
        member.table.put("biomass_factor", without_logs(reading, key, [reading.keys.number(key)])[0], key)


def _read_biomass(reading: Reading, member: Member) -> None:
    keys, table, index = reading.keys, member.table, member.index
    total_key, file_key = f"species.biomass.total.sp{index}", f"species.file.sp{index}"
    mode_key, offset_key = f"species.biomass.mode.sp{index}", f"species.offset.sp{index}"
    sea_cells = 1 if reading.is_sea is None else max(1, int(reading.is_sea.sum()))
    if reading.version >= NEWEST and keys.has(mode_key) and keys.text(mode_key).lower() == "uniform_biomass":
        total_key = keys.first_set(f"species.biomass.constant.sp{index}", total_key)
        # In this mode the offset is in tonnes for the whole sea, not for each cell.
        table.put("biomass", uniform((keys.number(total_key) + keys.number_or(offset_key, 0)) / sea_cells), total_key)
    elif keys.has(total_key):
        table.put("biomass", uniform(keys.number(total_key) / sea_cells + keys.number_or(offset_key, 0)), total_key)
    elif keys.has(file_key):
        table.put("biomass", _own_file(reading, file_key, index), file_key)
    elif reading.version < TYPED_SPECIES:
        table.put("biomass", _layer_of_shared_file(reading, index - len(reading.focal)), "ltl.netcdf.file")
    else:
        table.put("biomass", uniform(0), file_key)
        message = f"{member.name} has neither a file nor a total biomass, so there is none of it."
        keys.warn(f"species.name.sp{index}", message, f"Set {file_key} or {total_key}.", "no forcing")


def _own_file(reading: Reading, key: str, index: int) -> Map:
    keys = reading.keys
    variable_key = f"species.name.sp{index}"
    if reading.version >= NEWEST:
        variable_key = keys.first_set(f"species.biomass.varname.sp{index}", variable_key)
    per_year_key = keys.first_set(f"species.biomass.nsteps.year.sp{index}", "species.biomass.nsteps.year")
    if keys.has(per_year_key) or reading.version >= REFERENCE:
        return netcdf_map(reading, key, keys.text(variable_key), records_per_year(reading, per_year_key))
    found = netcdf_map(reading, key, keys.text(variable_key), reading.time.steps_per_year)
    return _first_records(reading, found) if keys.has("ltl.nstep") else found


def _layer_of_shared_file(reading: Reading, layer: int) -> Map:
    """Before 4.3 one variable holds every resource, with a record for each step."""
    keys, key, class_key = reading.keys, "ltl.netcdf.file", "ltl.java.classname"
    kind = keys.text(class_key).rpartition(".")[2] if keys.has(class_key) else "LTLFastForcing"
    if kind not in ("LTLFastForcing", "LTLForcing"):
        remedy = "Regrid the forcing to tonnes per cell, and use fr.ird.osmose.ltl.LTLFastForcing."
        raise keys.refuse(class_key, f"the forcing class {kind}", remedy)
    values = keys.load(key, partial(read_variable, variable="ltl_biomass"))
    if values.ndim != 4 or layer >= values.shape[1]:
        message = f"The variable ltl_biomass has the shape {values.shape}, with no group {layer} (from 0)."
        raise keys.error(key, message, "Give it as (time, group, y, x), with a group for each resource not constant.")
    source = f"{keys.path(key)} (ltl_biomass, group {layer})"
    return _first_records(reading, Map(values[:, layer], reading.time.steps_per_year, source))


def _first_records(reading: Reading, field: Map) -> Map:
    keys, key = reading.keys, "ltl.nstep"
    wanted, held = keys.integer(key), len(field.values)
    if not 1 <= wanted <= held:
        raise keys.error(key, f"It is {wanted}, and the forcing has {held} records.", f"Give 1 to {held}.")
    if wanted < held:
        message = f"The first {wanted} of the forcing's {held} records repeat, and the rest are never read."
        keys.warn(key, message, f"Set it to {held} to use them all.", "unread forcing")
    return replace(field, values=field.values[:wanted])


def _read_classes(reading: Reading, species: Member) -> None:
    keys, index = reading.keys, species.index
    count = keys.integer(count_key := f"species.nclass.sp{index}")
    columns: dict[str, tuple[str, Sequence[Any]]] = {}
    for name, key in (("age", f"species.age.sp{index}"), ("trophic_level", f"species.trophic.level.sp{index}")):
        columns[name] = key, keys.numbers(key)
    if keys.has(share_key := f"species.size.proportion.file.sp{index}"):
        series = class_series(reading, share_key, "length")
        rows = series["values"]
        columns["length"] = share_key, series["bounds"]
        columns["share"] = share_key, [by_step(shares) for shares in zip(*rows, strict=True)]
    else:
        rows = [keys.numbers(share_key := f"species.size.proportion.sp{index}")]
        columns["length"] = f"species.length.sp{index}", keys.numbers(f"species.length.sp{index}")
        columns["share"] = share_key, rows[0]
    for key, values in columns.values():
        if len(values) != count:
            message = f"There are {len(values)} values, and {count_key} is {count}."
            raise keys.error(key, message, "Give one value for each class.")
    for total in map(math.fsum, rows):
        if abs(total - 1) > _SHARE_TOLERANCE:
            raise keys.error(share_key, f"The proportions sum to {total:g}.", "Make them sum to 1.")
    for position in range(count):
        table = species.table.append("classes", count_key)
        for name, (key, values) in columns.items():
            table.put(name, values[position], key)
