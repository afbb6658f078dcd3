"""Which files a run writes, and how."""

from halieus.config.osmose.fisheries import read_selectivity
from halieus.config.osmose.movement import read_owned_maps
from halieus.config.osmose.predation import AGE_OR_SIZE
from halieus.config.osmose.reading import Reading, Table
from halieus.config.osmose.versions import NEWEST
from halieus.config.output import SWITCHES

_SEPARATORS = {"coma": ",", "comma": ",", "semicolon": ";", "equals": "=", "colon": ":", "tab": "\t"}
_NETCDF_FORMATS = {
    "netcdf4": "NETCDF4",
    "netcdf4_classic": "NETCDF4_CLASSIC",
    "netcdf3": "NETCDF3_CLASSIC",
    "netcdf3c": "NETCDF3_CLASSIC",
    "netcdf3c64": "NETCDF3_64BIT_OFFSET",
}
_CLASSES = {"size": "length_classes", "age": "age_classes", "tl": "trophic_classes", "weight": "weight_classes"}


def read_output(reading: Reading) -> None:
    keys, root = reading.keys, reading.root
    output = root.table("output")
    root.allow("replicates", "simulation.nsimulation", keys.integer)
    root.allow("name", "output.file.prefix", keys.text, default=keys.main.stem)
    output.allow("prefix", "output.file.prefix", keys.text, default=keys.main.stem)
    files = [switch for switch in SWITCHES if keys.switch(f"output.{switch}.enabled", default=switch == "restart")]
    root.draft.put(("output", "files"), files)
    output.allow("start_year", "output.start.year", keys.integer)
    output.allow("every", "output.recordfrequency.ndt", keys.integer)
    output.allow("include_step_zero", "output.step0.include", keys.switch)
    output.allow("separator", "output.csv.separator", lambda key: keys.choice(key, _SEPARATORS))
    output.allow("netcdf_format", "output.netcdf.format", lambda key: keys.choice(key, _NETCDF_FORMATS))
    output.allow("restart_every", "output.restart.recordfrequency.ndt", keys.integer)
    output.allow("restart_from_year", "output.restart.spinup", lambda key: max(0, keys.integer(key) - 1))
    if reading.version >= NEWEST:
        per_year = reading.time.steps_per_year
        output.allow("restart_from_year", "simulation.restart.spinup.nstep", lambda key: keys.integer(key) // per_year)
    _read_species_settings(reading, output)
    _read_classes(reading, output)
    _read_regions(reading, output)


def _read_species_settings(reading: Reading, output: Table) -> None:
    keys, structure_key = reading.keys, "output.diet.stage.structure"
    output.allow("diet_stages_by", structure_key, lambda key: keys.choice(key, AGE_OR_SIZE))
    for species in reading.predators:
        table, index = species.table, species.index
        if keys.has(structure_key):
            table.allow("diet_stages", f"output.diet.stage.threshold.sp{index}", keys.numbers)
        if keys.switch("output.cutoff.enabled"):
            table.allow("cutoff_age", f"output.cutoff.age.sp{index}")
            table.allow("cutoff_length", f"output.cutoff.size.sp{index}")


def _read_classes(reading: Reading, output: Table) -> None:
    keys = reading.keys
    for measure, name in _CLASSES.items():
        class_keys = [f"output.distrib.by{measure}.{part}" for part in ("min", "max", "incr")]
        given = list(filter(keys.has, class_keys))
        if len(given) == len(class_keys):
            with output.attempt(name):
                numbers = [keys.number(key) for key in class_keys]
                classes = output.table(name, class_keys[0])
                for part, number, key in zip(("min", "max", "width"), numbers, class_keys, strict=True):
                    classes.put(part, number, key)
        elif given:
            keys.used.update(given)
            message = "The default classes are used, as in Java OSMOSE, unless min, max and incr are all set."
            keys.warn(given[0], message, f"Set {' and '.join(sorted({*class_keys} - {*given}))}.", "no effect")


def _read_regions(reading: Reading, output: Table) -> None:
    keys, names = reading.keys, set()
    for prefix, kind, tag in (("output.regions", "region", "rg"), ("surveys", "survey", "sr")):
        for index in keys.indices(f"{prefix}.name.{tag}"):
            name_key, owner_key = f"{prefix}.name.{tag}{index}", f"{prefix}.movement.{kind}.map"
            is_whole_sea = kind == "region" and index == 0
            if is_whole_sea or not keys.switch(f"{prefix}.enabled.{tag}{index}", default=True):
                continue
            with output.attempt("regions"):
                if (name := reading.name_in(name_key)) in names:
                    raise keys.error(name_key, f"The name {name} is used twice.", "Give each its own name.")
                names.add(name)
                region = output.table("regions").table(name, name_key)
                if kind == "survey":
                    read_selectivity(reading, region, prefix, f"{tag}{index}")
                if not read_owned_maps(reading, region, "maps", owner_key, name):
                    raise keys.error(name_key, f"This {kind} has no map.", f"Name it in a key {owner_key}#.")
