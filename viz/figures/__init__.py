"""Plain matplotlib figures of a running sea. They need neither pyplot nor the page."""

from halieus.viz.figures.biomass_history import BiomassHistory
from halieus.viz.figures.biomass_map import BiomassMap
from halieus.viz.figures.live import LiveFigure
from halieus.viz.figures.size_spectrum import SizeSpectrum

__all__ = ["BiomassHistory", "BiomassMap", "LiveFigure", "SizeSpectrum"]
