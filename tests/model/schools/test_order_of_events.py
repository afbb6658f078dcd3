"""The random order of the sub-steps, against a slow version that spells out every event.

Each cell of a wide sea holds the same crowd, so that one step gives thousands of independent outcomes.
"""

import math
import random
from dataclasses import dataclass, field
from functools import cache
from typing import NamedTuple

import numpy as np
import pytest
from one_cell import add, advance, curve, grams, last, plankton, still_sea

from halieus.agents import BackgroundSchool

SAMPLES = 3000
# In standard errors. With some ten thousand comparisons, chance passes it less than once in 10,000 random streams.
LIMIT = 6
RATIOS = (1.5, 60)
ACCESS = 0.8
POOL_LENGTHS = (0.5, 8)


class Kind(NamedTuple):
    """Rates are per year, and the seas here have one step a year."""

    ingestion: float = 0
    starvation: float = 0
    additional: float = 0
    larval: float = 0


class Member(NamedTuple):
    species: str
    tonnes: float
    length: float
    shown: float = 1  # the share of its weight that it shows until deaths are first booked on it
    is_egg: bool = False

    @property
    def tonnes_each(self):
        return grams(self.length) * 1e-6


@dataclass(frozen=True, eq=False)
class Scene:
    substeps: int
    pool: float
    kinds: dict[str, Kind]
    members: list[Member]
    fisheries: list[dict[str, float]] = field(default_factory=list)  # the rate on each species
    seal: Member | None = None  # a background school


SEAL_INGESTION = 2
SCENES = {
    "crowded": Scene(
        substeps=2,
        pool=15,
        kinds={"cod": Kind(3, 0, 1), "sprat": Kind(4, 1.5, 0.8, 0.5), "goby": Kind(5, 0, 0.3)},
        members=[
            Member("cod", 4, 60, shown=0.3),
            Member("cod", 3, 30, shown=0.3),
            Member("sprat", 12, 15, shown=0.4),
            Member("sprat", 6, 9),
            Member("goby", 10, 12, shown=0.2),
            Member("sprat", 8, 0.5, is_egg=True),
        ],
        fisheries=[{"cod": 1.5, "seal": 1}, {"cod": 0.7, "sprat": 1.2}, {"sprat": 0.5}, {"seal": 0.5}],
        seal=Member("seal", 2, 40),
    ),
    # With few schools, the order within a round counts for more.
    "pair": Scene(
        substeps=1,
        pool=2,
        kinds={"cod": Kind(1.5, 0, 0.9), "sprat": Kind(2, 0.7, 0.4)},
        members=[Member("cod", 4, 60, shown=0.3), Member("sprat", 12, 15, shown=0.4)],
        fisheries=[{"cod": 1.3}, {"cod": 0.5}, {"sprat": 0.6}, {}, {}, {}, {}, {}],
    ),
    "rivals": Scene(
        substeps=1,
        pool=5,
        kinds={"cod": Kind(1, 0, 1)},
        members=[Member("cod", tonnes, 20) for tonnes in (1, 1.5, 2.2, 3.1)],
    ),
    # Food is so short that a school's success tells how many fish it had lost before it fed.
    "twins": Scene(
        substeps=1,
        pool=0.3,
        kinds={"cod": Kind(1, 0.6, 1)},
        members=[Member("cod", 4, 20), Member("cod", 4.5, 20)],
    ),
    "alone": Scene(
        substeps=3,
        pool=6,
        kinds={"cod": Kind(9, 0, 0.9)},
        members=[Member("cod", 4, 20, shown=0.3)],
        fisheries=[{"cod": 1.3}, {"cod": 0.5}, {}, {}, {}, {}, {}, {}],
    ),
}


class LiteralSchool:
    def __init__(self, member, kind, is_background=False):
        self.member, self.kind, self.is_background = member, kind, is_background
        self.weight = member.tonnes_each
        self.shown_weight = self.weight * member.shown
        self.at_start = member.tonnes / self.weight
        self.held = self.dead = self.dead_of_additional = self.success = 0.0

    @property
    def fish(self):
        fish = self.at_start - self.held - self.dead
        return fish if fish >= 1 else 0.0

    @property
    def biomass(self):
        return self.fish * self.shown_weight

    def book(self, dead):
        self.dead += dead
        self.shown_weight = self.weight

    def suffer(self, mortality):
        dead = self.fish * (1 - math.exp(-mortality))
        self.book(dead)
        return dead


class LiteralCell:
    """One step of one cell. `slip` names a deliberate mistake, to show that the comparison would notice it."""

    def __init__(self, scene, chance, slip=None):
        self.scene, self.chance, self.slip, self.pool = scene, chance, slip, scene.pool
        self.schools = [LiteralSchool(member, scene.kinds[member.species]) for member in scene.members]
        if scene.seal:
            self.schools.append(LiteralSchool(scene.seal, Kind(SEAL_INGESTION), is_background=True))
        self.fisheries = [rates for rates in scene.fisheries if rates or slip != "idle fisheries take no turn"]
        if slip == "weights do not lag":
            for school in self.schools:
                school.book(0)

    def shuffled(self, items):
        if self.slip == "queues only rotated" and items is self.schools:
            cut = self.chance.randrange(len(items))
            return items[cut:] + items[:cut]
        return self.chance.sample(items, len(items))

    def draw_queues(self):
        causes = ("predation", "starvation", "additional", "fishing")
        if self.slip == "one queue for all causes":
            return dict.fromkeys(causes, self.shuffled(self.schools))
        queues = {cause: self.shuffled(self.schools) for cause in causes}
        if self.slip == "predators in a fixed order":
            queues["predation"] = self.schools
        if self.slip == "starvation shares a queue":
            queues["starvation"] = queues["predation"]
        return queues

    def draw_causes(self):
        causes = ["predation", "starvation", "additional", *["fishing"] * len(self.fisheries)]
        if self.slip == "causes in a fixed order":
            return causes
        if self.slip == "fisheries act together":
            order = self.shuffled(causes[:4])
            return [cause for cause in order for _ in range(causes.count(cause))]
        return self.shuffled(causes)

    def run(self):
        substeps = self.scene.substeps
        eggs = [school for school in self.schools if school.member.is_egg]
        for egg in eggs:
            egg.dead_of_additional = egg.suffer(egg.kind.larval)
            egg.held = 0 if self.slip == "eggs are not held back" else egg.at_start - egg.dead_of_additional
        for substep in range(substeps):
            for egg in eggs:
                egg.held = max(0, egg.held - (egg.at_start - egg.dead_of_additional) / substeps)
            if substep == 0 or self.slip != "queues drawn once a step":
                queues = self.draw_queues()
            for place in range(len(self.schools)):
                is_in_order = self.slip == "fisheries in a fixed order"
                fisheries = list(self.fisheries) if is_in_order else self.shuffled(self.fisheries)
                if place == 0 or self.slip != "causes drawn once a sub-step":
                    causes = self.draw_causes()
                for cause in causes:
                    self.act(cause, queues[cause][place], fisheries)
        return [value for school in self.schools for value in (school.fish * school.weight, school.success)]

    def act(self, cause, school, fisheries):
        substeps = self.scene.substeps
        if cause == "fishing":
            school.suffer(fisheries.pop().get(school.member.species, 0) / substeps)
        elif school.member.is_egg:
            return
        elif cause == "predation":
            self.feed(school)
        elif cause == "additional" and not school.is_background:
            school.suffer(school.kind.additional / substeps)
        elif cause == "starvation" and school.kind.starvation:
            school.suffer(school.kind.starvation / substeps)

    def feed(self, predator):
        low, high = predator.member.length / RATIOS[1], predator.member.length / RATIOS[0]
        prey = [other for other in self.schools if other is not predator and low <= other.member.length < high]
        offers = [ACCESS * other.biomass for other in prey]
        overlap = max(0, min(POOL_LENGTHS[1], high) - max(POOL_LENGTHS[0], low))
        grazing = ACCESS * overlap / (POOL_LENGTHS[1] - POOL_LENGTHS[0]) * self.pool
        available = sum(offers) + grazing
        ration = predator.kind.ingestion * predator.biomass / self.scene.substeps
        if not (available and ration):
            return
        eaten = min(ration, available)
        for other, offer in zip(prey, offers, strict=True):
            if offer:
                other.book(eaten * offer / available / other.weight)
        self.pool -= eaten * grazing / available
        predator.success += eaten / ration / self.scene.substeps


def literal_outcomes(scene, slip=None):
    chance = random.Random(1)
    return np.array([LiteralCell(scene, chance, slip).run() for _ in range(SAMPLES)])


def sea_of(scene):
    species = {
        name: {
            "ingestion_rate": kind.ingestion,
            "starvation_rate": kind.starvation,
            "additional_mortality": kind.additional,
            "larval_mortality": kind.larval,
            "size_ratios": [RATIOS],
        }
        for name, kind in scene.kinds.items()
    }
    background = {}
    if scene.seal:
        seal = {"biomass": scene.seal.tonnes, "classes": [{"length": scene.seal.length}]}
        background["seal"] = seal | {"ingestion_rate": SEAL_INGESTION, "size_ratios": [RATIOS]}
    return still_sea(
        species=species,
        time={"steps_per_year": 1, "years": 2},
        grid={"mask": [[1] * SAMPLES]},
        schools={"substeps": scene.substeps, "default_accessibility": ACCESS},
        resources={"plankton": plankton(scene.pool, length=POOL_LENGTHS)},
        background=background,
        fisheries={f"fleet {n}": {"rate": 1, "catchability": rates} for n, rates in enumerate(scene.fisheries)},
    )


@cache
def model_outcomes(scene):
    """A first step out of the domain leaves each school grown, showing its old weight, and starving in full."""
    sea, gain = sea_of(scene), curve(8) - curve(7)
    made = {}

    def make(member, **state):
        fish = member.tonnes / member.tonnes_each
        made[member] = [add(sea, member.species, fish, pos=None, **state) for _ in range(SAMPLES)]

    for member in scene.members:
        if not member.is_egg:
            make(member, age=7, length=member.length - gain, weight=grams(member.length) * member.shown)
    sea.step()
    for member in scene.members:
        if member.is_egg:
            make(member, age=0, length=member.length, weight=grams(member.length))
    for member in scene.members:
        for x, school in enumerate(made[member]):
            sea.grid.place_agent(school, (x, 0))
    sea.step()
    columns = [(member, made[member]) for member in scene.members]
    if scene.seal:
        columns.append((scene.seal, sorted(sea.agents_by_type[BackgroundSchool], key=lambda seal: seal.pos)))
    outcomes = []
    for member, copies in columns:
        outcomes.append([school.abundance * member.tonnes_each for school in copies])
        outcomes.append([school.feeding_success for school in copies])
    return np.transpose(outcomes)


def largest_gap(sample, other):
    """Between the shares of outcomes below any one or two deciles of any variables, in standard errors."""
    deciles = np.quantile(np.vstack([sample, other]), np.arange(1, 10) / 10, axis=0) * (1 + 1e-9)
    shares = []
    for outcomes in (sample, other):
        below = (outcomes[:, np.newaxis] <= deciles).reshape(SAMPLES, -1).astype(float)
        shares.append(below.T @ below / SAMPLES)
    mean = (shares[0] + shares[1]) / 2
    return np.max(abs(shares[0] - shares[1]) / np.sqrt(np.maximum(mean * (1 - mean), 1e-12) * 2 / SAMPLES))


@pytest.mark.parametrize("name", SCENES)
def test_outcomes_are_distributed_as_in_the_literal_version(name):
    assert largest_gap(model_outcomes(SCENES[name]), literal_outcomes(SCENES[name])) < LIMIT


@pytest.mark.parametrize(
    ("name", "slip"),
    [
        ("crowded", "one queue for all causes"),
        ("crowded", "predators in a fixed order"),
        ("crowded", "eggs are not held back"),
        ("pair", "causes in a fixed order"),
        ("pair", "weights do not lag"),
        ("twins", "starvation shares a queue"),
        ("crowded", "queues drawn once a step"),
        ("twins", "causes drawn once a sub-step"),
        ("rivals", "queues only rotated"),
        ("alone", "fisheries act together"),
        ("alone", "fisheries in a fixed order"),
        ("alone", "idle fisheries take no turn"),
    ],
)
def test_the_comparison_notices_a_mistake(name, slip):
    assert largest_gap(model_outcomes(SCENES[name]), literal_outcomes(SCENES[name], slip)) > LIMIT


@pytest.mark.parametrize(
    ("cod", "fisheries", "expected"),
    [
        pytest.param({}, {}, 1 / 2, id="no fishing"),
        pytest.param({"fishing_rate": 0}, {}, 1 / 3, id="own rate of 0"),
        pytest.param({}, {"trawl": {"rate": 1e-12, "catchability": {"cod": 1}}}, 1 / 3, id="slight fishery"),
        pytest.param({}, {"trawl": {"rate": 0, "catchability": {"cod": 1}}}, 1 / 3, id="closed fishery"),
    ],
)
def test_a_school_feeds_at_its_old_weight_when_feeding_comes_before_its_first_booking(cod, fisheries, expected):
    """Feeding, additional mortality and any fishing reach a school in an order that favours none of them."""
    count, old, new = 40_000, grams(20), grams(20 + curve(3) - curve(2))
    start = {"biomass": count * 1000 * old * 1e-6, "age": 2, "length": [20, 20], "schools": count}
    sea = still_sea(
        cod | {"ingestion_rate": 1, "initial_classes": [start], "habitats": [{}, {"map": 0, "years": [0]}]},
        time={"steps_per_year": 1},
        grid={"mask": [[1] * 1000]},
        schools={"substeps": 1},
        resources={"plankton": plankton(1e6)},
        fisheries=fisheries,
    )
    advance(sea, 2)
    mean_weight = last(sea, "eaten", predator="cod", prey="plankton") * 1e6 / (count * 1000)
    assert (new - mean_weight) / (new - old) == pytest.approx(expected, abs=LIMIT * math.sqrt(0.25 / count))
