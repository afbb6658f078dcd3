"""What is wrong with a configuration, where, and how to mend it."""

import difflib
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path


@dataclass(frozen=True)
class Origin:
    """Where a value was set. An override has a key and no file."""

    file: Path | None = None
    line: int | None = None
    key: str | None = None

    def __str__(self) -> str:
        place = f"{self.file}:{self.line}" if self.file and self.line else str(self.file or "")
        return ": ".join(part for part in (place, self.key) if part)


@dataclass(frozen=True)
class Problem:
    """One fault. An error stops a run; a warning does not."""

    origin: Origin
    message: str
    remedy: str
    is_error: bool = True
    # Warnings that share a topic are folded into one line before a run; `halieus check` lists each.
    topic: str = ""

    def __str__(self) -> str:
        text = f"{self.message} {self.remedy}".strip()
        return f"{self.origin}: {text}" if str(self.origin) else text


class ConfigError(ValueError):
    """Input that cannot be used. `problems` lists every fault found."""

    def __init__(self, *problems: Problem) -> None:
        super().__init__(*problems)
        self.problems = problems

    def __str__(self) -> str:
        return "\n".join(map(str, self.problems))


class ConfigWarning(UserWarning):
    """Input that runs, but perhaps not as its author meant."""


def refusal(message: str, remedy: str, file: Path | None = None, line: int | None = None) -> ConfigError:
    """The error for a single fault, usually in a data file."""
    return ConfigError(Problem(Origin(file, line), message, remedy))


def closest(word: str, choices: Iterable[str]) -> str | None:
    """The choice that `word` is most likely a slip for, if any is close."""
    by_lower_case = {choice.lower(): choice for choice in choices}
    matches = difflib.get_close_matches(word.lower(), by_lower_case, n=1, cutoff=0.7)
    return by_lower_case[matches[0]] if matches else None


def did_you_mean(word: str, choices: Iterable[str], otherwise: str) -> str:
    """A remedy that names the closest choice, or else `otherwise`."""
    match = closest(word, choices)
    return f"Did you mean {match}?" if match else otherwise


def summarise(warnings: Iterable[Problem], most: int = 5) -> list[str]:
    """At most `most` lines: the first warning of each topic, and a count of the rest."""
    topics: dict[str, list[Problem]] = {}
    for warning in warnings:
        topics.setdefault(warning.topic or str(warning), []).append(warning)
    lines = [
        f"{first} (and {len(others)} more like it)" if others else str(first) for first, *others in topics.values()
    ]
    if len(lines) > most:
        lines[most - 1 :] = [f"{len(lines) - most + 1} more kinds of warning; `halieus check` lists them all."]
    return lines
