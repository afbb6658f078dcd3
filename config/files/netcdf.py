"""Gridded variables in NetCDF files."""

import math
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import netCDF4
import numpy as np
from numpy.typing import NDArray

from halieus.config import limits
from halieus.config.files.cache import cached_by_file
from halieus.config.files.paths import find_file, matching_files
from halieus.config.problems import did_you_mean, refusal

# The NetCDF library is not thread-safe: hold this around every use of it.
NETCDF_LOCK = threading.RLock()

_COORDINATES = ("lat", "lon", "latitude", "longitude")
_COPY_AGAIN = "Check that it is the right file, and copy or download it again."


@contextmanager
def open_dataset(path: Path) -> Iterator[netCDF4.Dataset]:
    """Open for reading; a missing or damaged file raises ConfigError, also while reading inside the block."""
    path = find_file(path)
    try:
        with NETCDF_LOCK, netCDF4.Dataset(path.absolute()) as file:  # absolute, so never taken for a URL
            _require_whole(file, path)
            yield file
    except (OSError, RuntimeError, UnicodeError) as error:
        cause = getattr(error, "strerror", None) or error
        raise refusal(f"The file cannot be read as NetCDF ({cause}).", _COPY_AGAIN, path) from None


def read_field(path: Path, variable: str) -> NDArray[np.floating]:
    """(record, y, x), read-only, NaN for fill values. An empty name means the only gridded variable.

    The file's name may be a regular expression, whose matches are joined along time. Of several layers, the first
    is read.
    """
    parts: list[NDArray[np.floating]] = []
    for file in matching_files(path):
        parts.append(_read_records(file, variable))
        if parts[-1].shape[1:] != parts[0].shape[1:]:
            message = f"Its grid is {parts[-1].shape[1:]}, and that of the files before it is {parts[0].shape[1:]}."
            raise refusal(message, "Narrow the pattern to files on one grid.", file)
        _require_within_limit(sum(part.size for part in parts), variable, path)
    if len(parts) == 1:
        return parts[0]
    values = np.concatenate(parts)
    values.flags.writeable = False
    return values


@cached_by_file
def read_variable(path: Path, variable: str) -> NDArray[np.floating]:
    """A variable in its own shape, read-only, NaN for fill values."""
    with open_dataset(path) as file:
        return as_floats(_find_variable(file, variable, path), path)


def as_floats(variable: netCDF4.Variable, path: Path, first_layer: bool = False) -> NDArray[np.floating]:
    """The values of an open variable, read-only, NaN for fill values."""
    if np.dtype(variable.dtype).kind not in "fiu":
        raise refusal(f"The variable {variable.name} does not hold numbers.", "Name another variable.", path)
    _require_within_limit(math.prod(variable.shape) // (variable.shape[1] if first_layer else 1), variable.name, path)
    stored = variable[:, 0] if first_layer else variable[...]
    precision = np.float32 if stored.dtype == np.float32 else np.float64
    values: NDArray[np.floating] = np.ma.filled(np.ma.asarray(stored, dtype=precision), np.nan)
    values.flags.writeable = False
    return values


@cached_by_file
def _read_records(path: Path, name: str) -> NDArray[np.floating]:
    with open_dataset(path) as file:
        variable = _find_variable(file, name, path)
        if not 2 <= variable.ndim <= 4 or 0 in variable.shape:
            message = f"The variable {variable.name} has the shape {variable.shape}."
            raise refusal(message, "Give one of (y, x), (time, y, x) or (time, layer, y, x), with values.", path)
        values = as_floats(variable, path, first_layer=variable.ndim == 4)
    return values.reshape(-1, *values.shape[-2:])


def _find_variable(file: netCDF4.Dataset, name: str, path: Path) -> netCDF4.Variable:
    if name in file.variables:
        return file.variables[name]
    gridded = [key for key, item in file.variables.items() if item.ndim >= 2 and key.lower() not in _COORDINATES]
    if not name and len(gridded) == 1:
        return file.variables[gridded[0]]
    choices = f"Name one of its variables: {', '.join(file.variables) or 'it has none'}."
    if not name:
        raise refusal(f"The file has {len(gridded)} gridded variables.", choices, path)
    raise refusal(f"The file has no variable {name}.", did_you_mean(name, file.variables, choices), path)


def _require_within_limit(count: int, variable: str, path: Path) -> None:
    if count > limits.MAX_FIELD_VALUES:
        message = f"The variable {variable} has {count:,} values, and the limit is {limits.MAX_FIELD_VALUES:,}."
        raise refusal(message, "Cut it to the years and the area of the run.", path)


def _require_whole(file: netCDF4.Dataset, path: Path) -> None:
    """The library reads the lost end of a classic file as zeros, without complaint."""
    if file.data_model.startswith("NETCDF3"):
        needed = sum(math.prod(item.shape) * item.dtype.itemsize for item in file.variables.values())
        if (size := path.stat().st_size) < needed:
            raise refusal(f"The file is cut short: it has {size:,} bytes of at least {needed:,}.", _COPY_AGAIN, path)
