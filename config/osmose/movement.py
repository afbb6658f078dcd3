"""Where species live and where fisheries fish."""

from halieus.config.osmose.reading import Reading, Table, same_name
from halieus.config.osmose.space import read_timed_map
from halieus.config.osmose.versions import NEWEST, REFERENCE
from halieus.config.problems import did_you_mean


def read_movement(reading: Reading) -> None:
    keys = reading.keys
    maps_by_species = _maps_by_species(reading)
    for species in reading.focal:
        table, method_key = species.table, f"movement.distribution.method.sp{species.index}"
        table.allow("walk_range", f"movement.randomwalk.range.sp{species.index}", keys.integer, default=1)
        with table.attempt("habitats"):
            method = keys.text(method_key).lower()
            if method == "random":
                table.allow("patch_cells", f"movement.distribution.ncell.sp{species.index}", keys.integer)
            elif method != "maps":
                raise keys.refuse(method_key, f'the distribution method "{method}"', "Use maps or random.")
            elif not maps_by_species[species.name]:
                message = f"{species.name} moves by maps, and no movement.species.map# names it."
                raise keys.error(method_key, message, "Add its maps, or set this key to random.")
            else:
                for index in maps_by_species[species.name]:
                    _read_habitat(reading, table.append("habitats", f"movement.species.map{index}"), index)


def _maps_by_species(reading: Reading) -> dict[str, list[int]]:
    keys = reading.keys
    maps: dict[str, list[int]] = {species.name: [] for species in reading.focal}
    for index in keys.indices("movement.species.map"):
        key = f"movement.species.map{index}"
        named = keys.text(key)
        if owner := (named if named in maps else next((name for name in maps if same_name(name, named)), None)):
            maps[owner].append(index)
        elif any(same_name(species.name, named) for species in reading.background):
            remedy = "Give its biomass in each cell as a NetCDF file, and remove the map."
            keys.problems += keys.refuse(key, "background species that move by maps, from OSMOSE 4.4", remedy).problems
        elif not reading.root.draft.has_failed(("species", named)):
            remedy = did_you_mean(named, maps, "Name one of the species, or remove the map.")
            keys.problems += keys.error(key, f"There is no focal species {named}.", remedy).problems
    return maps


def _read_habitat(reading: Reading, habitat: Table, index: int) -> None:
    habitat.require("min_age", f"movement.initialage.map{index}")
    habitat.require("max_age", f"movement.lastage.map{index}")
    read_timed_map(reading, habitat, "movement", index)


def read_owned_maps(reading: Reading, table: Table, field: str, owner_key: str, name: str) -> bool:
    """Fill a list with the maps whose key `owner_key`# gives this name. Returns whether there are any."""
    keys, prefix = reading.keys, owner_key.rsplit(".", 2)[0]
    is_netcdf = keys.switch(f"{prefix}.netcdf.enabled")
    indices = []
    for index in keys.indices(owner_key):
        key = f"{owner_key}{index}"
        named = keys.entries[key].value
        if not same_name(named, name):
            continue
        if named != name and not is_netcdf and REFERENCE <= reading.version < NEWEST:
            message = f"This map is not used, as in Java OSMOSE, which knows {named} only as {name}."
            keys.warn(key, message, f"Write {name} here.", "unmatched maps")
        else:
            indices.append(index)
    for index in indices[:1] if is_netcdf else indices:
        keys.used.add(f"{owner_key}{index}")
        read_timed_map(reading, table.append(field, f"{owner_key}{index}"), prefix, index)
    return bool(indices)
