"""Fisheries and fishing settings that cannot run, or that would do nothing."""

from collections.abc import Iterator

import numpy as np

from halieus.config.checks.finding import Finding, all_of, unknown_names, warning, without_effect
from halieus.config.checks.life import check_season
from halieus.config.draft import Location
from halieus.config.fishing import Selectivity
from halieus.config.sea import Config
from halieus.config.species import Species


def check_fishing(config: Config, unfit: set[Location]) -> Iterator[Finding]:
    fish = [*config.species, *config.background]
    for name, fishery in config.fisheries.items():
        place = ("fisheries", name)
        yield from unknown_names((*place, "catchability"), fishery.catchability, fish)
        yield from unknown_names((*place, "discards"), fishery.discards, fish)
        for species_name, share in fishery.discards.items():
            if max(share.values) > 1:
                yield Finding((*place, "discards", species_name), "It is above 1.", "Give a share from 0 to 1.")
        if (*place, "season") not in unfit:
            yield from check_season(config.time, (*place, "season"), fishery.season)
    for name, species in config.species.items():
        location: Location = ("species", name, "fishing_season")
        if location not in unfit:
            yield from check_season(config.time, location, species.fishing_season)
        yield from _check_own_fishing(config, name, species)
    for location, selectivity in all_of(Selectivity, config):
        if not any(other[: len(location)] == location for other in unfit):
            yield from _check_selectivity(config, location, selectivity)
    if config.protected_areas and config.fisheries:
        yield warning(
            "protection",
            ("protected_areas", next(iter(config.protected_areas))),
            "Protected areas do not hold for fisheries, only for a species' own fishing.",
            "To close cells to a fishery, set its effort to 0 there.",
        )


def _check_own_fishing(config: Config, name: str, species: Species) -> Iterator[Finding]:
    """A species' own fishing keys, beside the fisheries that catch it and beside each other."""
    fisheries = config.fisheries_catching(name)
    forms = [key for key in ("catch", "fishing_rate_by_class", "catch_by_class") if getattr(species, key)]
    if fisheries and forms:
        message = f"This comes on top of what {', '.join(fisheries)} takes of {name}."
        remedy = f"To replace it, set fisheries.{fisheries[0]}.catchability.{name} to 0."
        yield warning("added fishing", ("species", name, forms[0]), message, remedy)
    has_yearly_amount = species.catch or (species.fishing_rate and not fisheries)
    if fisheries:
        reason, remedy = (
            f"fisheries decide which {name} are caught, when and where",
            f"Change fisheries.{fisheries[0]}.",
        )
    else:
        reason, remedy = f"{name} has no fishing_rate or catch", "Set one, or remove this key."
    for key in ("fishing_season", "fishing_map", "recruitment_age", "recruitment_length"):
        if getattr(species, key) is not None and not (has_yearly_amount or (forms and key == "fishing_map")):
            # Recruitment also divides the stages of OSMOSE's mortality file.
            yield without_effect(("species", name, key), reason, remedy, only_if_overridden="recruitment" in key)


def _check_selectivity(config: Config, location: Location, selectivity: Selectivity) -> Iterator[Finding]:
    curves = np.resize(np.array(selectivity.curve), config.time.total_steps)
    is_curved = curves != "knife_edge"
    if selectivity.a50 or not is_curved.any():
        return
    if selectivity.l75 is None:
        yield Finding((*location, "l75"), "This selectivity curve has no l75.", "Add it, in cm.")
        return
    l50, l75 = (length.by_step(config.time)[is_curved] for length in (selectivity.l50, selectivity.l75))
    if (l50 == l75).any():
        yield Finding((*location, "l75"), "l75 equals l50, so the curve has no width.", "Raise l75.")
    if (np.minimum(l50, l75)[curves[is_curved] == "log_normal"] <= 0).any():
        yield Finding((*location, "l50"), "A log-normal curve needs lengths above 0.", "Raise l50 and l75.")
    if {"gaussian", "log_normal"} & set(curves) and (np.ptp(l50) or np.ptp(l75)) and config.schools.osmose_placement:
        message = "This bell-shaped selectivity follows l50 and l75 as they change; Java OSMOSE keeps its first curve."
        yield warning("selectivity", location, message, "Expect catches to differ from Java's after the change.")
