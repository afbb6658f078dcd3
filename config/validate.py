"""From a draft to a `Config`, reporting every problem at once."""

import re
from contextlib import suppress
from typing import Any

from pydantic import ValidationError
from pydantic_core import ErrorDetails

from halieus.config.checks import findings
from halieus.config.draft import Draft, Location, dotted
from halieus.config.maps import Map
from halieus.config.problems import ConfigError, Origin, Problem, did_you_mean
from halieus.config.schema import is_section, type_at
from halieus.config.sea import Config
from halieus.config.series import Series

_MOST_REPAIRS = 8


def validate(draft: Draft) -> Config | None:
    """The configuration, or None if it has errors. Errors and warnings are added to `draft.problems`."""
    config = _build(draft)
    if config is not None:
        for finding in findings(config):
            is_echo = any(map(draft.has_failed, (finding.location, *finding.depends_on)))
            if not is_echo and (draft.is_overridden(finding.location) or not finding.only_if_overridden):
                origin = draft.origin_of(finding.location)
                draft.problems.append(Problem(origin, finding.message, finding.remedy, finding.is_error, finding.topic))
    return None if any(problem.is_error for problem in draft.problems) else config


def _build(draft: Draft) -> Config | None:
    """Report each bad value, then set it aside and try again, so that the checks on the rest can still run."""
    for attempt in range(_MOST_REPAIRS):
        try:
            return Config.model_validate(draft.values)
        except ValidationError as invalid:
            errors = [(_blamed(error), error) for error in invalid.errors()]
        for location, error in errors:
            if attempt == 0 and not draft.has_failed(location):
                draft.problems.extend(_describe(draft, location, error))
            draft.failed.add(location)
        for location, error in reversed(errors):
            _set_aside(draft.values, location, is_missing=error["type"] == "missing")
    return None


def _blamed(error: ErrorDetails) -> Location:
    """The error's place, cut where the user's value ends and its inner parts begin."""
    location = error["loc"]
    for length in range(1, len(location)):
        kind = type_at(location[:length])
        inside_series = kind is Series and error["type"] != "extra_forbidden"
        inside_list = isinstance(location[length], int) and not is_section(type_at(location[: length + 1]))
        if inside_series or inside_list or location[length] == "[key]":
            return location[:length]
    return location


def _describe(draft: Draft, location: Location, error: ErrorDetails) -> list[Problem]:
    origin = draft.origin_of(location)
    cause = error.get("ctx", {}).get("error")
    if isinstance(cause, ConfigError):  # from a data file that the value names
        return [Problem(origin, f"{inner.origin}: {inner.message}", inner.remedy) for inner in cause.problems]
    if error["type"] == "extra_forbidden":
        keys = type_at(location[:-1]).model_fields
        return [Problem(origin, "There is no such key.", did_you_mean(str(location[-1]), keys, "Remove it."))]
    if error["type"] == "missing" and isinstance(error["loc"][-1], str):
        origin = Origin(origin.file, origin.line, origin.key or dotted(location))
        return [Problem(origin, f"The key {error['loc'][-1]} is required.", _meaning(location, "Add it."))]
    message = str(cause) if cause else error["msg"]
    message = message.replace("Input should", "The value should").replace("valid tuple", "list").rstrip(".")
    if error["type"] in ("model_type", "dict_type"):
        message = "The value should be a table"
    if isinstance(error["input"], str | int | float) and "\n" not in str(error["input"]) and not cause:
        message += f", but it is {error['input']!r}"
        if re.fullmatch(r"-?\d+,\d+", str(error["input"])):
            return [Problem(origin, f"{message}.", "Write a decimal point, not a comma.")]
    return [Problem(origin, message + ("" if message.endswith("?") else "."), _meaning(location, "Correct it."))]


def _meaning(location: Location, remedy: str) -> str:
    field = getattr(type_at(location[:-1]), "model_fields", {}).get(location[-1]) if location else None
    if not field or not field.description:
        return remedy
    return f"{remedy.rstrip('.')} ({location[-1]}: {field.description.rstrip('.')})."


def _set_aside(values: dict[str, Any], location: Location, is_missing: bool) -> None:
    """Drop a bad value so that its default holds, or put in a stand-in for one that is required."""
    with suppress(LookupError, TypeError):  # it may have gone with the table around it
        table: Any = values
        for part in location[:-1]:
            table = table[part]
        if is_missing and type_at(location) in (float, Series, Map) and location[0] != "grid":
            table[location[-1]] = 1.0
        elif is_missing and len(location) > 1:
            _set_aside(values, location[:-1], is_missing=False)
        elif isinstance(table, list):
            table[int(location[-1])] = {}  # the others keep their positions
        else:
            del table[location[-1]]
