"""Points that cannot reach each other, and rows that should not count."""

import pickle
import warnings

import dask.dataframe as dd
import geopandas as gpd
import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest
import shapely
from conftest import said

import nearway

WATER = [shapely.box(0, 0, 100, 300), shapely.box(107, 49, 109, 51), shapely.box(200, 0, 201, 1)]
PORTS = pd.DataFrame({"name": ["Oldquay", "Farhaven"], "x": [105, 102], "y": [50, 250]})
SKIFF, IN_POND, IN_PUDDLE = (70, 50), (108, 50), (200.5, 0.5)
FIXES = {"lon": [-30.0, -12.0, -30.0], "lat": [40.0, 22.0, 41.0]}
HOLDERS = [dict, pd.DataFrame, pl.DataFrame, pa.table]


@pytest.fixture(scope="module")
def water():
    return nearway.Domain(WATER, lonlat=False)


@pytest.fixture(scope="module")
def sea():
    return nearway.Domain(shapely.box(-40, -10, 10, 50), lonlat=True)


def test_parts_are_numbered_and_kept_by_size(water):
    assert water.part([[SKIFF, IN_POND], [IN_PUDDLE, (150, 0)]]).tolist() == [[0, 1], [2, -1]]
    assert water.part(IN_POND) == 1
    main = pickle.loads(pickle.dumps(nearway.Domain(WATER, lonlat=False, parts=1)))
    assert said(lambda: nearway.Index(main, PORTS, snap=10)) == []
    assert nearway.Index(main, PORTS, snap=10).query(SKIFF) == (30, 0)
    assert (main.__getstate__()["format"], water.__getstate__()["format"]) == (3, 1)
    for bad in (0, -1, 1.5, "1"):
        with pytest.raises(nearway.Error, match="whole number"):
            nearway.Domain(WATER, lonlat=False, parts=bad)


@pytest.mark.parametrize(
    "call",
    [
        lambda water, ports: water.distance_matrix(ports, snap=10),
        lambda water, ports: water.distance(SKIFF, ports, snap=10),
        lambda water, ports: nearway.Index(water, ports, snap=10),
        lambda water, ports: nearway.Index(water, [SKIFF], snap=10).query(ports),
        lambda water, ports: nearway.OfflineIndex(water, ports, 0, 9, snap=10),
        lambda water, ports: nearway.cells(water, ports, snap=10),
    ],
)
def test_a_point_in_a_pond_is_named(water, call):
    labelled = gpd.GeoSeries(gpd.points_from_xy(PORTS.x, PORTS.y), PORTS.name)
    for ports, name in [
        (PORTS, "Oldquay"),
        (pl.from_pandas(PORTS), "Oldquay"),
        (labelled, "Oldquay"),
        (PORTS[["x", "y"]].to_numpy(), "[0]"),
    ]:
        (warning,) = said(lambda ports=ports: call(water, ports))
        assert warning.code == "cut_off"
        assert all(word in str(warning) for word in (name, "2 groups", "parts=1"))
        assert "Farhaven" not in str(warning)


def test_only_pairs_and_queries_with_no_way_earn_the_warning(water):
    assert said(lambda: water.distance([SKIFF, IN_POND], [SKIFF, IN_POND])) == []
    assert said(lambda: nearway.Index(water, [SKIFF]).query((1, 1), max_distance=1)) == []
    assert [warning.code for warning in said(lambda: water.path(SKIFF, IN_POND))] == ["cut_off"]


def test_an_index_warns_once_of_sites_and_once_of_queries(water):
    index = nearway.Index(water, [SKIFF])
    (warning,) = said(lambda: [index.insert(IN_POND) for _ in range(3)])
    assert "sites[1]" in str(warning)
    for own in index, pickle.loads(pickle.dumps(index)):
        assert len(said(lambda own=own: [own.query(IN_PUDDLE) for _ in range(3)])) == 1


def test_shapes_as_sites_may_be_cut_off(water):
    ports = gpd.GeoDataFrame(PORTS, geometry=gpd.points_from_xy(PORTS.x, PORTS.y))
    assert "Oldquay" in str(said(lambda: nearway.ShapeIndex(water, ports, snap=10))[0])
    cable = nearway.ShapeIndex(water, [shapely.LineString([SKIFF, (150, 50)])])
    assert said(lambda: cable.query([SKIFF, IN_POND])) == []
    assert [warning.code for warning in said(lambda: cable.query(IN_PUDDLE))] == ["cut_off"]


@pytest.mark.parametrize("holder", HOLDERS)
@pytest.mark.parametrize(
    "flags",
    [
        {"visible": [True, False, True]},
        {"manually-marked-outlier": [None, True, None]},
        {"lc": ["3", "Z", "B"]},
        {"POSITION_QC": [1.0, 4.0, None]},
    ],
)
def test_the_advice_leaves_flagged_rows_out(sea, holder, flags):
    (warning,) = said(lambda: nearway.legs(sea, holder(FIXES | flags)))
    assert warning.code == "suspect_rows"
    assert "1 of 3 rows" in str(warning)
    advice = str(warning).rpartition("use ")[2].rstrip(".")
    kept = eval(advice, {"table": pd.DataFrame(FIXES | flags).convert_dtypes()})
    assert said(lambda: nearway.legs(sea, kept)) == []
    assert nearway.legs(sea, kept).distance.tolist() == pytest.approx([111195.08])


def test_a_lone_zero_zero_is_suspect_in_degrees(sea, water):
    track = np.array([(-30.0, 44), (0, 0), (-30, 45)])
    shapes = gpd.GeoSeries(shapely.points(track), crs=4326)
    for call in (
        lambda: nearway.legs(sea, track),
        lambda: nearway.legs(sea, shapes),
        lambda: nearway.Index(sea, pd.DataFrame(track, columns=["lon", "lat"])),
    ):
        (warning,) = said(call)
        assert "(0, 0)" in str(warning)
    assert said(lambda: nearway.legs(sea, [(-30, 44), (0, 0), (1, 1)])) == []
    assert said(lambda: nearway.legs(water, {"x": [0, 50], "y": [0, 50]})) == []


@pytest.mark.parametrize("stamp", [int, str, lambda year: pd.Timestamp(year, 1, 1)])
def test_places_that_repeat_in_a_climate_are_told_apart(sea, stamp, monkeypatch):
    past = pd.DataFrame({"lat": range(40, 45), "lon": -30, "sst": range(20, 15, -1)})
    future = pd.concat(
        [past.assign(time=stamp(2020 + 70 * i), sst=past.sst + 3 * i) for i in (0, 1)],
        ignore_index=True,
    )
    (warning,) = said(lambda: nearway.analogs(past, future, 0.1, sea))
    assert "5 of 10 rows" in str(warning)
    kept = eval(str(warning).rpartition("likes of ")[2].rstrip("."), {"table": future})
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        found = nearway.analogs(past, kept, 0.1, sea)
    assert found.distance.dropna().tolist() == pytest.approx([333585.24] * 2)

    monkeypatch.setattr("nearway._partitions._PLACES_PER_SHARE", 4)
    lazy = dd.from_pandas(future, npartitions=3)
    (across,) = said(lambda: nearway.dask.analogs(past, lazy, 0.1, sea, bands=1))
    assert str(across) == str(warning)


def test_a_part_whose_last_site_has_gone_is_cut_off(water):
    index = nearway.Index(water, [IN_POND])
    index.remove(0)
    index.insert(SKIFF)
    assert [warning.code for warning in said(lambda: index.query(IN_POND))] == ["cut_off"]


def test_legs_name_the_fixes_that_are_cut_off(water):
    seen = said(lambda: nearway.legs(water, PORTS, snap=10))
    assert [warning.code for warning in seen] == ["no_path", "cut_off"]
    assert "Oldquay" in str(seen[1])


def test_pins_among_polygons_are_left_out():
    with pytest.warns(nearway.Warning, match="1 point"):
        assert nearway.Domain([WATER[0], shapely.Point(500, 5)]).info["area"] == 30_000
