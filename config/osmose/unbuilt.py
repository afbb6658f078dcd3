"""Settings that would change the result and that Halieus does not have. Each is refused by name."""

from contextlib import suppress
from typing import NamedTuple

from halieus.config.osmose.keys import Keys
from halieus.config.osmose.known import form_of
from halieus.config.osmose.reading import Reading
from halieus.config.osmose.versions import NEWEST
from halieus.config.problems import ConfigError

_MODULES = {
    "simulation.bioen.enabled": "OSMOSE's bioenergetics module (Ev-OSMOSE)",
    "simulation.genetic.enabled": "OSMOSE's genetics module",
    "economy.enabled": "OSMOSE's economy module",
}


class _Feature(NamedTuple):
    name: str
    remedy: str
    harmless: tuple[str | float, ...] = ()  # the values that ask for 4.3.3's behaviour


_VIVIPARITY = _Feature("viviparous reproduction", "Set it to oviparity.", ("oviparity", "oviparous"))
_OGIVE = _Feature("stochastic maturity", "Set it to legacy.", ("legacy",))
_NEWER_FEATURES = {
    "reproduction.mode.sp#": _VIVIPARITY,
    "species.reproduction.mode.sp#": _VIVIPARITY,
    "species.reproduction.strategy.sp#": _Feature("death after spawning", "Set it to iteroparous.", ("iteroparous",)),
    "species.maturity.mode": _OGIVE,
    "species.maturity.mode.sp#": _OGIVE,
    "species.beta.sp#": _Feature("rations that scale with a power of weight", "Set it to 1.", (1.0,)),
    "species.growth.model.sp#": _Feature(
        "the choice of growth by this key", "Use growth.java.classname.sp# instead.", ("vonbertalanffy",)
    ),
    "simulation.growth.byweight": _Feature("growth by weight", "Set it to false.", ("false",)),
    "species.is.enabled.sp#": _Feature("the switch that leaves a species out", "Remove its keys instead.", ("true",)),
    "species.biomass.sp#": _Feature("biomass given as a list", "Give a NetCDF file, or a constant total."),
    "species.biomass.mode.sp#": _Feature(
        "this biomass mode", "Use NETCDF_BIOMASS or UNIFORM_BIOMASS.", ("netcdf_biomass", "uniform_biomass")
    ),
    "simulation.resources.computepercent.legacy": _Feature(
        "resources spread evenly over the logarithm of length", "Set it to true.", ("true",)
    ),
    "mortality.additional.larva.rate.log.sp#": _Feature(
        "larval mortality given as a logarithm", "Give the rate itself, by the key without .log."
    ),
    "mortality.additional.larva.referencedensity.sp#": _Feature(
        "larval mortality that depends on density", "Remove it.", (-1.0,)
    ),
    "mortality.additional.neonate.rate.sp#": _Feature(
        "the mortality of live-born young", "Give mortality.additional.larva.rate.sp# instead."
    ),
}


def refuse_unbuilt(reading: Reading) -> None:
    keys = reading.keys
    refusals = [keys.refuse(key, name, "Set it to false.") for key, name in _MODULES.items() if keys.switch(key)]
    given = list(filter(keys.has, keys.entries))
    if old_background := [key for key in given if form_of(key).endswith(".bkg#")]:
        keys.used.update(old_background)
        remedy = "Rewrite them in the form of 4.3, with species.type.sp# = background."
        refusals.append(keys.refuse(old_background[0], "the background species of OSMOSE 4.1 (.bkg# keys)", remedy))
    for key in given:
        if reading.version >= NEWEST and form_of(key) in _NEWER_FEATURES:
            feature = _NEWER_FEATURES[form_of(key)]
            if _value(keys, key) not in feature.harmless:
                refusals.append(keys.refuse(key, f"{feature.name}, from OSMOSE 4.4", feature.remedy))
        elif reading.version < (3, 2, 0) and form_of(key) == "flux.incoming.biomass.sp#" and _value(keys, key):
            remedy = "Give it as a class series in flux.incoming.byDt.byAge.file.sp#, and remove this key."
            refusals.append(keys.refuse(key, "the incoming flux of OSMOSE 3.0 and 3.1", remedy))
    keys.problems += (problem for refusal in refusals for problem in refusal.problems)
    if keys.has(key := "mortality.algorithm") and keys.text(key).lower() != "stochastic":
        message = "The stochastic algorithm is used, as in every OSMOSE since 4.2.2."
        keys.warn(key, message, "Expect other results than from the algorithm named here.", "algorithm")


def _value(keys: Keys, key: str) -> str | float:
    with suppress(ConfigError):
        return keys.number(key)
    return keys.text(key).lower()
