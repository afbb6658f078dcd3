"""Files written by released versions keep opening."""

import shutil
from pathlib import Path

import numpy as np
import xarray as xr
from command import halieus

from halieus.model import Ecosystem

STORED = Path(__file__).parent / "stored/format-1"


def test_a_run_interrupted_in_format_1_resumes_with_what_it_had_recorded(tmp_path):
    shutil.copytree(STORED / "checkpoints", tmp_path / "checkpoints")
    assert halieus("run", STORED / "sea.toml", "--out", tmp_path, "--resume").exit_code == 0
    then, now = (xr.load_dataset(folder / "results.nc") for folder in (STORED, tmp_path))
    assert (then.halieus_results_format, then.seed) == (1, now.seed)
    for name, variable in then.data_vars.items():
        assert (now[name].dims, now[name].units) == (variable.dims, variable.units)
    first_year = {"time": slice(4), "record": slice(1)}  # recorded before the checkpoint
    xr.testing.assert_allclose(now[list(then.data_vars)].isel(first_year), then.isel(first_year))


def test_a_sea_saved_in_format_1_starts_a_run():
    sea = Ecosystem(STORED / "sea.toml", seed=1, **{"start.saved": STORED / "checkpoints/replicate-0.nc"})
    fish = xr.load_dataset(STORED / "results.nc").fish_at_end.sel(time=1).item()
    np.testing.assert_allclose(sea.agents.agg("abundance", sum), fish)
