"""Configurations older and newer than 4.3.3, and settings that are refused."""

import math

import numpy as np
import pytest
from osmose_sea import MASK, OLD_KEYS, SEA_CELLS, TRAWL, errors_of, warnings_of, write_netcdf, write_sea

from halieus.config import load_config

pytestmark = pytest.mark.filterwarnings("ignore::halieus.config.ConfigWarning")

NEWEST = {"osmose.version": "4.4.1"}


def write_old_sea(folder, changes=None):
    return write_sea(folder, changes, OLD_KEYS)


def test_version_3_gives_the_same_sea_as_version_4(tmp_path):
    assert warnings_of(write_old_sea(tmp_path)) == []
    old, new = load_config(write_old_sea(tmp_path)), load_config(write_sea(tmp_path))
    assert old.species["sprat"] == new.species["sprat"]
    assert old.resources == new.resources
    assert old.grid.is_sea.tolist() == MASK.ravel().astype(bool).tolist()
    np.testing.assert_allclose(old.grid.centres(), new.grid.centres())
    assert old.species["cod"].spawning_season.values == (0.25,) * 4


def test_an_old_matrix_is_read_by_position(tmp_path):
    main = write_old_sea(tmp_path)
    (tmp_path / "accessibility.csv").write_text(";a;b;c\nw;0;0;0\nx < 1 year;0;0;0\ny;0;0;0\nz;0.1;0.2;0.3\n")
    (matrix,) = load_config(main).schools.accessibility
    assert matrix.prey == ("sprat", "cod < 1.0", "cod", "plankton")
    assert matrix.values[-1] == (0.1, 0.2, 0.3)
    (error,) = errors_of(main, {"predation.accessibility.stage.threshold.sp0": 1})
    assert "4 rows and 3 columns" in error.message


def test_old_forcing_repeats_its_first_records(tmp_path):
    main = write_old_sea(tmp_path, {"ltl.nstep": 2})
    config = load_config(main)
    assert config.resources["plankton"].biomass.record_by_step(config.time)[:5].tolist() == [0, 1, 0, 1, 0]
    assert "never read" in warnings_of(main)[0].message


def test_an_old_resource_may_have_a_file_of_its_own(tmp_path):
    main = write_old_sea(tmp_path, {"ltl.netcdf.file.plk0": "own.nc"})
    write_netcdf(tmp_path / "own.nc", plankton=np.full((4, 3, 4), 7))
    assert (load_config(main).resources["plankton"].biomass.values == 7).all()


def test_an_old_maps_last_year_is_excluded(tmp_path):
    changes = {f"movement.map1.{key}": OLD_KEYS[f"movement.map0.{key}"] for key in ("species", "age.min", "age.max")}
    changes |= {"movement.map1.file": "null", "movement.map1.year.min": 1, "movement.map1.year.max": 2}
    assert load_config(write_old_sea(tmp_path, changes)).species["sprat"].habitats[1].years == (1,)


@pytest.mark.parametrize("key", ["plankton.accessibility2fish.plk0", "species.accessibility2fish.sp2"])
def test_an_override_may_use_either_spelling(tmp_path, key):
    assert load_config(write_old_sea(tmp_path), {key: 0.5}).resources["plankton"].accessibility.values == (0.5,)


def test_a_missing_key_is_named_as_its_version_spells_it(tmp_path):
    missing = {"plankton.TL.plk0", "mortality.natural.rate.sp1", "simulation.time.ndtPerYear"}
    assert {error.origin.key for error in errors_of(write_old_sea(tmp_path, dict.fromkeys(missing)))} == missing


def test_the_version_may_be_written_in_words(tmp_path):
    changes = {"osmose.version": "Osmose 3 Update 1 (2014/06/01)", "output.yieldN.bySize.enabled": "true"}
    assert "yield.abundance.bysize" in load_config(write_old_sea(tmp_path, changes)).output.files


def test_a_sea_with_typed_species_and_no_version_is_not_taken_for_version_3(tmp_path):
    (warning,) = warnings_of(write_sea(tmp_path, {"osmose.version": None}))
    assert "4.3.3" in warning.message


def test_version_4_4_has_its_own_names_and_units(tmp_path):
    changes = {
        "fisheries.enabled": None,
        "module.multispecies.fisheries.enabled": "true",
        "output.fisheries.enabled": "true",
        "species.file.sp2": None,
        "species.biomass.file.sp2": "other.nc",
        "species.biomass.varname.sp2": "zoo",
        "species.multiplier.log.sp2": 1,
        "species.sexratio.sp0": None,
        "species.reproduction.strategy.sp0": "iteroparous",
        "simulation.nschool.sp1": 5,
        "simulation.nschool.multiplier": 1.5,
        "mortality.additional.rate.sp1": None,
        "mortality.additional.rate.log.sp1": -1,
        "fisheries.name.fsh0": "beam-trawl",
        "fisheries.movement.fishery.map0": "beam-trawl",
    }
    main = write_sea(tmp_path, NEWEST | TRAWL | changes)
    write_netcdf(tmp_path / "other.nc", zoo=np.full((4, 3, 4), 7))
    for name in ("catchability.csv", "discards.csv"):
        (tmp_path / name).write_text(",beam-trawl\nsprat,0\ncod,1\n")
    config = load_config(main)
    sprat, cod = config.species.values()
    assert sprat.larval_mortality.values == (3.5 / 4,)
    assert cod.additional_mortality.values == (math.exp(-1),)
    assert (sprat.schools_per_spawning, cod.schools_per_spawning) == (4, 7)
    assert list(config.fisheries) == ["beam-trawl"] and "fishery" in config.output.files
    plankton = config.resources["plankton"]
    assert (plankton.biomass.values == 7).all() and plankton.biomass_factor.values == (math.e,)
    assert [warning.topic for warning in warnings_of(main)] == ["version"]
    assert "fishery" not in load_config(main, {"output.fishery.enabled": False}).output.files


def test_version_4_4_may_have_a_uniform_resource_in_a_single_cell(tmp_path):
    changes = {
        "species.biomass.mode.sp2": "UNIFORM_BIOMASS",
        "species.biomass.constant.sp2": 20,
        "species.offset.sp2": 2,
    }
    main = write_sea(tmp_path, NEWEST | changes)
    assert load_config(main).resources["plankton"].biomass.values.item() == 22 / SEA_CELLS
    config = load_config(main, {"grid.single.cell.enabled": True, "movement.distribution.method.sp0": "random"})
    assert (config.grid.cells, config.resources["plankton"].biomass.values.item()) == (1, 22)


@pytest.mark.parametrize(
    ("others", "key", "value", "name"),
    [
        ({}, "simulation.bioen.enabled", "true", "bioenergetics"),
        ({}, "simulation.genetic.enabled", "true", "genetics"),
        ({}, "economy.enabled", "true", "economy"),
        ({}, "growth.java.classname.sp0", "org.example.Logistic", "Logistic"),
        ({}, "osmose.version", "5.0", "3.0 to 4.4"),
        (NEWEST, "module.bioenergetics.enabled", "true", "bioenergetics"),
        (NEWEST, "species.reproduction.mode.sp0", "viviparity", "viviparous"),
        (NEWEST, "species.reproduction.strategy.sp0", "semelparous", "death after spawning"),
        (NEWEST, "species.maturity.mode", "stochastic", "stochastic maturity"),
        (NEWEST, "species.beta.sp0", 0.75, "power of weight"),
        (NEWEST, "simulation.resources.computePercent.legacy", "FALSE", "logarithm of length"),
        (NEWEST, "movement.distribution.method.sp1", "gradient", "gradient"),
        (NEWEST | TRAWL, "fisheries.selectivity.type.fsh0", 9, "type 9"),
    ],
)
def test_what_is_not_built_is_refused_by_name(tmp_path, others, key, value, name):
    (error,) = errors_of(write_sea(tmp_path, others | {key: value}))
    assert error.origin.key == key and name in error.message


@pytest.mark.parametrize(
    ("key", "value", "name"),
    [
        ("grid.java.classname", "fr.ird.osmose.grid.ECO3MGrid", "ECO3MGrid"),
        ("ltl.java.classname", "fr.ird.osmose.ltl.LTLForcingBFM", "LTLForcingBFM"),
        ("species.name.bkg0", "seal", ".bkg#"),
        ("flux.incoming.biomass.sp0", 100, "incoming flux"),
    ],
)
def test_what_only_old_versions_have_is_refused_by_name(tmp_path, key, value, name):
    (error,) = errors_of(write_old_sea(tmp_path, {key: value}))
    assert error.origin.key == key and name in error.message
