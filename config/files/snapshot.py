"""OSMOSE's restart and initialisation files."""

from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from halieus.config import limits
from halieus.config.files.cache import cached_by_file
from halieus.config.files.netcdf import as_floats, open_dataset
from halieus.config.problems import refusal

VARIABLES = ("species", "x", "y", "abundance", "age", "length", "weight", "trophiclevel")
_REMEDY = "Give a restart file written by OSMOSE or Halieus."


def read_snapshot(path: Path) -> tuple[int, dict[str, NDArray[Any]]]:
    """Steps done (the file's `step` + 1), and species, x, y, abundance, age, length, weight, trophiclevel."""
    steps_done, arrays = _read(path)
    return steps_done, dict(arrays)


@cached_by_file
def _read(path: Path) -> tuple[int, dict[str, NDArray[Any]]]:
    with open_dataset(path) as file:
        if missing := [name for name in VARIABLES if name not in file.variables]:
            raise refusal(f"The file lacks the variables {', '.join(missing)}.", _REMEDY, path)
        shape, *other_shapes = {file[name].shape for name in VARIABLES}
        if other_shapes or len(shape) != 1:
            raise refusal("Each variable should have one value for each school.", _REMEDY, path)
        if shape[0] > limits.MAX_SCHOOLS:
            message = f"The file has {shape[0]:,} schools, and the limit is {limits.MAX_SCHOOLS:,}."
            raise refusal(message, "Start from a sea with fewer schools.", path)
        arrays: dict[str, NDArray[Any]] = {name: as_floats(file[name], path) for name in VARIABLES}
        step = getattr(file, "step", -1)
    for name, values in arrays.items():
        _require_usable(name, values, path)
    arrays["species"] = arrays["species"].astype(np.int32)
    arrays["species"].flags.writeable = False
    return _steps_done(step, path), arrays


def _require_usable(name: str, values: NDArray[Any], path: Path) -> None:
    usable = np.isfinite(values)
    if name not in ("x", "y"):  # -1 there means unlocated
        usable &= values >= 0
    if name == "weight":
        usable &= values > 0
    if name == "species":
        usable &= (values == np.floor(values)) & (values < np.iinfo(np.int32).max)
    if not usable.all():
        school = int(np.argmin(usable))
        message = f"The {name} of school {school} (from 0) is {values[school]}."
        raise refusal(message, "Correct that value, or remove the school.", path)


def _steps_done(step: Any, path: Path) -> int:
    try:
        if (last_step := int(float(step))) >= -1:
            return last_step + 1
    except (TypeError, ValueError, OverflowError):
        pass
    raise refusal(f'The attribute step is "{step}".', "Set it to the last step completed, or -1 for none.", path)
