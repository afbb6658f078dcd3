"""The published configurations load as they stand."""

import json

import pytest

from halieus.config import check_config, load_config

pytestmark = pytest.mark.filterwarnings("ignore::halieus.config.ConfigWarning")


@pytest.mark.parametrize(
    ("case", "species", "resources", "fisheries", "shape"),
    [("benguela", 10, 4, 9, (62, 56)), ("channel", 14, 10, 14, (22, 45)), ("gabes", 11, 6, 0, (26, 40))],
)
def test_each_case_loads_with_only_known_keys(reference, case, species, resources, fisheries, shape):
    settings = json.loads((reference / "osmose" / "cases" / f"{case}.json").read_text())
    main = reference / "osmose" / settings["configuration"]
    config = load_config(main, settings["overrides"])
    assert (len(config.species), len(config.resources), len(config.fisheries)) == (species, resources, fisheries)
    assert config.grid.shape == shape
    topics = {problem.topic for problem in check_config(main, settings["overrides"])}
    assert not topics & {"unknown keys", "overrides without effect"}


def test_benguela_starts_from_a_file_or_by_seeding(reference):
    folder = reference / "osmose" / "benguela"
    assert len(load_config(folder / "osmose-ben.R").start.snapshot.arrays["age"]) == 6582
    seeded = load_config(folder / "osmose-ben_seeding.R")
    assert (seeded.start.snapshot, seeded.schools.seeding_years) == (None, 30)
    assert list(seeded.fisheries["fishery.anchovy"].catchability) == ["anchovy"]


def test_the_channel_takes_a_background_species_by_an_override(reference):
    folder = reference / "osmose" / "channel"
    overrides = {"osmose.configuration.background": str(folder / "eec_param-background.csv")}
    overrides["species.biomass.nsteps.year.sp55"] = 24
    config = load_config(folder / "eec_all-parameters.csv", overrides)
    assert [group.length for group in config.background["backgroundSpecies"].classes] == [10, 30]


def test_gabes_is_converted_from_version_3(reference):
    config = load_config(reference / "osmose" / "gabes" / "osm_all-parameters.csv")
    (matrix,) = config.schools.accessibility
    assert matrix.predators[:2] == ("OctopusVulgaris < 3.0", "OctopusVulgaris")
    assert (matrix.prey[-1], matrix.values[-1][1]) == ("Benthos", 0.08)
    assert config.resources["CILC"].biomass.values.shape == (24, 26, 40)
    assert config.resources["Benthos"].biomass.values.item() == pytest.approx(1e6 / config.grid.is_sea.sum())
