"""Every age and step needs a map, and the maps should mean what their author expects."""

from collections.abc import Iterator

import numpy as np

from halieus.config.checks.finding import Finding, warning
from halieus.config.checks.shapes import describe_cells
from halieus.config.draft import Location
from halieus.config.sea import Config
from halieus.config.series import distinct_steps
from halieus.config.species import Habitat, Species


def check_habitats(config: Config, unfit: set[Location]) -> Iterator[Finding]:
    sea_cells = int(config.grid.is_sea.sum())
    for name, species in config.species.items():
        location = ("species", name, "habitats")
        if species.patch_cells and species.habitats:
            yield Finding(("species", name, "patch_cells"), f"{name} has both maps and a patch.", "Remove one.")
        if species.patch_cells and species.patch_cells > sea_cells:
            yield Finding(
                ("species", name, "patch_cells"),
                f"The patch has {species.patch_cells} cells, but the sea has only {sea_cells}.",
                "Make it smaller.",
            )
        if species.habitats:
            yield from _check_coverage(config, name, species)
        for position, habitat in enumerate(species.habitats):
            if (*location, position, "map") not in unfit and not habitat.map.is_uniform:
                yield from _check_map(config, habitat, (*location, position, "map"))


def _check_coverage(config: Config, name: str, species: Species) -> Iterator[Finding]:
    per_year = config.time.steps_per_year
    # Steps in which the same habitats hold need checking only once.
    active = np.array([habitat.is_active(config.time) for habitat in species.habitats])
    for step in np.sort(distinct_steps(active)[0]):
        covered = np.zeros(species.lifespan_steps(config.time), dtype=bool)
        for habitat, holds in zip(species.habitats, active[:, step], strict=True):
            covered[habitat.ages(config.time)] |= holds
        if not covered.all():
            ages = np.flatnonzero(~covered) / per_year
            yield Finding(
                ("species", name, "habitats"),
                f"{name} has no map for ages {ages[0]:.3g} to {ages[-1]:.3g} years "
                f"in step {step % per_year} of year {step // per_year}.",
                "Add a map, or widen the ages, steps or years of one.",
            )
            return


def _check_map(config: Config, habitat: Habitat, location: Location) -> Iterator[Finding]:
    values = habitat.map.by_cell(config.grid)
    is_sea = config.grid.is_sea
    source = habitat.map.source
    on_land = (values > 0) & ~is_sea
    if on_land.any() and config.schools.osmose_placement:
        yield warning(
            "habitat on land",
            location,
            f"{source} has habitat {describe_cells(config, on_land, 'land')}. Schools put there neither eat nor die.",
            "Set those cells to 0.",
        )
    elif on_land.any() and not ((values > 0) & is_sea).any():
        yield Finding(location, f"{source} has habitat only on land.", "Check that it is not upside down.")
    if not config.schools.osmose_placement:
        return
    if habitat.map.identity and not (values > 0).any():
        yield warning(
            "empty habitat", location, f"{source} has no habitat, so it counts as out of the domain.", "Use null."
        )
    habitat_values = np.where(values > 0, values, np.nan)
    is_graded = np.fmax.reduce(habitat_values, axis=1) > np.fmin.reduce(habitat_values, axis=1)
    if (is_graded & ~(values.max(axis=1) < 1)).any():
        yield warning(
            "grading lost",
            location,
            f"{source} is graded, but holds a NaN or a value of 1 or more, so all its habitat is equally likely, "
            "as in OSMOSE.",
            "To use the grading, set schools.osmose_placement=false.",
        )
