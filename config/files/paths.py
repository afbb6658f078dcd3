"""Finding files by paths written on other systems."""

import os
import re
import unicodedata
from pathlib import Path

from halieus.config.problems import ConfigError, did_you_mean, refusal

_DRIVE = re.compile(r"[A-Za-z]:[\\/]")


def join(folder: Path, written: str) -> Path:
    """A path as written in a file of `folder`."""
    if _DRIVE.match(written):
        return Path(written)
    return folder / (os.path.expanduser(written) if written.startswith("~/") else written)  # noqa: PTH111


def on_disk(path: Path) -> Path | None:
    """The path as the disk spells it, allowing for backslashes, letter case and the two encodings of an accent."""
    if os.path.exists(path):  # noqa: PTH110 (Path.exists raises on a name that is too long)
        return path
    path = _with_slashes(path)
    found = Path(path.anchor)
    for part in path.parts[bool(path.anchor) :]:
        if not os.path.exists(found / part):  # noqa: PTH110
            alike = [name for name in names_in(found) if _folded(name) == _folded(part)]
            if len(alike) > 1:
                message = f"It could mean {' or '.join(alike)}."
                raise refusal(message, "Spell it with the letter case that it has on the disk.", path)
            if not alike:
                return None
            part = alike[0]
        found /= part
    return found


def find_file(path: Path) -> Path:
    """As `on_disk`, but anything other than a plain file is refused."""
    found = on_disk(path)
    if found is None:
        raise missing_file(path)
    if not found.is_file():
        kind = "a folder" if found.is_dir() else "a device or a pipe"
        raise refusal(f"This is {kind}, not a file.", "Give the path of a file.", path)
    return found


def matching_files(path: Path) -> list[Path]:
    """The file itself, or else those whose whole names match the last part as a regular expression, in order."""
    if on_disk(path):
        return [find_file(path)]
    for reading in (path, _with_slashes(path)):  # a backslash may be an escape or a separator
        folder = on_disk(reading.parent)
        try:
            pattern = re.compile(reading.name)
        except re.error:
            continue
        if folder and (files := [folder / name for name in names_in(folder) if pattern.fullmatch(name)]):
            return files
    raise missing_file(path)


def missing_file(path: Path) -> ConfigError:
    plain = _with_slashes(path)
    if folder := on_disk(plain.parent):
        remedy = did_you_mean(plain.name, names_in(folder), "Correct the path, or put the file there.")
        return refusal("There is no such file.", remedy, path)
    remedy = "Correct the path; a relative one starts from the folder of the file that names it."
    return refusal("There is no such file, and no such folder.", remedy, path)


def names_in(folder: Path) -> list[str]:
    try:
        return sorted(entry.name for entry in folder.iterdir())
    except (OSError, ValueError):
        return []


def _with_slashes(path: Path) -> Path:
    return Path(str(path).replace("\\", "/"))


def _folded(name: str) -> str:
    return unicodedata.normalize("NFC", name).casefold()
