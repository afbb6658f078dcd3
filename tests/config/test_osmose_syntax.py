"""Lines, includes, overrides, and keys that are not used."""

import re

import pytest
from osmose_sea import TRAWL, errors_of, line_of, warnings_of, write_sea, write_series

from halieus.config import ConfigError, limits, load_config
from halieus.config.osmose import is_osmose_key, read_osmose, suggest_osmose_key

pytestmark = pytest.mark.filterwarnings("ignore::halieus.config.ConfigWarning")

STAGED = {
    "predation.predPrey.stage.structure": "size",
    "predation.predPrey.stage.threshold.sp1": 10.5,
    "predation.predPrey.sizeRatio.max.sp1": "3.5;2.5",
    "predation.predPrey.sizeRatio.min.sp1": "400;50",
}


def append(path, text):
    path.write_text(path.read_text("utf-8") + text + "\n", "utf-8")


def with_commas(line):
    return line if "version" in line else re.sub(r"(?<=\d)\.(?=\d)", ",", line)


LAYOUTS = {
    "equals": lambda line: line.replace(";", " = ", 1).replace(";", ", "),
    "commas": lambda line: line.replace(";", ",") + ",,,",
    "colon": lambda line: line.replace(";", ": ", 1),
    "tabs": lambda line: line.replace(";", "\t") + "\t\t",
    "padding": lambda line: f"  {line};;;\n;;;\n// a remark\n",
    "quoted cells": lambda line: ";".join(f'"{cell}"' for cell in line.split(";")),
    "quoted line": lambda line: f'"{line}",,',
    "upper case": lambda line: line.partition(";")[0].upper() + ";" + line.partition(";")[2],
    "comments": lambda line: line + "  # as published",
    "backslashes": lambda line: line.replace("maps/sprat", "MAPS\\Sprat"),
    "decimal commas": with_commas,
    "quoted decimal commas": lambda line: ",".join(f'"{cell}"' for cell in with_commas(line).split(";")),
}


@pytest.mark.parametrize("layout", LAYOUTS)
def test_the_sea_is_the_same_however_its_lines_are_written(tmp_path, layout):
    main = write_sea(tmp_path, STAGED | TRAWL)
    clean = load_config(main).digest()
    main.write_text("\r\n".join(map(LAYOUTS[layout], main.read_text().splitlines())), "utf-16")
    assert load_config(main).digest() == clean
    assert warnings_of(main) == []


@pytest.mark.parametrize("line", ["species.lmax.sp0,12,5", "species.lmax.sp0;1,250"])
def test_a_comma_that_could_be_mistaken_is_named_as_the_cause(tmp_path, line):
    append(main := write_sea(tmp_path), line)
    (error,) = errors_of(main)
    assert "decimal comma" in str(error) and error.origin.key == "species.lmax.sp0"


def test_a_spreadsheets_error_is_not_a_comment(tmp_path):
    (error,) = errors_of(write_sea(tmp_path, {"species.lmax.sp0": "#DIV/0!"}))
    assert "not a number" in error.message


def test_an_empty_include_and_a_series_without_a_header_are_warnings(tmp_path):
    changes = {"mortality.fishing.rate.sp0": None, "mortality.fishing.rate.byYear.file.sp0": "years.csv"}
    main = write_sea(tmp_path, changes | {"osmose.configuration.more": "more.csv"})
    (tmp_path / "more.csv").touch()
    (tmp_path / "years.csv").write_text("0;0.1\n1;0.2\n")
    assert [warning.topic for warning in warnings_of(main)] == ["empty files", "no header"]


def test_a_name_that_looks_like_a_formula_is_a_name(tmp_path):
    main = write_sea(tmp_path, {"species.name.sp0": "=cmd", "movement.species.map0": "=CMD"})
    matrix = tmp_path / "accessibility.csv"
    matrix.write_text(matrix.read_text().replace("sprat", "=cmd"))
    assert list(load_config(main).species) == ["=cmd", "cod"]


def test_every_problem_is_listed_at_its_own_line(tmp_path):
    faults = {"species.k.sp0": "fast", "species.lifespan.sp1": -1, "movement.file.map0": "nowhere.csv"}
    main = write_sea(tmp_path, faults | {"species.egg.size.sp0": None})
    (tmp_path / "spawning.csv").write_text("t;v\n0;1\n1;one\n")
    errors = {error.origin.key: error for error in errors_of(main)}
    assert errors.keys() == {*faults, "species.egg.size.sp0", "reproduction.season.file.sp0"}
    assert all(errors[key].origin.line == line_of(main, key) for key in faults)
    assert "spawning.csv:3" in errors["reproduction.season.file.sp0"].message
    assert all(error.remedy for error in errors.values())


def test_a_line_without_a_separator_is_an_error(tmp_path):
    append(main := write_sea(tmp_path), "species.lmax.sp0 12")
    (error,) = errors_of(main)
    assert "no separator" in error.message


def test_a_file_of_other_keys_is_not_a_configuration(tmp_path):
    write_sea(tmp_path)
    with pytest.raises(ConfigError, match="not an OSMOSE configuration"):
        read_osmose(tmp_path / "spawning.csv", {})


def test_an_include_is_read_at_once_with_paths_from_its_own_folder(tmp_path):
    main = write_sea(tmp_path)
    (tmp_path / "maps" / "more.csv").write_text(
        "species.k.sp0;0.9\nmortality.fishing.spatial.distrib.file.sp0;effort.csv"
    )
    main.write_text("osmose.configuration.more;maps/more.csv\n" + main.read_text())
    sprat = load_config(main).species["sprat"]
    assert (sprat.k, sprat.fishing_map.identity) == (0.9, "maps/effort.csv")
    (duplicate,) = warnings_of(main)
    assert duplicate.origin.line == line_of(main, "species.k.sp0") and "more.csv:1" in duplicate.message


def test_two_names_for_one_species_are_an_error(tmp_path):
    append(main := write_sea(tmp_path), "species.name.sp1;hake")
    assert [error.origin.key for error in errors_of(main)] == ["species.name.sp1"]


@pytest.mark.parametrize("key", ["osmose.configuration.more", "osmose.configuration.back"])
def test_an_include_cycle_is_refused(tmp_path, key):
    main = write_sea(tmp_path, {"osmose.configuration.more": "more.csv"})
    (tmp_path / "more.csv").write_text(f"{key};main.csv")
    (error,) = errors_of(main)
    assert "main.csv includes more.csv includes main.csv" in error.message


def test_includes_may_not_nest_past_the_limit(tmp_path):
    main = write_sea(tmp_path, {"osmose.configuration.a": "0.csv"})
    for depth in range(limits.MAX_INCLUDE_DEPTH + 1):
        (tmp_path / f"{depth}.csv").write_text(f"osmose.configuration.a{depth};{depth + 1}.csv")
    (error,) = errors_of(main)
    assert "deep" in error.message


def test_a_missing_include_is_not_buried_under_the_keys_it_would_have_set(tmp_path):
    changes = {"osmose.configuration.growth": "growth.csv", "species.k.sp0": None, "species.lifespan.sp1": -1}
    errors = errors_of(write_sea(tmp_path, changes))
    assert [error.origin.key for error in errors] == ["osmose.configuration.growth", "species.lifespan.sp1"]


def test_a_path_on_the_authors_computer_points_to_the_file_nearby(tmp_path):
    (error,) = errors_of(write_sea(tmp_path, {"movement.file.map0": r"C:\Users\me\sea\maps\sprat.csv"}))
    assert "Did you mean maps/sprat.csv" in error.remedy


def test_overrides_win_unset_and_take_paths_from_the_working_directory(tmp_path, monkeypatch):
    main = write_sea(tmp_path / "sea")
    monkeypatch.chdir(tmp_path)
    overrides = {
        "SPECIES.K.SP0": 0.9,
        "reproduction.season.file.sp0": "null",
        "reproduction.season.file.sp1": write_series(tmp_path / "own.csv", [1, 0, 0, 0]),
    }
    sprat, cod = load_config(main, overrides).species.values()
    assert (sprat.k, sprat.spawning_season, cod.spawning_season.values) == (0.9, None, (1, 0, 0, 0))


@pytest.mark.parametrize(
    ("key", "value", "words"),
    [
        ("species.k.sp99", 1, "sp0, sp1, sp2"),
        ("movement.lastAge.map7", 1, "no map with this index"),
        ("fisheries.rate.base.fsh0", 1, "no fishery with this index"),
        ("output.biomass.enabled", "yes", "neither true nor false"),
        ("movement.checks.enabled", "1", "neither true nor false"),
        ("species.lifespam.sp1", 1, "species.lifespan.sp1"),
        ("species.lifespan.sp1", 0, "greater than 0"),
    ],
)
def test_a_faulty_override_is_an_error(tmp_path, key, value, words):
    (error,) = errors_of(write_sea(tmp_path), {key: value})
    assert error.origin.key == key and words in str(error)


def test_an_override_without_effect_is_a_warning(tmp_path):
    (warning,) = warnings_of(write_sea(tmp_path), {"species.maturity.age.sp0": 2})
    assert "no effect" in warning.message


def test_in_a_file_only_true_is_true(tmp_path):
    main = write_sea(tmp_path, {"output.ssb.enabled": "T", "output.size.enabled": "TRUE"})
    assert load_config(main).output.files == ("biomass", "size")
    (warning,) = warnings_of(main)
    assert "counts as false" in warning.message


@pytest.mark.parametrize(
    ("key", "words"),
    [
        ("species.lmaxx.sp1", "Did you mean species.lmax.sp1?"),
        ("fishing.mortality.enabled", "simulation.fishing.mortality.enabled"),
        ("movement.finalYear.map0", "lastYear"),
        ("mortality.natural.rate.sp0", "mortality.additional.rate.sp0"),
        ("output.nschool.enabled", "does not write"),
        ("movement.randomseed.fixed", "--seed"),
        ("species.offset.sp2", "no effect"),
    ],
)
def test_an_unused_key_is_reported_and_changes_nothing(tmp_path, key, words):
    clean = load_config(write_sea(tmp_path)).digest()
    main = write_sea(tmp_path, {key: "true"})
    (warning,) = warnings_of(main)
    assert warning.origin.key == key and words in str(warning) and warning.topic
    assert load_config(main).digest() == clean


def test_warnings_about_results_come_before_the_others(tmp_path):
    changes = {"colour": "blue", "mortality.fishing.rate.sp0": None, "mortality.fishing.catches.sp0": 5}
    assert [warning.topic for warning in warnings_of(write_sea(tmp_path, changes))] == ["catches", "unknown keys"]


def test_keys_of_every_version_are_known():
    keys = ("Species.LInf.sp12", "movement.map3.age.min", "plankton.TL.plk0", "module.genetics.enabled")
    assert all(map(is_osmose_key, keys))
    assert not any(map(is_osmose_key, ("species.cod.linf", "species.linf", "time.years")))
    assert suggest_osmose_key("fisheries.selectivty.l50.fsh3") == "fisheries.selectivity.l50.fsh3"
    assert suggest_osmose_key("colour") is None
