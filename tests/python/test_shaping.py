"""open, close, width and inside, as only Python can give them."""

import pickle

import dask
import geopandas as gpd
import numpy as np
import pytest
import shapely
import xarray as xr

import nearway

pytestmark = pytest.mark.filterwarnings("error::nearway.Warning")

ISTHMUS = gpd.GeoSeries([shapely.box(30, 30, 35, 31)], crs=4326)
NORTH, SOUTH = (32.3, 31.9), (32.5, 29.6)
DEPTHS = xr.DataArray(
    np.array([[-300, -200, 0], [-50, 0.1, 20]], np.float32), {"y": [0, 1e3], "x": [0, 1e3, 2e3]}
)


@pytest.mark.parametrize("crs", [4326, 32636])
def test_a_route_names_its_passages(crs):
    north, south = (gpd.GeoSeries.from_xy([x], [y], crs=4326) for x, y in (NORTH, SOUTH))
    options = {"shape": ISTHMUS.to_crs(crs), "barrier": True, "around": [north, south]}
    closed, opened = nearway.Domain(**options), nearway.Domain(**options, open="suez")
    assert (closed.passages(north, south), closed.open_passages()) == ([], [])
    assert (opened.passages(north, south), opened.open_passages()) == (["suez"], ["suez"])
    assert opened.distance(north, south)[0] == pytest.approx(266e3, rel=0.01)


def test_names_and_shapes_in_any_crs_go_in_one_list():
    wall = gpd.GeoSeries([shapely.LineString([(31, 30.5), (34, 30.5)])], crs=4326).to_crs(3857)
    pond = shapely.box(30.1, 30.1, 30.2, 30.2)
    sea = nearway.Domain(ISTHMUS, barrier=True, open=["suez", pond], close=[wall], around=SOUTH)
    assert sea.contains([(30.15, 30.15), (32.57, 30.19)]).all()
    assert sea.open_passages() == []


def test_what_cannot_serve_is_refused(room):
    outline = room.outline()[0][0]
    for options, words in (
        ({"open": "sues", "crs": 32631}, 'Did you mean "suez"'),
        ({"close": "suez"}, "Give it crs="),
        ({"close": ISTHMUS}, "close: it is in EPSG:4326, but the domain has no CRS"),
        ({"close": shapely.Point(1, 1)}, "this is a Point"),
        ({"width": -1}, "the width must be"),
        ({"inside": 1}, "not a grid"),
    ):
        with pytest.raises(nearway.Error, match=words):
            nearway.Domain(outline, lonlat=False, **options)


def test_only_openings_need_the_later_format():
    river = nearway.Domain(shapely.LineString([(0, 0), (900, 0)]), width=2, open=[])
    assert river.__getstate__()["format"] == 1
    assert "open" not in river.__getstate__()
    sea = nearway.Domain(ISTHMUS, barrier=True, open="suez", around=[NORTH, SOUTH])
    assert sea.__getstate__()["format"] == 2
    assert pickle.loads(pickle.dumps(sea)).passages(NORTH, SOUTH) == ["suez"]
    with dask.config.set(scheduler="synchronous"):
        distance, _ = nearway.dask.query(nearway.Index(sea, [NORTH]), [SOUTH])
    assert distance[0] == pytest.approx(sea.distance(NORTH, SOUTH))


@pytest.mark.parametrize(
    ("inside", "cells"),
    [(0.1, 1), (np.float32(0.1), 1), ((-200, 0.1), 4), ((None, -50), 3), ("0..", 3)],
)
def test_inside_takes_values_ranges_and_texts(inside, cells):
    for grid in DEPTHS, DEPTHS.chunk(1):
        assert nearway.Domain(grid, inside=inside).info["area"] == cells * 1e6


def test_inside_leaves_no_doubt():
    for grid, inside, words in (
        (DEPTHS, [0, 20], "a tuple"),
        (DEPTHS, (0, -200), "lower end first"),
        (DEPTHS, 7, "from -300 to 20"),
        (xr.Dataset({"a": DEPTHS, "b": DEPTHS}), 0, "one variable"),
    ):
        with pytest.raises(nearway.Error, match=words):
            nearway.Domain(grid, inside=inside)


def test_an_extent_may_be_a_polygon_in_another_crs_and_is_pickled():
    sheet = gpd.GeoSeries([shapely.Polygon([(3, 50), (4, 51), (2, 51)])], crs=4326)
    sea = nearway.Domain([], lonlat=True, barrier=True, extent=sheet.to_crs(32631))
    for domain in (sea, pickle.loads(pickle.dumps(sea))):
        assert domain.contains([(3, 50.5), (2.1, 50.1)]).tolist() == [True, False]
    with pytest.raises(nearway.Error, match="an extent is"):
        nearway.Domain([], lonlat=True, barrier=True, extent=(0, 0, 1))
