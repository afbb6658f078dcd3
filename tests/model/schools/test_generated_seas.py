"""What must hold in any sea. HALIEUS_EXAMPLES=2000 searches for longer."""

import os
import tempfile
from pathlib import Path

import numpy as np
import xarray as xr
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st
from numpy.testing import assert_allclose
from one_cell import advance
from seas import pond

from halieus.agents import School
from halieus.config import Config
from halieus.model import Ecosystem

searching = settings(
    max_examples=int(os.environ.get("HALIEUS_EXAMPLES", "40")),
    derandomize=True,
    deadline=None,
    database=None,
    suppress_health_check=list(HealthCheck),
)
seeds = st.integers(0, 2**32)
UNDEFINED_WITHOUT_FISH = ["large_fish_indicator", "spectrum_slope"]
TONNES = (100, 1, 1e4, 1e-9, 1e-4, 1e12)
RATES = (0.5, 3, 0, 1e-12, 1000)


class Inventor:
    """Draws the tables of one sea. In a `weighable` sea, every death is also recorded in tonnes."""

    def __init__(self, draw, weighable):
        self.draw, self.weighable = draw, weighable
        self.per_year = self.pick(4, 1, 2, 12)
        self.steps = draw(st.integers(2, 9))
        self.width, self.height = self.pick(2, 1, 3), self.pick(1, 2, 3)

    def pick(self, *options):
        return self.draw(st.sampled_from(options))

    def some(self, *options, count):
        return [self.pick(*options) for _ in range(count)]

    def sometimes(self, **makers):
        return {key: make() for key, make in makers.items() if self.pick(True, False)}

    def series(self, *options):
        return {"values": self.some(*options, count=self.pick(1, 2, 3))}

    def field(self, *options):
        return [self.some(*options, count=self.width) for _ in range(self.height)]

    def open_field(self, *options):
        """Above 0 in the north-west cell, which is always sea."""
        rows = self.field(*options)
        rows[0][0] = options[0]
        return rows

    def by_class(self, *options):
        by, bounds = self.pick(("age", [0, 1]), ("age", [0.5]), ("length", [0, 3, 6]), ("length", [2]))
        return {"by": by, "bounds": bounds, "values": [self.some(*options, count=len(bounds)) for _ in range(2)]}

    def predator(self):
        by, threshold = self.pick(("length", 8), ("age", 1), ("weight", 5), ("trophic_level", 3.2))
        return {
            "ingestion_rate": self.pick(3.5, 500, 0),
            "size_ratios": self.some([1.5, 1000], [0.5, 20], [3, 3], count=2),
            "feeding_stages": [threshold],
            "feeding_stages_by": by,
            "diet_stages": self.pick([], [5]),
        }

    def own_fishing(self):
        key = self.pick("catch", "fishing_rate", "catch_by_class", "fishing_rate_by_class", None)
        if key is None:
            return {}
        amounts = TONNES if "catch" in key else RATES
        keys = {key: self.by_class(*amounts) if "class" in key else self.series(*amounts)}
        if key != "fishing_rate":  # which may be rescaling the fisheries
            keys |= self.sometimes(fishing_map=lambda: self.field(1, 0, 4))
        return keys | self.pick({}, {"recruitment_age": 1}, {"recruitment_length": 5})

    def natural_deaths(self):
        if self.weighable:
            rates = ("starvation_rate", "larval_mortality", "additional_mortality")
            return {"lifespan": 40, "egg_weight": 1e-6} | dict.fromkeys(rates, 0)
        keys = {
            "lifespan": self.pick(3, 1, 2, 1 / self.per_year),
            "egg_weight": self.pick(5e-4, 1e-6, 50),  # the last shrinks when it grows
            "starvation_rate": self.pick(*RATES),
            "larval_mortality": self.series(*RATES),
            "outside_mortality": self.pick(*RATES),
            "initial_biomass": self.pick(*TONNES, 0),
        }
        later = self.sometimes(additional_mortality_by_class=lambda: self.by_class(*RATES))
        later = later or {"additional_mortality": self.series(*RATES)}
        return keys | later | self.sometimes(additional_mortality_map=lambda: self.field(1, 0, 3))

    def habitats(self):
        away = {"map": 0, "min_age": self.pick(0, 0.5), "steps": [self.pick(*range(self.per_year))]}
        home = {"map": self.open_field(0.5, 0, 0.1, 2)}
        return self.pick({}, {"habitats": [home, away]}, {"habitats": [home]}, {"patch_cells": 1})

    def species(self):
        gompertz = {"start_length": 0.1, "exponential_rate": 2, "exponential_until": 0.5, "from_age": 1}
        gompertz |= {"linf": 40, "k": 0.8, "inflection_age": 1}
        start = {"biomass": self.pick(*TONNES), "age": self.pick(1, 0, 2), "length": [1, 30], "schools": 5}
        keys = {
            "initial_classes": [start],
            "first_feeding_age": self.pick(1, 0, 2, 3) / self.per_year,
            "critical_success": self.pick(0.57, 0, 0.99),
            "fecundity": self.pick(500, 0, 1e-7),
            "seeding_biomass": self.pick(0, *TONNES),
            "schools_per_spawning": self.pick(2, 1, 4),
            "walk_range": self.pick(1, 0, 5),
        }
        keys |= self.pick({"linf": 15, "k": 1}, {"linf": 90, "k": 0.2, "t0": -0.5}, {"gompertz": gompertz})
        keys |= self.pick({}, {"maturity_age": 0}, {"maturity_length": 3})
        keys |= self.sometimes(influx=lambda: self.by_class(*TONNES, 0), max_length=lambda: 12)
        return keys | self.predator() | self.natural_deaths() | self.own_fishing() | self.habitats()

    def background(self):
        classes = [{"length": 4, "share": 0.25}, {"length": 60, "age": 0, "share": 0.75}]
        return self.predator() | {"biomass": self.field(*TONNES, 0), "classes": classes}

    def resource(self):
        length = self.pick([0.001, 2], [1, 20])
        return {"length": length, "biomass": self.field(*TONNES, 0), "accessibility": self.series(0.1, 1, 0)}

    def fishery(self, fish):
        curve = self.pick("knife_edge", "logistic", "gaussian", "log_normal")
        return {
            "rate": self.series(*RATES),
            "catchability": {name: self.pick(1, 0, 0.3) for name in fish},
            "discards": {name: self.pick(0, 0.3, 1) for name in fish},
            "selectivity": self.pick({"curve": curve, "l50": 8, "l75": self.pick(12, 8.001)}, {"a50": 1}),
            "effort": self.pick([{}], [{"map": self.field(1, 0, 5, -1)}], []),
        }

    def matrix(self, fish, resources):
        predators = [label for name in fish for label in (f"{name} < 1", name)]
        prey = [*predators, *resources]
        pattern = self.some(0.8, 0, 1, count=3)
        return {
            "prey": prey,
            "predators": predators,
            "values": np.resize(pattern, (len(prey), len(predators))).tolist(),
        }

    def sea(self):
        species = {name: self.species() for name in ("cod", "sprat", "hake")[: self.pick(2, 1, 3)]}
        background = self.sometimes(seal=self.background)
        resources = self.sometimes(plankton=self.resource, benthos=self.resource)
        fish = [*species, *background]
        schools = {"substeps": self.draw(st.integers(1, 12)), "osmose_placement": self.pick(False, True)}
        schools |= self.sometimes(
            accessibility=lambda: [self.matrix(fish, resources), self.matrix(fish, resources) | {"steps": [0]}]
        )
        return {
            "time": {"steps_per_year": self.per_year, "steps": self.steps},
            "grid": {"mask": self.open_field(1, 1, 0)},
            "species": species,
            "background": background,
            "resources": resources,
            "fisheries": {name: self.fishery(fish) for name in ("trawl", "seine", "lines")[: self.pick(1, 0, 2, 3)]},
            "protected_areas": self.sometimes(reserve=lambda: {"map": self.field(1, 0, 0.5), "steps": [0]}),
            "schools": schools,
        }


@st.composite
def seas(draw, weighable=False):
    return Inventor(draw, weighable).sea()


def fish_by_species(sea):
    fish = dict.fromkeys(sea.config.species, 0.0)
    for school in sea.agents_by_type[School]:
        fish[school.species] += school.abundance
    return list(fish.values())


def states(sea):
    names = ("species", "pos", "abundance", "age", "length", "weight", "trophic_level", "feeding_success")
    return {agent.unique_id: [getattr(agent, name) for name in names] for agent in sea.agents}


def assert_same_bits(sea, other):
    xr.testing.assert_identical(sea.results(), other.results())
    assert states(sea) == states(other)


@searching
@given(seas(), seeds)
def test_the_books_balance_and_every_number_is_sound(tables, seed):
    sea = Ecosystem(Config.model_validate(tables), seed)
    counted = [fish_by_species(sea)]
    while sea.running:
        sea.step()
        counted.append(fish_by_species(sea))
        numbers = np.array([state[2:] for state in states(sea).values()])
        assert (np.isfinite(numbers) & (numbers >= 0)).all()
        assert all(agent.feeding_success <= 1 for agent in sea.agents)
    results = sea.results()

    for name, values in results.drop_vars(UNDEFINED_WITHOUT_FISH).items():
        assert (np.isfinite(values.data) & (values.data >= 0)).all(), name

    # Nobody edited this sea, so that line may not take up a discrepancy.
    assert not results["arrivals"].sel(arrival="edits").any()
    assert_allclose(results["fish_at_start"], counted[:-1], rtol=1e-12)
    assert_allclose(results["fish_at_end"], counted[1:], rtol=1e-12)
    entered = results["fish_at_start"] + results["arrivals"].sum("arrival")
    assert_allclose(results["losses"].sum("loss") + results["fish_at_end"], entered, rtol=1e-11)

    eaten, lost = results["eaten"].sum("predator"), results["lost_to_predators"]
    for prey in results["prey"].values:
        # A pool's loss is a difference, which is only as exact as the pool is small.
        pool = np.sum(tables["resources"][prey]["biomass"]) if prey in tables["resources"] else 0
        assert_allclose(eaten.sel(prey=prey), lost.sel(prey=prey), rtol=1e-10, atol=1e-13 * pool)


@searching
@given(seas(weighable=True), seeds)
def test_the_fish_that_vanish_weigh_what_was_eaten_and_caught(tables, seed):
    sea = Ecosystem(Config.model_validate(tables), seed)
    names = list(tables["species"])
    vanished, slack, heaviest = np.zeros((3, tables["time"]["steps"], len(names)))
    for step in range(len(vanished)):
        before = [
            (school, names.index(school.species), school.abundance, school.weight * 1e-6)
            for school in sea.agents_by_type[School]
        ]
        sea.step()
        for school, species, fish, tonnes_each in before:
            vanished[step, species] += (fish - (school.abundance if school.alive else 0)) * tonnes_each
            # Rounding, and the last fraction of a fish.
            slack[step, species] += (1e-11 * fish + (not school.alive)) * tonnes_each
            heaviest[step, species] = max(heaviest[step, species], tonnes_each)
    results = sea.results()
    # Rounding leaves a trace of each spawning unreleased, which is deducted again once those fish are grown.
    unreleased = results["losses"].sel(loss="unreleased")
    entered = results["fish_at_start"].cumsum("time")
    assert (unreleased <= 1e-13 * entered).all()
    slack += unreleased.data * heaviest
    recorded = results["lost_to_predators"].sel(prey=names).data + results["catch"].data + results["discards"].data
    assert (abs(vanished - recorded) <= slack).all()


@searching
@given(seas(), seeds, st.floats(0, 1))
def test_threads_and_checkpoints_change_no_bit(tables, seed, share_done):
    config = Config.model_validate(tables)
    plain, threaded = Ecosystem(config, seed), Ecosystem(config, seed, threads=2)
    plain.run()
    advance(threaded, round(share_done * config.time.total_steps))
    with tempfile.TemporaryDirectory() as folder:
        threaded.save(Path(folder) / "sea.nc")
        resumed = Ecosystem(config, checkpoint=Path(folder) / "sea.nc")
    for other in (threaded, resumed):
        other.run()
        assert_same_bits(plain, other)


def test_threads_change_no_bit_of_a_sea_large_enough_to_share_out_by_rows():
    many = {"schools_per_spawning": 150}
    config = pond(time={"steps": 2}, grid={"mask": [[1] * 20] * 20}, species={"cod": many, "sprat": many})
    plain, threaded = Ecosystem(config, 1), Ecosystem(config, 1, threads=2)
    plain.run()
    threaded.run()
    assert len(plain.agents) > 12_000
    assert_same_bits(plain, threaded)
