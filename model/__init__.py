"""The sea as a Mesa model: its grid, clock, schedule and recorder, and one folder for each component."""

from halieus.model.component import Component
from halieus.model.ecosystem import Ecosystem
from halieus.model.schedule import STAGES

__all__ = ["STAGES", "Component", "Ecosystem"]
