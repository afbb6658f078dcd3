"""The lines of an OSMOSE configuration file: a key, a separator and a value."""

import csv
import re
import string
import unicodedata
from dataclasses import dataclass, replace
from pathlib import Path

from halieus.config.files.cache import cached_by_file
from halieus.config.files.numbers import has_decimal_comma, uses_decimal_commas
from halieus.config.files.text import COMMENT_MARK, read_text
from halieus.config.problems import Origin, Problem

SEPARATORS = "=;,:\t"  # in OSMOSE's order of preference

_KEY_AND_VALUE = re.compile(r"([^=;,:\t]+?)(?:\s*([=;,:])|\s*(\t)|$)(.*)")
_KEY = re.compile(r"[\w-]+(\.[\w-]+)+")
_QUOTED_START = re.compile(r'"((?:[^"]|"")*)"(.*)')
_HOLDS_TEXT = re.compile(r"file|path|name|configuration", re.IGNORECASE)
_HOLDS_WHOLE_NUMBERS = re.compile(r"steps|years|season\.map|\.season$|shift|version", re.IGNORECASE)
_PADDING = ";,\t "
_TYPOGRAPHY = str.maketrans({"“": '"', "”": '"', "\u00a0": " ", "\u200b": None})


@dataclass(frozen=True)
class Entry:
    """A value, and where it was set. The origin's key is as the user spelt it."""

    value: str
    origin: Origin
    commas_separate: bool = False  # the line is comma-separated, so no comma in it is a decimal mark
    decimal_commas: bool = False  # its file's numbers prove that they use decimal commas

    @property
    def key(self) -> str:
        return str(self.origin.key).lower()

    @property
    def is_null(self) -> bool:
        return self.value.lower() in ("", "null")

    @property
    def is_override(self) -> bool:
        return self.origin.file is None

    def items(self) -> list[str]:
        """The value as a list."""
        separator = next((mark for mark in "=;\t,:" if mark in self.value), ";")
        items = [item.strip() for item in self.value.split(separator)]
        return [item.strip(",") for item in items] if separator == "\t" else items


def override(key: str, value: str) -> Entry:
    return Entry(value.strip().rstrip(_PADDING), Origin(key=key.strip()))


@cached_by_file
def parse_file(path: Path) -> tuple[tuple[Entry, ...], tuple[Problem, ...]]:
    """The file's entries in order, and the lines that could not be read."""
    entries, problems = [], []
    text = unicodedata.normalize("NFC", read_text(path)).translate(_TYPOGRAPHY)
    for number, line in enumerate(text.split("\n"), 1):
        line = _without_first_quotes(line.strip())
        if len(line) < 2 or line[0] in string.punctuation or line.startswith("sep="):
            continue
        match = _KEY_AND_VALUE.match(line)
        if match is None or not (match[2] or match[3] or _KEY.fullmatch(match[1])):
            message = f'The line "{line[:60]}" has no separator between a key and a value.'
            problems.append(Problem(Origin(path, number), message, "Write key = value, or start a comment with #."))
            continue
        key, separator, value = match[1], match[2] or match[3] or ";", match[4]
        commas_separate = separator == "," and '"' not in value and ";" not in value
        entries.append(Entry(_tidy(key, value, separator), Origin(path, number, key), commas_separate))
    if _has_decimal_commas(entries):
        entries = [replace(entry, decimal_commas=True) for entry in entries]
    return tuple(entries), tuple(problems)


def _without_first_quotes(line: str) -> str:
    """A spreadsheet quotes a key or a whole line. Any other line that starts with a quote is a comment."""
    match = _QUOTED_START.match(line)
    if match and _KEY.fullmatch(re.split(f"[{SEPARATORS}]", match[1])[0].strip()):
        return match[1].strip().replace('""', '"') + match[2]
    return line


def _tidy(key: str, value: str, separator: str) -> str:
    """The value without quotes, a trailing comment or padding."""
    comment = r"[\s;,]#(\s.*|$)" if _HOLDS_TEXT.search(key) else f"{COMMENT_MARK}.*"
    if '"' in value:
        between_cells = next((mark for mark in ";,\t" if mark in re.sub(r'"[^"]*"', "", value)), ";")
        try:
            cells = next(csv.reader([value.strip()], delimiter=between_cells, skipinitialspace=True))
        except csv.Error:  # a cell beyond the library's limit, which no spreadsheet wrote
            cells = [value]
        value = ";".join(cells)
    value = re.sub(comment, "", value).strip().rstrip(_PADDING + separator)
    return value[1:-1] if len(value) > 1 and value[0] == value[-1] == "'" else value


def _has_decimal_commas(entries: list[Entry]) -> bool:
    """A lone 3,5 proves nothing, since it is also a list of two; 0,57 and 3,5;2,5 do."""
    numbers = []
    for entry in entries:
        if entry.commas_separate or _HOLDS_WHOLE_NUMBERS.search(entry.key):
            continue
        is_lone_fraction = has_decimal_comma(entry.value) and entry.value.lstrip("-").startswith("0,")
        numbers += [entry.value] if is_lone_fraction else entry.items()
    return uses_decimal_commas(numbers)
