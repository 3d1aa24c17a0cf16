"""Distances on WGS84, against pyproj."""

import pickle

import dask
import numpy as np
import pandas as pd
import pytest
import shapely
import xarray as xr
from pyproj import Geod

import nearway

pytestmark = pytest.mark.filterwarnings("error::nearway.Warning")

WALL = shapely.box(1, 40, 1.5, 50)
WEST, EAST = (0, 45), (3, 44)


def geodesic(a, b):
    a, b = np.broadcast_arrays(np.array(a, float), np.array(b, float))
    return Geod(ellps="WGS84").inv(a[..., 0], a[..., 1], b[..., 0], b[..., 1])[2]


def along(path):
    return geodesic(path[:-1], path[1:]).sum()


@pytest.fixture(scope="module")
def water():
    return nearway.Domain([], barrier=True, lonlat=True, ellipsoid=True)


@pytest.fixture(scope="module")
def sea():
    return nearway.Domain(WALL, barrier=True, lonlat=True, extent=(-30, 20, 30, 70), ellipsoid=True)


def pairs(kind, count=2000):
    random = np.random.default_rng(4)
    a, b = random.uniform((-180, -90), (180, 90), (2, count, 2))
    nudge = random.normal(size=(count, 2)) * 10 ** random.uniform(-12, 0.3, (count, 2))
    if "equator" in kind:
        a[:, 1] = b[:, 1] = 0
        nudge[::2, 1] = 0
    if "pole" in kind:
        a[:, 1] = np.copysign(90, a[:, 1])
    if "antipodes" in kind:
        b = a * (1, -1) - np.copysign(180, a) * (1, 0)
    if "near" in kind:
        b = (b if "antipodes" in kind else a) + nudge
    return a, np.clip(b, (-180, -90), (180, 90))


@pytest.mark.parametrize("where", ["anywhere", "equator", "pole"])
@pytest.mark.parametrize("kind", ["apart", "near", "antipodes", "near antipodes"])
def test_open_water_is_within_a_millimetre(water, where, kind):
    a, b = pairs(f"{where} {kind}")
    np.testing.assert_allclose(water.distance(a, b), geodesic(a, b), rtol=0, atol=1e-3)


def test_every_distance_follows_the_ellipsoid(sea):
    right = pytest.approx(along(sea.path(WEST, EAST)), abs=1e-3)
    index = nearway.Index(sea, [EAST])
    assert sea.distance(WEST, EAST) == right
    assert nearway.Domain(sea, ellipsoid=False).distance(WEST, EAST) != right
    assert sea.distance_matrix([WEST, EAST])[0, 1] == right
    assert pickle.loads(pickle.dumps(index)).query(WEST)[0] == right
    assert nearway.OfflineIndex(sea, [EAST], 0, 2).query(WEST, 1)[0] == right
    assert nearway.ShapeIndex(sea, [shapely.Point(EAST)]).query(WEST)[0] == right
    with dask.config.set(scheduler="synchronous"):
        assert nearway.dask.query(index, [WEST])[0][0] == right
    cells = xr.Dataset(coords={"lat": [45, 46], "lon": [0, -1]})
    assert nearway.surface(sea, [EAST], grid=cells).distance.values[0, 0] == right
    legs = nearway.legs(sea, [WEST, EAST])
    assert legs["distance"][0] == right
    assert legs["straight_distance"][0] == pytest.approx(geodesic(WEST, EAST), abs=1e-3)


@pytest.mark.parametrize("analogs", [nearway.analogs, nearway.dask.analogs])
def test_analogs_take_the_ellipsoid(analogs, sea):
    coords = {"lat": [10, 11], "lon": [0, 1]}
    past, present = (xr.DataArray(heat, coords) for heat in ([[1, 5], [5, 5]], [[9, 9], [1, 9]]))
    tables = [pd.DataFrame([(*place, 1)], columns=["lon", "lat", "heat"]) for place in (WEST, EAST)]
    with dask.config.set(scheduler="synchronous"):
        on_cells = analogs(past, present, 0, ellipsoid=True)
        round_wall = analogs(*tables, 0, nearway.Domain(sea, ellipsoid=False), ellipsoid=True)
    assert on_cells.distance.values[0, 0] == pytest.approx(geodesic((0, 10), (0, 11)), abs=1e-3)
    assert round_wall.distance[0] == pytest.approx(sea.distance(WEST, EAST), abs=1e-3)
    assert round_wall.straight_distance[0] == pytest.approx(geodesic(WEST, EAST), abs=1e-3)


def test_a_plane_has_no_ellipsoid(room):
    with pytest.raises(nearway.Error, match="ellipsoid"):
        nearway.Domain(room, ellipsoid=True)
