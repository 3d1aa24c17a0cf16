"""The units, categories and CRSs that inputs state, and those that grids of results state."""

import geopandas as gpd
import numpy as np
import pytest
import rioxarray
import shapely
import xarray as xr
from conftest import said

import nearway

DEGREES = {"lat": [51.0, 50.0], "lon": [0.0, 1.0, 2.0]}
METRES = {"y": [1500.0, 500.0], "x": [500.0, 1500.0, 2500.0]}
PLANE = 'LOCAL_CS["Undefined Cartesian SRS",UNIT["metre",1],AXIS["X",EAST],AXIS["Y",NORTH]]'
UNDEFINED = (
    'GEOGCS["Undefined geographic SRS",DATUM["unknown",SPHEROID["unknown",6378137,298.257223563]],'
    'PRIMEM["Greenwich",0],UNIT["degree",0.0174532925199433]]'
)


def grid(row, coords=DEGREES, **attrs):
    return xr.DataArray([row] * 2, coords, name="rain", attrs=attrs)


def codes(*arguments):
    return [warning.code for warning in said(lambda: nearway.analogs(*arguments))]


def test_units_that_differ_earn_a_warning():
    past = grid([1.0, 2, 3], units="mm/day")
    assert codes(past, grid([1.0, 2, 3], units="mm d-1"), 0.5) == []
    assert codes(past, grid([1.0, 2, 3]), 0.5) == []
    other = grid([1.0, 2, 3], units="kg m-2 s-1")
    assert codes(past, other, 0.5) == ["units"]
    for tolerance in (other, other.to_dataset(), xr.DataArray(0.5, attrs=other.attrs)):
        assert codes(past, past, tolerance) == ["units"]


def test_durations_on_a_grid_do_not_pass_for_numbers():
    days = grid(np.array([1, 2, "NaT"], "m8[D]").astype("m8[s]"))
    assert codes(days, days, 5) == codes(days, grid([1.0, 2, 3]), 5) == ["units"]
    assert codes(days, days, np.timedelta64(5, "D")) == ["units"]
    assert codes(days, days, np.timedelta64(5, "s")) == []


def test_flags_are_compared_by_their_meanings(tmp_path):
    past = grid([1, 2, 3], METRES, flag_values=[1, 2, 3], flag_meanings="wood grass ice")
    present = grid([1, 2, 3], METRES, flag_values=[3, 2, 1], flag_meanings="wood sand grass")
    past, present = (own.astype("u1").rio.write_crs(27700) for own in (past, present))
    present.rio.to_raster(tmp_path / "present.tif")
    with rioxarray.open_rasterio(tmp_path / "present.tif") as stored:
        for own in (present, stored):
            assert nearway.analogs(past, own, 0).analog.values[0].tolist() == [2, 0, -1]
    assert codes(past, present.drop_attrs(deep=False), 0) == ["units"]


def test_a_band_may_be_named_as_a_coordinate():
    bands = xr.concat([grid([1.0, 2, 3]), grid([4.0, 5, 6])], "band").rename(lon="x", lat="y")
    bands = bands.assign_coords(band=["x", "band"]).assign_attrs(crs="EPSG:4326")
    found = nearway.analogs(bands, bands + 1, {"x": 0, "band": 0})
    assert found.analog.values[0].tolist() == [-1, 0, 1]
    assert {"x_change", "band_change"} <= set(found)


@pytest.mark.parametrize(
    ("coords", "crs", "unit"),
    [(DEGREES, None, "m"), (METRES, "EPSG:27700", "m"), (METRES, "EPSG:2222+5703", "ft")],
)
@pytest.mark.parametrize("is_lazy", [False, True])
def test_results_state_units_fill_values_and_their_crs(tmp_path, coords, crs, unit, is_lazy):
    past = grid([1.0, 2, np.nan], coords, units="mm", **({"crs": crs} if crs else {}))
    present = past.copy(data=past.values + 1)
    if is_lazy:
        found = nearway.dask.analogs(past.chunk(1), present, 0.1, years=10, bands=1)
    else:
        found = nearway.analogs(past, present, 0.1, years=10)
    assert all(not axis.attrs for axis in past.coords.values())
    found.to_netcdf(tmp_path / "all.nc")
    with xr.open_dataset(tmp_path / "all.nc", decode_coords="all") as stored:
        stated = [stored[name].units for name in ("distance", "velocity", "bearing", "rain_change")]
        assert stated == [unit, f"{unit} year-1", "degree", "mm"]
        np.testing.assert_array_equal(stored.analog[0], [np.nan, 0, np.nan])
        assert stored.distance.rio.crs == found.distance.rio.crs == (crs or "EPSG:4326")
        assert nearway.Domain(stored.distance).lonlat == (crs is None)
    for name, layers in {"one": found.analog, "all": found.drop_vars("status")}.items():
        layers.rio.to_raster(tmp_path / f"{name}.tif")
        with rioxarray.open_rasterio(tmp_path / f"{name}.tif", masked=True) as stored:
            assert stored.rio.crs is not None
            assert np.isnan(stored.values[-1, 0]).tolist() == [True, False, True]


def test_a_crs_that_is_not_understood_is_not_silently_wgs84():
    unknown = grid([1.0, np.nan, 3], crs="+proj=longlat +datum=Mars77")
    assert [warning.code for warning in said(lambda: nearway.Domain(unknown))] == ["no_crs"]


def test_points_in_xarray_have_the_unit_that_they_state():
    index = nearway.Index(nearway.Domain(shapely.box(0, 0, 9e3, 9e3), crs=27700), [(0, 0)])
    axes = {name: ("fix", [value], {"units": "km"}) for name, value in (("x", 3.0), ("y", 4.0))}
    track = xr.Dataset(axes).rio.write_crs(27700)
    assert index.query(track)[0] == nearway.dask.query(index, track.chunk())[0].compute() == 5000


def test_results_drop_a_mapping_that_regridding_left_behind():
    past = grid([1.0, 2, 3]).rio.write_crs(27700)
    assert nearway.analogs(past, past, 0).distance.rio.crs == "EPSG:4326"


@pytest.mark.parametrize(("crs", "expected"), [(PLANE, []), (UNDEFINED, ["no_crs"])])
def test_an_undefined_crs_is_a_plane(room, crs, expected):
    square = gpd.GeoSeries([shapely.box(0, 0, 20, 20)], crs=crs)
    points = gpd.GeoSeries([shapely.Point(1, 1)], crs=crs)
    assert [warning.code for warning in said(lambda: nearway.Domain(square))] == expected
    for land in (nearway.Domain(square, lonlat=False), room):
        assert land.distance(points, (4, 1)).tolist() == [3]
    assert nearway.ShapeIndex(room, points).query((4, 1)) == (3, 0)
    with pytest.raises(nearway.Error, match="CRS"):
        nearway.Domain(square, lonlat=False).contains({"lon": [1], "lat": [1]})


def test_flags_of_a_quantity_are_no_categories():
    coords = {"lat": [50.0, 51], "lon": np.arange(5.0)}
    marks = {"flag_values": [251, 252], "flag_meanings": "pole land"}
    shares = [0.1, 0.2, 0.3, 0.4, 252]
    assert codes(grid(shares, coords, **marks), grid(shares, coords), 0) == []
