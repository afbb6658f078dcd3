"""The file of a saved sea: named arrays and attributes in versioned NetCDF."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

import netCDF4
import numpy as np
from numpy.typing import NDArray

from halieus.config.files.atomic import whole_file
from halieus.config.files.netcdf import open_dataset
from halieus.config.problems import refusal

FORMAT_ATTRIBUTE = "halieus_checkpoint_format"
FORMAT = 1

Arrays = dict[str, NDArray[Any]]  # a "/" in a name makes a NetCDF group


def write_saved(path: Path, attributes: Mapping[str, Any], arrays: Mapping[str, NDArray[Any]]) -> None:
    with whole_file(path) as partial, netCDF4.Dataset(partial, "w") as file:
        file.setncatts({FORMAT_ATTRIBUTE: FORMAT, **attributes})
        for name, array in arrays.items():
            dimensions = tuple(f"n{size}" for size in array.shape)
            for dimension, size in zip(dimensions, array.shape, strict=True):
                if dimension not in file.dimensions:
                    file.createDimension(dimension, size)
            if array.dtype.kind == "U":
                file.createVariable(name, str, dimensions)[...] = array.astype(object)
                continue
            stored = array.view(np.int8) if array.dtype == bool else array
            # The checksum turns a damaged file into an error instead of a wrong sea.
            variable = file.createVariable(name, stored.dtype, dimensions, fill_value=False, fletcher32=True)
            variable.setncattr("kind", array.dtype.name)
            if array.size:
                variable[...] = stored


def read_saved(path: Path, skip: str | None = None) -> tuple[dict[str, Any], Arrays]:
    """The attributes and arrays, without those whose names start with `skip`."""
    with open_dataset(path) as file:
        attributes = {name: file.getncattr(name) for name in file.ncattrs()}
        if FORMAT_ATTRIBUTE not in attributes:
            raise refusal(
                "This is not a sea saved by Halieus.",
                "Give a file from a run's checkpoints folder, or one written by Ecosystem.save.",
                path,
            )
        if attributes[FORMAT_ATTRIBUTE] > FORMAT:
            raise refusal(f"It has format {attributes[FORMAT_ATTRIBUTE]}, from a later Halieus.", "Upgrade.", path)
        file.set_auto_maskandscale(False)
        variables = _variables(file, "").items()
        return attributes, {name: _read(item) for name, item in variables if not (skip and name.startswith(skip))}


def _variables(group: netCDF4.Dataset, prefix: str) -> dict[str, Any]:
    found = {prefix + name: variable for name, variable in group.variables.items()}
    for name, inner in group.groups.items():
        found |= _variables(inner, f"{prefix}{name}/")
    return found


def _read(variable: Any) -> NDArray[Any]:
    return np.asarray(variable[...]).astype(str if variable.dtype is str else variable.getncattr("kind"))


def within(arrays: Mapping[str, NDArray[Any]], group: str) -> Arrays:
    """The arrays of one group, without its name."""
    return {name.removeprefix(f"{group}/"): array for name, array in arrays.items() if name.startswith(f"{group}/")}


def grouped(**groups: Mapping[str, NDArray[Any]]) -> Arrays:
    """The reverse of `within`."""
    return {f"{group}/{name}": array for group, arrays in groups.items() for name, array in arrays.items()}
