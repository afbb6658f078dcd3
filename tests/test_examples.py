"""The bundled seas load cleanly, and the bay behaves as its comments promise."""

import re
import tomllib
from functools import cache

import pytest

from halieus.config import check_config, example_names
from halieus.config.load import EXAMPLES
from halieus.model import Ecosystem

BAY = (EXAMPLES / "bay.toml").read_text(encoding="utf-8")


def run_bay(seed=1, **overrides):
    sea = Ecosystem("bay", seed, **overrides)
    sea.run()
    return sea.results()


@cache
def settled(**overrides):
    """Means over years 10 to 25."""
    results = run_bay(**{"time.years": 25}, **overrides)
    return results[["biomass", "spectrum_slope"]].isel(time=slice(results.sizes["time"] * 10 // 25, None)).mean("time")


def change(overrides):
    return (settled(**overrides).biomass / settled().biomass).to_series()


@pytest.mark.parametrize("name", example_names())
def test_an_example_has_no_errors_or_warnings(name):
    assert check_config(name) == []


def test_a_copy_of_the_bay_runs_alone_in_another_folder(tmp_path):
    copy = tmp_path / "mine.toml"
    copy.write_text(BAY, encoding="utf-8")
    assert tomllib.loads(BAY)["format"] == 1
    assert Ecosystem(copy).config.digest() == Ecosystem("bay").config.digest()


def test_the_things_to_try_are_valid():
    suggestions = re.findall(r"^#   ([\w.]+)=([\d.]+)", BAY, flags=re.MULTILINE)
    assert len(suggestions) >= 3
    for key, value in suggestions:
        assert check_config("bay", {key: float(value)}) == []


@pytest.mark.parametrize("seed", range(1, 11))
def test_every_species_of_the_bay_stays_near_its_start_without_seeding(seed):
    biomass = run_bay(seed).biomass
    for name, species in tomllib.loads(BAY)["species"].items():
        assert "seeding_biomass" not in species
        relative = biomass.sel(species=name) / species["initial_biomass"]
        assert 1 / 5 < relative.min() <= relative.max() < 5, name


def test_the_size_spectrum_of_the_bay_has_a_slope_near_minus_one():
    assert settled().spectrum_slope.item() == pytest.approx(-1, abs=0.25)


def test_fishing_cod_harder_frees_its_prey_and_steepens_the_spectrum():
    harder = {"species.cod.fishing_rate": 0.5}
    ratio = change(harder)
    assert ratio["cod"] < 0.7
    assert ratio["sprat"] > 1.1
    assert ratio["herring"] > 1.1
    assert settled(**harder).spectrum_slope < settled().spectrum_slope


def test_less_zooplankton_feeds_fewer_fish():
    assert (change({"resources.zooplankton.biomass": 1500})[["sprat", "herring", "cod"]] < 0.85).all()
