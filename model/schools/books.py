"""What every run records in every step: stocks, catches, meals, spectra, and a ledger that must balance."""

from typing import NamedTuple

import numpy as np
import xarray as xr
from numpy.typing import NDArray

from halieus.agents.school_table import TONNES_PER_GRAM, SchoolColumns
from halieus.config.problems import refusal
from halieus.model.compiled import inlined, kernel
from halieus.model.context import Context
from halieus.model.schools import outcome as way
from halieus.model.schools.encounters import Aftermath
from halieus.model.schools.outcome import LOSSES, Meals, Outcome
from halieus.model.schools.spectra import (
    TROPHIC_CLASSES,
    WEIGHT_CLASSES,
    spectrum_slope,
    trophic_class,
    weight_class,
)
from halieus.model.schools.stages import Stages, is_mature, passes_cutoff
from halieus.model.schools.traits import Traits

Floats = NDArray[np.float64]
ARRIVALS = ("spawning", "influx", "edits")
SPAWNING, INFLUX, EDITS = range(len(ARRIVALS))


class Stocks(NamedTuple):
    """Living fish at the end of a step, counted as OSMOSE counts them."""

    biomass: Floats
    abundance: Floats
    spawning_biomass: Floats
    size_spectrum: Floats
    trophic_spectrum: Floats
    large_fish_biomass: Floats


class Flows(NamedTuple):
    losses: Floats
    catch: Floats
    discards: Floats
    counted_yield: Floats
    eaten: Floats
    lost_to_predators: Floats


class Books:
    def __init__(self, context: Context, traits: Traits, diet_stages: Stages) -> None:
        config, recorder = context.config, context.recorder
        self._recorder, self._traits = recorder, traits
        self._species = list(config.species)
        self._large = config.output.large_fish_length
        fish = [*config.species, *config.background]
        stage_counts = [*np.diff(diet_stages.first), *[1] * len(config.resources)]
        self._prey_of_stage = np.repeat(np.arange(len(stage_counts)), stage_counts)
        recorder.axis("species", list(config.species), "species")
        recorder.axis("predator", fish, "species that eats")
        recorder.axis("prey", [*fish, *config.resources], "species or resource that is eaten")
        recorder.axis("loss", LOSSES, "way in which fish leave the books")
        recorder.axis("arrival", ARRIVALS, "way in which fish enter the books")
        recorder.axis("weight_class", WEIGHT_CLASSES, "least weight of a fish in the class", "g")
        recorder.axis("trophic_class", TROPHIC_CLASSES, "least trophic level in the class", "1")

        def declare(name: str, units: str, meaning: str, *axes: str) -> Floats:
            return recorder.declare(name, ("time", *axes), units, meaning)

        self.stocks = Stocks(
            declare("biomass", "t", "biomass", "species"),
            declare("abundance", "1", "number of fish", "species"),
            declare("spawning_biomass", "t", "biomass of mature fish", "species"),
            declare("size_spectrum", "t", "biomass by the weight of a fish", "weight_class"),
            declare("trophic_spectrum", "t", "biomass by trophic level", "trophic_class"),
            declare("large_fish_biomass", "t", f"biomass of fish of {self._large:g} cm or more", "species"),
        )
        self.flows = Flows(
            declare("losses", "1", "fish lost in the step", "species", "loss"),
            declare("catch", "t", "landings in the step", "species"),
            declare("discards", "t", "fish killed and thrown back in the step", "species"),
            declare("yield", "t", "landings in the step as OSMOSE's yield file counts them", "species"),
            declare("eaten", "t", "food eaten in the step", "predator", "prey"),
            declare("lost_to_predators", "t", "biomass lost to predators in the step", "prey"),
        )
        self._at_start = declare("fish_at_start", "1", "fish at the start of the step, eggs included", "species")
        self._arrivals = declare("arrivals", "1", "fish added in the step", "species", "arrival")
        self._at_end = declare("fish_at_end", "1", "fish at the end of the step, eggs included", "species")
        self.carried = np.zeros(traits.simulated)  # fish when last counted

    def _fish(self, schools: SchoolColumns) -> Floats:
        fish = np.zeros(self._traits.simulated)
        _add_fish(schools.species, schools.abundance, fish)
        return fish

    def standing_biomass(self, schools: SchoolColumns) -> Floats:
        """By species, counted as a step's record would count it."""
        stocks = Stocks._make(np.zeros_like(series[:1]) for series in self.stocks)
        _add_stocks(schools, self._traits, self._large, stocks, 0)
        return stocks.biomass[0]

    def carry_forward(self, schools: SchoolColumns) -> None:
        self.carried = self._fish(schools)

    def open_step(self, schools: SchoolColumns) -> None:
        self._at_start[self._recorder.row] = self.carried
        self.add_edits(schools)

    def add_edits(self, schools: SchoolColumns) -> None:
        """Book what users and other components have changed since the last `carry_forward`."""
        self._arrivals[self._recorder.row, :, EDITS] += self._fish(schools) - self.carried

    def add_arrivals(self, arrival: int, schools: SchoolColumns) -> None:
        self._arrivals[self._recorder.row, :, arrival] += self._fish(schools)

    def record_stocks(self, schools: SchoolColumns, aftermath: Aftermath) -> None:
        """`schools` have grown and aged; the dead are still among them, with no fish."""
        _add_stocks(schools, self._traits, self._large, self.stocks, self._recorder.row)

    def record_flows(self, schools: SchoolColumns, aftermath: Aftermath) -> None:
        entry, traits, fate = self._recorder.row, self._traits, aftermath.schools
        _add_deaths(schools, fate.before, fate.outcome, traits, self.flows, self._arrivals[entry, :, EDITS], entry)
        eaten, lost = self.flows.eaten[entry], self.flows.lost_to_predators[entry]
        for part in filter(None, (fate, aftermath.background)):
            _add_meals(part.before.species, part.outcome.tonnes_lost, part.meals, self._prey_of_stage, eaten, lost)
        lost[len(traits.lifespan) :] = aftermath.grazed

    def close_step(self, schools: SchoolColumns) -> None:
        self.carry_forward(schools)
        entry = self._recorder.row
        self._at_end[entry] = self.carried
        if not (is_finite := np.isfinite(self.carried + self.stocks.biomass[entry])).all():
            raise refusal(
                f"The stock of {self._species[is_finite.argmin()]} is no longer finite after {entry + 1} steps.",
                "Check its fecundity, growth and weight parameters for a wrong unit or exponent.",
            )


def add_indicators(results: xr.Dataset) -> xr.Dataset:
    """Both are NaN where the sea holds too few fish to define them."""
    total = results["biomass"].sum("species")
    large_share = results["large_fish_biomass"].sum("species") / total.where(total > 0)
    slope_meaning = "slope of log biomass per g against log weight, for fish of 1 g or more"
    return results.assign(
        large_fish_indicator=("time", large_share.data, {"units": "1", "long_name": "share of biomass in large fish"}),
        spectrum_slope=(
            "time",
            spectrum_slope(results["size_spectrum"].data),
            {"units": "1", "long_name": slope_meaning},
        ),
    )


@inlined
def _is_counted(schools: SchoolColumns, row: int, traits: Traits) -> bool:
    return (schools.abundance[row] > 0) & (schools.age[row] > 0) & passes_cutoff(schools, row, traits)


@kernel
def _add_fish(species: NDArray[np.int32], abundance: Floats, fish: Floats) -> None:
    for row in range(len(species)):
        fish[species[row]] += abundance[row]


@kernel
def _add_stocks(schools: SchoolColumns, traits: Traits, large: float, stocks: Stocks, entry: int) -> None:
    for row in range(len(schools.age)):
        species = schools.species[row]
        fish = schools.abundance[row] * _is_counted(schools, row, traits)
        tonnes = fish * schools.booked_weight[row] * TONNES_PER_GRAM
        stocks.abundance[entry, species] += fish
        stocks.biomass[entry, species] += tonnes
        stocks.spawning_biomass[entry, species] += tonnes * is_mature(schools, row, traits)
        stocks.large_fish_biomass[entry, species] += tonnes * (schools.length[row] >= large)
        stocks.size_spectrum[entry, weight_class(schools.booked_weight[row])] += tonnes
        stocks.trophic_spectrum[entry, trophic_class(schools.trophic_level[row])] += tonnes


@kernel
def _add_deaths(
    schools: SchoolColumns,
    before: SchoolColumns,
    outcome: Outcome,
    traits: Traits,
    flows: Flows,
    edits: Floats,
    entry: int,
) -> None:
    for row in range(len(before.age)):
        species = schools.species[row]
        for loss in range(len(LOSSES)):
            flows.losses[entry, species, loss] += outcome.losses[row, loss]
        landed = outcome.losses[row, way.FISHING] * TONNES_PER_GRAM
        flows.catch[entry, species] += landed * before.weight[row]
        flows.counted_yield[entry, species] += landed * schools.weight[row] * _is_counted(schools, row, traits)
        flows.discards[entry, species] += outcome.losses[row, way.DISCARDS] * before.weight[row] * TONNES_PER_GRAM
        # Another component may have changed the school since it fed.
        edits[species] += schools.abundance[row] + outcome.losses[row, way.OLD_AGE] - outcome.survivors[row]


@kernel
def _add_meals(
    species: NDArray[np.int32],
    tonnes_lost: Floats,
    meals: Meals,
    prey_of_stage: NDArray[np.intp],
    eaten: Floats,
    lost: Floats,
) -> None:
    for row in range(len(species)):
        lost[species[row]] += tonnes_lost[row]
    for meal in meals:
        eaten[species[meal.row], prey_of_stage[meal.stage]] += meal.tonnes
