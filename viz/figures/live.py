"""A figure that lives from frame to frame, so that only what moves is drawn again."""

import io
from abc import ABC, abstractmethod
from typing import Any

from matplotlib.artist import Artist
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from PIL import Image

from halieus.model import Ecosystem

PIXELS_PER_INCH = 100


class LiveFigure(ABC):
    """`figure` is an ordinary matplotlib figure: `update` it, then save it, or take its `png`."""

    def __init__(self) -> None:
        self.figure = Figure(dpi=PIXELS_PER_INCH, layout="constrained")
        self.axes = self.figure.add_subplot()
        self.moving: list[Artist] = []  # drawn for every frame, in this order; the rest is the backdrop
        self._canvas = FigureCanvasAgg(self.figure)
        self._backdrop: Any = None
        self._size: tuple[int, int, float] | None = None

    @abstractmethod
    def update(self, sea: Ecosystem, species: str | None = None) -> None:
        """Show the sea as it is now, with one species picked out or with none."""

    def backdrop_changed(self) -> None:
        """Call this after changing anything that is not in `moving`."""
        self._backdrop = None

    def png(self, width: int, height: int, density: float = 1.0) -> bytes:
        """A picture for a box of this many CSS pixels, with `density` dots to each."""
        if self._backdrop is None or self._size != (width, height, density):
            self._draw_backdrop(width, height, density)
        self._canvas.restore_region(self._backdrop)
        for artist in self.moving:
            self.figure.draw_artist(artist)
        picture = Image.frombuffer("RGBA", self._canvas.get_width_height(), self._canvas.buffer_rgba())
        file = io.BytesIO()
        picture.convert("RGB").save(file, "png", compress_level=1)
        return file.getvalue()

    def _draw_backdrop(self, width: int, height: int, density: float) -> None:
        self._size = width, height, density
        self.figure.set_dpi(PIXELS_PER_INCH * density)
        self.figure.set_size_inches(width / PIXELS_PER_INCH, height / PIXELS_PER_INCH)
        for artist in self.moving:
            artist.set_visible(False)
        self._canvas.draw()
        self._backdrop = self._canvas.copy_from_bbox(self.figure.bbox)
        for artist in self.moving:
            artist.set_visible(True)
