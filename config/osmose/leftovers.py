"""Keys that the reading did not use: misspelt, ignored by Java, or without effect here."""

import re

from halieus.config.osmose import known
from halieus.config.osmose.includes import INCLUDE
from halieus.config.osmose.keys import Keys
from halieus.config.osmose.reading import Reading
from halieus.config.osmose.versions import NEWEST, OLDEST, current_name
from halieus.config.problems import Problem

# For each kind of index, the key that brings it into being.
_DECLARED_BY = {
    "sp": ("species.type.sp", "species or resource"),
    "fsh": ("fisheries.name.fsh", "fishery"),
    "sr": ("surveys.name.sr", "survey"),
    "rg": ("output.regions.name.rg", "region"),
    "mpa": ("mpa.file.mpa", "protected area"),
}
_MAP_OWNERS = {"": "species", "fisheries.": "fishery", "surveys.": "survey", "output.regions.": "region"}
_MOST_SUGGESTIONS = 200  # each takes milliseconds, and a wrong file can hold any number of unknown keys


def report_leftovers(reading: Reading) -> None:
    keys = reading.keys
    # After an error, a key may be unused only because the reading stopped short of it.
    read_to_the_end = not any(problem.is_error for problem in keys.problems)
    _report_seeds(keys)
    alike: dict[tuple[str, bool], list[str]] = {}
    for key, entry in keys.entries.items():
        if key in keys.used or key.startswith(INCLUDE):
            continue
        if entry.is_override and (refusal := _faulty_override(keys, key)):
            keys.problems.append(refusal)
        elif not entry.is_null and (entry.is_override or not known.matches(key, known.INERT)):
            alike.setdefault((known.form_of(key), entry.is_override), []).append(key)
    unknown = "OSMOSE has no such key, so it is ignored."
    if reading.version >= NEWEST:
        unknown = "Halieus does not know this key and ignores it; if OSMOSE 4.4 reads it, results will differ."
    for count, group in enumerate(alike.values()):
        if not known.is_osmose_key(keys.entries[group[0]].key):
            for key in group:
                remedy = _spelling(keys, key) if count < _MOST_SUGGESTIONS else "Remove it."
                keys.warn(key, unknown, remedy, "unknown keys")
        else:
            _report_known(keys, group, read_to_the_end)


def _report_seeds(keys: Keys) -> None:
    seeds = [key for key in filter(keys.has, keys.entries) if known.matches(key, known.SEEDS)]
    keys.used.update(seeds)
    if fixed := [key for key in seeds if key.endswith(".seed") or keys.switch(key)]:
        message = "Keys that fix a seed have no effect: one seed fixes every random draw of a run."
        keys.warn(fixed[0], message, "Give it with --seed.", "seeds")


def _faulty_override(keys: Keys, key: str) -> Problem | None:
    entry = keys.entries[key]
    if not known.is_osmose_key(entry.key):
        return Problem(entry.origin, "OSMOSE has no such key.", _spelling(keys, key))
    if key.endswith(".enabled") and entry.value.lower() not in ("true", "false", "null", ""):
        return Problem(entry.origin, f'"{entry.value}" is neither true nor false.', "Write true or false.")
    if not (index := re.search(r"\.([a-z]+)([0-9]+)$", key)):
        return None
    prefix, what = _DECLARED_BY.get(index[1], ("", "map"))
    if index[1] == "map" and (family := key.partition("movement.")[0]) in _MAP_OWNERS:
        prefix = f"{family}movement.{_MAP_OWNERS[family]}.map"
    elif index[1] in ("acc", "cat", "dis"):
        prefix, what = f"{key.rsplit('.', 2)[0]}.file.{index[1]}", "matrix"
    if not prefix or prefix + index[2] in keys.entries:
        return None
    existing = ", ".join(f"{index[1]}{number}" for number in keys.indices(prefix))
    remedy = f"Choose from {existing}." if existing else f"Define it first, with {prefix}{index[2]}."
    return Problem(entry.origin, f"There is no {what} with this index.", remedy)


def _spelling(keys: Keys, key: str) -> str:
    suggestion = known.suggest_osmose_key(keys.entries[key].key)
    return f"Did you mean {suggestion}?" if suggestion else "Remove it, or check its spelling."


def _report_known(keys: Keys, group: list[str], read_to_the_end: bool) -> None:
    """One warning for all the keys that differ only in their index."""
    key, entry = group[0], keys.entries[group[0]]
    others = f" The same goes for {len(group) - 1} more of this form." if len(group) > 1 else ""
    is_off = all(keys.entries[key].value.lower() == "false" for key in group) and not entry.is_override
    for pattern, remedy in known.IGNORED_BY_JAVA.items():
        if known.matches(key, pattern):
            if not (is_off and ".log." in key):
                keys.warn(key, f"Java OSMOSE ignores this key, and so does Halieus.{others}", remedy, "ignored keys")
            return
    if is_off:
        return
    if known.matches(key, known.UNWRITTEN):
        if keys.switch(key):
            keys.warn(key, "Halieus does not write this output.", "Set it to false.", "unwritten outputs")
    elif renamed := _name_after_renaming(key):
        message = f"This key belongs to another version of OSMOSE, so it is ignored.{others}"
        keys.warn(key, message, f"Write {renamed}, or correct osmose.version.", "ignored keys")
    elif read_to_the_end:
        message = f"This key has no effect in this configuration.{others}"
        remedy = "Remove it, or see whether another key switches it off or takes its place."
        keys.warn(key, message, remedy, "overrides without effect" if entry.is_override else "no effect")


def _name_after_renaming(key: str) -> str | None:
    """The name in 4.3.3 of a key that only other versions have."""
    if known.matches(key, known.CURRENT):
        return None
    names = {current_name(key, OLDEST), current_name(key, NEWEST)} - {key}
    return re.sub(r"^resource\.(.+)\.rsc[0-9]+$", r"species.\1.sp#", min(names)) if names else None
