"""The pieces that OSMOSE's NetCDF files share."""

from collections.abc import Iterable
from typing import Any

import netCDF4
import numpy as np
from numpy.typing import NDArray

FILL = -99.0
DAYS_PER_YEAR = 360


def numbered(names: Iterable[str]) -> str:
    return "".join(f"{position}={name} " for position, name in enumerate(names))


def add_time(
    file: netCDF4.Dataset, values: NDArray[np.float64], meaning: str, kind: str = "f4", first_year: int = 0
) -> None:
    file.createDimension("time", None)
    time = file.createVariable("time", kind, ("time",))
    time.setncatts({"units": f"days since {first_year}-1-1 0:0:0", "calendar": "360_day", "description": meaning})
    time[: len(values)] = values


def add_days(file: netCDF4.Dataset, years: NDArray[np.float64], first_year: int = 0) -> None:
    add_time(file, years * DAYS_PER_YEAR, "days from the start of the run", first_year=first_year)


def add_values(file: netCDF4.Dataset, name: str, axes: tuple[str, ...], units: str, meaning: str) -> Any:
    """A variable of 32-bit floats whose first axis is time."""
    # The library's own choice is one chunk for each entry, which is slow for a small table.
    shape = [len(file.dimensions[axis]) for axis in axes[1:]]
    entries = int(np.clip(2**14 // np.prod(shape), 1, max(1, len(file.dimensions["time"]))))
    chunks = (entries, *shape) if file.data_model.startswith("NETCDF4") else None
    # Values are written once, and the default cache would keep 64 MB of each variable in memory.
    variable = file.createVariable(name, "f4", axes, fill_value=FILL, chunksizes=chunks, chunk_cache=2**20)
    variable.setncatts({"units": units, "description": meaning})
    return variable
