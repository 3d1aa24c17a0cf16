"""Points along the routes of tracks."""

from datetime import datetime, timedelta
from zoneinfo import ZoneInfo

import geopandas as gpd
import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest
from conftest import said, shared

import nearway

pytestmark = pytest.mark.filterwarnings("error::nearway.Warning")

PLACES = {"x": [3, 9], "y": [12, 4]}
# Two hours pass, in which the clocks go forward.
OSLO = ZoneInfo("Europe/Oslo")
HOURS = [datetime(2020, 3, 29, hour, tzinfo=OSLO) for hour in (1, 3, 4)]


@pytest.mark.parametrize(
    "every",
    [
        "1h",
        "60 min",
        timedelta(hours=1),
        np.timedelta64(1, "h"),
        pd.Timedelta("1h"),
        7,
        np.float32(7),
        "7",
    ],
)
def test_a_step_has_many_forms(room, every):
    found = nearway.positions(room, PLACES, every, order=[0, 7200])
    assert {name: values.tolist() for name, values in found.items()} == {
        "time": [0, 3600, 7200],
        "x": [3, 3, 9],
        "y": [12, 5, 4],
        "total": [0, 7, 14],
    }


@pytest.mark.parametrize(
    "every", [0, -1, np.nan, None, "soon", "1h", "5km", np.timedelta64(1, "M"), pd.NaT]
)
def test_an_unsound_step_is_refused(room, every):
    with pytest.raises(nearway.Error, match=r"step|every"):
        nearway.positions(room, PLACES, every)


@pytest.mark.parametrize(
    "times",
    [
        pd.Series(HOURS),
        pd.Series(HOURS).dt.as_unit("ns"),
        pd.Series(HOURS).dt.tz_convert(None).dt.as_unit("s"),
        pd.Series(pd.to_timedelta([0, 1, 2], "h")),
        pl.Series(HOURS),
        pl.Series(HOURS).dt.cast_time_unit("ms").dt.convert_time_zone("UTC"),
        pa.chunked_array([HOURS], pa.timestamp("s", "Europe/Oslo")),
        np.array(HOURS),
        np.arange(3).astype("datetime64[h]"),
    ],
    ids=lambda times: str(getattr(times, "type", None) or times.dtype),
)
def test_times_come_back_as_they_were_given(room, times):
    kinds = {pd.Series: pd.DataFrame, pl.Series: pl.DataFrame, pa.ChunkedArray: pa.table}
    ends = times.take([0, 2]) if isinstance(times, pa.ChunkedArray) else times[::2]
    fixes = kinds.get(type(times), dict)(PLACES | {"when": ends})
    found = nearway.positions(room, fixes, "1h", order="when")
    assert type(found) is type(fixes)
    assert repr(found["time"].dtype if hasattr(times, "dtype") else found["time"].type) == repr(
        times.dtype if hasattr(times, "dtype") else times.type
    )
    assert list(map(str, found["time"])) == list(map(str, times))
    assert np.asarray(nearway.legs(room, found, order="time")["duration"]).tolist() == [3600] * 2


def test_days_and_texts_become_dates_that_can_hold_hours(room):
    for days in (
        np.array(["2020-03-04", "2020-03-05"], "datetime64[D]"),
        ["4 Mar 2020", "5 Mar 2020"],
    ):
        found = nearway.positions(room, PLACES, "12h", order=days)
        assert found["time"][1] == np.datetime64("2020-03-04T12:00")


def test_the_command_gives_the_same_rows(command, root, britain):
    fixes = pd.read_csv(root / "examples/data/cities.csv")[:12].assign(
        van=["a", "b"] * 6, at=pd.date_range("2020-03-04", periods=12, freq="7h")
    )
    fixes.to_csv("fixes.csv", index=False)
    for every in "90min", "25km":
        rows, _ = command(
            f"positions {root}/examples/data/britain.fgb fixes.csv --every {every} --by van "
            "--order at --snap 5km"
        )
        found = nearway.positions(britain, fixes, every, "van", "at", snap=5000)
        assert list(found) == list(rows)
        assert (found.van == rows.van).all()
        lag = pd.to_datetime(rows.time, format="ISO8601", utc=True).dt.tz_convert(None) - found.time
        assert lag.abs().max() < pd.Timedelta("1s")
        np.testing.assert_allclose(found[["x", "y", "total"]], rows[["x", "y", "total"]], atol=0.01)


def test_fixes_that_cannot_serve_earn_the_warnings_of_legs():
    ponds = nearway.Domain([[(0, 0), (4, 0), (0, 4)], [(5, 0), (9, 0), (5, 4)]], lonlat=False)
    fixes = {"x": [0, 2, 20, 6, 7], "y": [0] * 5, "t": [0, 2, 3, 9, None]}
    of_legs = said(lambda: nearway.legs(ponds, fixes, order="t"))
    assert len(of_legs) == 4
    own = said(lambda: nearway.positions(ponds, fixes, "1s", order="t"))
    assert list(map(str, own)) == list(map(str, of_legs))


def test_no_fixes_give_no_positions(room):
    fixes = pd.DataFrame(PLACES | {"time": HOURS[::2], "fish": 1})[:0]
    found = nearway.positions(room, fixes, "1h", "fish", "time")
    assert (list(found), len(found)) == (["fish", "time", "x", "y", "total"], 0)


def test_the_walleye_stay_off_the_shore_and_have_ranges():
    fish = pd.read_csv(shared("data/points/walleye_detections.csv"))
    fish = gpd.GeoDataFrame(
        fish, geometry=gpd.points_from_xy(fish.deploy_long, fish.deploy_lat), crs=4326
    )
    shore = gpd.read_file(shared("data/points/great_lakes_shoreline.zip"))
    lakes = nearway.Domain(shore.to_crs(3175), clearance=50, parts=1)
    hourly = nearway.positions(lakes, fish, "1h", "animal_id", "detection_timestamp_utc", snap=1e5)
    assert hourly.crs == 3175
    assert lakes.contains(hourly).all()
    assert set(nearway.legs(lakes, hourly, "animal_id", "time").duration) == {3600}
    one = hourly[hourly.animal_id == 153][::24]
    assert nearway.density(lakes, one, 5000, cell=2000).sum() * 2000**2 == pytest.approx(
        len(one), rel=0.01
    )


def test_several_columns_of_tracks_are_refused(room):
    fixes = {"x": [1, 2, 3], "y": [1, 1, 1], "a": [1, 1, 1], "b": [2, 2, 2]}
    with pytest.raises(nearway.Error, match="one column"):
        nearway.positions(room, fixes, 1, by=["a", "b"])
