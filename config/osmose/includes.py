"""Gathering the entries of a main file and of the files it includes."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path

from halieus.config import limits
from halieus.config.files.paths import find_file
from halieus.config.osmose.keys import Keys, blame, path_in
from halieus.config.osmose.known import is_osmose_key
from halieus.config.osmose.syntax import Entry, parse_file
from halieus.config.problems import ConfigError, Problem, refusal

INCLUDE = "osmose.configuration"


def gather(main: Path, overrides: Mapping[str, Entry], keys: Keys) -> bool:
    """Fill `keys` from the files, where the first definition wins. Returns whether every file could be read."""
    if not any(is_osmose_key(entry.key) for entry in parse_file(main)[0]):
        remedy = "Give the main file, with lines such as simulation.nspecies = 10, or a Halieus file ending in .toml."
        raise refusal("This is not an OSMOSE configuration: it has none of OSMOSE's keys.", remedy, main)
    gatherer = _Gatherer(keys, overrides)
    gatherer.read(main, ())
    for key, entry in overrides.items():
        if key.startswith(INCLUDE) and key not in keys.entries:
            gatherer.include(entry, (main.resolve(),))
    return gatherer.is_complete


@dataclass
class _Gatherer:
    keys: Keys
    overrides: Mapping[str, Entry]
    files_read: set[Path] = field(default_factory=set)
    is_complete: bool = True

    def read(self, path: Path, including: tuple[Path, ...]) -> None:
        entries, problems = parse_file(path)
        self.keys.problems += problems
        including = (*including, path.resolve())
        self.files_read.add(including[-1])
        for entry in entries:
            is_include = entry.key.startswith(INCLUDE)
            first = self.keys.entries.setdefault(entry.key, entry)
            if first is entry:
                if is_include:
                    self.include(self.overrides.get(entry.key, entry), including)
            elif not (is_include and self._closes_cycle(entry, including)):
                self._report_duplicate(entry, first)

    def include(self, entry: Entry, including: tuple[Path, ...]) -> None:
        if entry.is_null or self._closes_cycle(entry, including):
            return
        try:
            path = find_file(path_in(entry))
            if len(including) > limits.MAX_INCLUDE_DEPTH:
                message = f"Files include each other more than {limits.MAX_INCLUDE_DEPTH} deep, which is the limit."
                raise refusal(message, "Include them from the main file instead.")
            if path.resolve() in self.files_read:
                self.keys.warn_at(entry, f"{path.name} is already included.", "Remove this line.", "duplicates")
            else:
                self.read(path, including)
                if not path.stat().st_size:
                    self.keys.warn_at(
                        entry, f"{path.name} is empty.", "Restore it, or remove this line.", "empty files"
                    )
        except ConfigError as error:
            self.keys.problems += blame(entry, error).problems
            self.is_complete = False

    def _closes_cycle(self, entry: Entry, including: tuple[Path, ...]) -> bool:
        try:
            path = find_file(path_in(entry)).resolve()
        except ConfigError:
            return False
        if path in including:
            cycle = " includes ".join(file.name for file in (*including[including.index(path) :], path))
            self.keys.problems.append(
                Problem(entry.origin, f"The includes form a cycle: {cycle}.", "Remove this line.")
            )
        return path in including

    def _report_duplicate(self, entry: Entry, first: Entry) -> None:
        differs = entry.value != first.value
        is_error = differs and entry.key.startswith(("species.name", "species.type"))
        outcome = f'whose value "{first.value[:40]}" is the one used' if differs else "with the same value"
        message = f"This key is already set at {first.origin.file}:{first.origin.line}, {outcome}."
        topic = "conflicting duplicates" if differs else "duplicates"
        self.keys.problems.append(Problem(entry.origin, message, "Remove one of the two.", is_error, topic))
