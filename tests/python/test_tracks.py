"""Legs, both ends in a row, and square matrices."""

import geopandas as gpd
import numpy as np
import pandas as pd
import pytest
from conftest import shared

import nearway

ROOM = "POLYGON ((0 0, 20 0, 20 4, 3 4, 3 20, 0 20, 0 0))"
FIXES = """id,animal,date,time,x,y
a,seal,13/03/2020,10:00:07,9,4
b,otter,04/03/2020,09:00,1,1
c,seal,13/03/2020,10:00,3,12
ashore,seal,13/03/2020,10:00:03,9,9
d,seal,13/03/2020,10:00:07,9,4
untimed,seal,,,1,1
e,otter,05/03/2020,09:00,1,19
f,seal,13/03/2020,10:00:08,9,1
"""


@pytest.fixture
def files(command, tmp_path):
    (tmp_path / "room.wkt").write_text(ROOM)
    (tmp_path / "fixes.csv").write_text(FIXES)
    return tmp_path


def test_legs_are_the_same_from_the_command_and_from_python(command, files, room):
    rows, said = command("legs room.wkt fixes.csv --by animal --order date,time --paths ways.gpkg")
    assert rows[["animal", "from", "to", "distance", "total", "duration"]].values.tolist() == [
        ["seal", "c", "a", 14, 14, 7],
        ["seal", "a", "d", 0, 14, 0],
        ["seal", "d", "f", 3, 17, 1],
        ["otter", "b", "e", 18, 18, 86400],
    ]
    assert '"ashore"' in said
    assert "line 7: this fix has no usable time" in said
    lengths = [line.length for line in gpd.read_file("ways.gpkg").geometry]
    assert lengths == pytest.approx([14, 0, 3, 18], abs=1e-12)
    with pytest.warns(nearway.Warning) as caught:
        legs = nearway.legs(room, pd.read_csv("fixes.csv"), "animal", ["date", "time"])
    assert [each.message.code for each in caught] == ["outside", "unusable"]
    pd.testing.assert_frame_equal(legs, rows, check_dtype=False)


def test_legs_take_dates_of_any_kind_and_give_lines(room):
    times = pd.Series(pd.to_datetime(["2020-03-29 03:00:05", "2020-03-29 01:59:58"]))
    fixes = gpd.GeoDataFrame(
        {"at": times.dt.tz_localize("Europe/Paris")}, geometry=gpd.points_from_xy([9, 3], [4, 12])
    )
    for order in ("at", fixes["at"].astype(str), fixes["at"] - fixes["at"].min(), [7, 0]):
        legs = nearway.legs(room, fixes, order=order, paths=True)
        assert (legs.speed.tolist(), legs.length.tolist()) == ([2], [14])


def test_an_ambiguous_date_is_refused_by_name(command, files, room):
    (files / "fixes.csv").write_text(FIXES.replace("13/03", "12/03"))
    _, said = command("legs room.wkt fixes.csv --order date", 1)
    assert 'column "date": the date "12/03/2020" is ambiguous' in said
    rows, _ = command("legs room.wkt fixes.csv --by animal --order date --date-order mdy")
    assert rows.duration.iloc[-1] == 30 * 86400
    with pytest.raises(nearway.Error, match="date_order='dmy'"):
        nearway.legs(room, pd.read_csv("fixes.csv"), order="date")
    assert 'no column is named "when"' in command("legs room.wkt fixes.csv --order when", 1)[1]


def test_a_column_that_would_change_the_legs_is_named(command, files):
    assert "--by animal" in command("legs room.wkt fixes.csv")[1]
    (files / "late.csv").write_text("timestamp,x,y\n2020-03-05,1,1\n2020-03-04,1,2\n")
    assert "--order timestamp" in command("legs room.wkt late.csv")[1]


def test_both_ends_may_be_in_one_row(command, files):
    (files / "trips.csv").write_text(
        "id,to_x,to_y,from_x,from_y,a,b,boat\nT,9,4,3,12,3,0,Ann\nU,,,1,1,1,1,Bo\n"
    )
    rows, said = command("distance room.wkt trips.csv --keep boat")
    assert rows.columns[-2:].tolist() == ["status", "boat"]
    assert (rows.distance[0], rows.status[1]) == (14, "invalid")
    assert '"to_x" is empty' in said
    rows, _ = command("distance room.wkt trips.csv --from-columns from_x,from_y --to-columns a,b")
    assert rows.distance.tolist() == [12, 0]
    assert "--from-columns" in command("distance room.wkt fixes.csv", 1)[1]


def test_a_wide_matrix_is_square_and_symmetric(command, files):
    (files / "room.wkt").write_text(ROOM + "\nPOLYGON ((30 0, 40 0, 30 9, 30 0))")
    (files / "points.csv").write_text("id,x,y\na,9,4\nb,3,12\nfar,31,1\nout,9,9\n")
    rows, _ = command("distance room.wkt points.csv --matrix --wide")
    square = rows.set_index("id")
    assert square.index.tolist() == square.columns.tolist() == ["a", "b", "far", "out"]
    np.testing.assert_array_equal(square.loc["a"], [0, 14, np.inf, np.nan])
    np.testing.assert_array_equal(square, square.T)
    assert "--matrix" in command("distance room.wkt points.csv --wide", 2)[1]


def test_the_reported_cases(command):
    folder = shared("cases/reported/from-to-one-row")
    rows, _ = command(f"distance {folder}/sea.geojson {folder}/trips.csv")
    assert rows.distance.tolist() == pytest.approx([111195.08], abs=0.01)
    folder = shared("cases/reported/track-legs")
    rows, _ = command(f"legs {folder}/lake.wkt {folder}/fixes.csv --by animal")
    assert rows.distance.tolist() == [500, 100]
    folder = shared("cases/reported/polygon-sites")
    rows, _ = command(
        f"nearest {folder}/lake.wkt {folder}/reserve.geojson {folder}/fish.csv --crs EPSG:32631"
    )
    assert rows.distance.tolist() == [400]
