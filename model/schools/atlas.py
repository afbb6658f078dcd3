"""Every distinct habitat map of a run, and which one holds for each species, age and step."""

from collections import deque
from collections.abc import Hashable
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from halieus.config import Config
from halieus.config.maps import Map
from halieus.config.series import distinct_steps
from halieus.model.schools.traits import Traits


class Atlas(NamedTuple):
    width: int
    height: int
    # Where schools can walk: each map's cells from west to east, and in a column from south to north.
    walkable: NDArray[np.int32]  # by (map, place in that order)
    walkable_before: NDArray[np.int32]  # how many come before (x, y), by (map, x × height + y)
    # Where arriving schools can go: the cells of all maps end to end, with each map's running share of the chance.
    first_cell: NDArray[np.int64]  # of each map, and then the total. A map with no cell is out of the domain
    cells: NDArray[np.int64]
    chance: NDArray[np.float64]
    edition: NDArray[np.int64]  # by step; steps with the same maps share one
    map_of: NDArray[np.int32]  # by (edition, age of every species)
    wanders: NDArray[np.bool_]  # by species: it has a patch to start in, and no maps
    walk_range: NDArray[np.int64]


class _Maps:
    """Numbers maps as they are added, the same map always alike."""

    def __init__(self, config: Config) -> None:
        self._config, self._is_sea = config, config.grid.is_sea
        self._numbers: dict[Hashable, int] = {}
        self.walkable: list[NDArray[np.bool_]] = []
        self.cells: list[NDArray[np.intp]] = []
        self.chance: list[NDArray[np.float64]] = []

    def by_step(self, field: Map) -> NDArray[np.int64]:
        numbers = []
        for position, values in enumerate(field.by_cell(self._config.grid)):
            key = (field.identity, position) if field.identity else values.tobytes()
            if key not in self._numbers:
                self._numbers[key] = self._add_habitat(values, field.is_uniform)
            numbers.append(self._numbers[key])
        return np.array(numbers)[field.record_by_step(self._config.time)]

    def _add_habitat(self, values: NDArray[np.floating], is_uniform: bool) -> int:
        as_osmose = self._config.schools.osmose_placement and not is_uniform
        walkable = (values > 0) & self._is_sea
        cells = np.flatnonzero(values > 0 if as_osmose else walkable)
        weights = values[cells].astype(float)
        if as_osmose:
            if not values.max() < 1:  # also with a NaN
                weights[:] = 1
            weights[(cells == 0) | (cells == len(values) - 1)] /= 2
        return self._add(walkable, cells, weights)

    def add_patch(self, size: int | None, random: np.random.Generator) -> int:
        cells = np.flatnonzero(self._is_sea)
        if size and size < len(cells):
            cells = _grow_patch(self._is_sea.reshape(self._config.grid.shape), random.permutation(cells), size)
        weights = np.ones(len(cells))
        weights[[0, -1]] = 0.5  # as in every pick from a list in OSMOSE
        return self._add(self._is_sea, cells, weights)

    def _add(self, walkable: NDArray[np.bool_], cells: NDArray[np.intp], weights: NDArray[np.float64]) -> int:
        self.walkable.append(walkable)
        self.cells.append(cells)
        self.chance.append(np.cumsum(weights) / weights.sum() if len(cells) else weights)
        return len(self.cells) - 1


def _grow_patch(is_sea: NDArray[np.bool_], starts: NDArray[np.intp], size: int) -> NDArray[np.intp]:
    """Breadth first from the first start. If that fills a whole basin, it goes on from the next."""
    height, width = is_sea.shape
    patch: dict[int, None] = {}
    for start in starts.tolist():
        frontier = deque([start])
        patch[start] = None
        while frontier and len(patch) < size:
            y, x = divmod(frontier.popleft(), width)
            for column in range(max(0, x - 1), min(width, x + 2)):
                for row in range(max(0, y - 1), min(height, y + 2)):
                    if is_sea[row, column] and (cell := row * width + column) not in patch:
                        patch[cell] = None
                        frontier.append(cell)
        if len(patch) >= size:
            break
    return np.array(list(patch)[:size])


def make_atlas(config: Config, traits: Traits, random: np.random.Generator) -> Atlas:
    time, maps = config.time, _Maps(config)
    ages: list[NDArray[np.int64]] = []  # of each definition, among the ages of every species
    numbers: list[NDArray[np.int64]] = []  # its map in each step, or -1
    for position, species in enumerate(config.species.values()):
        own_ages = traits.first_age[position] + np.arange(traits.lifespan[position])
        for habitat in species.habitats:
            ages.append(own_ages[habitat.ages(time)])
            numbers.append(np.where(habitat.is_active(time), maps.by_step(habitat.map), -1))
        if not species.habitats:
            ages.append(own_ages)
            numbers.append(np.full(time.total_steps, maps.add_patch(species.patch_cells, random)))
    first_steps, edition_by_step = distinct_steps(numbers)
    editions = np.array([by_step[first_steps] for by_step in numbers])
    map_of = np.zeros((editions.shape[1], traits.lifespan.sum()), np.int32)
    for own_ages, by_edition in zip(ages, editions, strict=True):  # later definitions win
        holds = by_edition >= 0
        map_of[np.ix_(holds, own_ages)] = by_edition[holds, np.newaxis]
    by_column = np.arange(config.grid.cells).reshape(config.grid.shape).T.ravel()
    walkable, walkable_before = np.zeros((2, len(maps.walkable), config.grid.cells + 1), np.int32)
    for is_open, cells, before in zip(maps.walkable, walkable, walkable_before, strict=True):
        np.cumsum(is_open[by_column], out=before[1:])
        cells[: before[-1]] = by_column[is_open[by_column]]
    return Atlas(
        width=config.grid.shape[1],
        height=config.grid.shape[0],
        walkable=walkable,
        walkable_before=walkable_before,
        first_cell=np.cumsum([0, *map(len, maps.cells)]),
        cells=np.concatenate(maps.cells),
        chance=np.concatenate(maps.chance),
        edition=edition_by_step,
        map_of=map_of,
        wanders=np.array([not species.habitats for species in config.species.values()]),
        walk_range=np.array([min(species.walk_range, config.grid.cells) for species in config.species.values()]),
    )
