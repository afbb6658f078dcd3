"""Schools are placed on their habitat when it changes, and otherwise walk at random within it."""

import numpy as np
from numpy import uint32, uint64

from halieus.agents.school_table import SchoolColumns
from halieus.agents.table import NOWHERE
from halieus.model.compiled import inlined, kernel
from halieus.model.context import Context
from halieus.model.schools.atlas import Atlas, make_atlas
from halieus.model.schools.traits import Traits
from halieus.model.streams import first_uniform, open_stream


class Movement:
    def __init__(self, context: Context, traits: Traits) -> None:
        self._streams, self._threads, self._traits = context.streams, context.threads, traits
        self._atlas = make_atlas(context.config, traits, context.streams.generator(0, "patches"))

    def apply(self, schools: SchoolColumns, step: int) -> None:
        """Set `cell` in place, for the step that is about to run; NOWHERE is out of the domain."""
        key = self._streams.key(step, "movement")
        self._threads.over_rows(_move, len(schools.age), schools, self._traits, self._atlas, step, key)


@kernel
def _move(
    first: int, stop: int, schools: SchoolColumns, traits: Traits, atlas: Atlas, step: int, key: np.uint64
) -> None:
    now, previously = atlas.edition[step], atlas.edition[max(0, step - 1)]
    for row in range(first, stop):
        species, age, cell = schools.species[row], schools.age[row], schools.cell[row]
        habitat = atlas.map_of[now, traits.first_age[species] + age]
        chance = first_uniform(open_stream(key, row))
        stays = cell != NOWHERE and (
            atlas.wanders[species]
            or (step > 0 and age > 0 and habitat == atlas.map_of[previously, traits.first_age[species] + age - 1])
        )
        cell = _walk(atlas, habitat, cell, atlas.walk_range[species], chance) if stays else NOWHERE
        schools.cell[row] = _place(atlas, habitat, chance) if cell == NOWHERE else cell


@inlined
def _place(atlas: Atlas, habitat: int, chance: float) -> int:
    low, high = atlas.first_cell[habitat], atlas.first_cell[habitat + 1] - 1
    if high < low:
        return NOWHERE
    while low < high:
        middle = (low + high) >> 1
        is_later = atlas.chance[middle] <= chance
        low = middle + 1 if is_later else low
        high = high if is_later else middle
    return atlas.cells[low]


@inlined
def _walk(atlas: Atlas, habitat: int, cell: int, reach: int, chance: float) -> int:
    """A cell of the habitat within reach, or NOWHERE. As in OSMOSE, the first and last have half the chance."""
    y = int(uint32(cell) // uint32(atlas.width))  # a 32-bit division is the quicker
    x = cell - y * atlas.width
    columns = range(max(0, x - reach), min(atlas.width, x + reach + 1))
    south, north = max(0, y - reach), min(atlas.height, y + reach + 1)
    before = atlas.walkable_before[habitat]
    choices = 0
    for column in columns:
        choices += before[uint64(column * atlas.height + north)] - before[uint64(column * atlas.height + south)]
    if choices == 0:
        return NOWHERE
    to_skip, place = int((choices - 1) * chance + 0.5), 0
    for column in columns:
        first = before[uint64(column * atlas.height + south)]
        place = first + to_skip if to_skip >= 0 else place
        to_skip -= before[uint64(column * atlas.height + north)] - first
    return atlas.walkable[habitat, place]
