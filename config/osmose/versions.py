"""Bringing the keys of OSMOSE 3.0 to 4.4 to their names in 4.3.3."""

import re
from collections.abc import Mapping
from functools import lru_cache

from halieus.config.osmose import known
from halieus.config.osmose.keys import Keys
from halieus.config.osmose.syntax import Entry
from halieus.config.problems import ConfigError

Version = tuple[int, ...]

OLDEST: Version = (3, 0, 0)
TYPED_SPECIES: Version = (4, 3, 0)  # resources became species, and matrices were first read by label
REFERENCE: Version = (4, 3, 3)
NEWEST: Version = (4, 4, 0)

# (the version that made the change, old name, new name), in order.
_RENAMES = (
    ((3, 1, 0), r"simulation\.restart\.(recordfrequency\.ndt|spinup)", r"output.restart.\1"),
    ((3, 1, 0), r"output\.size\.spectrum\.enabled", "output.abundance.bysize.enabled"),
    ((3, 1, 0), r"output\.size\.spectrum\.size\.(min|max)", r"output.distrib.bysize.\1"),
    ((3, 1, 0), r"output\.size\.spectrum\.size\.range", "output.distrib.bysize.incr"),
    ((3, 1, 0), r"output\.tl\.per(age|size)\.enabled", r"output.meantl.by\1.enabled"),
    ((3, 1, 0), r"output\.tl\.spectrum\.enabled", "output.biomass.bytl.enabled"),
    ((3, 2, 0), r"population\.initialization\.biomass\.(sp\d+)", r"population.seeding.biomass.\1"),
    ((3, 3, 0), r"movement\.(map\d+)\.(species|file|season|(?:age|year)\.m(?:in|ax))", r"movement.\2.\1"),
    ((3, 3, 3), r"grid\.ncolumn", "grid.nlon"),
    ((3, 3, 3), r"grid\.nline", "grid.nlat"),
    ((4, 2, 1), r"output\.yield\.enabled", "output.yield.biomass.enabled"),
    ((4, 2, 1), r"output\.yieldn\.enabled", "output.yield.abundance.enabled"),
    ((4, 2, 2), r"simulation\.use\.bioen", "simulation.bioen.enabled"),
    ((4, 2, 3), r"simulation\.nplankton", "simulation.nresource"),
    ((4, 2, 3), r"plankton\.(.+)\.plk(\d+)", r"resource.\1.rsc\2"),
    ((4, 2, 5), r"mortality\.natural\.(.+)", r"mortality.additional.\1"),
    ((4, 2, 5), r"output\.mortality\.natural(.+)", r"output.mortality.additional\1"),
    ((4, 2, 6), r"movement\.age\.min\.(map\d+)", r"movement.initialage.\1"),
    ((4, 2, 6), r"movement\.age\.max\.(map\d+)", r"movement.lastage.\1"),
    ((4, 2, 6), r"movement\.season\.(map\d+)", r"movement.steps.\1"),
    ((4, 3, 0), r"ltl\.netcdf\.file\.(?:plk|rsc)(\d+)", r"resource.file.rsc\1"),
    ((4, 3, 3), r"output\.yield\.(bysize|byage)\.enabled", r"output.yield.biomass.\1.enabled"),
    ((4, 3, 3), r"output\.yieldn\.(bysize|byage)\.enabled", r"output.yield.abundance.\1.enabled"),
    ((4, 3, 3), r"movement\.year\.min\.(map\d+)", r"movement.initialyear.\1"),
    ((4, 3, 3), r"output\.spatial((?:abundance|biomass|size|enet|mstarv|mpred|dg|egg)\.enabled)", r"output.spatial.\1"),
    ((4, 3, 3), r"species\.larva2adults\.agethres\.(sp\d+)", r"species.first.feeding.age.\1"),
    ((4, 3, 3), r"fisheries\.season\.(start|number)\.(fsh\d+)", r"fisheries.period.\1.\2"),
    ((4, 3, 3), r"fisheries\.rate\.byseason\.(fsh\d+)", r"fisheries.rate.byperiod.\1"),
)

# (name in 4.4, name in 4.3.3)
_NEWER_NAMES = (
    (r"(?:module|process)\.multispecies\.fisheries\.enabled", "fisheries.enabled"),
    (r"module\.bioenergetics\.enabled", "simulation.bioen.enabled"),
    (r"module\.genetics\.enabled", "simulation.genetic.enabled"),
    (r"module\.bioeconomics\.enabled", "economy.enabled"),
    (r"module\.population\.initialisation\.enabled", "population.initialization.relativebiomass.enabled"),
    (r"simulation\.restart\.(enabled|recordfrequency\.ndt)", r"output.restart.\1"),
    (r"simulation\.restart\.spinup\.nyear", "output.restart.spinup"),
    (r"output\.(spatial\.)?fisheries\.(.+)", r"output.\1fishery.\2"),
    (r"species\.biomass\.file\.(sp\d+)", r"species.file.\1"),
)


def read_version(keys: Keys, overrides: Mapping[str, Entry]) -> Version:
    key = "osmose.version"
    if key in overrides:
        keys.entries[key] = overrides[key]
    if not keys.has(key):
        return _unstated_version(keys)
    without_date = re.sub(r"\(.*|\d{4}[/-]\d+[/-]\d+", "", keys.text(key))
    version = (*map(int, re.findall(r"[0-9]{1,6}", without_date)), 0, 0, 0)[:3]
    if not OLDEST[:2] <= version[:2] <= NEWEST[:2]:
        message = f'Halieus reads OSMOSE 3.0 to 4.4, and this is "{keys.text(key)}".'
        keys.problems += keys.error(key, message, "Give the version whose keys the files use, such as 4.3.3.").problems
        return REFERENCE
    if version >= NEWEST:
        message = "This 4.4 configuration runs with the processes of OSMOSE 4.3.3, so results may differ from 4.4's."
        keys.warn(key, message, "Compare them before relying on a calibration made with 4.4.", "version")
    return version


def _unstated_version(keys: Keys) -> Version:
    if not keys.indices("species.type.sp"):
        return OLDEST
    # The choice matters, since 4.4 changed the unit of larval mortality.
    is_newer = any(key.startswith(("module.", "process.")) for key in keys.entries)
    message = f"No version is given, so the keys are read as those of {'4.4' if is_newer else '4.3.3'}."
    keys.warn("osmose.version", message, "Set this key.", "version")
    return NEWEST if is_newer else REFERENCE


@lru_cache(maxsize=16384)
def current_name(key: str, version: Version) -> str:
    """A key's name in 4.3.3, except that of a resource, whose index depends on the number of species."""
    renames = _NEWER_NAMES if version >= NEWEST else [(old, new) for since, old, new in _RENAMES if version < since]
    for old, new in renames:
        if match := re.fullmatch(old, key):
            key = match.expand(new)
    return key


def own_name(key: str, version: Version, focal_count: int) -> str:
    """How a configuration of this version would spell a key of 4.3.3."""
    match = re.fullmatch(r"species\.(.+)\.sp([0-9]+)", key)
    if match and version < TYPED_SPECIES and int(match[2]) >= focal_count:
        key = f"resource.{match[1]}.rsc{int(match[2]) - focal_count}"
    others = known.spellings(known.NEWER if version >= NEWEST else known.OLDER, key)
    candidates = [name for name in others if name.lower() != key] + known.spellings(known.CURRENT, key)
    return next((name for name in candidates if current_name(name.lower(), version) == key), key)


def upgrade(keys: Keys, overrides: Mapping[str, Entry], version: Version) -> None:
    """Rename the files' keys and the overrides, and let the overrides win."""
    keys.entries = _renamed(keys, keys.entries, version) | _renamed(keys, overrides, version)
    if version < TYPED_SPECIES:
        _make_resources_species(keys)


def _renamed(keys: Keys, entries: Mapping[str, Entry], version: Version) -> dict[str, Entry]:
    renamed: dict[str, Entry] = {}
    # Of two spellings the newer wins, so it comes first.
    for key in sorted(entries, key=lambda key: (current_name(key, version) == key) == (version >= NEWEST)):
        _add(keys, renamed, current_name(key, version), entries[key])
    return renamed


def _add(keys: Keys, entries: dict[str, Entry], key: str, entry: Entry) -> None:
    winner = entries.setdefault(key, entry)
    if winner.value.lower() != entry.value.lower() and winner.is_override == entry.is_override:
        message = f'It means the same as {winner.origin}, whose value "{winner.value[:40]}" is the one used.'
        keys.warn_at(entry, message, "Remove one of the two.", "conflicting duplicates")


def _make_resources_species(keys: Keys) -> None:
    """Number the resources after the species, and give each its type."""
    try:
        focal, resources = keys.integer("simulation.nspecies"), keys.integer("simulation.nresource")
    except ConfigError:
        return  # reported when the species are counted
    for index in keys.indices("species.name.sp"):
        key = f"species.name.sp{index}"
        if index >= focal and not keys.entries[key].is_override:
            keys.warn(key, f"There are {focal} species, so this one is left out.", "Remove it.", "no effect")
            del keys.entries[key]
    for key, entry in list(keys.entries.items()):
        if match := re.fullmatch(r"resource\.(.+)\.rsc([0-9]{1,9})", key):
            del keys.entries[key]
            name = f"species.{match[1]}.sp{int(match[2]) + focal}"
            if entry.is_override:
                keys.entries[name] = entry
            else:
                _add(keys, keys.entries, name, entry)
    for index in keys.indices("species.name.sp"):
        if index < focal + resources:
            kind = "focal" if index < focal else "resource"
            keys.entries.setdefault(f"species.type.sp{index}", Entry(kind, keys.origin(f"species.name.sp{index}")))
