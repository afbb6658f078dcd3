"""State tables, and the Mesa agents that stand for their rows."""

from halieus.agents.row_agent import DeadAgentError
from halieus.agents.school import BackgroundSchool, School

__all__ = ["BackgroundSchool", "DeadAgentError", "School"]
