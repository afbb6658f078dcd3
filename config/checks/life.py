"""Life histories and starting states that cannot run, or that look like slips."""

from collections.abc import Iterator

import numpy as np

from halieus.config import limits
from halieus.config.checks.finding import Finding, warning
from halieus.config.draft import Location
from halieus.config.growth_curves import length_by_step
from halieus.config.sea import Config
from halieus.config.series import Series, Time
from halieus.config.species import ALTERNATIVES, Species
from halieus.config.start import StartFile


def check_life_histories(config: Config, unfit: set[Location]) -> Iterator[Finding]:
    if not config.species:
        yield Finding(("species",), "The sea has no species.", "Add one; `halieus new` writes an example.")
    names = [*config.species, *config.background, *config.resources]
    for table in ("species", "background", "resources"):
        for name in getattr(config, table):
            if "<" in name or name != name.strip() or not name:
                message = f'The name "{name}" is empty, has a < or has a space at one end.'
                yield Finding((table, name), message, "Rename it.")
            if names.count(name) > 1 and table != "species":
                yield Finding((table, name), f"The name {name} is used twice.", "Rename one.")
    has_file = config.start.saved or config.start.snapshot or config.start.snapshots
    for name, species in config.species.items():
        yield from _check_species(config.time, name, species)
        if not (
            species.initial_biomass or species.seeding_biomass or species.initial_classes or species.influx or has_file
        ):
            message = f"Nothing puts {name} in the sea."
            yield warning("absent", ("species", name), message, "Give it an initial or a seeding biomass.")
        if (location := ("species", name, "spawning_season")) not in unfit:
            yield from check_season(config.time, location, species.spawning_season)
    for name, background in config.background.items():
        if not any(location[:2] == ("background", name) for location in unfit):
            total = np.sum([group.share.by_step(config.time) for group in background.classes], axis=0)
            if (abs(total - 1) > 0.001).any():
                worst = total[abs(total - 1).argmax()]
                message = f"The classes' shares of {name} sum to {worst:g}."
                yield Finding(("background", name, "classes"), message, "Make them sum to 1.")
    for name, resource in config.resources.items():
        if resource.length[0] == resource.length[1]:
            yield Finding(("resources", name, "length"), f"{name} has no range of length.", "Give two lengths.")
        if max(resource.accessibility.values) > 1:
            yield Finding(("resources", name, "accessibility"), "It is above 1.", "Give a share from 0 to 1.")
    yield from _check_size(config)


def _check_species(time: Time, name: str, species: Species) -> Iterator[Finding]:
    place = ("species", name)
    for group in ALTERNATIVES:
        given = [key for key in group if key in species.model_fields_set and getattr(species, key) is not None]
        if len(given) > 1:
            yield Finding((*place, given[1]), f"{name} has both {given[0]} and {given[1]}.", "Keep one.")
    for key in ("linf", "k"):
        if getattr(species, key) is None and not species.gompertz:
            yield Finding((*place, key), f"The growth curve of {name} has no {key}.", "Add it.")
    if species.gompertz and species.gompertz.from_age < species.gompertz.exponential_until:
        yield Finding((*place, "gompertz"), "The curve starts before the exponential one ends.", "Swap the ages.")
    if species.gompertz or (species.linf and species.k):
        try:
            shrinkage = np.minimum(np.diff(length_by_step(species, time)), 0).sum()
        except OverflowError:
            shrinkage = -np.inf
        if not species.egg_length + max(species.max_growth_factor, 1) * shrinkage > 0:
            yield Finding(
                (*place, "gompertz" if species.gompertz else "t0"),
                f"The growth curve of {name} falls so far in early life that a length could reach 0.",
                "Lower t0, or raise the age at which the curve takes over.",
            )
    if species.lifespan_steps(time) < 1:
        yield Finding((*place, "lifespan"), "The lifespan is less than a step.", "Give it in years.")
    for position, group_at_start in enumerate(species.initial_classes):
        if int(group_at_start.age * time.steps_per_year) >= species.lifespan_steps(time):
            message = f"These {name} are past their lifespan, so they live for one more step."
            yield warning("too old", (*place, "initial_classes", position), message, "Lower their age.")
        if int(group_at_start.age * time.steps_per_year) > 0 and group_at_start.length[1] == 0:
            yield Finding((*place, "initial_classes", position), "These fish have no length.", "Give a range in cm.")
    if species.first_feeding_step(time) != 1:
        effect = "strikes in every egg step" if species.first_feeding_step(time) else "never strikes"
        yield warning(
            "first feeding",
            (*place, "first_feeding_age"),
            f"{name} does not first feed at one step of age, so its larval mortality {effect}, as in OSMOSE.",
            "Remove the key unless the sea was calibrated with it.",
        )


def check_season(time: Time, location: Location, season: Series | None) -> Iterator[Finding]:
    if season is None:
        return
    yearly = float(np.mean(season.values)) * (season.per_year or time.steps_per_year)
    if 90 < yearly < 110:
        message = f"The season sums to {yearly:.4g} a year, so it seems to be in percent, and is used as it is."
        yield warning("percent", location, message, "Divide it by 100.")
    elif season.per_year and yearly and abs(yearly - 1) > 0.05:
        message = f"The season sums to {yearly:.3g} a year, which multiplies the yearly amount."
        yield warning("season", location, message, "Give shares that sum to 1.")


def _check_size(config: Config) -> Iterator[Finding]:
    """Refuse a sea whose schools would pass the limit once every cohort is there."""
    counts = {}
    for name, species in config.species.items():
        season = species.spawning_season
        spawning_share = float(np.mean(np.array(season.values) > 0)) if season else 1.0
        cohorts = min(species.lifespan_steps(config.time), config.time.total_steps) * spawning_share
        cohorts += species.lifespan_steps(config.time) * spawning_share * (species.initial_biomass > 0)
        counts[name] = cohorts * species.schools_per_spawning + sum(group.schools for group in species.initial_classes)
    if sum(counts.values()) > limits.MAX_SCHOOLS:
        yield Finding(
            ("species", max(counts, key=counts.__getitem__), "schools_per_spawning"),
            f"The sea would hold up to {sum(counts.values()):,.0f} schools, and the limit is {limits.MAX_SCHOOLS:,}.",
            "Make fewer schools at each spawning.",
        )


def check_start(config: Config) -> Iterator[Finding]:
    if config.start.saved:
        yield from _check_saved(config, config.start.saved)
        return
    files: dict[Location, StartFile] = {("start", "snapshots", n): file for n, file in config.start.snapshots.items()}
    if config.start.snapshot:
        files["start", "snapshot"] = config.start.snapshot
    for location, file in files.items():
        if file.arrays["species"].max(initial=-1) >= len(config.species):
            yield Finding(
                location,
                f"{file.path} has schools of species {file.arrays['species'].max()}, counting from 0, "
                f"but the sea has {len(config.species)} species.",
                "Use a file made for this sea.",
            )
        else:
            yield from _check_ages(config, location, file)
        if config.start.resume and file.step >= config.time.total_steps:
            message = f"{file.path} was written after {file.step} steps, so the run has none left."
            yield Finding(location, message, "Make the run longer.")
    if config.start.resume and not files:
        yield Finding(("start", "resume"), "There is no OSMOSE restart file to resume from.", "Set start.snapshot.")


def _check_ages(config: Config, location: Location, file: StartFile) -> Iterator[Finding]:
    lifespans = np.array([species.lifespan_steps(config.time) for species in config.species.values()])
    ages = np.floor(file.arrays["age"] * config.time.steps_per_year + 0.5)
    if too_old := int((ages >= lifespans[file.arrays["species"].astype(int)]).sum()):
        message = f"{too_old} schools of {file.path} are past their lifespan, so they live for one more step."
        yield warning("too old", location, message, "Check that the file was made for these lifespans.")


def _check_saved(config: Config, saved: StartFile) -> Iterator[Finding]:
    location = ("start", "saved")
    strangers = sorted(set(saved.arrays["schools/species_names"]) - config.species.keys())
    if strangers:
        message = f"{saved.path} holds species that this sea lacks: {', '.join(strangers)}."
        yield Finding(location, message, "Use a sea saved from the same species.")
    height, width, per_year = saved.arrays["frame"]
    if (height, width, per_year) != (*config.grid.shape, config.time.steps_per_year):
        message = f"{saved.path} is from a grid of {height} × {width} cells with {per_year} steps a year."
        yield Finding(location, message, "Use a sea saved from the same grid and step length.")
    elif saved.step % per_year:
        message = f"{saved.path} was saved in step {saved.step % per_year} of a year, but a run starts in step 0."
        yield warning("saved", location, message, "Save after a whole number of years, so that the seasons line up.")
