"""The same ecosystems as Java OSMOSE 4.3.3, by the rule of shared/tools/parity.py."""

import json
import subprocess
import sys

import pytest
import xarray as xr

from halieus.model import Ecosystem


def run_case(reference, name, seed, out):
    case = json.loads((reference / f"osmose/cases/{name}.json").read_text(encoding="utf-8"))
    options = [f"--out={out}", f"--seed={seed}", f"--replicates={case['replicates']}"]
    options += [f"--set={key}={value}" for key, value in case["overrides"].items()]
    main_file = reference / "osmose" / case["configuration"]
    subprocess.run([sys.executable, "-m", "halieus.cli", "run", main_file, *options], check=True)


def verdict(reference, name, out):
    """The tool's lines: one for each figure that misses, and then PASS or FAIL."""
    tool = [sys.executable, reference.parent / "tools/parity.py", reference / f"osmose/cases/{name}.json"]
    return subprocess.run([*tool, "--outputs", out], stdout=subprocess.PIPE, text=True).stdout.splitlines()


@pytest.mark.parametrize("seed", [1, 2, 3])
@pytest.mark.parametrize("name", ["benguela", "gabes"])
def test_parity(reference, tmp_path, name, seed):
    run_case(reference, name, seed, tmp_path)
    lines = verdict(reference, name, tmp_path)
    assert lines[-1].startswith("PASS"), lines


@pytest.mark.parametrize("seed", [1, 2, 3])
def test_the_channel_passes_or_misses_only_by_a_late_sardine_stock(reference, tmp_path, seed):
    """Sardine sometimes fails to establish, in Java too, but in none of the eight stored replicates.

    Such a sample fails the tool (docs/validation.md). It must then miss on nothing else, and pass without those runs.
    """
    run_case(reference, "channel", seed, tmp_path)
    *misses, last = verdict(reference, "channel", tmp_path)
    if last.startswith("PASS"):
        return
    assert [miss for miss in misses if not miss.split("|")[1].startswith("sardine")] == []
    sardine = xr.load_dataset(tmp_path / "results.nc").biomass.sel(species="sardine", time=slice(10, None)).mean("time")
    failed = sardine.replicate[sardine < sardine.median() / 2].values
    assert 1 <= len(failed) <= 2
    for replicate in failed:
        for file in tmp_path.rglob(f"*_Simu{replicate}.csv"):
            file.unlink()
    lines = verdict(reference, "channel", tmp_path)
    assert lines[-1].startswith("PASS"), lines


@pytest.mark.filterwarnings("ignore::halieus.config.ConfigWarning")
def test_benguela_fills_from_its_seeds(reference):
    sea = Ecosystem(reference / "osmose/benguela/osmose-ben_seeding.R", seed=1, **{"simulation.time.nyear": 4})
    assert len(sea.agents) == 0
    sea.run()
    assert (sea.results().biomass[-1] > 0).all()
