"""Schools of fish that eat each other by size, after OSMOSE."""

from halieus.model.schools.component import Schools

__all__ = ["Schools"]
