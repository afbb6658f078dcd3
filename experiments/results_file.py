"""results.nc, written one replicate at a time so that memory does not grow with their number."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import chain
from pathlib import Path

import netCDF4
import numpy as np
import xarray as xr

from halieus.config.files.atomic import whole_file
from halieus.model.spool import Spool


@dataclass(frozen=True)
class Replicate:
    """What one finished run hands over."""

    results: xr.Dataset
    spools: dict[str, Spool]


def write_results(path: Path, replicates: Iterator[Replicate], count: int) -> None:
    first = next(replicates)
    with whole_file(path) as partial, netCDF4.Dataset(partial, "w") as file:
        _lay_out(file, first, count)
        for number, replicate in enumerate(chain([first], replicates)):
            for name, variable in replicate.results.data_vars.items():
                if variable.size:
                    file[str(name)][number] = variable.values
            for name, spool in replicate.spools.items():
                for entries, values in spool.blocks():
                    file[name][number, entries] = values


def _lay_out(file: netCDF4.Dataset, first: Replicate, count: int) -> None:
    results = first.results.assign_coords(replicate=("replicate", np.arange(count), {"long_name": "replicate"}))
    file.setncatts(results.attrs)
    for dimension, size in results.sizes.items():
        file.createDimension(str(dimension), size)
    for name, axis in results.coords.items():
        is_text = axis.dtype.kind in "UO"
        stored = file.createVariable(str(name), str if is_text else axis.dtype, tuple(map(str, axis.dims)))
        stored.setncatts(axis.attrs)
        if axis.size:
            stored[:] = axis.values.astype(object) if is_text else axis.values
    for name, variable in results.data_vars.items():
        file.createVariable(str(name), variable.dtype, ("replicate", *map(str, variable.dims))).setncatts(
            variable.attrs
        )
    for name, spool in first.spools.items():
        chunk = (1, 1, *(max(1, size) for size in spool.shape[1:]))
        stored = file.createVariable(
            name, "f4", ("replicate", *spool.axes), compression="zlib", complevel=1, chunksizes=chunk, chunk_cache=2**20
        )
        places = [str(name) for name, axis in results.coords.items() if axis.ndim > 1]
        stored.setncatts(spool.attributes | ({"coordinates": " ".join(places)} if places else {}))
