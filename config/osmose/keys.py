"""The keys of a configuration, read as numbers, switches and files.

A getter raises ConfigError when its key is not set or its value cannot be read, and notes that the key had an effect.
"""

import os
import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import TypeVar

from halieus.config.files.numbers import has_decimal_comma, parse_number
from halieus.config.files.paths import join
from halieus.config.osmose.syntax import Entry
from halieus.config.problems import ConfigError, Origin, Problem, did_you_mean

Value = TypeVar("Value")


def path_in(entry: Entry) -> Path:
    """A path starts from the folder of the file that holds it, or for an override from the working directory."""
    return join(entry.origin.file.parent if entry.origin.file else Path(), entry.value)


def blame(entry: Entry, error: ConfigError) -> ConfigError:
    """A data file's faults, reported at the key that names it."""
    nearby = _moved_with_its_folder(entry)
    return ConfigError(
        *(
            Problem(entry.origin, f"{fault.origin}: {fault.message}".removeprefix(": "), nearby or fault.remedy)
            for fault in error.problems
        )
    )


def _moved_with_its_folder(entry: Entry) -> str | None:
    """A remedy for a path on its author's computer whose last parts are found beside the configuration."""
    if entry.origin.file is None or os.path.exists(path_in(entry)):  # noqa: PTH110 (Path.exists can raise)
        return None
    parts = re.split(r"[\\/]", entry.value)
    is_absolute = parts[0] == "" or parts[0].endswith(":")
    for start in range(1, len(parts)) if is_absolute else ():
        if os.path.isfile(entry.origin.file.parent / (tail := "/".join(parts[start:]))):  # noqa: PTH113
            return f"Did you mean {tail}, which is beside the configuration?"
    return None


@dataclass
class Keys:
    """Entries by their lower-case name in OSMOSE 4.3.3."""

    main: Path
    problems: list[Problem]
    entries: dict[str, Entry] = field(default_factory=dict)
    used: set[str] = field(default_factory=set)

    def has(self, key: str) -> bool:
        return key in self.entries and not self.entries[key].is_null

    def first_set(self, *keys: str) -> str:
        """The first of these keys that is set, or else the first."""
        return next(filter(self.has, keys), keys[0])

    def only_one(self, what: str, *keys: str) -> str:
        """The one key of several that is set."""
        given = [key for key in keys if self.has(key)]
        if not given:
            raise self.error(keys[0], f"No key gives {what}.", f"Set this key, or one of {', '.join(keys[1:])}.")
        if len(given) > 1:
            message = f"Only one key may give {what}, and {self.origin(given[0])} gives it too."
            raise self.error(given[1], message, "Remove one of the two, or set it to null.")
        return given[0]

    def indices(self, prefix: str) -> list[int]:
        """Each # for which the key `prefix`# is set, ascending."""
        endings = (key[len(prefix) :] for key in self.entries if key.startswith(prefix) and self.has(key))
        return sorted(int(ending) for ending in endings if re.fullmatch(r"0|[1-9][0-9]{0,8}", ending))

    def origin(self, key: str) -> Origin:
        return self.entries[key].origin if key in self.entries else Origin(self.main, None, key)

    def error(self, key: str, message: str, remedy: str) -> ConfigError:
        return ConfigError(Problem(self.origin(key), message, remedy))

    def warn(self, key: str, message: str, remedy: str, topic: str) -> None:
        self.used.add(key)
        self.problems.append(Problem(self.origin(key), message, remedy, False, topic))

    def warn_at(self, entry: Entry, message: str, remedy: str, topic: str) -> None:
        self.problems.append(Problem(entry.origin, message, remedy, False, topic))

    def refuse(self, key: str, feature: str, remedy: str) -> ConfigError:
        self.used.add(key)
        return self.error(key, f"Halieus does not have {feature}.", remedy)

    def entry(self, key: str) -> Entry:
        if key not in self.entries:
            raise self.error(key, "This key is required.", "Add it to the configuration.")
        if self.entries[key].is_null:
            raise self.error(key, "This key is required, and it has no value.", "Give it one.")
        self.used.add(key)
        return self.entries[key]

    def text(self, key: str) -> str:
        return self.entry(key).value

    def choice(self, key: str, choices: Mapping[str, Value]) -> Value:
        """What the value, in any letter case, stands for."""
        text = self.text(key)
        if text.lower() not in choices:
            message = f'"{text}" is not one of {", ".join(choices)}.'
            raise self.error(key, message, did_you_mean(text, choices, "Choose one of those."))
        return choices[text.lower()]

    def switch(self, key: str, default: bool = False) -> bool:
        """Never raises: a value other than true or false is reported, and is false as in Java."""
        if not self.has(key):
            return default
        entry = self.entry(key)
        if entry.value.lower() not in ("true", "false"):
            message = f'"{entry.value}" is neither true nor false'
            message += "." if entry.is_override else ", so it counts as false, as in Java OSMOSE."
            self.problems.append(Problem(entry.origin, message, "Write true or false.", entry.is_override, "switches"))
            self.entries[key] = replace(entry, value="false")  # so that it is reported once
        return entry.value.lower() == "true"

    def number(self, key: str) -> float:
        entry = self.entry(key)
        if not (has_decimal_comma(entry.value) and not entry.commas_separate) and len(entry.items()) > 1:
            remedy = "Give one number, with a point rather than a decimal comma and no thousands separators."
            raise self.error(key, f'There should be one number, and "{entry.value[:40]}" is a list.', remedy)
        return self._parse(key, entry.value)

    def number_or(self, key: str, default: float) -> float:
        return self.number(key) if self.has(key) else default

    def numbers(self, key: str) -> list[float]:
        entry = self.entry(key)
        is_one = entry.decimal_commas and not entry.commas_separate and has_decimal_comma(entry.value)
        return [self._parse(key, item) for item in ([entry.value] if is_one else entry.items())]

    def integer(self, key: str) -> int:
        return self._whole(key, self.number(key))

    def integers(self, key: str) -> list[int]:
        return [self._whole(key, self._parse(key, item)) for item in self.entry(key).items()]

    def path(self, key: str) -> Path:
        return path_in(self.entry(key))

    def load(self, key: str, read: Callable[[Path], Value]) -> Value:
        """The contents of the file that the key names."""
        entry = self.entry(key)
        try:
            return read(path_in(entry))
        except ConfigError as error:
            raise blame(entry, error) from None

    def _parse(self, key: str, text: str) -> float:
        try:
            return parse_number(text, self.entries[key].decimal_commas)
        except ValueError as error:
            raise self.error(key, *error.args) from None

    def _whole(self, key: str, number: float) -> int:
        if not number.is_integer():
            raise self.error(key, f"{number:g} is not a whole number.", "Give a whole number.")
        return int(number)
