"""How the command reports what went wrong."""

import sys
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any, NoReturn, TextIO

import typer

FAILED, BAD_INPUT, INTERRUPTED = 1, 2, 130  # exit statuses
_MOST_ERRORS = 20


def say(text: str, kind: str, file: TextIO | None = None) -> None:
    label = typer.style(f"{kind}:", fg="red" if kind == "error" else "yellow", bold=True)
    typer.echo(f"{label} {text}", file=file or sys.stderr)


def fail(text: str, status: int = BAD_INPUT) -> NoReturn:
    say(text, "error")
    raise typer.Exit(status)


def parse_settings(settings: list[str] | None) -> dict[str, str]:
    overrides: dict[str, str] = {}
    for setting in settings or ():
        key, equals, value = (part.strip() for part in setting.partition("="))
        if not (key and equals):
            fail(f"--set {setting}: it should be KEY=VALUE, as in --set time.years=20.")
        if overrides.setdefault(key, value) != value:
            fail(f"--set {key} is given twice, as {overrides[key]} and as {value}. Keep one.")
    return overrides


@contextmanager
def reported_problems() -> Iterator[None]:
    """Bad input and failures of the disk end the command with a message, never a traceback."""
    from halieus.config import ConfigError, ConfigWarning

    def show(message: Warning | str, *_: Any, **__: Any) -> None:
        say(str(message), "warning")

    with warnings.catch_warnings():
        warnings.simplefilter("always", ConfigWarning)
        warnings.showwarning = show
        try:
            yield
        except ConfigError as error:
            for problem in error.problems[:_MOST_ERRORS]:
                say(str(problem), "error")
            if len(error.problems) > _MOST_ERRORS:
                say(f"{len(error.problems) - _MOST_ERRORS} more; `halieus check` lists them all.", "error")
            raise typer.Exit(BAD_INPUT) from None
        except OSError as error:
            fail(str(error), FAILED)
