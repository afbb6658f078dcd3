"""The files from which OSMOSE, in Java or here, can go on."""

import numpy as np

from halieus.agents.school_table import SchoolColumns
from halieus.config import Config
from halieus.config.output import Output
from halieus.model.clock import Clock
from halieus.model.schools.osmose_output.folder import Folder
from halieus.model.schools.osmose_output.netcdf_layout import numbered

RESTART_NAME = "snapshot_step"


def is_restart_due(output: Output, clock: Clock) -> bool:
    is_periodic = output.restart_every is not None and (clock.step + 1) % output.restart_every == 0
    return clock.is_last_step or (is_periodic and clock.step >= output.restart_from_year * clock.steps_per_year)


def write_restart(folder: Folder, config: Config, schools: SchoolColumns, step: int) -> None:
    y, x = np.where(schools.cell >= 0, np.divmod(schools.cell, config.grid.shape[1]), -1)
    columns = (
        ("species", "i4", schools.species, None, "position among the species, from 0"),
        ("x", "f4", x, "scalar", "column of the cell, or -1"),
        ("y", "f4", y, "scalar", "row of the cell, or -1"),
        ("abundance", "f8", schools.abundance, "scalar", "number of fish"),
        ("age", "f4", schools.age / config.time.steps_per_year, "year", "age of the fish"),
        ("length", "f4", schools.length, "cm", "length of one fish"),
        ("weight", "f4", schools.weight, "g", "weight of one fish"),
        ("trophiclevel", "f4", schools.trophic_level, "scalar", "trophic level of the fish"),
    )
    with folder.netcdf(f"restart/{RESTART_NAME}{step}", f".nc.{folder.replicate}") as file:
        file.setncatts({"step": str(step), "species": numbered(config.species)})
        file.createDimension("nschool", len(schools.cell))
        for name, kind, _, units, meaning in columns:
            variable = file.createVariable(name, kind, ("nschool",))
            variable.setncatts(({"units": units} if units else {}) | {"description": meaning})
        file.set_auto_maskandscale(False)
        for name, _, values, _, _ in columns:
            file[name][: len(values)] = values
