"""How fish get into the sea: from a file, from biomass by class, by seeding, and by incoming flux."""

import re
from functools import partial
from pathlib import Path

from halieus.config.files.paths import missing_file, names_in, on_disk
from halieus.config.files.snapshot import read_snapshot
from halieus.config.osmose.reading import Member, Reading
from halieus.config.osmose.timing import CLASS_MEASURES, class_series
from halieus.config.osmose.versions import NEWEST
from halieus.config.start import StartFile

_RESTART = "simulation.restart.file"
_INITIAL_FILE = "population.initialization.file"
_BY_CLASS = "population.initialization.relativebiomass.enabled"


def read_start(reading: Reading) -> None:
    keys, root = reading.keys, reading.root
    file_key = keys.first_set(_RESTART, _INITIAL_FILE)
    from_file = keys.has(file_key) and not (file_key == _INITIAL_FILE and _old_method_ignores_file(reading))
    by_class = not from_file and keys.switch(_BY_CLASS)
    if from_file:
        with root.attempt("start"):
            root.put("start", keys.load(file_key, _snapshots) | {"resume": file_key == _RESTART}, file_key)
    for species in reading.focal if by_class else ():
        with species.table.attempt("initial_classes"):
            _read_initial_classes(reading, species)
    if by_class and reading.version >= NEWEST:
        root.table("schools").put("seeding_years", 0, _BY_CLASS)
    else:
        root.table("schools").allow("seeding_years", "population.seeding.year.max")
        for species in reading.focal:
            read = species.table.allow if from_file or by_class else species.table.require
            read("seeding_biomass", f"population.seeding.biomass.sp{species.index}")
    if keys.switch("simulation.incoming.flux.enabled"):
        for species in reading.focal:
            _read_influx(reading, species)


def _old_method_ignores_file(reading: Reading) -> bool:
    keys, key = reading.keys, "population.initialization.method"
    if reading.version >= (3, 2, 0) or not keys.has(key) or keys.entry(_INITIAL_FILE).is_override:
        return False
    return keys.text(key).lower() == "biomass"


def _snapshots(path: Path) -> dict[str, object]:
    """The file P.r for each replicate r that has one, and P for the others."""
    path = Path(str(path).replace("\\", "/"))
    folder = on_disk(path.parent) or path.parent
    numbered = re.compile(re.escape(path.name) + r"\.([0-9]+)", re.IGNORECASE)
    files = {int(match[1]): folder / name for name in names_in(folder) if (match := numbered.fullmatch(name))}
    shared = on_disk(path)
    if not (files or shared):
        raise missing_file(path)
    return {
        "snapshots": {replicate: StartFile(file, *read_snapshot(file)) for replicate, file in sorted(files.items())},
        "snapshot": shared and StartFile(shared, *read_snapshot(shared)),
    }


def _read_initial_classes(reading: Reading, species: Member) -> None:
    keys = reading.keys
    total_key, size_key, share_key, age_key, count_key = (
        f"population.initialization.{name}.sp{species.index}"
        for name in ("biomass", "size", "relativebiomass", "age", "nschool")
    )
    total, bounds = keys.number(total_key), keys.numbers(size_key)
    shares, ages, counts = keys.numbers(share_key), keys.numbers(age_key), keys.integers(count_key)
    for key, found in ((share_key, len(shares)), (age_key, len(ages)), (count_key, len(counts))):
        if found != len(bounds) - 1:
            message = f"There are {found} values, and the {len(bounds)} bounds of {size_key} make {len(bounds) - 1}."
            raise keys.error(key, message, "Give one value for each class.")
    for position, share in enumerate(shares):
        if total * share:
            table = species.table.append("initial_classes", share_key)
            table.put("biomass", total * share, total_key if total < 0 else share_key)
            table.put("age", ages[position], age_key)
            table.put("length", bounds[position : position + 2], size_key)
            table.put("schools", counts[position], count_key)


def _read_influx(reading: Reading, species: Member) -> None:
    for classes, by in CLASS_MEASURES.items():
        if reading.keys.has(key := f"flux.incoming.bydt.{classes}.file.sp{species.index}"):
            species.table.require("influx", key, partial(class_series, reading, by=by))
            return
