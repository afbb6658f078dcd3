import io
import subprocess
import sys

import numpy as np
import pytest
from matplotlib.colors import to_rgb
from PIL import Image
from seas import POND, pond

from halieus.config import Config
from halieus.model import Ecosystem
from halieus.viz.figures import BiomassHistory, BiomassMap, SizeSpectrum
from halieus.viz.figures.coast import LAND
from halieus.viz.figures.style import species_colours

FIGURES = [BiomassMap, BiomassHistory, SizeSpectrum]
EMPTY = {"initial_biomass": 0, "seeding_biomass": 100}
SEAS = {
    "empty at the start": {"species": {"sprat": EMPTY, "cod": EMPTY}},
    "one cell": {"grid": {"mask": [[1]]}},
    "one row on the globe": {"grid": {"mask": [[1, 1, 0]], "south": 50, "north": 51}},
    "no land": {"grid": {"mask": "~~\n~~"}},
}


def pixels(figure):
    return np.asarray(Image.open(io.BytesIO(figure.png(500, 400))))


def scales(figure):
    return [(axes.get_xlim(), axes.get_ylim(), axes.get_position().bounds) for axes in figure.figure.axes]


@pytest.mark.parametrize("make", FIGURES)
def test_the_picture_moves_while_the_axes_hold_still_and_no_trace_is_left(make):
    sea = Ecosystem(pond(), seed=1)
    figure = make(sea)
    first, first_scales = pixels(figure), scales(figure)
    for _ in range(6):
        sea.step()
        figure.update(sea)
        assert (pixels(figure) != first).any()
    assert scales(figure) == first_scales
    figure.update(Ecosystem(pond(), seed=1))
    np.testing.assert_array_equal(pixels(figure), first)


@pytest.mark.filterwarnings("error::UserWarning:halieus.viz")
@pytest.mark.parametrize("changes", SEAS.values(), ids=SEAS)
def test_unusual_seas_are_drawn(changes):
    sea = Ecosystem(pond(**changes), seed=1)
    figures = [make(sea) for make in FIGURES]
    before = [pixels(figure) for figure in figures]
    for _ in range(12):
        sea.step()
    for figure, earlier in zip(figures, before, strict=True):
        figure.update(sea, "sprat")
        assert (pixels(figure) != earlier).any()


@pytest.mark.parametrize("place", [{}, {"south": -35, "north": -33, "west": 15, "east": 17}])
def test_north_is_up_and_east_is_right(place):
    sea = Ecosystem(pond(grid={"mask": "~~##\n~~##\n~~~~\n~~~~", **place}), seed=1)
    figure = BiomassMap(sea)
    rows, columns = np.nonzero((pixels(figure) == np.round(255 * np.array(to_rgb(LAND)))).all(axis=2))
    frame = figure.axes.bbox
    assert 400 - rows.mean() > frame.y0 + 0.7 * frame.height
    assert columns.mean() > frame.x0 + 0.7 * frame.width


def test_the_biomass_axis_grows_for_a_stock_that_would_leave_it():
    sea = Ecosystem(pond(), seed=1)
    figure = BiomassHistory(sea)
    sea.schools.table.columns.abundance[:] *= 1000
    sea.step()
    figure.update(sea)
    assert figure.axes.get_ylim()[1] > figure.lines["sprat"].get_ydata().max() > 1e6


def test_names_are_neither_mathtext_nor_hidden_by_an_underscore():
    names = ["$x^^2$", "_cod"]
    config = Config.model_validate(POND | {"species": dict(zip(names, POND["species"].values(), strict=True))})
    figure = BiomassHistory(Ecosystem(config, seed=1))
    pixels(figure)  # as mathtext, the first name is a syntax error
    assert [text.get_text() for text in figure.figure.legends[0].get_texts()] == names


def test_fourteen_species_have_a_colour_each():
    assert len(set(species_colours("abcdefghijklmn").values())) == 14


@pytest.mark.parametrize(
    ("module", "unwanted"),
    [("halieus.viz", {"matplotlib", "solara", "numba"}), ("halieus.viz.figures", {"solara", "matplotlib.pyplot"})],
)
def test_imports_stay_light(module, unwanted):
    loaded = subprocess.check_output([sys.executable, "-c", f"import sys, {module}; print(*sys.modules)"], text=True)
    assert not unwanted & set(loaded.split())
