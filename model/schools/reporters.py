"""The schools' columns in Mesa's DataCollector."""

from collections.abc import Callable
from functools import partial
from typing import Any

from halieus.agents.school_table import SchoolTable
from halieus.model.clock import Clock
from halieus.model.schools.books import Books


class StockReporters:
    """Each species' biomass now and its catch over the last twelve months, in t."""

    def __init__(self, books: Books, clock: Clock, table: SchoolTable) -> None:
        self._books, self._clock, self._species = books, clock, list(table.config.species)
        self._step = clock.start
        self._row: list[float] = books.standing_biomass(table.columns).tolist() + [0.0] * len(self._species)

    def by_name(self) -> dict[str, Callable[[Any], float]]:
        names = [f"{quantity}_{species}" for quantity in ("biomass", "catch") for species in self._species]
        return {name: partial(self._value, column) for column, name in enumerate(names)}

    def _value(self, column: int, model: Any) -> float:
        clock = self._clock
        if self._step != clock.step:
            self._step, done = clock.step, clock.step - clock.start
            catch = self._books.flows.catch[max(0, done - clock.steps_per_year) : done].sum(axis=0)
            self._row = self._books.stocks.biomass[done - 1].tolist() + catch.tolist()
        return self._row[column]
