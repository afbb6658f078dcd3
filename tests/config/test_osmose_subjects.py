"""What the keys of each subject become."""

import numpy as np
import pytest
from osmose_sea import (
    MASK,
    SEA_CELLS,
    SEALS,
    TRAWL,
    errors_of,
    warnings_of,
    write_class_series,
    write_netcdf,
    write_sea,
    write_series,
    write_snapshot,
)

from halieus.config import load_config

pytestmark = pytest.mark.filterwarnings("ignore::halieus.config.ConfigWarning")


def sprat_of(folder, changes):
    return load_config(write_sea(folder, changes)).species["sprat"]


def topics(folder, changes):
    return [warning.topic for warning in warnings_of(write_sea(folder, changes))]


def test_the_plain_sea(tmp_path):
    assert topics(tmp_path, {}) == []
    config = load_config(write_sea(tmp_path))
    sprat, cod = config.species.values()
    assert (config.name, config.time.total_steps, config.schools.osmose_placement) == ("tiny", 12, True)
    assert (sprat.linf, sprat.maturity_length, sprat.size_ratios, sprat.seeding_biomass) == (
        14.5,
        8.5,
        ((4, 500),),
        500,
    )
    assert sprat.habitats[0].map.values[0, 2].tolist() == [-99, 0.5, 0.5, 0]
    assert cod.habitats == ()
    assert config.grid.centres()[0][:, 0].tolist() == [50.5, 51.5, 52.5]


def test_joiners_leave_names_and_still_match_maps_and_matrices(tmp_path):
    main = write_sea(tmp_path, {"species.name.sp0": "sp_r-at", "movement.species.map0": "SP_RAT"})
    matrix = tmp_path / "accessibility.csv"
    matrix.write_text(matrix.read_text().replace("sprat", "sp_r-at"))
    config = load_config(main)
    assert config.species["sprat"].habitats and config.schools.accessibility[0].prey[0] == "sprat"


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"simulation.nspecies": 3}, "has 2 focal species"),
        ({"mortality.fishing.catches.sp0": 1}, "Only one key"),
        ({"mortality.fishing.rate.sp0": "null"}, "No key gives the fishing of sprat"),
        ({"mortality.additional.rate.seasonality.sp0": "1;1;1"}, "3 steps, and a year has 4"),
        ({"mortality.additional.rate.shift.sp0": 1}, "1 values for 2 regimes"),
        ({"predation.predPrey.stage.threshold.sp0": 5, "predation.predPrey.stage.structure": "size"}, "2 feeding"),
        ({"species.biomass.nsteps.year.sp2": 8}, "cannot hold 8 records"),
        ({"movement.distribution.method.sp1": "maps"}, "no movement.species.map# names it"),
        ({"simulation.nschool": 2.5}, "whole number"),
        ({"simulation.restart.file": "gone.nc"}, "no such file"),
        (SEALS | {"species.size.proportion.sp7": "0.5;0.6"}, "sum to 1.1"),
        (SEALS | {"species.age.sp7": 1}, "one value for each class"),
        (TRAWL | {"fisheries.rate.byperiod.fsh0": "1;2"}, "3 periods"),
        (TRAWL | {"fisheries.rate.byperiod.fsh0": -1}, "byperiod.fsh0: -1 is negative"),
        (TRAWL | {"fisheries.discards.file": "accessibility.csv"}, "no column for trawl"),
    ],
)
def test_keys_that_do_not_agree_give_one_error(tmp_path, changes, words):
    (error,) = errors_of(write_sea(tmp_path, changes))
    assert words in str(error)


def test_school_counts_hold_only_when_every_species_has_one(tmp_path):
    assert sprat_of(tmp_path, {"simulation.nschool.sp0": 8, "simulation.nschool.sp1": 9}).schools_per_spawning == 8
    assert sprat_of(tmp_path, {"simulation.nschool.sp0": 8}).schools_per_spawning == 3
    assert topics(tmp_path, {"simulation.nschool.sp0": 8}) == ["school counts"]
    assert sprat_of(tmp_path, {"simulation.nschool": None}).schools_per_spawning == 10


def test_gompertz_growth(tmp_path):
    keys = ("exponential.lstart", "exponential.ke", "exponential.thr.age", "gompertz.thr.age", "gompertz.linf")
    values = (0.1, 4, 0.5, 1, 15, 1.2, 0.7)
    changes = {f"growth.{key}.sp0": v for key, v in zip((*keys, "gompertz.kg", "gompertz.tg"), values, strict=True)}
    changes["growth.java.classname.sp0"] = "fr.ird.osmose.process.growth.GompertzGrowth"
    assert tuple(sprat_of(tmp_path, changes).gompertz.model_dump().values()) == values


def test_spawning_seasons_are_normalised_year_by_year(tmp_path):
    season = write_series(tmp_path / "two.csv", [1, 3, 0, 0, 0, 0, 0, 0])
    sprat = sprat_of(tmp_path, {"reproduction.season.file.sp0": season, "reproduction.normalisation.enabled": "true"})
    assert sprat.spawning_season.values == (0.25, 0.75, 0, 0, 0, 0, 0, 0)


def test_a_species_that_never_spawns_needs_no_fecundity(tmp_path):
    changes = {"reproduction.season.file.sp0": write_series(tmp_path / "none.csv", [0] * 4)}
    assert sprat_of(tmp_path, changes | {"species.relativefecundity.sp0": None}).fecundity == 0


def test_regimes_multiplier_and_season(tmp_path):
    prefix = "mortality.additional.larva.rate"
    changes = {"sp0": "3;5;9", "shift.sp0": "2;50", "multiplier.sp0": 2, "seasonality.sp0": "1;2;0.5;0.5"}
    config = load_config(write_sea(tmp_path, {f"{prefix}.{key}": value for key, value in changes.items()}))
    sprat = config.species["sprat"]
    assert sprat.larval_mortality.by_step(config.time).tolist() == [3] * 8 + [5] * 4
    assert sprat.larval_mortality_factor.values == (2, 4, 1, 1)


def test_additional_mortality_by_step_becomes_a_rate_per_year(tmp_path):
    changes = {"mortality.additional.rate.bytDt.file.sp0": write_series(tmp_path / "m.csv", [0.25, 0.5, 0, 0])}
    sprat = sprat_of(tmp_path, changes | {"mortality.additional.rate.sp0": None})
    assert sprat.additional_mortality.values == (1, 2, 0, 0)


@pytest.mark.parametrize(
    ("form", "field", "by", "expected_topics"),
    [
        ("additional.rate.byDt.byAge", "additional_mortality_by_class", "age", ["last age class"]),
        ("fishing.rate.byDt.byAge", "fishing_rate_by_class", "age", ["last age class"]),
        ("fishing.rate.byDt.bySize", "fishing_rate_by_class", "length", []),
        ("fishing.catches.byDt.byAge", "catch_by_class", "age", ["catches"]),
    ],
)
def test_mortality_by_class_keeps_every_column(tmp_path, form, field, by, expected_topics):
    changes = {
        f"mortality.{form}.file.sp0": write_class_series(tmp_path / "c.csv", [0, 2], [[0.1, 0.2]] * 4),
        f"mortality.{form.partition('.')[0]}.rate.sp0": None,
    }
    series = getattr(sprat_of(tmp_path, changes), field)
    assert (series.by, series.bounds, series.at(5)) == (by, (0, 2), (0.1, 0.2))
    assert topics(tmp_path, changes) == expected_topics


def test_catches_by_year_with_a_season_and_a_protected_area(tmp_path):
    changes = {
        "mortality.fishing.rate.sp0": None,
        "mortality.fishing.catches.byYear.file.sp0": write_series(tmp_path / "y.csv", [10, 20]),
        "mortality.fishing.season.distrib.file.sp0": write_series(tmp_path / "s.csv", [1, 0, 0, 0, 0, 0, 0, 1]),
        "mpa.file.mpa0": "maps/sprat.csv",
        "mpa.start.year.mpa0": 1,
        "mpa.end.year.mpa0": 2,
    }
    config = load_config(write_sea(tmp_path, changes))
    sprat = config.species["sprat"]
    assert sprat.catch.by_step(config.time)[::4].tolist() == [10, 20, 10]
    assert sprat.fishing_season.values == (1, 0, 0, 0)
    assert config.protected_areas["mpa0"].years == (1, 2)
    assert config.protected_areas["mpa0"].map is sprat.habitats[0].map


def test_fishing_switched_off_leaves_only_recruitment(tmp_path):
    changes = {"simulation.fishing.mortality.enabled": "false", "mortality.fishing.recruitment.age.sp0": 1}
    config = load_config(write_sea(tmp_path, TRAWL | changes | {"mortality.fishing.rate.sp0": 0.2}))
    sprat = config.species["sprat"]
    assert (config.fisheries, sprat.fishing_rate, sprat.recruitment_age) == ({}, None, 1)


@pytest.mark.parametrize(
    ("start", "factors", "expected"),
    [
        (0, "2", [0.5, 1.5] * 6),
        (0, "1;2", [0.25, 0.75, 0.5, 1.5] * 3),
        (0.25, "1;2", [0, *([0.25, 0.75, 0.5, 1.5] * 3)][:12]),
        (0.25, "9;1;2;3;4;5;6", [0, 0.25, 0.75, 0.5, 1.5, 0.75, 2.25, 1, 3, 1.25, 3.75, 1.5]),
    ],
)
def test_a_fisherys_season_is_its_period_factor_times_its_share(tmp_path, start, factors, expected):
    changes = {"period.number": 2, "period.start": start, "rate.byperiod": factors, "seasonality": "0.25;0.75"}
    config = load_config(write_sea(tmp_path, TRAWL | {f"fisheries.{key}.fsh0": v for key, v in changes.items()}))
    assert config.fisheries["trawl"].season.by_step(config.time).tolist() == expected


def test_the_leading_period_takes_the_years_last_factor(tmp_path):
    changes = {
        "period.number": 2,
        "period.start": 0.25,
        "rate.byperiod": None,
        "rate.byperiod.log.file": write_series(tmp_path / "p.csv", np.log([1, 2])),
        "seasonality": None,
        "seasonality.file": write_series(tmp_path / "s.csv", [0.5] * 4),
    }
    config = load_config(write_sea(tmp_path, TRAWL | {f"fisheries.{key}.fsh0": v for key, v in changes.items()}))
    assert config.fisheries["trawl"].season.by_step(config.time)[:4] == pytest.approx([1, 0.5, 0.5, 1])


def test_gear_and_catchability_may_change(tmp_path):
    (tmp_path / "later.csv").write_text(",trawl\nsprat,0\ncod,0.5\n")
    changes = {
        "fisheries.catchability.file": None,
        "fisheries.catchability.file.cat0": "catchability.csv",
        "fisheries.catchability.lastYear.cat0": 1,
        "fisheries.catchability.file.cat1": "later.csv",
        "fisheries.catchability.years.cat1": 2,
        "fisheries.selectivity.type.fsh0": "0;1",
        "fisheries.selectivity.type.shift.fsh0": 2,
        "fisheries.selectivity.l75.fsh0": 30,
    }
    main = write_sea(tmp_path, TRAWL | changes)
    trawl = load_config(main).fisheries["trawl"]
    assert {name: series.values for name, series in trawl.catchability.items()} == {"cod": (1,) * 8 + (0.5,) * 4}
    assert trawl.discards["cod"].values == (0.1,)
    assert trawl.selectivity.curve == ("knife_edge",) * 8 + ("logistic",) * 4
    (error,) = errors_of(main, {"simulation.time.nyear": 4})
    assert "step 0 of year 3" in error.message


def test_an_effort_map_that_keeps_a_joiner_matches_nothing(tmp_path):
    changes = TRAWL | {"fisheries.name.fsh0": "tr_awl", "fisheries.movement.fishery.map0": "tr_awl"}
    assert load_config(write_sea(tmp_path, changes)).fisheries["trawl"].effort == ()
    assert topics(tmp_path, changes)[:2] == ["unmatched maps", "no effort"]


def test_netcdf_habitats_have_nan_on_land(tmp_path):
    changes = {
        "movement.netcdf.enabled": "true",
        "movement.file.map0": write_netcdf(tmp_path / "h.nc", young=np.ones((2, 3, 4))),
        "movement.variable.map0": "young",
        "movement.nsteps.year.map0": 2,
    }
    habitat = sprat_of(tmp_path, changes).habitats[0].map
    assert habitat.per_year == 2
    np.testing.assert_array_equal(np.isnan(habitat.values[1]), MASK == 0)


def test_a_constant_resource_wins_over_a_file(tmp_path):
    changes = {"biomass.total": 110, "offset": 1, "multiplier": 3, "accessibility2fish": 1}
    main = write_sea(tmp_path, {f"species.{key}.sp2": value for key, value in changes.items()})
    plankton = load_config(main).resources["plankton"]
    assert plankton.biomass.values.item() == 110 / SEA_CELLS + 1
    assert (plankton.biomass_factor.values, plankton.accessibility.values) == ((3,), (0.99,))


def test_background_classes_may_come_from_a_file(tmp_path):
    assert topics(tmp_path, SEALS) == ["background species"]
    shares = write_class_series(tmp_path / "p.csv", [90, 150], [[0.25, 0.75], [0.5, 0.5]] * 2)
    seal = load_config(write_sea(tmp_path, SEALS | {"species.size.proportion.file.sp7": shares})).background["seal"]
    assert [(group.length, group.age) for group in seal.classes] == [(90, 1), (150, 6)]
    assert seal.classes[1].share.values == (0.75, 0.5, 0.75, 0.5)


def test_start_files_are_found_for_each_replicate(tmp_path):
    for name, step in (("s.nc", 1), ("s.nc.0", 3), ("s.nc.2", 7)):
        write_snapshot(tmp_path / name, step)
    start = load_config(write_sea(tmp_path, {"simulation.restart.file": "s.nc"})).start
    assert {replicate: file.step for replicate, file in start.snapshots.items()} == {0: 4, 2: 8}
    assert (start.snapshot.step, start.resume) == (2, True)
    assert not load_config(write_sea(tmp_path, {"population.initialization.file": "s.nc"})).start.resume


@pytest.mark.parametrize(("version", "seeding_years"), [("4.3.3", None), ("4.4.0", 0)])
def test_relative_biomass_and_incoming_flux(tmp_path, version, seeding_years):
    classes = {"biomass": 100, "size": "0;5;9;14", "relativebiomass": "0;0.25;0.5", "age": "0;1;2", "nschool": "0;2;3"}
    changes = {f"population.initialization.{key}.sp{n}": value for key, value in classes.items() for n in (0, 1)} | {
        "osmose.version": version,
        "population.initialization.relativebiomass.enabled": "true",
        "simulation.incoming.flux.enabled": "true",
        "flux.incoming.byDt.bySize.file.sp0": write_class_series(tmp_path / "f.csv", [4, 8], [[1, 2]] * 4),
    }
    config = load_config(write_sea(tmp_path, changes))
    sprat = config.species["sprat"]
    assert [tuple(group.model_dump().values()) for group in sprat.initial_classes] == [
        (25, 1, (5, 9), 2),
        (50, 2, (9, 14), 3),
    ]
    assert (sprat.influx.by, config.species["cod"].influx) == ("length", None)
    assert config.schools.seeding_years == seeding_years


def test_output_settings(tmp_path):
    changes = {
        "output.restart.enabled": None,
        "output.restart.spinup": 2,
        "output.csv.separator": "SEMICOLON",
        "output.cutoff.age.sp0": 0.5,
        "output.distrib.bySize.min": 0,
        "output.distrib.bySize.max": 50,
        "output.distrib.bySize.incr": 5,
        "output.distrib.byAge.max": 6,
        "surveys.name.sr0": "spring_survey",
        "surveys.selectivity.a50.sr0": 1,
        "surveys.movement.survey.map0": "springsurvey",
        "surveys.movement.file.map0": "maps/effort.csv",
        "surveys.movement.steps.map0": 1,
    }
    main = write_sea(tmp_path, changes)
    config = load_config(main)
    output, survey = config.output, config.output.regions["springsurvey"]
    assert (output.files, output.restart_from_year, output.separator) == (("biomass", "restart"), 1, ";")
    assert (output.length_classes.width, output.age_classes.max) == (5, 25)
    assert (survey.maps[0].steps, survey.selectivity.a50.values) == ((1,), (1,))
    assert config.species["sprat"].cutoff_age == 0
    assert load_config(main, {"output.cutoff.enabled": True}).species["sprat"].cutoff_age == 0.5
