"""A tiny invented OSMOSE configuration, written into a folder.

Sprat (sp0) and cod (sp1) share plankton (sp2) on 3 rows of 4 cells, with land in the north-west. A year has 4 steps.
"""

import netCDF4
import numpy as np

from halieus.config import check_config

STEPS_PER_YEAR = 4
MASK = np.array([[1, 1, 1, 1], [1, 1, 1, 1], [0, 1, 1, 1]])  # row 0 is the south
SEA_CELLS = 11

# (sprat, cod)
_BY_SPECIES = {
    "species.name": ("sprat", "cod"),
    "species.lifespan": (3, 6),
    "species.linf": (14.5, 90.5),
    "species.k": (0.7, 0.25),
    "species.t0": (-0.4, -0.2),
    "species.egg.size": (0.1, 0.15),
    "species.egg.weight": (0.0005, 0.001),
    "species.length2weight.condition.factor": (0.006, 0.009),
    "species.length2weight.allometric.power": (3.1, 3.05),
    "species.maturity.size": (8.5, 30),
    "species.relativefecundity": (900, 400),
    "species.sexratio": (0.5, 0.5),
    "predation.efficiency.critical": (0.57, 0.57),
    "predation.ingestion.rate.max": (3.5, 3.5),
    "predation.predPrey.sizeRatio.max": (4, 2.5),
    "predation.predPrey.sizeRatio.min": (500, 400),
    "mortality.starvation.rate.max": (0.3, 0.3),
    "mortality.fishing.rate": (0.2, 0.3),
    "movement.distribution.method": ("maps", "random"),
}


def _by_species(table):
    return {f"{key}.sp{index}": value for key, values in table.items() for index, value in enumerate(values)}


_IN_EVERY_VERSION = {
    "simulation.time.ndtPerYear": STEPS_PER_YEAR,
    "simulation.time.nyear": 3,
    "simulation.nspecies": 2,
    "simulation.nschool": 3,
    **_by_species(_BY_SPECIES),
    "predation.accessibility.file": "accessibility.csv",
    "predation.accessibility.stage.structure": "age",
    "output.file.prefix": "tiny",
    "output.start.year": 0,
    "output.recordfrequency.ndt": STEPS_PER_YEAR,
    "output.biomass.enabled": "true",
    "output.restart.enabled": "false",
}

KEYS = {
    "osmose.version": "4.3.3",
    **_IN_EVERY_VERSION,
    **_by_species(
        {
            "species.type": ("focal", "focal", "resource"),
            "mortality.additional.larva.rate": (3.5, 6),
            "mortality.additional.rate": (0.4, 0.2),
            "population.seeding.biomass": (500, 100),
        }
    ),
    "simulation.nresource": 1,
    "grid.netcdf.file": "grid.nc",
    "grid.var.lat": "lat",
    "grid.var.lon": "lon",
    "grid.var.mask": "mask",
    "species.name.sp2": "plankton",
    "species.TL.sp2": 2,
    "species.size.min.sp2": 0.002,
    "species.size.max.sp2": 0.5,
    "species.accessibility2fish.sp2": 0.2,
    "species.file.sp2": "plankton.nc",
    "species.biomass.nsteps.year.sp2": STEPS_PER_YEAR,
    "reproduction.season.file.sp0": "spawning.csv",
    "movement.species.map0": "sprat",
    "movement.initialAge.map0": 0,
    "movement.lastAge.map0": 3,
    "movement.file.map0": "maps/sprat.csv",
}

# The same sea in the keys of OSMOSE 3.0.
OLD_KEYS = {
    **_IN_EVERY_VERSION,
    **_by_species(
        {
            "mortality.natural.larva.rate": (3.5, 6),
            "mortality.natural.rate": (0.4, 0.2),
            "population.initialization.biomass": (500, 100),
        }
    ),
    "simulation.nplankton": 1,
    "grid.java.classname": "fr.ird.osmose.grid.OriginalGrid",
    "grid.mask.file": "mask.csv",
    "grid.ncolumn": 4,
    "grid.nline": 3,
    "grid.upleft.lat": 53,
    "grid.upleft.lon": 0,
    "grid.lowright.lat": 50,
    "grid.lowright.lon": 4,
    "ltl.java.classname": "fr.ird.osmose.ltl.LTLFastForcing",
    "ltl.netcdf.file": "ltl.nc",
    "ltl.nstep": STEPS_PER_YEAR,
    "plankton.name.plk0": "plankton",
    "plankton.TL.plk0": 2,
    "plankton.size.min.plk0": 0.002,
    "plankton.size.max.plk0": 0.5,
    "plankton.accessibility2fish.plk0": 0.2,
    "predation.accessibility.stage.threshold.sp1": 1,
    "reproduction.season.file": "all-spawning.csv",
    "movement.map0.species": "sprat",
    "movement.map0.age.min": 0,
    "movement.map0.age.max": 3,
    "movement.map0.file": "maps/sprat.csv",
}

# Changes that replace the species' own fishing with one trawl for cod.
TRAWL = {
    "mortality.fishing.rate.sp0": None,
    "mortality.fishing.rate.sp1": None,
    "fisheries.enabled": "true",
    "simulation.nfisheries": 1,
    "fisheries.name.fsh0": "trawl",
    "fisheries.catchability.file": "catchability.csv",
    "fisheries.discards.file": "discards.csv",
    "fisheries.rate.base.fsh0": 0.3,
    "fisheries.period.number.fsh0": 1,
    "fisheries.period.start.fsh0": 0,
    "fisheries.rate.byperiod.fsh0": 1,
    "fisheries.seasonality.fsh0": "0.1;0.2;0.3;0.4",
    "fisheries.selectivity.type.fsh0": 0,
    "fisheries.selectivity.l50.fsh0": 25,
    "fisheries.movement.fishery.map0": "trawl",
    "fisheries.movement.file.map0": "maps/effort.csv",
}

# Changes that add seals as a background species.
SEALS = {
    "simulation.nbackground": 1,
    "species.type.sp7": "background",
    "species.name.sp7": "seal",
    "species.biomass.total.sp7": 22,
    "species.nclass.sp7": 2,
    "species.length.sp7": "100;160",
    "species.age.sp7": "1;6",
    "species.trophic.level.sp7": "4;4.5",
    "species.size.proportion.sp7": "0.25;0.75",
    "species.length2weight.condition.factor.sp7": 0.03,
    "species.length2weight.allometric.power.sp7": 3,
    "predation.ingestion.rate.max.sp7": 10,
    "predation.predPrey.sizeRatio.max.sp7": 3,
    "predation.predPrey.sizeRatio.min.sp7": 20,
    "predation.accessibility.file": "accessibility-with-seals.csv",
}

_TABLES = {
    "accessibility.csv": ";sprat;cod < 1;cod\nsprat;0.1;0.5;0.8\ncod < 1;0.2;0.3;0.6\ncod;0;0;0.4\nplankton;1;0.9;0.7",
    "accessibility-with-seals.csv": ";sprat;cod;seal\nsprat;0.1;0.8;0.8\ncod;0;0.4;0.8\nseal;0;0;0\nplankton;1;0.7;0",
    "catchability.csv": ",trawl\nsprat,0\ncod,1\nseal,0",
    "discards.csv": ",trawl\nsprat,0\ncod,0.1\nseal,0",
    "spawning.csv": "time;share\n0;0.5\n0.25;0.25\n0.5;0.25\n0.75;0",
    "all-spawning.csv": "time;sprat;cod\n0;0.5;0.25\n0.25;0.25;0.25\n0.5;0.25;0.25\n0.75;0;0.25",
    "mask.csv": "-99;0;0;0\n0;0;0;0\n0;0;0;0",
    "maps/sprat.csv": "-99;0.5;0.5;0\n0.25;0.5;0.5;0\n0.25;0.25;0;0",
    "maps/effort.csv": "-99;1;1;1\n1;1;1;1\n1;1;2;2",
}


def write_sea(folder, changes=None, keys=KEYS):
    """Write the sea and return its main file. A change of None removes that key."""
    (folder / "maps").mkdir(parents=True, exist_ok=True)
    for name, text in _TABLES.items():
        (folder / name).write_text(text + "\n", encoding="utf-8")
    write_netcdf(folder / "grid.nc", mask=MASK, lat=[50.5, 51.5, 52.5], lon=[0.5, 1.5, 2.5, 3.5])
    plankton = np.multiply.outer([1000, 4000, 3000, 2000], MASK)
    write_netcdf(folder / "plankton.nc", plankton=plankton)
    write_netcdf(folder / "ltl.nc", ltl_biomass=plankton[:, np.newaxis])
    settings = {key.lower(): (key, value) for key, value in (*keys.items(), *(changes or {}).items())}
    main = folder / "main.csv"
    main.write_text("".join(f"{key};{value}\n" for key, value in settings.values() if value is not None), "utf-8")
    return main


def write_series(path, values):
    """Write a file with a value for each step or year, and return its name."""
    return write_class_series(path, ["value"], [[value] for value in values])


def write_class_series(path, bounds, rows):
    lines = [["time", *bounds], *([step, *row] for step, row in enumerate(rows))]
    path.write_text("".join(";".join(map(str, line)) + "\n" for line in lines))
    return path.name


def write_netcdf(path, attributes=None, **variables):
    """Write each array as a float32 variable, and return the file's name."""
    with netCDF4.Dataset(path, "w", format="NETCDF3_CLASSIC") as file:
        file.setncatts(attributes or {})
        for name, values in variables.items():
            dimensions = [f"{name}{axis}" for axis in range(np.ndim(values))]
            for dimension, size in zip(dimensions, np.shape(values), strict=True):
                file.createDimension(dimension, size)
            file.createVariable(name, "f4", dimensions, fill_value=-9999)[...] = values
    return path.name


def write_snapshot(path, step=3, **changes):
    """Write a restart file with a school of sprat in cell (1, 0) and an unlocated school of cod."""
    schools = {
        "species": [0, 1],
        "x": [1, -1],
        "y": [0, -1],
        "abundance": [1e7, 1e4],
        "age": [1, 2],
        "length": [9, 38],
        "weight": [5.5, 590],
        "trophiclevel": [3, 4],
    }
    variables = {name: values for name, values in (schools | changes).items() if values is not None}
    return write_netcdf(path, {"step": str(step)}, **variables)


def errors_of(main, overrides=None):
    return [problem for problem in check_config(main, overrides) if problem.is_error]


def warnings_of(main, overrides=None):
    """The warnings of a configuration that has no errors."""
    problems = check_config(main, overrides)
    assert not any(problem.is_error for problem in problems), problems
    return problems


def line_of(path, key):
    """The number of the first line that sets this key."""
    return 1 + [line.partition(";")[0] for line in path.read_text("utf-8").splitlines()].index(key)
