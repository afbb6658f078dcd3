"""The list of species, and each focal species' growth and reproduction."""

import math
from functools import partial

from halieus.config.files.tables import read_series
from halieus.config.osmose.reading import Member, Reading
from halieus.config.osmose.timing import SeriesValues, by_step, require_whole_years, step_series
from halieus.config.osmose.versions import NEWEST, TYPED_SPECIES

_SECTIONS = {"focal": "species", "background": "background", "resource": "resources"}
_GOMPERTZ = {
    "start_length": "exponential.lstart",
    "exponential_rate": "exponential.ke",
    "exponential_until": "exponential.thr.age",
    "from_age": "gompertz.thr.age",
    "linf": "gompertz.linf",
    "k": "gompertz.kg",
    "inflection_age": "gompertz.tg",
}


def list_species(reading: Reading) -> None:
    keys, root = reading.keys, reading.root
    members = {"species": reading.focal, "background": reading.background, "resources": reading.resources}
    counts = dict.fromkeys(members, 0)
    for index in keys.indices("species.type.sp"):
        with root.attempt("species"):
            section = keys.choice(f"species.type.sp{index}", _SECTIONS)
            counts[section] += 1
            reading.enrol(section, f"species.name.sp{index}", index, members[section], clean=section != "resources")
    if reading.version < TYPED_SPECIES and not any(counts.values()):
        for key in ("simulation.nspecies", "simulation.nresource", "species.name.sp0"):
            with root.attempt("species"):
                (keys.text if "name" in key else keys.integer)(key)
        return
    reading.check_count("simulation.nspecies", counts["species"], "focal species")
    for key, section, what in (
        ("simulation.nresource", "resources", "resources"),
        ("simulation.nbackground", "background", "background species"),
    ):
        if counts[section] or keys.has(key):
            reading.check_count(key, counts[section], what)


def read_species(reading: Reading) -> None:
    for species in reading.focal:
        table, index = species.table, species.index
        table.require("lifespan", f"species.lifespan.sp{index}")
        table.require("egg_length", f"species.egg.size.sp{index}")
        table.require("egg_weight", f"species.egg.weight.sp{index}")
        table.allow("first_feeding_age", f"species.first.feeding.age.sp{index}")
        _read_growth(reading, species)
        _read_reproduction(reading, species)
    _read_school_counts(reading)


def _read_growth(reading: Reading, species: Member) -> None:
    keys, table, index = reading.keys, species.table, species.index
    table.allow("max_length", f"species.lmax.sp{index}")
    table.allow("max_growth_factor", f"species.delta.lmax.factor.sp{index}", default=2.0)
    class_key = f"growth.java.classname.sp{index}"
    curve = keys.text(class_key).rpartition(".")[2] if keys.has(class_key) else "VonBertalanffyGrowth"
    if curve == "VonBertalanffyGrowth":
        for name in ("linf", "k", "t0"):
            table.require(name, f"species.{name}.sp{index}")
        table.allow("linear_growth_until", f"species.vonbertalanffy.threshold.age.sp{index}", default=1.0)
    elif curve == "GompertzGrowth":
        gompertz = table.table("gompertz", class_key)
        for name, key in _GOMPERTZ.items():
            gompertz.require(name, f"growth.{key}.sp{index}")
        table.allow("linf", f"species.linf.sp{index}")  # it closes the last class of an incoming flux
    else:
        with reading.root.table("species").attempt(species.name):
            raise keys.refuse(class_key, f"the growth class {curve}", "Use VonBertalanffyGrowth or GompertzGrowth.")


def _read_reproduction(reading: Reading, species: Member) -> None:
    keys, table, index = reading.keys, species.table, species.index
    maturity_key = keys.first_set(f"species.maturity.size.sp{index}", f"species.maturity.age.sp{index}")
    table.require("maturity_length" if ".size." in maturity_key else "maturity_age", maturity_key)
    spawns = True
    season_key = f"reproduction.season.file.sp{index}"
    if reading.version < (3, 2, 0):
        season_key = keys.first_set(season_key, "reproduction.season.file")
    if keys.has(season_key):
        with table.attempt("spawning_season"):
            season = _spawning_season(reading, season_key, index)
            table.put("spawning_season", season, season_key)
            spawns = any(season["values"])
    fecundity_key, ratio_key = f"species.relativefecundity.sp{index}", f"species.sexratio.sp{index}"
    if spawns:
        table.require("fecundity", fecundity_key)
    else:
        table.allow("fecundity", fecundity_key, default=0.0)
    if spawns and reading.version < NEWEST:
        table.require("sex_ratio", ratio_key)
    else:
        table.allow("sex_ratio", ratio_key, default=0.5)


def _spawning_season(reading: Reading, key: str, index: int) -> SeriesValues:
    if key.endswith(".file"):  # one file for all, with a column for each species
        shares = list(reading.keys.load(key, partial(read_series, column=index + 1)))
        require_whole_years(reading, key, len(shares))
    else:
        shares = step_series(reading, key)["values"]
    if reading.keys.switch("reproduction.normalisation.enabled"):
        steps = reading.time.steps_per_year
        totals = [math.fsum(shares[start : start + steps]) for start in range(0, len(shares), steps)]
        shares = [share / (abs(totals[step // steps]) or 1) for step, share in enumerate(shares)]
    return by_step(shares)


def _read_school_counts(reading: Reading) -> None:
    keys, multiplier_key = reading.keys, "simulation.nschool.multiplier"
    own_keys = [f"simulation.nschool.sp{species.index}" for species in reading.focal]
    own_keys_count = reading.version >= NEWEST or all(map(keys.has, own_keys))
    if not own_keys_count:
        for key in filter(keys.has, own_keys):
            message = "Some species lack this key, so it is ignored for all, as in Java OSMOSE."
            keys.warn(key, message, "Set it for every focal species.", "school counts")
    for species, own_key in zip(reading.focal, own_keys, strict=True):
        key = own_key if own_keys_count and keys.has(own_key) else "simulation.nschool"
        with species.table.attempt("schools_per_spawning"):
            count = keys.integer(key) if keys.has(key) else 10
            if reading.version >= NEWEST and keys.has(multiplier_key):
                count = int(min(count * keys.number(multiplier_key), 1e18))
            species.table.put("schools_per_spawning", count, key)
