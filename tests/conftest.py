import os
from pathlib import Path

import pytest

SHARED = Path(__file__).resolve().parents[2] / "shared"


@pytest.fixture(scope="session")
def reference():
    """The folder of real inputs and the original programs' results, which is not part of the project."""
    if not (SHARED / "reference").is_dir():
        pytest.skip("needs ../shared/reference, which holds other people's data and is not distributed")
    return SHARED / "reference"


@pytest.hookimpl(wrapper=True)
def pytest_runtest_makereport():
    report = yield
    if report.skipped and os.environ.get("HALIEUS_NO_SKIPS"):
        report.outcome = "failed"
        report.longrepr = f"This test may not be skipped here: {report.longrepr}"
    return report
