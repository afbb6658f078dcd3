"""The recorded values against sums over the schools, worked out here with pandas."""

from types import SimpleNamespace

import netCDF4
import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose
from seas import pond

from halieus.config.output import SWITCHES
from halieus.model import Ecosystem
from halieus.model.schools.outcome import LOSSES

EVERY, YEAR = 4, 12
WINDOW = range(4, 8)  # the steps of the second record
SPECIES = ["sprat", "cod"]
SEA = np.array([[0, 1, 1, 1, 1, 1], [1] * 6, [1] * 6, [1, 1, 1, 1, 1, 0]], bool)  # from the south
WEST = "111000\n" * 4
BOUNDS = {
    "length": np.array([0, *range(10, 201, 10)]),
    "age": np.arange(26),
    "weight": np.array([0, *range(25, 2001, 25)]),
    "trophic_level": np.array([0, *np.linspace(1, 6, 51)]),
}


def watched(sea):
    """Run a sea, and keep a table of its schools as each step's outputs saw them."""
    frames, record = [], sea.schools.osmose_output.record

    def spy(schools, aftermath):
        fate = aftermath.schools
        columns = schools._asdict() | {f"{name}_before": column for name, column in fate.before._asdict().items()}
        columns |= dict(zip([f"lost_{way}" for way in LOSSES], fate.outcome.losses.T, strict=True))
        meals = np.zeros(
            (sea.schools.encounters.menu.diet_stages.first[-1] + len(sea.config.resources), len(schools.age))
        )
        np.add.at(meals, (fate.meals["stage"], fate.meals["row"]), fate.meals["tonnes"])
        columns |= {f"ate_{stage}": column for stage, column in enumerate(meals)}
        columns |= {f"lost_to_{name}": column for name, column in zip(SPECIES, fate.outcome.lost_to.T, strict=True)}
        frames.append(pd.DataFrame(columns, copy=True).assign(step=sea.clock.step))
        record(schools, aftermath)

    sea.schools.osmose_output.record = spy
    sea.run()
    schools = pd.concat(frames, ignore_index=True)
    return schools.assign(
        age=schools.age / YEAR,
        age_before=schools.age_before / YEAR,
        tonnes=schools.abundance * schools.booked_weight / 1e6,
        landed_tonnes=schools.lost_fishing * schools.weight / 1e6,
        mature_tonnes=lambda all_: all_.tonnes * (all_.length >= np.take([7, 40], all_.species)),
        kilograms=schools.weight / 1000,
        one=1.0,
        old_enough=lambda all_: all_.age >= np.take([0.5, 0], all_.species),
        counted=lambda all_: all_.old_enough & (all_.length >= np.take([0, 20], all_.species)),
    )


@pytest.fixture(scope="module")
def run(tmp_path_factory):
    config = pond(
        time={"years": 1},
        species={
            "sprat": {"cutoff_age": 0.5, "fishing_rate": None},
            "cod": {"cutoff_length": 20, "diet_stages": [30], "outside_mortality": 0.5, "habitats": [
                {}, {"map": 0, "min_age": 3, "max_age": 3.5},
            ]},
        },
        fisheries={"seine": {"rate": 0.4, "catchability": {"sprat": 1}, "discards": {"sprat": 0.25}}},
        output={
            "files": SWITCHES,
            "every": EVERY,
            "regions": {
                "west": {"maps": [{"map": WEST, "steps": [4, 5, 6]}]},
                "trawl": {"maps": [{"map": WEST}], "selectivity": {"curve": "logistic", "l50": 10, "l75": 15}},
            },
        },
    )  # fmt: skip
    out = tmp_path_factory.mktemp("run")
    sea = Ecosystem(config, seed=3, out=out)
    schools = watched(sea)
    window = schools[schools.step.isin(WINDOW)]
    assert window.outside.any() and window.lost_old_age.any() and not window.counted.all()
    results = sea.results()
    living = window[window.abundance > 0]
    return SimpleNamespace(out=out, results=results, record=results.isel(record=1), window=window, living=living)


def classes(schools, scale, when=""):
    return np.digitize(schools[scale + when].astype(np.float32), BOUNDS[scale].astype(np.float32)) - 1


def total(schools, values, scale=None, when=""):
    """By species, or by (class, species)."""
    sums = np.zeros((len(BOUNDS[scale]) if scale else 1, 2))
    np.add.at(sums, (classes(schools, scale, when) if scale else 0, schools.species), values)
    return sums if scale else sums[0]


def mean(schools, value, weight, scale=None):
    with np.errstate(invalid="ignore"):
        return total(schools, schools[value] * schools[weight], scale) / total(schools, schools[weight], scale)


def csv_values(run, name, labels=0):
    """The second record of a file."""
    table = pd.read_csv(run.out / f"{name}_Simu0.csv", skiprows=1)
    return table[np.isclose(table.Time, 2 * EVERY / YEAR)].iloc[:, 1 + labels :].to_numpy(float).squeeze()


def agree(run, variable, file, expected):
    assert np.nansum(expected) > 0
    assert_allclose(run.record[variable], expected, rtol=1e-9)
    assert_allclose(csv_values(run, file, labels=expected.ndim - 1), expected, rtol=1e-6)


@pytest.mark.parametrize(
    ("variable", "file", "column", "steps", "scale"),
    [
        ("mean_biomass", "sea_biomass", "tonnes", EVERY, None),
        ("mean_abundance", "sea_abundance", "abundance", EVERY, None),
        ("mean_spawning_biomass", "sea_SSB", "mature_tonnes", EVERY, None),
        ("total_yield", "sea_yield", "landed_tonnes", 1, None),
        ("fish_landed", "sea_yieldN", "lost_fishing", 1, None),
        ("mean_biomass_by_length", "Indicators/sea_biomassDistribBySize", "tonnes", EVERY, "length"),
        ("mean_biomass_by_trophic_level", "Indicators/sea_biomassDistribByTL", "tonnes", EVERY, "trophic_level"),
        ("mean_abundance_by_age", "Indicators/sea_abundanceDistribByAge", "abundance", EVERY, "age"),
        ("mean_abundance_by_weight", "Indicators/sea_abundanceDistribByWeight", "abundance", EVERY, "weight"),
        ("total_yield_by_age", "AgeIndicators/sea_yieldDistribByAge", "landed_tonnes", 1, "age"),
        ("total_yield_by_weight", "Indicators/sea_yieldDistribByWeight", "landed_tonnes", 1, "weight"),
        ("fish_landed_by_length", "SizeIndicators/sea_yieldNDistribBySize", "lost_fishing", 1, "length"),
    ],
)
def test_amounts_count_the_living_above_the_cutoff(run, variable, file, column, steps, scale):
    counted = run.living[run.living.counted]
    agree(run, variable, file, total(counted, counted[column], scale) / steps)


@pytest.mark.parametrize(
    ("variable", "file", "value", "weight", "has_cutoff", "scale"),
    [
        ("mean_length", "SizeIndicators/sea_meanSize", "length", "abundance", True, None),
        ("mean_weight", "SizeIndicators/sea_meanWeight", "kilograms", "abundance", True, None),
        ("mean_trophic_level", "Trophic/sea_meanTL", "trophic_level", "tonnes", True, None),
        ("mean_length_landed", "SizeIndicators/sea_meanSizeCatch", "length", "lost_fishing", False, None),
        ("mean_trophic_level_landed", "Trophic/sea_meanTLCatch", "trophic_level", "landed_tonnes", False, None),
        ("feeding_success", "Trophic/sea_predationSuccess", "success", "one", False, None),
        ("mean_length_by_age", "AgeIndicators/sea_meanSizeDistribByAge", "length", "abundance", False, "age"),
        ("mean_weight_by_length", "Indicators/sea_meanWeightDistribBySize", "kilograms", "abundance", False, "length"),
        ("mean_trophic_level_by_age", "Trophic/sea_meanTLDistribByAge", "trophic_level", "tonnes", False, "age"),
    ],
)
def test_means_are_pooled_over_the_window(run, variable, file, value, weight, has_cutoff, scale):
    schools = run.living[run.living.counted] if has_cutoff else run.living
    agree(run, variable, file, mean(schools, value, weight, scale))


def test_a_region_counts_its_cells_in_its_steps(run):
    inside = run.living.query("cell >= 0 and cell % 6 < 3 and step != 7 and counted")
    expected = total(inside, inside.tonnes) / EVERY
    assert_allclose(run.record.regional_mean_biomass.sel(region="west"), expected)
    assert_allclose(csv_values(run, "sea_biomass-west"), expected, rtol=1e-6)


def test_a_survey_replaces_the_cutoff_in_amounts_only(run):
    inside = run.living.query("cell >= 0 and cell % 6 < 3")
    caught = 1 / (1 + 3 ** ((10 - inside.length) / 5))
    survey = run.record.sel(region="trawl")
    assert_allclose(survey.regional_mean_abundance_by_age, total(inside, inside.abundance * caught, "age") / EVERY)
    assert_allclose(survey.regional_mean_length, mean(inside[inside.counted], "length", "abundance"))


def diet_stage(schools, when=""):
    return schools.species + ((schools.species == 1) & (schools["length" + when] >= 30))


def test_diets_weigh_each_school_by_its_fish(run):
    meals = run.living.filter(like="ate_")
    eaters = run.living[meals.sum(axis=1) > 0]
    shares = meals.div(meals.sum(axis=1), axis=0).loc[eaters.index].mul(eaters.abundance_before, axis=0)
    fish = eaters.abundance_before.groupby(diet_stage(eaters)).sum()
    expected = 100 * shares.groupby(diet_stage(eaters)).sum().div(fish, axis=0).to_numpy().T
    agree(run, "diet", "Trophic/sea_dietMatrix", expected)


def test_pressure_is_tonnes_per_step(run):
    expected = run.living.filter(like="ate_").groupby(diet_stage(run.living)).sum().to_numpy().T / EVERY
    agree(run, "predator_pressure", "Trophic/sea_predatorPressure", expected)


def test_prey_biomass_has_every_stage(run):
    located = run.window[run.window.cell >= 0]
    tonnes = (located.abundance_before * located.weight_before / 1e6).groupby(diet_stage(located, "_before")).sum()
    agree(run, "prey_biomass", "Trophic/sea_biomassPredPreyIni", np.array([*tonnes / EVERY, 22 * 4000]))


def test_diets_by_class_include_predators_that_died(run):
    schools = run.window
    prey = [schools.ate_0, schools.ate_1 + schools.ate_2, schools.ate_3]
    expected = np.stack([total(schools, tonnes, "age") for tonnes in prey], axis=-1) / EVERY
    assert expected[5, 1].sum() > 0  # cod in their last step
    assert_allclose(run.record.eaten_by_predator_age, expected)
    assert_allclose(csv_values(run, "Trophic/sea_dietMatrixDistribByAge-cod", 1), expected[:, 1], rtol=1e-6)


def test_pressure_by_class_takes_the_prey_as_it_was_eaten(run):
    losses = [total(run.window, run.window[f"lost_to_{name}"], "length", "_before") for name in SPECIES]
    expected = np.stack(losses, axis=-1) / EVERY
    assert_allclose(run.record.eaten_by_prey_length, expected)
    in_file = csv_values(run, "Trophic/sea_predatorPressureDistribBySize-sprat", 1)
    assert_allclose(in_file, np.pad(expected[:, 0], [(0, 0), (0, 1)]), rtol=1e-6)  # plankton eats nothing


def rates(schools):
    """By cause, summed over the steps."""
    by_step = schools.groupby("step").sum()
    deaths = by_step[[f"lost_{cause}" for cause in LOSSES[:7]]]
    dead = deaths.sum(axis=1)
    return deaths.mul(np.log(by_step.abundance_before / (by_step.abundance_before - dead)) / dead, axis=0).sum()


def test_mortality_by_stage(run):
    cod = run.window.query("species == 1")
    stages = "age_before == 0", "age_before > 0 and length_before < 25", "length_before >= 25"
    expected = np.array([rates(cod.query(stage)) for stage in stages])
    expected[0, 2] /= EVERY
    assert_allclose(run.record.mortality_by_stage.sel(species="cod"), expected, rtol=1e-6)
    line = (run.out / "Mortality/sea_mortalityRate-cod_Simu0.csv").read_text().splitlines()[4]
    in_file = np.array(line.split(",")[1:-1], float).reshape(8, 3)
    assert_allclose(in_file[[0, 1, 2, 3, 6, 4, 7]].T, expected, rtol=1e-6)
    assert not in_file[5].any()


def test_mortality_by_class(run):
    expected = rates(run.window.query("species == 0 and 1 <= age_before < 2"))
    assert_allclose(run.record.mortality_by_age.sel(species="sprat", age_bin=1), expected, rtol=1e-6)
    in_file = csv_values(run, "Mortality/sea_mortalityRateDistribByAge-sprat", 1)[1]
    assert_allclose(in_file[[0, 1, 2, 3, 6, 4, 7]], expected, rtol=1e-5)


def netcdf_values(run, name, variable):
    with netCDF4.Dataset(run.out / f"{name}_Simu0.nc") as file:
        return np.ma.filled(file[variable][:], -99)


def test_fisheries_land_at_the_weight_when_caught(run):
    schools = run.living.query("step == 5")
    sprat, cod = total(schools, schools.lost_fishing * schools.weight_before / 1e6)
    assert list(run.results.fishery.values) == ["seine", "cod"]
    assert_allclose(run.results.fishery_landings[5], [[sprat, 0], [0, cod]])
    assert_allclose(netcdf_values(run, "sea_yieldByFishery", "discards")[5], [[sprat / 3, 0], [0, 0]], rtol=1e-6)


def test_netcdf_tables_have_a_cutoff_except_yields(run):
    assert_allclose(netcdf_values(run, "sea_biomass", "biomass"), run.results.mean_biomass, rtol=1e-6)
    landed = netcdf_values(run, "sea_yieldN", "yieldN")[1]
    assert_allclose(landed, total(run.living, run.living.lost_fishing), rtol=1e-6)
    assert landed[0] > run.record.fish_landed[0]
    assert_allclose(netcdf_values(run, "sea_yieldN", "time"), [1 / 3, 2 / 3, 1])


def chart(schools, values):
    sums = np.zeros((2, 24))
    np.add.at(sums, (schools.species, schools.cell), values)
    return sums.reshape(2, 4, 6)


def mean_chart(schools, value, weight):
    weights = chart(schools, schools[weight])
    return chart(schools, schools[value] * schools[weight]) / np.where(weights > 0, weights, 1)


def test_maps_of_each_step(run):
    schools = run.living.query("step == 5 and cell >= 0 and counted")
    expected = {
        "biomass": chart(schools, schools.tonnes),
        "abundance": chart(schools, schools.abundance),
        "yield": chart(schools, schools.landed_tonnes),
        "mean_size": mean_chart(schools, "length", "abundance"),
        "trophic_level": mean_chart(schools, "trophic_level", "tonnes"),
        "ltl_biomass": np.full((1, 4, 6), 4000),
    }
    for variable, values in expected.items():
        assert_allclose(netcdf_values(run, "sea_spatialized", variable)[5], np.where(SEA, values, -99), rtol=1e-6)
    assert_allclose(netcdf_values(run, "sea_spatialized", "time"), np.arange(30, 361, 30))


def test_maps_by_window_have_the_age_cutoff_alone(run):
    schools = run.living.query("cell >= 0 and old_enough")
    steps = [one for _, one in schools.groupby("step")]
    expected = {
        "Biomass": chart(schools, schools.tonnes) / EVERY,
        "Abundance": chart(schools, schools.abundance) / EVERY,
        "YieldBiomass": chart(schools, schools.landed_tonnes),
        "Size": sum(mean_chart(one, "length", "abundance") for one in steps) / EVERY,
        "TL": sum(mean_chart(one, "trophic_level", "tonnes") for one in steps) / EVERY,
    }
    for name, values in expected.items():
        assert_allclose(netcdf_values(run, f"sea_spatialized{name}", name)[1], np.where(SEA, values, -99), rtol=1e-6)
    assert_allclose(netcdf_values(run, "sea_spatializedTL", "time"), [75, 195, 315])


def test_resource_maps_lose_what_was_eaten(run):
    schools = run.window.query("step == 5 and cell >= 0")
    left = netcdf_values(run, "resourceBiomass/sea_rscbiomass_integrated", "rsc_biomass_pred")[5, 0]
    assert_allclose(left, np.where(SEA, 4000 - chart(schools, schools.ate_3).sum(axis=0), -99), rtol=1e-6)
    assert left[SEA].min() < 3990
