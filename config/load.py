"""From an example's name, a file or a `Config`, with overrides, to a checked `Config`."""

import os
import warnings
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from pydantic import BaseModel

from halieus.config.draft import Draft
from halieus.config.osmose import is_osmose_key, read_osmose, suggest_osmose_key
from halieus.config.overrides import apply_override, as_text, is_native_key
from halieus.config.problems import ConfigError, ConfigWarning, Problem, did_you_mean, refusal, summarise
from halieus.config.sea import Config, Source
from halieus.config.toml_reader import read_toml
from halieus.config.validate import validate

EXAMPLES = Path(__file__).parent / "examples"
DEFAULT_EXAMPLE = "bay"

ConfigLike = str | os.PathLike[str] | Config

# The OSMOSE reader builds series for the whole run, so it has to know these before it starts.
_TIME_KEYS = {
    "time.years": "simulation.time.nyear",
    "time.steps": "simulation.time.nstep",
    "time.steps_per_year": "simulation.time.ndtperyear",
}


def example_names() -> list[str]:
    """The bundled seas."""
    return sorted(path.stem for path in EXAMPLES.glob("*.toml"))


def load_config(config: ConfigLike, overrides: Mapping[str, Any] | None = None) -> Config:
    """Read and check a configuration. Raises `ConfigError` with every error; warnings are `ConfigWarning`s."""
    loaded, problems = _load(config, dict(overrides or {}))
    if loaded is None:
        raise ConfigError(*(problem for problem in problems if problem.is_error))
    if overrides or not isinstance(config, Config):  # a bare Config has warned already, when it was loaded
        for line in summarise(problems):
            warnings.warn(line, ConfigWarning, stacklevel=2)
    return loaded


def check_config(config: ConfigLike, overrides: Mapping[str, Any] | None = None) -> list[Problem]:
    """Every error and warning of a configuration, errors first."""
    try:
        _, problems = _load(config, dict(overrides or {}))
    except ConfigError as error:
        return list(error.problems)
    return sorted(problems, key=lambda problem: not problem.is_error)


def _load(config: ConfigLike, overrides: dict[str, Any]) -> tuple[Config | None, list[Problem]]:
    if not isinstance(config, Config):
        source: Source | None = Source(_find(config), overrides)
        draft = _read(_find(config), overrides)
    elif config._source and _needs_the_file(config._source, overrides):
        _require_unchanged(config, config._source)
        return _load(config._source.path, config._source.overrides | overrides)
    else:
        source = config._source and Source(config._source.path, config._source.overrides | overrides)
        draft = Draft(None, _plain(config))
        for key, value in overrides.items():
            apply_override(draft, key, value)
    loaded = validate(draft)
    if loaded is not None and source is not None:
        loaded._source = Source(source.path.absolute(), source.overrides)
    return loaded, list(dict.fromkeys(draft.problems))


def _find(config: str | os.PathLike[str]) -> Path:
    if not isinstance(config, str | os.PathLike):
        raise refusal(f"{config!r} is not a configuration.", "Give an example's name, a path or a Config.")
    path = Path(config).expanduser()
    if config in example_names() and not path.is_file():
        return EXAMPLES / f"{config}.toml"
    if path.is_dir():
        raise refusal("This is a folder.", "Give the TOML file or the OSMOSE main file inside it.", path)
    if not path.exists():
        neighbours = [str(other) for other in path.parent.glob("*")] + example_names()
        otherwise = f"Give the path of a configuration, or an example: {', '.join(example_names())}."
        raise refusal("There is no such file or example.", did_you_mean(str(path), neighbours, otherwise), path)
    return path


def _is_toml(path: Path) -> bool:
    return path.suffix.lower() == ".toml"


def _read(path: Path, overrides: dict[str, Any]) -> Draft:
    if _is_toml(path):
        draft = read_toml(path)
        for key, value in overrides.items():
            apply_override(draft, key, value)
        return draft
    own_keys = {key: _TIME_KEYS.get(key, key) for key in overrides if _belongs_to_osmose(key)}
    own = {own_key: as_text(overrides[key]) for key, own_key in own_keys.items()}
    if "time.years" in overrides:
        own.setdefault(_TIME_KEYS["time.steps"], "null")  # it would win over the years
    draft = read_osmose(path, own)
    for key, value in overrides.items():
        if key not in own_keys:
            apply_override(draft, key, value, suggest_osmose_key)
    return draft


def _belongs_to_osmose(key: str) -> bool:
    return key in _TIME_KEYS or (is_osmose_key(key) and not is_native_key(key))


def _needs_the_file(source: Source, overrides: dict[str, Any]) -> bool:
    return not _is_toml(source.path) and any(map(_belongs_to_osmose, overrides))


def _require_unchanged(config: Config, source: Source) -> None:
    """OSMOSE's keys act on the file, so reading it again must not lose an edit made since."""
    again, _ = _load(source.path, source.overrides)
    if again is None or again.digest() != config.digest():
        raise refusal(
            "This Config no longer matches its file, so OSMOSE's keys and the length of the run cannot be set on it.",
            "Give the path instead of the Config, with all changes as overrides.",
            source.path,
        )


def _plain(value: Any) -> Any:
    """A `Config` back as the dicts and lists that it was made from."""
    if isinstance(value, BaseModel):
        fields = type(value).model_fields
        return {name: _plain(getattr(value, name)) for name in fields if name in value.model_fields_set}
    if isinstance(value, dict):
        return {key: _plain(item) for key, item in value.items()}
    if isinstance(value, tuple) and value and isinstance(value[0], BaseModel):
        return [_plain(item) for item in value]
    return value
