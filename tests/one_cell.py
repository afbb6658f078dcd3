"""A sea in which nothing happens, so that a test can switch on one process and work out its effect."""

import math

from seas import merged

from halieus.agents import School
from halieus.config import Config
from halieus.model import Ecosystem

# It neither eats, starves, dies, spawns nor walks. A fish of 10 cm weighs 10 g.
IDLE_FISH = {
    "lifespan": 10,
    "linf": 100,
    "k": 0.2,
    "condition_factor": 0.01,
    "allometric_power": 3,
    "egg_length": 0.1,
    "egg_weight": 0.001,
    "size_ratios": [[2, 20]],
    "ingestion_rate": 0,
    "critical_success": 0.5,
    "starvation_rate": 0,
    "larval_mortality": 0,
    "additional_mortality": 0,
    "fecundity": 0,
    "walk_range": 0,
}
# Tests count on these: four steps a year, of five sub-steps each.
STILL_WATER = {
    "time": {"steps_per_year": 4, "years": 3},
    "grid": {"mask": [[1]]},
    "schools": {"substeps": 5, "default_accessibility": 1},
}


def still_config(cod=None, species=None, **tables):
    """Cod and any other `species`, each idle but for the keys given. None removes a key."""
    fish = {name: merged(IDLE_FISH, keys) for name, keys in ({"cod": cod or {}} | (species or {})).items()}
    return Config.model_validate(merged(STILL_WATER, tables) | {"species": fish})


def still_sea(cod=None, species=None, seed=1, **tables):
    return Ecosystem(still_config(cod, species, **tables), seed)


def plankton(tonnes, **keys):
    """A resource of which a fish of 20 to 100 cm, with the idle size ratios, can reach every tonne."""
    return {"length": [5, 10], "biomass": tonnes, "accessibility": 1} | keys


def add(sea, species="cod", abundance=1e6, age=2, length=20, weight=None, pos=(0, 0)):
    """A new school. With `pos=None` it spends the next step out of the domain."""
    school = School(sea, species, abundance, age, length, weight)
    if pos is not None:
        sea.grid.place_agent(school, pos)
    return school


def add_eggs(sea, species="cod", abundance=1e6, pos=(0, 0)):
    return add(sea, species, abundance, age=0, length=None, pos=pos)


def schools(sea, species=None):
    """In the order in which they were made."""
    chosen = [school for school in sea.agents_by_type[School] if species in (None, school.species)]
    return sorted(chosen, key=lambda school: school.unique_id)


def advance(sea, steps):
    for _ in range(steps):
        sea.step()


def last(sea, variable, **labels):
    """One number from the results of the last step."""
    return sea.results()[variable].isel(time=-1).sel(labels).item()


def mortalities(sea, watched, steps=1):
    """−ln(survival), for each step and then each of the watched schools."""
    rates = []
    for _ in range(steps):
        before = [school.abundance for school in watched]
        sea.step()
        rates += [math.log(fish / school.abundance) for fish, school in zip(before, watched, strict=True)]
    return rates


def grams(length):
    return 0.01 * length**3


def curve(age):
    """The idle fish's length at an age in years: a line to the first birthday, then von Bertalanffy."""
    if age < 1:
        return 0.1 + (curve(1) - 0.1) * age
    return 100 * (1 - math.exp(-0.2 * age))
