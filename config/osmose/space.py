"""The grid, and the maps that lie on it."""

import os
from dataclasses import replace
from functools import partial
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from halieus.config.files.netcdf import read_field, read_variable
from halieus.config.files.paths import find_file
from halieus.config.files.tables import read_map
from halieus.config.maps import Map, uniform
from halieus.config.osmose.reading import Reading, Table
from halieus.config.osmose.timing import read_period
from halieus.config.osmose.versions import NEWEST, TYPED_SPECIES

_EDGES = {"north": "upleft.lat", "west": "upleft.lon", "south": "lowright.lat", "east": "lowright.lon"}


def read_grid(reading: Reading) -> None:
    keys, class_key = reading.keys, "grid.java.classname"
    kind = keys.text(class_key).rpartition(".")[2] if keys.has(class_key) else ""
    if keys.has("grid.netcdf.file") and (reading.version >= TYPED_SPECIES or not kind):
        kind = "NcGrid"
    elif not kind:
        kind = "OriginalGrid" if keys.has("grid.mask.file") else "NcGrid"
    grid = reading.root.table("grid", "grid.netcdf.file" if kind == "NcGrid" else "grid.mask.file")
    with grid.attempt("mask"):
        if reading.version >= NEWEST and keys.switch("grid.single.cell.enabled"):
            _set_mask(reading, grid, np.ones((1, 1), dtype=bool), "grid.single.cell.enabled")
        elif kind == "NcGrid":
            _read_netcdf_grid(reading, grid)
        elif kind == "OriginalGrid":
            _read_csv_grid(reading, grid)
        else:
            remedy = "Save the mask and coordinates as NetCDF, and use fr.ird.osmose.grid.NcGrid."
            raise keys.refuse(class_key, f"the grid class {kind}", remedy)


def _set_mask(reading: Reading, grid: Table, is_sea: NDArray[np.bool_], key: str) -> None:
    reading.is_sea = is_sea
    source = str(reading.keys.path(key)) if key.endswith(".file") else key
    grid.put("mask", Map(is_sea[np.newaxis].astype(np.float32), source=source), key)


def _read_csv_grid(reading: Reading, grid: Table) -> None:
    keys = reading.keys
    for edge, key in _EDGES.items():
        grid.require(edge, f"grid.{key}")
    mask = keys.load("grid.mask.file", read_map)
    _set_mask(reading, grid, mask >= 0, "grid.mask.file")  # here 0 is sea, unlike in a NetCDF mask
    for key, size, what in (("grid.nlat", mask.shape[0], "lines"), ("grid.nlon", mask.shape[1], "columns")):
        reading.check_count(key, size, f"{what} in {keys.path('grid.mask.file').name}")


def _read_netcdf_grid(reading: Reading, grid: Table) -> None:
    keys, file_key = reading.keys, "grid.netcdf.file"

    def variable(key: str) -> NDArray[np.floating]:
        return keys.load(file_key, partial(read_variable, variable=keys.text(key)))

    mask = variable("grid.var.mask")
    if mask.squeeze().ndim >= 2:
        mask = mask.squeeze()
    if mask.ndim < 2 or not mask.size:
        raise keys.error("grid.var.mask", f"The mask has the shape {mask.shape}.", "Name a variable of (y, x).")
    height, width = mask.shape[-2:]
    _set_mask(reading, grid, np.asarray((mask > 0).reshape(-1, height, width).all(axis=0)), file_key)

    def coordinate(key: str, along: tuple[int, int]) -> Map:
        values = variable(key).squeeze()
        if values.shape == (height, width) or (values.ndim < 2 and values.size == height * width):
            along = (height, width)
        elif values.ndim > 1 or values.size != max(along):
            message = f"The variable has the shape {values.shape}, and the mask {(height, width)}."
            raise keys.error(key, message, "Name a variable with a value for each cell, or for each row or column.")
        return Map(np.broadcast_to(values.reshape(along), (1, height, width)), source=str(keys.path(file_key)))

    grid.require("latitude", "grid.var.lat", partial(coordinate, along=(height, 1)))
    grid.require("longitude", "grid.var.lon", partial(coordinate, along=(1, width)))


def csv_map(reading: Reading, key: str) -> Map:
    """Two keys give the same map exactly when they name the same file."""
    path = reading.keys.load(key, find_file)
    identity = _relative(path, reading.keys.main.parent)
    if (identity,) not in reading.maps:
        values = reading.keys.load(key, read_map)
        reading.maps[identity,] = Map(values[np.newaxis], source=str(path), identity=identity)
    return reading.maps[identity,]


def _relative(path: Path, folder: Path) -> str:
    try:
        return Path(os.path.relpath(path, folder)).as_posix()
    except ValueError:  # on another drive
        return path.as_posix()


def netcdf_map(reading: Reading, key: str, variable: str, per_year: int, land_as_nan: bool = False) -> Map:
    path = reading.keys.path(key)
    name = (path, variable, per_year, land_as_nan)
    if name not in reading.maps:
        values = reading.keys.load(key, partial(read_field, variable=variable))
        found = Map(values, per_year, source=f"{path} ({variable})")
        if land_as_nan and reading.is_sea is not None and values.shape[1:] == reading.is_sea.shape:
            found = replace(found, values=_with_nan_on_land(values, reading.is_sea))
        reading.maps[name] = found
    return reading.maps[name]


def _with_nan_on_land(values: NDArray[np.floating], is_sea: NDArray[np.bool_]) -> NDArray[np.floating]:
    if (np.isnan(values).all(axis=0) | is_sea).all():
        return values
    masked = np.where(is_sea, values, np.nan)
    masked.flags.writeable = False
    return masked


def records_per_year(reading: Reading, key: str) -> int:
    count, steps = reading.keys.integer(key), reading.time.steps_per_year
    if count < 1 or (reading.knows_time and count > steps):
        message = f"A year has {steps} steps, so it cannot hold {count} records."
        raise reading.keys.error(key, message, f"Give a number that divides {steps}, averaging the file if need be.")
    return count


def read_timed_map(reading: Reading, table: Table, prefix: str, index: int) -> None:
    """The definition map# of a species, a fishery or a region. A null file is a map of nowhere."""
    keys, file_key = reading.keys, f"{prefix}.file.map{index}"
    if keys.switch(f"{prefix}.netcdf.enabled"):
        with table.attempt("map"):
            variable = keys.text(f"{prefix}.variable.map{index}")
            per_year = records_per_year(reading, f"{prefix}.nsteps.year.map{index}")
            table.put("map", netcdf_map(reading, file_key, variable, per_year, land_as_nan=True), file_key)
        return
    table.allow("map", file_key, partial(csv_map, reading), default=uniform(0))
    read_period(reading, table, prefix, f"map{index}")
    if file_key not in keys.entries:
        message = "This map has no file, so it stands for nowhere in the domain."
        keys.warn(file_key, message, "Give its file, or set the key to null if that is meant.", "maps without files")
