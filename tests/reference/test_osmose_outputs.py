"""File names, headers and row labels against those that Java OSMOSE wrote."""

import json
import re

import netCDF4
import pytest
from numpy.testing import assert_allclose

from halieus.model import Ecosystem
from halieus.model.schools.osmose_output import is_output_file

pytestmark = pytest.mark.filterwarnings("ignore::halieus.config.problems.ConfigWarning")

FIELD = re.compile(r'"[^"]*"|[^,]+')  # with its quotes
NUMBER = re.compile(r"NaN|Inf|Infinity|\d{1,7}\.\d+|[1-9]\.\d+E-?\d+")


@pytest.fixture(scope="module", params=["benguela", "channel", "gabes"])
def folders(request, reference, tmp_path_factory):
    """Java's files, and ours for the first year."""
    osmose, out = reference / "osmose", tmp_path_factory.mktemp(request.param)
    case = json.loads((osmose / "cases" / f"{request.param}.json").read_text())
    Ecosystem(osmose / case["configuration"], 1, out=out, **case["overrides"] | {"simulation.time.nyear": 1}).run()
    return osmose / "java-output" / request.param, out


def names(folder, pattern):
    return sorted(path.relative_to(folder) for path in folder.rglob(pattern))


def test_the_same_files_are_written(folders):
    java, ours = (names(folder, "*_Simu*") for folder in folders)
    # The Gabès sample lacks the yields by class, which its configuration asks for under their version 3 names.
    assert [path for path in ours if not re.match("gogosm_yieldN?DistribBy", path.name)] == java
    assert all(is_output_file(path, path.name.partition("_")[0]) for path in java)


def test_tables_have_the_same_headers_and_rows(folders):
    for name in names(folders[0], "*.csv"):
        java, ours = ((folder / name).read_text().splitlines() for folder in folders)
        headers = 3 if "mortalityRate-" in name.name else 2
        assert re.fullmatch('"[^"]+"', ours[0])
        assert ours[1:headers] == java[1:headers], name
        keys = 2 if re.search("Distrib|dietMatrix|predatorPressure", name.name) else 1
        first_year = [line for line in java[headers:] if line.startswith("1.0,")]
        for expected, line in zip(first_year, ours[headers:], strict=True):
            fields = FIELD.findall(line)
            assert (fields[:keys], line.count(",")) == (FIELD.findall(expected)[:keys], expected.count(",")), name
            assert all(map(NUMBER.fullmatch, fields[keys:])), name


def layout(file):
    variables = {
        name: (item.dtype, item.dimensions, item.shape[1:], set(item.ncattrs()), getattr(item, "species_names", ""))
        for name, item in file.variables.items()
    }
    return variables, file["time"].units, file["landings"].fisheries_names.replace(".", "")


def test_netcdf_files_have_the_same_layout(folders):
    assert names(folders[1], "*_Simu0.nc") == names(folders[0], "*.nc")
    for name in names(folders[0], "*.nc"):
        with netCDF4.Dataset(folders[0] / name) as java, netCDF4.Dataset(folders[1] / name) as ours:
            assert layout(ours) == layout(java)
            assert_allclose(ours["time"][:], java["time"][:24], rtol=1e-6)
