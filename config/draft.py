"""A configuration as a reader hands it over: plain values in the shape of `Config`, and where each came from."""

from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from halieus.config.problems import Origin, Problem

Location = tuple[str | int, ...]  # such as ("species", "cod", "habitats", 0, "map")


def dotted(location: Location) -> str:
    return ".".join(map(str, location))


@dataclass
class Draft:
    file: Path | None
    values: dict[str, Any] = field(default_factory=dict)
    origins: dict[Location, Origin] = field(default_factory=dict)
    problems: list[Problem] = field(default_factory=list)
    # Values that the reader could not supply and has already reported, so that no check blames them again.
    failed: set[Location] = field(default_factory=set)

    def put(self, location: Location, value: Any, origin: Origin | None = None) -> None:
        """Set a value, making the tables on the way to it."""
        table: Any = self.values
        for part in location[:-1]:
            table = table[part] if isinstance(part, int) else table.setdefault(part, {})
        table[location[-1]] = value
        if origin is not None:
            self.origins[location] = origin

    def origin_of(self, location: Location) -> Origin:
        """Where the value was set: by an override within it, in a file, or else in the nearest table around it."""
        within = [origin for place, origin in self.origins.items() if place[: len(location)] == location]
        if within and (overrides := [origin.key for origin in within if origin.key and not origin.file]):
            return Origin(key=", ".join(dict.fromkeys(overrides)))
        if within and within[0].key and location not in self.origins:
            return within[0]
        for length in range(len(location), 0, -1):
            if origin := self.origins.get(location[:length]):
                return origin if origin.key else Origin(origin.file, origin.line, dotted(location))
        return Origin(self.file, None, dotted(location))

    def is_overridden(self, location: Location) -> bool:
        return location in self.origins and self.origins[location].file is None

    def has_failed(self, location: Location) -> bool:
        """Whether this value, a part of it or a table around it is already reported."""
        return any(location[: len(other)] == other[: len(location)] for other in self.failed)
