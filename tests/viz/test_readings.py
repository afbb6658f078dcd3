"""What the figures show is what the results hold."""

import numpy as np
import pytest
from seas import pond

from halieus.model import Ecosystem
from halieus.model.clock import Clock
from halieus.viz import readings


def stepped(config, steps):
    sea = Ecosystem(config, seed=1)
    for _ in range(steps):
        sea.step()
    return sea


@pytest.mark.parametrize("cutoff", [{}, {"cutoff_age": 0.5}, {"cutoff_length": 6}])
def test_the_map_and_the_spectrum_add_up_to_the_results(cutoff):
    sea = stepped(pond(species={"sprat": cutoff}), 7)
    last = sea.results().isel(time=-1)
    assert readings.biomass_by_cell(sea).sum() == pytest.approx(last.biomass.sum().item())
    assert readings.biomass_by_cell(sea, "sprat").sum() == pytest.approx(last.biomass.sel(species="sprat").item())
    np.testing.assert_allclose(readings.biomass_by_weight(sea), last.size_spectrum)


def test_schools_out_of_the_domain_are_not_on_the_map():
    sea = stepped(pond(species={"cod": {"habitats": [{"map": 0}]}}), 1)
    assert readings.biomass_by_species(sea).all()
    assert not readings.biomass_by_cell(sea, "cod").any()


def test_yearly_means_end_with_the_last_twelve_months():
    sea = stepped(pond(), 27)
    years, tonnes = readings.yearly_biomass(sea)
    biomass = sea.results().biomass.values
    np.testing.assert_allclose(years, [1, 2, 2.25])
    np.testing.assert_allclose(tonnes, [biomass[end - 12 : end].mean(axis=0) for end in (12, 24, 27)])


def test_a_species_that_starts_empty_is_expected_at_its_seed():
    sea = stepped(pond(species={"cod": {"initial_biomass": 0, "seeding_biomass": 70}}), 0)
    np.testing.assert_allclose(readings.expected_biomass(sea), [5000, 70], rtol=0.01)


@pytest.mark.parametrize(
    ("steps_per_year", "step", "text"),
    [
        (12, 0, "Year 1, January"),
        (12, 14, "Year 2, March"),
        (12, 36, "End of year 3"),
        (4, 3, "Year 1, October"),
        (24, 1, "Year 1, 16 January"),
        (24, 2, "Year 1, 1 February"),
        (365, 364, "Year 1, 30 December"),
    ],
)
def test_dates(steps_per_year, step, text):
    assert readings.date(Clock(steps_per_year, end=3 * steps_per_year, step=step)) == text
