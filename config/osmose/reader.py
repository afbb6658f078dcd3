"""Reading an OSMOSE configuration into a draft, one subject after another."""

from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path

from halieus.config.draft import Draft
from halieus.config.files.paths import find_file
from halieus.config.osmose.fisheries import read_fisheries, uses_fisheries
from halieus.config.osmose.forcing import read_forcing
from halieus.config.osmose.includes import gather
from halieus.config.osmose.keys import Keys
from halieus.config.osmose.leftovers import report_leftovers
from halieus.config.osmose.mortality import read_mortality, read_species_fishing
from halieus.config.osmose.movement import read_movement
from halieus.config.osmose.output import read_output
from halieus.config.osmose.predation import read_predation
from halieus.config.osmose.reading import Reading, Table
from halieus.config.osmose.space import read_grid
from halieus.config.osmose.species import list_species, read_species
from halieus.config.osmose.start import read_start
from halieus.config.osmose.syntax import override
from halieus.config.osmose.timing import read_time
from halieus.config.osmose.unbuilt import refuse_unbuilt
from halieus.config.osmose.versions import own_name, read_version, upgrade
from halieus.config.problems import Problem

# Warnings of these topics say nothing about the results, so they come last, in this order.
_INFORMATIVE = (
    "unknown keys",
    "ignored keys",
    "unwritten outputs",
    "unread forcing",
    "seeds",
    "no effect",
    "duplicates",
)


def read_osmose(path: Path, overrides: Mapping[str, str]) -> Draft:
    """The configuration in the shape of `Config`, with every problem found on the way.

    Raises ConfigError only if the main file cannot be read as a configuration at all.
    """
    main = find_file(path)
    draft = Draft(main)
    keys = Keys(main, draft.problems)
    overriding = {entry.key: entry for entry in (override(key, value) for key, value in overrides.items())}
    has_every_file = gather(main, overriding, keys)
    version = read_version(keys, overriding)
    upgrade(keys, overriding, version)
    reading = Reading(keys, version, Table(keys, draft))
    before_subjects = len(draft.problems)
    _read_subjects(reading)
    if not has_every_file:
        # What seems to be missing is probably in the file that could not be read.
        draft.problems[before_subjects:] = filter(_is_about_one_line, draft.problems[before_subjects:])
        if not reading.focal:
            draft.failed.add(("species",))
    report_leftovers(reading)
    problems = (_in_own_words(reading, problem) for problem in dict.fromkeys(draft.problems))
    draft.problems[:] = sorted(problems, key=_urgency)
    return draft


def _read_subjects(reading: Reading) -> None:
    refuse_unbuilt(reading)
    read_time(reading)
    read_grid(reading)
    list_species(reading)
    read_species(reading)
    read_forcing(reading)
    read_predation(reading)
    read_mortality(reading)
    if reading.keys.switch("simulation.fishing.mortality.enabled", default=True):
        (read_fisheries if uses_fisheries(reading) else read_species_fishing)(reading)
    read_movement(reading)
    read_start(reading)
    read_output(reading)
    reading.root.draft.put(("schools", "osmose_placement"), True)


def _is_about_absent_key(problem: Problem) -> bool:
    return problem.origin.file is not None and problem.origin.line is None


def _in_own_words(reading: Reading, problem: Problem) -> Problem:
    """Name a missing key as the configuration's version does."""
    if not (_is_about_absent_key(problem) and problem.origin.key):
        return problem
    key = own_name(problem.origin.key, reading.version, len(reading.focal))
    return replace(problem, origin=replace(problem.origin, key=key))


def _is_about_one_line(problem: Problem) -> bool:
    counts_others = str(problem.origin.key).lower().startswith(("simulation.n", "movement.distribution.method"))
    return not (_is_about_absent_key(problem) or counts_others)


def _urgency(problem: Problem) -> int:
    if problem.is_error:
        return -2
    return _INFORMATIVE.index(problem.topic) if problem.topic in _INFORMATIVE else -1
