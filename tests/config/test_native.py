"""TOML files, overrides, and the checks that every sea gets."""

import numpy as np
import pytest
from seas import POND, pond

from halieus.config import ConfigError, ConfigWarning, check_config, load_config
from halieus.config.maps import Map

SEA = """\
[time]
steps_per_year = 12

[grid]
mask = '''
~~#
~~~
'''

[resources.plankton]
length = [0.01, 0.5]
biomass = 100

[species.cod]
lifespan = 5
linf = 80
k = 0.3
initial_biomass = 10
"""


@pytest.fixture
def write(tmp_path):
    def write(text, name="sea.toml"):
        (tmp_path / name).write_text(text, encoding="utf-8")
        return tmp_path / name

    return write


def messages(config, overrides=None):
    return "\n".join(map(str, check_config(config, overrides)))


def test_a_few_lines_make_a_sea(write):
    config = load_config(write(SEA))
    assert (config.name, config.time.total_steps, config.grid.shape) == ("sea", 600, (2, 3))
    assert config.grid.is_sea.tolist() == [True, True, True, True, True, False]


def test_files_are_found_beside_the_toml_file(write, monkeypatch):
    write("1;2;NA\n4;5;6\n", "food.csv")
    write("month,share\n" + "".join(f"{month},{month == 3:d}\n" for month in range(12)), "season.csv")
    path = write(SEA.replace("= 100", '= {file = "food.csv"}') + 'spawning_season = {file = "season.csv"}\n')
    monkeypatch.chdir("/")
    config = load_config(path)
    assert config.resources["plankton"].biomass.values[0, 0].tolist() == [4, 5, 6]
    assert np.flatnonzero(config.species["cod"].spawning_season.values).tolist() == [3]


@pytest.mark.parametrize(
    ("given", "by_step"),
    [
        (0.5, [0.5] * 36),
        ([1, 2, 3], ([1] * 4 + [2] * 4 + [3] * 4) * 3),
        ({"values": [1, 2], "per_year": 1}, [1] * 12 + [2] * 12 + [1] * 12),
        ({"values": [1, 2], "per_year": 1, "repeat": False}, [1] * 12 + [2] * 24),
    ],
)
def test_the_forms_of_a_series(given, by_step):
    config = load_config(pond(), {"species.cod.fishing_rate": given})
    assert config.species["cod"].fishing_rate.by_step(config.time).tolist() == by_step


def test_every_problem_is_listed_at_once_with_its_line(write):
    text = SEA.replace("k = 0.3", "k = -1\nfishing_rte = 1").replace("= 100", '= {file = "gone.csv"}')
    text += "[[species.cod.habitats]]\nmax_age = 1\n[[species.cod.habitats]]\nmin_age = 3\nmap = [[1, 1]]\n"
    problems = check_config(write(text))
    found = {(problem.origin.line, problem.origin.key): str(problem) for problem in problems}
    assert len(problems) == 5
    assert "gone.csv" in found[12, "resources.plankton.biomass"]
    assert "greater than 0, but it is -1" in found[17, "species.cod.k"]
    assert "Did you mean fishing_rate?" in found[18, "species.cod.fishing_rte"]
    assert "no map for ages 1.08 to 2.92" in found[20, "species.cod.habitats"]
    assert "1 rows of 2 values, but the grid has 2 rows of 3" in found[24, "species.cod.habitats.1.map"]


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (SEA.replace("0.3", "0,3"), "sea.toml:17: This is not valid TOML"),
        (SEA.replace("lifespan = 5\n", ""), "sea.toml:14: species.cod.lifespan: The key lifespan is required"),
        (SEA.replace("linf = 80\n", ""), "has no linf"),
        (SEA.replace("~~#", "~~"), "same length"),
        (SEA.replace("~~#", "~x#"), "not 'x'"),
        ("format = 2\n" + SEA, "later Halieus"),
        (SEA + "lifespn = 2", "Did you mean lifespan?"),
        (SEA + "sex_ratio = true", "not true or false"),
        (SEA + "fecundity = nan", "finite"),
        (SEA + "fishing_rate = 1\ncatch = 5", "both fishing_rate and catch"),
        (SEA + "k = 1", "given twice"),
        ("", "grid is required"),
    ],
)
def test_a_faulty_file_is_refused(write, text, expected):
    with pytest.raises(ConfigError) as error:
        load_config(write(text))
    assert expected in str(error.value)


def test_a_missing_file_or_example_is_named(write):
    assert "Did you mean bay?" in messages("bays")
    assert "sea.toml?" in messages(write(SEA).with_name("see.toml"))


@pytest.mark.parametrize("value", [0.7, "0.7", np.float64(0.7)])
def test_an_override_may_be_a_number_or_text(value):
    original = pond()
    assert load_config(original, {"species.cod.k": value}).species["cod"].k == 0.7
    assert original.species["cod"].k == 0.3


def test_an_override_replaces_its_alternatives_and_null_unsets():
    cod = load_config(pond(), {"species.cod.catch": 50, "species.cod.recruitment_length": "null"}).species["cod"]
    assert (cod.catch.values, cod.fishing_rate, cod.recruitment_length) == ((50,), None, None)
    assert load_config(pond(time={"steps": 5}), {"time.years": 2}).time.total_steps == 24


def test_overrides_reach_into_names_with_dots_and_into_lists():
    config = pond(
        fisheries={"big.trawl": {"rate": 1, "catchability": {"cod": 1}}}, species={"cod": {"habitats": [{}, {}]}}
    )
    changes = {"fisheries.big.trawl.catchability.sprat": 2, "species.cod.habitats.1.min_age": 3}
    config = load_config(config, changes | {"species.cod.eats.sprat": "0.1"})
    assert config.fisheries["big.trawl"].catchability["sprat"].values == (2,)
    assert config.species["cod"].habitats[1].min_age == 3
    assert config.species["cod"].eats == {"sprat": 0.1}


@pytest.mark.parametrize(
    ("key", "value", "expected"),
    [
        ("species.cod.fishing_rat", 1, "Did you mean species.cod.fishing_rate?"),
        ("species.codd.k", 1, "Did you mean species.cod.k?"),
        ("species.tuna.k", 1, "species has: sprat, cod."),
        ("species.cod.k.more", 1, "no such key"),
        ("species.cod.habitats.0.min_age", 1, "no such key"),
        ("nonsense", 1, "no such key"),
        ("species.cod", 1, "should be a table"),
        ("species.cod.fishing_rate", -1, "greater than or equal to 0"),
        ("species.cod.fishing_rate", "0,5", "decimal point"),
        ("species.cod.eats.tuna", 1, "nothing named tuna"),
        ("species.cod.spawning_season", [0.2] * 5, "does not divide the 12 steps"),
        ("species.cod.t0", 3, "length could reach 0"),
        ("species.cod.patch_cells", 23, "only 22"),
        ("species.cod.schools_per_spawning", 10**6, "limit"),
        ("time.years", 10**6, "limit"),
        ("resources.plankton.biomass", [[np.nan] * 6] * 4, "NaN (missing) in 22 sea cells, first at x=1, y=0"),
        ("resources.plankton.biomass", -1, "negative"),
        ("resources.plankton.accessibility", 2, "above 1"),
        ("output.files", ["biomas"], "Did you mean biomass?"),
    ],
)
def test_a_bad_override_is_refused_by_its_key(key, value, expected):
    with pytest.raises(ConfigError) as error:
        load_config(pond(), {key: value})
    assert len(error.value.problems) == 1
    assert expected in str(error.value)
    assert key in str(error.value)


def matrix(prey=("sprat", "cod", "plankton"), predators=("sprat", "cod"), **more):
    values = [[1] * len(predators)] * len(prey)
    return {"schools": {"accessibility": [{"prey": prey, "predators": predators, "values": values, **more}]}}


def fishery(**more):
    return {"fisheries": {"trawl": {"rate": 1, "catchability": {"cod": 1}, **more}}}


@pytest.mark.parametrize(
    ("changes", "is_error", "expected"),
    [
        (matrix(prey=("sprat", "cod")), True, "no row for plankton"),
        (matrix(predators=("sprat", "cod < 2")), True, "no column for cod at or above 2"),
        (matrix(predators=("sprat", "cod", "cod < 2")), False, "hidden"),
        (matrix(years=[0, 1]), True, "step 0 of year 2"),
        (fishery(selectivity={"curve": "logistic", "l50": 20}), True, "no l75"),
        (fishery(selectivity={"curve": "gaussian", "l50": 20, "l75": 20}), True, "no width"),
        (fishery(discards={"cod": 2}), True, "above 1"),
        (fishery() | {"protected_areas": {"park": {"map": 1}}}, False, "do not hold for fisheries"),
        ({"species": {"cod": {"spawning_season": [50, 50]}}}, False, "percent"),
        ({"species": {"cod": {"first_feeding_age": 0.5}}}, False, "every egg step"),
        ({"species": {"cod": {"habitats": [{"steps": [0, 1]}]}}}, True, "in step 2 of year 0"),
        (fishery() | {"species": {"cod": {"fishing_rate": None, "catch": 5}}}, False, "on top of what trawl takes"),
        (fishery() | {"species": {"cod": {"fishing_map": 2}}}, False, "no effect: fisheries decide"),
        ({"species": {"cod": {"fishing_rate": None, "fishing_season": [1]}}}, False, "no fishing_rate or catch"),
        ({"schools": matrix()["schools"] | {"default_accessibility": 0.1}}, False, "has an accessibility matrix"),
        ({"species": {"cod": {"maturity_length": 500}}}, False, "never spawns"),
        ({"species": {"cod": {"schools_per_spawning": 5000}}}, True, "limit on this grid is 220,000"),
        ({"grid": {"south": 10, "north": 5}}, False, "not north of"),
        ({"output": {"files": ["biomass"], "start_year": 3}}, False, "only their headers"),
        ({"output": {"files": ["biomass"], "every": 37}}, False, "only their headers"),
        ({"resources": {"plankton": {"biomass": Map(np.ones((10, 4, 6)), 12, "short.nc")}}}, False, "out of season"),
        ({"species": {"cod": {"initial_biomass": 0}}}, False, "Nothing puts cod in the sea"),
        ({"resources": {"a < b": POND["resources"]["plankton"]}}, True, "has a <"),
        ({"resources": {"cod": POND["resources"]["plankton"]}}, True, "used twice"),
        ({"background": {"seal": {"biomass": 1, "classes": [{"length": 99, "share": 0.5}]}}}, True, "sum to 0.5"),
        (
            {"schools": {"osmose_placement": True}, "species": {"cod": {"habitats": [{"map": "111111\n" * 4}]}}},
            False,
            "habitat in 2 land cells",
        ),
        (
            {"schools": {"osmose_placement": True}, "species": {"cod": {"habitats": [{"map": "012000\n" * 4}]}}},
            False,
            "equally likely",
        ),
    ],
)
def test_checks_across_values(changes, is_error, expected):
    (problem,) = check_config(pond(**changes))
    assert problem.is_error == is_error
    assert expected in problem.message
    assert problem.remedy


def test_warnings_of_one_kind_are_folded_before_a_run():
    in_percent = {f"species.{name}.spawning_season": [50, 50] for name in ("cod", "sprat")}
    with pytest.warns(ConfigWarning, match="and 1 more like it") as caught:
        load_config(pond(), in_percent)
    assert len(caught) == 1


def test_an_override_that_fisheries_make_idle_draws_a_warning():
    assert messages(pond(**fishery())) == ""
    assert "no effect" in messages(pond(**fishery()), {"species.cod.recruitment_length": 50})


def test_a_faulty_table_is_not_blamed_again_where_it_is_named():
    config = pond(species={"cod": {"eats": {"plankton": 0.5}}})
    assert len(check_config(config, {"resources.plankton.length": [5, 1]})) == 1


def test_a_series_file_needs_its_header_and_may_lie_behind_a_backslash(write, tmp_path):
    (tmp_path / "data").mkdir()
    write("0,0.1\n1,0.2\n", "data/new.csv")
    assert "new.csv:1: The first line holds numbers" in messages(write(SEA + 'fishing_rate = {file = "data\\new.csv"}'))
