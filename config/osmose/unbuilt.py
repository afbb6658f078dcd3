"""Settings that would change the result and that Halieus does not have. Each is refused by name."""

from contextlib import suppress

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

# For keys of 4.4: (the values that mean 4.3.3's behaviour, the feature, the remedy)
_VIVIPARITY = (("oviparous", "oviparity"), "viviparous reproduction", "Remove it, and give a fecundity in eggs.")
_LOG_RATE = ((), "additional mortality given as a logarithm", "Give the rate itself, by the key without .log.")
_NEWER_FEATURES: dict[str, tuple[tuple[str | float, ...], str, str]] = {
    "reproduction.mode.sp#": _VIVIPARITY,
    "species.reproduction.mode.sp#": _VIVIPARITY,
    "mortality.additional.rate.log.sp#": _LOG_RATE,
    "mortality.additional.larva.rate.log.sp#": _LOG_RATE,
    "species.beta.sp#": ((1.0,), "rations that scale with a power of weight", "Set it to 1."),
    "species.biomass.sp#": ((), "background species that move as schools", "Give a NetCDF file of its biomass."),
    "species.biomass.mode.sp#": (("netcdf_biomass",), "this biomass mode", "Use NETCDF_BIOMASS, with a file."),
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
            harmless, feature, remedy = _NEWER_FEATURES[form_of(key)]
            if _value(keys, key) not in harmless:
                refusals.append(keys.refuse(key, f"{feature}, from OSMOSE 4.4", remedy))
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
