"""Results as shapely, SQLite and GeoPandas read them."""

import shlex
import sqlite3
import subprocess
from contextlib import closing

import geopandas as gpd
import numpy as np
import pandas as pd
import pytest
import shapely

import nearway


@pytest.fixture
def shell(build, tmp_path, monkeypatch):
    """Runs the command in a folder that has a room, and a point in each of two tables."""
    program = shlex.quote(str(build.resolve() / "nearway"))
    monkeypatch.chdir(tmp_path)
    (tmp_path / "room.wkt").write_text("POLYGON((0 0,20 0,20 20,0 20,0 0))")
    (tmp_path / "old.csv").write_text("id,x,y\nold,1,1\n")
    (tmp_path / "new.csv").write_text("id,x,y\nnew,4,5\n")

    def run(line, setup=":"):
        line = f"{setup}; {program} {line}"
        return subprocess.run(line, shell=True, capture_output=True, text=True, check=False)

    return run


def select(file, query):
    with closing(sqlite3.connect(file)) as database:
        return database.execute(query).fetchall()


def test_the_outline_of_scattered_squares_is_valid():
    squares = [shapely.box(x, y, x + 1, y + 1) for x, y in np.ndindex(20, 20)]
    kept = np.array(squares)[np.random.default_rng(1).random(400) < 0.7]
    outline = nearway.Domain(list(kept), lonlat=False).outline()
    shape = shapely.MultiPolygon([(rings[0], rings[1:]) for rings in outline])
    assert shape.is_valid
    assert shape.area == len(kept)


@pytest.mark.parametrize("crs", [4326, 27700])
def test_a_leg_of_no_length_is_a_valid_line_at_its_fix(crs):
    room = nearway.Domain(gpd.GeoSeries([shapely.box(0, 0, 9, 9)], crs=crs))
    fixes = gpd.GeoDataFrame(geometry=gpd.points_from_xy([1, 1, 2], [3, 3, 3]), crs=crs)
    lines = nearway.legs(room, fixes, paths=True).geometry
    assert lines.is_valid.all()
    np.testing.assert_allclose(lines[0].coords, [(1, 3), (1, 3)], rtol=1e-11)


@pytest.mark.parametrize("name", ["p.gpkg", "p.fgb"])
def test_the_command_writes_a_route_of_no_length_as_a_valid_line(shell, name):
    assert shell(f"distance room.wkt old.csv old.csv --paths {name}").returncode == 0
    assert gpd.read_file(name).is_valid.tolist() == [True]


def test_a_planar_geopackage_says_so(shell):
    shell("cells room.wkt old.csv -o cells.gpkg")
    assert select("cells.gpkg", "select srs_id from gpkg_contents") == [(-1,)]
    assert ",5," in shell("distance cells.gpkg old.csv new.csv").stdout


def test_a_geopackages_times_are_in_utc(shell):
    seen = {"seen": pd.to_datetime(["2020-06-01 01:00+02:00"])}
    gpd.GeoDataFrame(seen, geometry=[shapely.Point(9, 9)], crs=27700).to_file("in.fgb")
    shell("nearest room.wkt old.csv in.fgb --crs EPSG:27700 --keep seen -o a.gpkg")
    assert select("a.gpkg", "select seen from a") == [("2020-05-31T23:00:00.000Z",)]


def test_a_geopackage_is_not_replaced_while_it_is_edited(shell):
    shell("nearest room.wkt old.csv old.csv -o a.gpkg")
    with closing(sqlite3.connect("a.gpkg")) as editor:
        editor.executescript("pragma journal_mode = wal; create table notes (text)")
        refused = shell("nearest room.wkt new.csv old.csv -o a.gpkg")
    assert refused.returncode == 1
    assert "a.gpkg: another program has this open" in refused.stderr
    assert select("a.gpkg", "select site, (select count(*) from notes) from a") == [("old", 0)]
    shell("nearest room.wkt new.csv old.csv -o a.gpkg")
    assert select("a.gpkg", "select site from a") == [("new",)]


@pytest.mark.parametrize("blocks", [1, 100, 400])
def test_a_full_disk_gets_a_plain_message(shell, blocks):
    pd.DataFrame({"x": np.linspace(0, 20, 5000), "y": 1}).to_csv("many.csv", index=False)
    failed = shell("nearest room.wkt old.csv many.csv -o a.gpkg", f"ulimit -f {blocks}")
    assert failed.stderr.endswith("a.gpkg: it came out short, as if the disk were full.\n")
