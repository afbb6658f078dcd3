"""The same ecosystems as Java OSMOSE 4.3.3, by the rule of shared/tools/parity.py."""

import shlex
import subprocess
import sys

import pytest

from halieus.model import Ecosystem


@pytest.mark.parametrize("seed", [1, 2, 3])
@pytest.mark.parametrize("case", ["benguela", "channel", "gabes"])
def test_parity(reference, case, seed):
    command = shlex.join([sys.executable, "-m", "halieus.cli"])
    tool = [sys.executable, reference.parent / "tools/parity.py", reference / f"osmose/cases/{case}.json"]
    result = subprocess.run([*tool, "--seed", str(seed), "--command", command], capture_output=True, text=True)
    assert result.returncode == 0, result.stdout + result.stderr
    assert "PASS" in result.stdout


@pytest.mark.filterwarnings("ignore::halieus.config.ConfigWarning")
def test_benguela_fills_from_its_seeds(reference):
    sea = Ecosystem(reference / "osmose/benguela/osmose-ben_seeding.R", seed=1, **{"simulation.time.nyear": 4})
    assert len(sea.agents) == 0
    sea.run()
    assert (sea.results().biomass[-1] > 0).all()
