"""The sea of one browser tab, and the frames that show it."""

import base64
import logging
import math
import threading
import warnings
from collections.abc import Callable
from typing import Annotated, Any, Literal

from pydantic import AfterValidator, BaseModel

from halieus.config import Config, ConfigError, ConfigWarning, load_config
from halieus.config.load import ConfigLike
from halieus.model import Ecosystem
from halieus.viz.figures import BiomassHistory, BiomassMap, LiveFigure, SizeSpectrum
from halieus.viz.figures.style import species_colours
from halieus.viz.readings import date

SEED = 1
MOST_DOTS = 2_500_000  # in a frame; more would slow the play on a dense screen

# By the name of their canvas in page.vue.
FIGURES: dict[str, Callable[[Ecosystem], LiveFigure]] = {
    "map": BiomassMap,
    "history": BiomassHistory,
    "spectrum": SizeSpectrum,
}

_loading = threading.Lock()  # neither NetCDF nor catching warnings is thread-safe

Pixels = Annotated[int, AfterValidator(lambda pixels: min(max(pixels, 200), 4000))]


class Request(BaseModel):
    """What the page asks for. It cannot name a file."""

    action: Literal["show", "step", "reset"] = "show"
    species: str | None = None
    boxes: dict[str, tuple[Pixels, Pixels]] = {}  # the width and height of each figure that it wants
    density: float = 1.0  # dots to a pixel


class Viewer:
    """Answers each request with a frame. It has no loop of its own, so a closed tab costs no more time."""

    sea: Ecosystem

    def __init__(self, source: ConfigLike, overrides: dict[str, Any] | None = None) -> None:
        self._source, self._overrides = source, overrides
        self._warnings: list[str] = []
        self._figures: dict[str, LiveFigure] = {}

    def answer(self, request: dict[str, Any]) -> dict[str, Any]:
        """A frame, or else {"errors": [lines]}."""
        try:
            return self._frame(Request.model_validate(request))
        except ConfigError as error:
            return {"errors": [str(problem) for problem in error.problems]}
        except Exception as error:  # the page would otherwise wait for ever
            logging.getLogger(__name__).exception("The dashboard could not make a frame")
            return {"errors": [f"{type(error).__name__}: {error}", "The server's terminal has the details."]}

    def _frame(self, request: Request) -> dict[str, Any]:
        if not self._figures:
            self._start(self._load())
        elif request.action == "reset":
            self._start(self.sea.config)
        if request.action == "step" and self.sea.running:
            self.sea.step()
        config, clock = self.sea.config, self.sea.clock
        return {
            "name": config.name,
            "description": config.description,
            "warnings": self._warnings,
            "species": list(species_colours(config.species).items()),
            "date": date(clock),
            "progress": (clock.step - clock.start) / max(1, clock.end - clock.start),
            "ended": not self.sea.running,
            "pictures": self._pictures(request),
        }

    def _load(self) -> Config:
        with _loading, warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always", ConfigWarning)
            config = load_config(self._source, self._overrides)
        self._warnings = [str(warning.message) for warning in caught if warning.category is ConfigWarning]
        trial = Ecosystem(config, SEED)
        if trial.running:
            trial.step()  # any compiling happens now, while the page says so, rather than after Play
        return config

    def _start(self, config: Config) -> None:
        self.sea = Ecosystem(config, SEED)
        self._figures = {name: make(self.sea) for name, make in FIGURES.items()}

    def _pictures(self, request: Request) -> dict[str, str]:
        """PNG files in base 64."""
        pixels = sum(width * height for width, height in request.boxes.values())
        density = min(max(request.density, 1), math.sqrt(MOST_DOTS / max(pixels, 1)))
        pictures = {}
        for name, (width, height) in request.boxes.items():
            self._figures[name].update(self.sea, request.species)
            pictures[name] = base64.b64encode(self._figures[name].png(width, height, density)).decode()
        return pictures
