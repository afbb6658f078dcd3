"""Small invented seas for tests."""

from halieus.config import Config


def merged(base, changes):
    """`base` with `changes` laid over it, table by table. None removes a key."""
    result = dict(base)
    for key, value in changes.items():
        if value is None:
            result.pop(key, None)
        elif isinstance(value, dict) and isinstance(result.get(key), dict):
            result[key] = merged(result[key], value)
        else:
            result[key] = value
    return result


POND = {
    "time": {"steps_per_year": 12, "years": 3},
    "grid": {"mask": "~~~~~#\n~~~~~~\n~~~~~~\n#~~~~~"},
    "resources": {"plankton": {"length": [0.01, 0.5], "biomass": 4000, "accessibility": 0.2, "trophic_level": 2}},
    "species": {
        "sprat": {
            "lifespan": 3,
            "linf": 14,
            "k": 0.9,
            "size_ratios": [[5, 300]],
            "larval_mortality": 4,
            "initial_biomass": 5000,
            "fishing_rate": 0.3,
            "recruitment_age": 1,
            "schools_per_spawning": 4,
        },
        "cod": {
            "lifespan": 5,
            "linf": 80,
            "k": 0.3,
            "size_ratios": [[3, 100]],
            "larval_mortality": 8,
            "initial_biomass": 600,
            "fishing_rate": 0.2,
            "recruitment_length": 25,
            "schools_per_spawning": 3,
        },
    },
}


def pond(**changes):
    """Sprat, cod and plankton on 6 × 4 cells, with any table changed: `pond(species={"cod": {"k": 0.2}})`."""
    return Config.model_validate(merged(POND, changes))
