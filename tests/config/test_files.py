import os
import unicodedata

import netCDF4
import numpy as np
import pytest
from osmose_sea import write_netcdf, write_snapshot

from halieus.config import ConfigError, limits
from halieus.config.files import cache
from halieus.config.files.netcdf import read_field
from halieus.config.files.snapshot import read_snapshot
from halieus.config.files.tables import read_class_series, read_map, read_matrix, read_series
from halieus.config.files.text import read_text

SERIES = "année;part\n0;0.25\n0.5;0.75\n"


def saved(folder, content, name="data.csv"):
    path = folder / name
    path.parent.mkdir(exist_ok=True)
    path.write_bytes(content.encode() if isinstance(content, str) else content)
    return path


def aged(path, seconds=60):
    then = path.stat().st_mtime - seconds
    os.utime(path, (then, then))
    return path


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"])
@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r"])
def test_text_is_the_same_however_it_was_saved(tmp_path, encoding, line_end):
    assert read_text(saved(tmp_path, SERIES.replace("\n", line_end).encode(encoding))) == SERIES


@pytest.mark.parametrize(
    ("content", "cause"),
    [(b"PK\x03\x04...", "spreadsheet"), (b"CDF\x01....", "NetCDF"), (b"abc\0defghi", "not a text file")],
)
def test_a_binary_file_is_named_as_such(tmp_path, content, cause):
    with pytest.raises(ConfigError, match=cause):
        read_text(saved(tmp_path, content))


def test_a_text_file_past_the_limit_is_refused(tmp_path, monkeypatch):
    monkeypatch.setattr(limits, "MAX_TEXT_BYTES", 10)
    with pytest.raises(ConfigError, match="limit"):
        read_text(saved(tmp_path, SERIES))


@pytest.mark.parametrize(
    "written", ["Mes Données\\part.csv", "MES DONNÉES/Part.CSV", unicodedata.normalize("NFD", "Mes Données/part.csv")]
)
def test_a_path_from_another_system_is_found(tmp_path, written):
    saved(tmp_path, SERIES, "Mes Données/part.csv")
    assert read_series(tmp_path / written) == (0.25, 0.75)


def test_a_missing_file_suggests_its_neighbour(tmp_path):
    saved(tmp_path, SERIES, "season.csv")
    with pytest.raises(ConfigError, match=r"no such file.*Did you mean season\.csv"):
        read_series(tmp_path / "saeson.csv")


def test_a_folder_is_not_a_file(tmp_path):
    with pytest.raises(ConfigError, match="folder, not a file"):
        read_series(tmp_path)


@pytest.mark.parametrize(
    "text",
    [
        "t,v\n0,0.25\n1,0.75",
        "t\tv\n0\t0,25\n1\t0,75\n",
        "t;v\n0;0,25\n1;0,75\n",
        't,v\n0,"0,25"\n1,"0,75"\n',
        '"t";"v"\n"0";"0.25"\n"1";"0.75"\n',
        '"t;v"\n"0;0.25"\n"1;0.75"\n',
        "t;v;;\n\n0;0.25;;\n;;;\n1;0.75;;\n\n",
        "sep=;\nSpawning season;\nt;v\n0; 0.25\n1; 7.5E-1\n",
        "# t v\n0 0.25\n1 0.75\n",
        "t;v\nJan;0.25\n# an aside\nJul;0.75\n",
    ],
)
def test_a_series_is_the_same_however_it_was_laid_out(tmp_path, text):
    assert read_series(saved(tmp_path, text)) == (0.25, 0.75)


@pytest.mark.parametrize(
    ("text", "line", "cause"),
    [
        ("t,v\n0,0,25\n1,0,75\n", 2, "decimal comma"),
        ("t;v\n0;1,250\n1;2,500\n", 2, "thousands separator"),
        ("t;v\n0;0,5\n1;2.500\n", 3, "thousands separator"),
        ("t;v\n0;1\n\n1;n/a\n", 4, '"n/a" is not a number'),
        ("t;v\n0;1\n1;NaN\n", 3, "not a number"),
        ("t;v\n0;1\n1;\n", 3, "1 fields"),
        ("t;v\n0;1e999\n", 2, "too large"),
    ],
)
def test_a_faulty_series_names_the_line_and_the_cause(tmp_path, text, line, cause):
    with pytest.raises(ConfigError, match=cause) as raised:
        read_series(saved(tmp_path, text))
    assert raised.value.problems[0].origin.line == line


@pytest.mark.parametrize("text", ["share;Time\n0.5;0\n0.5;0.5\n", '"","time","v"\n"1",0,0.5\n"2",0.5,0.5\n'])
def test_times_are_not_taken_for_values(tmp_path, text):
    with pytest.raises(ConfigError, match="holds times"):
        read_series(saved(tmp_path, text))


def test_three_decimals_after_a_comma_are_read_once_the_file_proves_its_habit(tmp_path):
    assert read_series(saved(tmp_path, "t;v\n0;1,250\n1;0,5\n")) == (1.25, 0.5)


def test_a_map_has_its_last_line_in_row_zero(tmp_path):
    values = read_map(saved(tmp_path, "-99;NA;1\n0.5;nan;2\n"))
    np.testing.assert_array_equal(values, [[0.5, np.nan, 2], [-99, np.nan, 1]])
    assert not values.flags.writeable


@pytest.mark.parametrize("text", ["1;;1\n1;1;1\n", "#N/A;1\n1;1\n", "1;1\n1\n", "\n"])
def test_a_map_with_a_hole_is_refused(tmp_path, text):
    with pytest.raises(ConfigError, match=r"data\.csv"):
        read_map(saved(tmp_path, text))


def test_class_series_and_matrix(tmp_path):
    assert read_class_series(saved(tmp_path, "t;0;1.5\n0;1;2\n1;3;4\n")) == ((0, 1.5), ((1, 2), (3, 4)))
    matrix = read_matrix(saved(tmp_path, ",cod < 1 ,cod\n=cmd,0.1,0.2\n"))
    assert matrix == (("=cmd",), ("cod < 1", "cod"), ((0.1, 0.2),))


def test_a_file_is_read_again_only_once_it_changes(tmp_path):
    path = aged(saved(tmp_path, "1;2\n"))
    assert read_map(path) is read_map(path)
    assert read_map(saved(tmp_path, "3;4\n")).tolist() == [[3, 4]]
    assert read_map(saved(tmp_path, "5;6\n")).tolist() == [[5, 6]]


def test_the_cache_forgets_the_file_longest_unused(tmp_path, monkeypatch):
    monkeypatch.setattr(cache, "MAX_BYTES", 20)
    first, second = (aged(saved(tmp_path, "1;2\n", name)) for name in "ab")
    kept = read_map(first)
    assert read_map(second) is read_map(second)
    assert read_map(first) is not kept


def test_a_field_keeps_its_precision_and_turns_fill_values_to_nan(tmp_path):
    write_netcdf(tmp_path / "f.nc", food=[[1, -9999], [3, 4]], lat=np.zeros((2, 2)))
    values = read_field(tmp_path / "f.nc", "")
    np.testing.assert_array_equal(values, [[[1, np.nan], [3, 4]]])
    assert values.dtype == np.float32 and not values.flags.writeable


def test_packed_values_are_unpacked(tmp_path):
    with netCDF4.Dataset(tmp_path / "f.nc", "w") as file:
        file.createDimension("n", 1)
        variable = file.createVariable("food", "i2", ("n", "n"))
        variable[...] = 7
        variable.setncatts({"scale_factor": 0.5, "add_offset": 10.0})
    assert read_field(tmp_path / "f.nc", "food").item() == 13.5


def test_a_pattern_joins_the_first_layers_of_its_files_in_order(tmp_path):
    for year in (2001, 2000):
        write_netcdf(tmp_path / f"food_{year}.nc", food=[[[[year]], [[-1]]]])
    assert read_field(tmp_path / r"food_\d+\.nc", "food").ravel().tolist() == [2000, 2001]


def test_faulty_netcdf_files_are_refused(tmp_path, monkeypatch):
    path = tmp_path / write_netcdf(tmp_path / "f.nc", plankton=np.ones((9, 20, 20)), depth=[1, 2])
    with pytest.raises(ConfigError, match="Did you mean plankton"):
        read_field(path, "Plancton")
    with pytest.raises(ConfigError, match="shape"):
        read_field(path, "depth")
    with pytest.raises(ConfigError, match="cut short"):
        read_field(saved(tmp_path, path.read_bytes()[:5000], "half.nc"), "plankton")
    with pytest.raises(ConfigError, match="cannot be read as NetCDF"):
        read_field(saved(tmp_path, "text", "text.nc"), "plankton")
    monkeypatch.setattr(limits, "MAX_FIELD_VALUES", 100)
    with pytest.raises(ConfigError, match="limit"):
        read_field(path, "plankton")


def test_a_snapshot_counts_the_steps_done(tmp_path):
    steps, schools = read_snapshot(tmp_path / write_snapshot(tmp_path / "s.nc", step=23))
    assert steps == 24
    assert schools["species"].dtype == np.int32
    assert schools["x"].tolist() == [1, -1]


@pytest.mark.parametrize(
    ("changes", "cause"),
    [
        ({"weight": None}, "lacks the variables weight"),
        ({"abundance": [1, -1]}, "abundance of school 1"),
        ({"length": [np.nan, 1]}, "length of school 0"),
        ({"age": [1]}, "one value for each school"),
        ({"step": "last"}, "attribute step"),
    ],
)
def test_a_faulty_snapshot_is_refused(tmp_path, changes, cause):
    write_snapshot(tmp_path / "s.nc", **changes)
    with pytest.raises(ConfigError, match=cause):
        read_snapshot(tmp_path / "s.nc")
