"""What the readers of each subject share: the keys, what is known so far, and the tables that they fill."""

import unicodedata
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import NDArray

from halieus.config.draft import Draft, Location
from halieus.config.maps import Map
from halieus.config.osmose.keys import Keys
from halieus.config.osmose.versions import NEWEST, Version
from halieus.config.problems import ConfigError
from halieus.config.series import Time


@dataclass(frozen=True)
class Table:
    """One table of the draft. A fault in one value is noted, and the reading goes on."""

    keys: Keys
    draft: Draft
    location: Location = ()

    def put(self, name: str, value: Any, key: str) -> None:
        self.draft.put((*self.location, name), value, self.keys.origin(key))

    def require(self, name: str, key: str, read: Callable[[str], Any] | None = None) -> None:
        """Set a value from a key, which by default holds a number."""
        with self.attempt(name):
            self.put(name, (read or self.keys.number)(key), key)

    def allow(self, name: str, key: str, read: Callable[[str], Any] | None = None, default: Any = None) -> None:
        """As `require`, but the key may be unset."""
        if self.keys.has(key):
            self.require(name, key, read)
        elif default is not None:
            self.put(name, default, key)

    @contextmanager
    def attempt(self, name: str) -> Iterator[None]:
        """If the block fails, report why and mark the value as failed."""
        try:
            yield
        except ConfigError as error:
            self.draft.problems += error.problems
            self.draft.failed.add((*self.location, name))

    def table(self, name: str, key: str | None = None) -> "Table":
        """The table of this name within it. With a key, it is made now and blamed on that key."""
        if key:
            self.put(name, {}, key)
        return Table(self.keys, self.draft, (*self.location, name))

    def append(self, name: str, key: str) -> "Table":
        """A new table at the end of a list."""
        values: Any = self.draft.values
        for part in self.location:
            values = values[part] if isinstance(part, int) else values.setdefault(part, {})
        rows = values.setdefault(name, [])
        rows.append({})
        location = (*self.location, name, len(rows) - 1)
        self.draft.origins[location] = self.keys.origin(key)
        self.draft.origins.setdefault(location[:-1], self.keys.origin(key))
        return Table(self.keys, self.draft, location)


@dataclass(frozen=True)
class Member:
    """A species, resource or fishery, with the # of its keys."""

    index: int
    name: str
    table: Table


@dataclass
class Reading:
    keys: Keys
    version: Version
    root: Table
    time: Time = field(default_factory=Time.model_construct)
    knows_time: bool = False  # if not, `time` only stands in, and no length is judged by it
    is_sea: NDArray[np.bool_] | None = None  # (y, x)
    focal: list[Member] = field(default_factory=list)
    background: list[Member] = field(default_factory=list)
    resources: list[Member] = field(default_factory=list)
    maps: dict[tuple[Any, ...], Map] = field(default_factory=dict)

    @property
    def predators(self) -> list[Member]:
        return self.focal + self.background

    @property
    def years(self) -> int:
        """Years that the run begins."""
        return -(-self.time.total_steps // self.time.steps_per_year)

    def name_in(self, key: str) -> str:
        """A name as OSMOSE uses it in outputs."""
        name = self.keys.text(key)
        if self.version < NEWEST:
            name = without_joiners(name)
        if not name:
            raise self.keys.error(key, "The name is empty once _ and - are taken out.", "Give it letters.")
        return name

    def enrol(self, section: str, name_key: str, index: int, members: list[Member], clean: bool = True) -> None:
        """Add a named table to a section of the draft, and to `members`."""
        with self.root.attempt(section):
            name = self.name_in(name_key) if clean else self.keys.text(name_key)
            if any(member.name == name for member in members):
                raise self.keys.error(name_key, f"The name {name} is used twice.", "Give each its own name.")
            members.append(Member(index, name, self.root.table(section).table(name, name_key)))

    def check_count(self, key: str, found: int, what: str) -> None:
        with self.root.attempt(key):
            if (stated := self.keys.integer(key)) != found:
                message = f"It is {stated}, and the configuration has {found} {what}."
                raise self.keys.error(key, message, f"Set it to {found}, or add or remove {what}.")


def without_joiners(name: str) -> str:
    return name.replace("_", "").replace("-", "")


def same_name(first: str, second: str) -> bool:
    first, second = (unicodedata.normalize("NFC", without_joiners(name)).casefold() for name in (first, second))
    return first == second
