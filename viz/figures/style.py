"""The colours and axes that all figures share."""

from collections.abc import Iterable
from itertools import cycle

from matplotlib.axes import Axes
from matplotlib.axis import Axis
from matplotlib.ticker import FuncFormatter, LogLocator, NullFormatter

INK = "#22313f"
MUTED = "#66737f"
GRID = "#e6eaee"

# Safe for colour-blind eyes: Okabe and Ito's set without its yellow, then most of Paul Tol's muted set.
_COLOURS = (
    *("#56b4e9", "#0072b2", "#e69f00", "#009e73", "#d55e00", "#cc79a7", "#000000"),
    *("#332288", "#999933", "#882255", "#44aa99", "#aa4499", "#117733", "#cc6677"),
)
_DASHES = ("solid", "dashed", "dotted", "dashdot")
_COLOURS_IN_A_SET = 7
_PREFIXES = ((1e12, "T"), (1e9, "G"), (1e6, "M"), (1e3, "k"))


def species_colours(names: Iterable[str]) -> dict[str, str]:
    """One colour for each species, by its place in the configuration."""
    return dict(zip(names, cycle(_COLOURS)))


def species_dashes(names: Iterable[str]) -> dict[str, str]:
    """Nobody can tell many colours apart, so each further set of them has its own dashes."""
    return {name: _DASHES[place // _COLOURS_IN_A_SET % len(_DASHES)] for place, name in enumerate(names)}


def short_number(value: float) -> str:
    """Such as 0.01, 30 or 200k."""
    size, prefix = next((pair for pair in _PREFIXES if value >= pair[0]), (1, ""))
    return f"{value / size:g}{prefix}"


def label_log_axis(axis: Axis, multiples: tuple[float, ...] = (1,)) -> None:
    """Plain numbers at these multiples of each power of ten. Powers would need mathtext, which is not thread-safe."""
    axis.set_major_locator(LogLocator(subs=multiples, numticks=12))
    axis.set_major_formatter(FuncFormatter(lambda value, _: short_number(value)))
    axis.set_minor_formatter(NullFormatter())


def style_chart(axes: Axes, across: str, up: str) -> None:
    """Label both axes, and keep the frame and the grid in the background."""
    axes.set_xlabel(across, color=INK, fontsize=9.5)
    axes.set_ylabel(up, color=INK, fontsize=9.5)
    axes.spines[["top", "right"]].set_visible(False)
    axes.spines[["bottom", "left"]].set_color(MUTED)
    axes.tick_params(colors=MUTED, labelsize=9)
    axes.tick_params(which="minor", length=0)
    axes.grid(color=GRID)
    axes.set_axisbelow(True)
