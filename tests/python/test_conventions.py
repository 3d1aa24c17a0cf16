"""What only Python's objects can say: names, CRSs and attributes, and how warnings are shown."""

import datetime
import pickle
from collections import namedtuple

import dask
import geopandas as gpd
import numpy as np
import pandas as pd
import pyproj
import pytest
import rioxarray  # noqa: F401
import shapely
import xarray as xr

import nearway

pytestmark = pytest.mark.filterwarnings("error::nearway.Warning")

BOX = shapely.box(10, -1, 15, 3)
LAYER = gpd.GeoDataFrame(geometry=[BOX], crs=4326)
ONE_DEGREE = pytest.approx(111195.08, abs=0.01)
Fix = namedtuple("Fix", ["lat", "lon"])
FIX = pd.DataFrame({"lat": [0.0], "lon": [11.0]})
CORNERS = pd.DataFrame({"lat": [-1, -1, 3, 3], "lon": [10, 15, 15, 10]})
MERCATOR = gpd.GeoSeries.from_xy([11], [0], crs=4326).to_crs(3857)


def named(code):
    return {"type": "name", "properties": {"name": code}}


def warning_of(work):
    with pytest.warns(nearway.Warning) as seen:
        work()
    (only,) = seen
    return only


@pytest.mark.parametrize(
    "shape",
    [
        [LAYER, LAYER],
        [LAYER.geometry.clip((10, -1, 11.5, 3)), LAYER.clip((11.4, -1, 15, 3)).to_crs(3857)],
        (part for part in [BOX, LAYER]),
        LAYER.geometry.array,
        shapely.set_srid(BOX, 4326),
        BOX.__geo_interface__ | {"crs": named("urn:ogc:def:crs:OGC:1.3:CRS84")},
        CORNERS,
        [CORNERS],
        CORNERS.to_records(index=False),
        CORNERS.to_dict("list"),
        list(CORNERS.itertuples(index=False)),
    ],
)
def test_a_shape_that_states_degrees_is_on_the_sphere(shape):
    assert nearway.Domain(shape).distance((11, 0), (12, 0)) == ONE_DEGREE


@pytest.mark.parametrize("shape", [BOX, BOX.__geo_interface__, np.array(BOX.exterior.coords)])
def test_a_bare_shape_is_planar_with_a_warning(shape):
    with pytest.warns(nearway.Warning, match="lonlat=True"):
        assert nearway.Domain(shape).distance((11, 0), (12, 0)) == 1
    assert nearway.Domain(shape, lonlat=False).distance((11, 0), (12, 0)) == 1


@pytest.mark.parametrize(
    "points",
    [
        FIX.iloc[0],
        [FIX.iloc[0]],
        Fix(0, 11),
        [Fix(0, 11)],
        FIX.to_dict("records"),
        list(FIX.to_records(index=False)),
        FIX.set_index(["lat", "lon"]),
        FIX.to_xarray().set_coords(["lat", "lon"]),
        xr.DataArray([[0, 11]], {"axis": ["lat", "lon"]}, ["fix", "axis"]),
        xr.DataArray([7, 8], {"lat": ("fix", [0, 0]), "lon": ("fix", [11, 11])}, ["fix"]),
        pd.DataFrame({"geometry": [shapely.Point(11, 0)]}),
        MERCATOR.array,
        [MERCATOR, MERCATOR],
        shapely.set_srid(MERCATOR[0], 3857),
        [shapely.set_srid(MERCATOR[0], 3857), shapely.set_srid(shapely.Point(11, 0), 4326)],
        MERCATOR.__geo_interface__ | {"crs": named("EPSG:3857")},
        MERCATOR.get_coordinates().to_xarray().rio.write_crs(3857),
    ],
)
def test_points_are_read_by_name_and_crs(points):
    distances = np.ravel(nearway.Domain(LAYER).distance(points, (12, 0))).tolist()
    assert distances in ([ONE_DEGREE], [ONE_DEGREE] * 2)


def test_a_point_with_a_crs_still_serves_a_domain_with_none(room):
    with pytest.warns(nearway.Warning, match="the domain has none"):
        assert room.distance(shapely.set_srid(shapely.Point(3, 12), 27700), (9, 4)) == 14


def test_the_usual_names_win_over_others_with_a_warning():
    with pytest.warns(nearway.Warning, match="taken from 'lon' and 'lat'"):
        distance = nearway.Domain(LAYER).distance(FIX.assign(lon_error=1, lat_error=1), (12, 0))
    assert distance[0] == ONE_DEGREE


def strip(values, **attributes):
    """Two rows of cells, each a degree wide."""
    coords = {"y": [0.0, -1.0], "x": [10.0, 11.0, 12.0]}
    return xr.DataArray(np.array([values, values]), coords, name="heat", attrs=attributes)


def with_mapping(grid, **attributes):
    return grid.assign_attrs(grid_mapping="crs").to_dataset().assign(crs=((), 0, attributes))


@pytest.mark.parametrize(
    "describe",
    [
        lambda grid: grid.rio.write_crs(4326),
        lambda grid: grid.assign_attrs(crs="EPSG:4326"),
        lambda grid: with_mapping(grid, grid_mapping_name="latitude_longitude"),
        lambda grid: with_mapping(grid, spatial_ref=pyproj.CRS(4326).to_wkt()),
        lambda grid: with_mapping(grid.rio.write_crs(3857), crs_wkt=pyproj.CRS(4326).to_wkt()),
    ],
)
def test_a_grids_crs_is_honoured_and_passed_on(describe):
    climates = [describe(strip(values)) for values in ([1, 2, 3], [2, 1, 3])]
    lazy = nearway.dask.analogs(*(grid.chunk(y=1) for grid in climates), 0)
    for found in nearway.analogs(*climates, 0), lazy:
        assert found.distance.values[0, 0] == ONE_DEGREE
        assert found.rio.crs.is_geographic


def test_a_variable_that_has_lost_its_crs_says_so():
    grid = with_mapping(strip([1, 2, 3]), crs_wkt=pyproj.CRS(4326).to_wkt()).heat
    with pytest.warns(nearway.Warning, match='decode_coords="all"'):
        assert nearway.Domain(grid, lonlat=False).crs is None


def test_uneven_cells_are_a_domain():
    grid = strip([1, 1, np.nan]).assign_coords(x=[1000, 1002, 1008])
    assert nearway.Domain(grid).contains([(1004.9, 0), (1005.1, 0)]).tolist() == [True, False]


def test_attributes_that_arithmetic_left_behind_are_not_applied_twice():
    def change(past):
        found = nearway.analogs(past, strip([2.0] * 3), 1, nearway.Domain(LAYER))
        return found.heat_change.values[0].tolist()

    assert change(strip([15.0, 20, 25], scale_factor=0.1)) == [0.5, 0, -0.5]
    for stale in {"scale_factor": 0.1}, {"valid_range": [180, 330]}:
        with pytest.warns(nearway.Warning, match="past, variable 'heat'"):
            assert change(strip([1.5, 2, 2.5], **stale)) == [0.5, 0, -0.5]


def test_tolerances_in_a_series_go_by_name(room):
    past = {"x": [3], "y": [12], "heat": [1], "rain": [10]}
    present = {"x": [3, 9], "y": [0, 4], "heat": [3, 1], "rain": [10, 12]}
    found = nearway.analogs(past, present, pd.Series({"rain": 2, "heat": 0}), room)
    assert found["distance"].tolist() == [14]


OSLO = datetime.timezone(datetime.timedelta(hours=1))
NOON = datetime.datetime(2020, 1, 1, 13, tzinfo=OSLO)


@pytest.mark.parametrize(
    "died",
    [
        pd.Series([None, NOON], dtype="datetime64[ns, Europe/Oslo]"),
        pd.DatetimeIndex([None, NOON]),
        [None, NOON],
        [pd.NaT, pd.Timestamp(NOON)],
        pd.Series([np.nan, NOON], dtype=object),
    ],
)
@pytest.mark.filterwarnings("error")
def test_dates_may_have_time_zones_and_gaps(room, died):
    index = nearway.OfflineIndex(room, [(9, 4), (3, 0)], np.datetime64("2000"), died)
    times = np.array(["2020-01-01T11:59", "2020-01-01T12:00"], "datetime64[m]")
    assert index.query([(3, 12)] * 2, times)[1].tolist() == [1, 0]


def test_sites_outside_are_left_out_on_request(room):
    sites = [(9, 9), (9, 4), (3.5, 13)]
    with pytest.raises(nearway.Error, match='outside="skip"'):
        nearway.Index(room, sites)
    with pytest.warns(nearway.Warning, match='1 of 3 sites .* left out: "0". snap=5 would'):
        index = nearway.Index(room, sites, snap=1, outside="skip")
    assert pickle.loads(pickle.dumps(index)).ids.tolist() == [1, 2]
    with pytest.warns(nearway.Warning, match="left out"):
        assert index.insert([(9, 9), (1, 1)], outside="skip").tolist() == [-1, 3]
    with pytest.warns(nearway.Warning, match="left out"):
        offline = nearway.OfflineIndex(room, sites, -np.inf, np.inf, outside="skip")
    assert offline.query((3, 12), 0, k=2)[1].tolist() == [1, -1]


def test_a_warning_has_a_code_and_a_place_and_points_at_the_caller(room):
    seen = warning_of(lambda: room.distance_matrix([(1, 1)], [(1, 1), (np.nan, 1)]))
    assert seen.filename == __file__
    copy = pickle.loads(pickle.dumps(seen.message))
    assert (type(copy), copy.code, copy.place) == (nearway.Warning, "unusable", "b, position 1")


def test_every_search_warns_of_points_outside(room):
    index = nearway.Index(room, [(1, 1)])
    offline = nearway.OfflineIndex(room, [(1, 1)], 0, 1)
    points = [(2, 2), (9, 5)]
    for work in (
        lambda: room.distance_matrix(points),
        lambda: room.path(*points),
        lambda: index.query(points, k=3),
        lambda: index.query_within(points, 5),
        lambda: offline.query(points, 0),
        lambda: nearway.dask.query(index, points, chunk=1),
    ):
        assert "lies outside the domain, by 1. snap=1 would" in str(warning_of(work).message)


def test_a_crowd_outside_is_counted(room):
    seen = warning_of(lambda: room.distance([(9, 5)] * 2500 + [(1, 1)] * 2500, (1, 1)))
    assert str(seen.message) == "a: 2,500 of 5,000 points lie outside the domain."


def test_advice_names_the_cause():
    box = [(0, 50), (4, 50), (4, 54), (0, 54)]
    sea = nearway.Domain(box, lonlat=True)
    shore = [(51, -0.01), (52, 4.01), (53, -0.02)]
    seen = warning_of(lambda: sea.distance_matrix(shore, snap=5000)).message
    assert seen.code == "misread"
    assert "within the snap, if their two coordinates were swapped" in str(seen)

    clipped = nearway.Domain(box, lonlat=True, extent=(0, 50, 1, 51))
    seen = warning_of(lambda: clipped.distance_matrix([(1.01, 50.5)])).message
    assert str(seen) == "a: 1 of 1 point lies outside the domain, beyond the extent."

    closed = nearway.Domain(box, lonlat=True, close=shapely.box(1, 51, 3, 53))
    seen = warning_of(lambda: closed.distance_matrix([(2, 52)])).message
    assert str(seen).endswith("Some lie in what was closed.")


def test_a_misreading_is_explained(britain):
    towns = pd.DataFrame({"x": [-1.9, -1.5], "y": [52.5, 53.8]})
    for points, cure in (
        (towns, "name the columns lon and lat"),
        (towns.set_axis(["lat", "lon"], axis=1), '"lon" and "lat" were swapped'),
        (gpd.GeoSeries.from_xy([4e5], [3e5], crs=3857), "not in EPSG:3857 as stated"),
    ):
        message = warning_of(lambda points=points: britain.distance_matrix(points)).message
        assert message.code == "misread"
        assert cure in str(message)


def test_a_chunked_array_of_points_keeps_its_labels():
    index = nearway.Index(LAYER, [(12, 0)])
    points = xr.DataArray([[0.0], [5], [11]], {"axis": ["lat", "depth", "lon"]}, ["axis", "fix"])
    distance, _ = dask.compute(*nearway.dask.query(index, points.chunk(1)))
    assert distance.tolist() == [ONE_DEGREE]
