"""surface, interpolate and density."""

import pickle
import sys
from functools import partial

import geopandas as gpd
import numpy as np
import pandas as pd
import polars as pl
import pytest
import rioxarray
import shapely
import xarray as xr
from conftest import said

import nearway

pytestmark = pytest.mark.filterwarnings("error::nearway.Warning")

SAMPLES = pd.DataFrame({"x": [1, 9, 18.5], "y": [15, 2, 1], "salt": [30, 32, 35.5]})
CALLS = {
    "surface": lambda land, sites, **more: nearway.surface(land, sites, **more).distance,
    "interpolate": lambda land, sites, **more: nearway.interpolate(land, sites, "salt", **more),
    "density": lambda land, sites, **more: nearway.density(
        land, sites, land.info["area"] ** 0.5 / 5, **more
    ),
}
each_call = pytest.mark.parametrize("call", CALLS.values(), ids=CALLS)


@pytest.fixture(scope="module")
def cities(root, britain):
    table = pd.read_csv(root / "examples/data/cities.csv")
    return table.assign(salt=table.lat.round())[britain.contains(table)]


def centres_of(raster):
    return np.stack(np.meshgrid(raster.x, raster.y), axis=-1)


@pytest.mark.parametrize(
    ("line", "call"),
    [
        ("surface", lambda *given, **more: nearway.surface(*given, **more).distance),
        (
            "surface --within 50km",
            lambda *given, **more: nearway.surface(*given, within=5e4, **more).distance,
        ),
        (
            "interpolate --value salt -k 3 --power 1",
            lambda *given, **more: nearway.interpolate(*given, "salt", k=3, power=1, **more),
        ),
        (
            "density --bandwidth 40km --weight salt",
            lambda *given, **more: nearway.density(*given, 4e4, weight="salt", **more),
        ),
    ],
)
def test_the_command_writes_the_same_raster(command, root, britain, cities, line, call):
    cities.to_csv("cities.csv", index=False)
    command(f"{line} {root}/examples/data/britain.fgb cities.csv --cell 20km -o theirs.tif")
    call(britain, cities, cell="20km").rio.to_raster("ours.tif")
    ours, theirs = (
        rioxarray.open_rasterio(f"{name}.tif", masked=True) for name in ("ours", "theirs")
    )
    assert (ours.rio.crs, ours.rio.transform()) == (theirs.rio.crs, theirs.rio.transform())
    np.testing.assert_allclose(ours[0], theirs[0], rtol=1e-5)


def test_values_follow_from_the_distances(room):
    found = nearway.surface(room, SAMPLES, cell=1)
    centres = centres_of(found)
    inside = room.contains(centres)
    between = room.distance_matrix(centres[inside], SAMPLES)
    np.testing.assert_allclose(found.distance.values[inside], between.min(axis=1))
    assert (found.site.values[inside] == between.argmin(axis=1)).all()
    assert (found.site.values[~inside] == -1).all()

    salt = nearway.interpolate(room, SAMPLES, "salt", cell=1).values
    np.testing.assert_allclose(salt[inside], between**-2 @ SAMPLES.salt / (between**-2).sum(axis=1))
    at_centres = nearway.interpolate(room, SAMPLES, SAMPLES.salt.tolist(), at=centres[inside])
    np.testing.assert_allclose(at_centres, salt[inside])
    assert np.isnan([salt[~inside], found.distance.values[~inside]]).all()

    mass = nearway.density(room, SAMPLES, 2, weight="salt", cell=0.25).sum() / 16
    assert float(mass) == pytest.approx(SAMPLES.salt.sum(), rel=0.01)


@each_call
def test_files_have_the_crs(call, britain, cities, tmp_path):
    found = call(britain, cities, cell=25_000)
    found.to_netcdf(tmp_path / "found.nc")
    again = xr.load_dataarray(tmp_path / "found.nc", decode_coords="all")
    assert again.rio.crs == (found * 2).rio.crs == "EPSG:27700"
    assert again.attrs.get("units") == {"distance": "m", "density": "m-2"}.get(found.name)


@each_call
def test_a_grid_keeps_its_coordinates(call, tmp_path):
    coords = {
        "lon": np.arange(178.1, 182, 0.2, "float32"),
        "lat": np.arange(50.1, 52, 0.2, "float32"),
    }
    depths = xr.DataArray(np.ones((20, 10)), coords).where(lambda own: own.lon != own.lon[3])
    sea, sites = nearway.Domain(depths), {"lon": [-179], "lat": [51], "salt": [3]}
    found = call(sea, sites, grid=depths.expand_dims(time=[1, 2]))
    assert found.dims == ("lon", "lat")
    assert found.coords.to_dataset().drop_vars("spatial_ref").equals(depths.coords.to_dataset())
    assert np.isnan(found[3]).all()
    assert np.isfinite(found[4:]).all()
    for own in sea, nearway.Domain(pickle.loads(pickle.dumps(sea)), fill_holes=1):
        by_default = call(own, sites)
        np.testing.assert_array_equal(depths * by_default, found)
    by_default.rio.to_raster(tmp_path / "found.tif")
    assert rioxarray.open_rasterio(tmp_path / "found.tif").rio.crs == "EPSG:4326"


def test_a_grid_may_have_another_crs(britain, cities):
    grid = xr.Dataset(coords={"lat": np.arange(55.0, 50, -1), "lon": np.arange(-4.0, 1)})
    lon, lat = (axis.ravel() for axis in np.meshgrid(grid.lon, grid.lat))
    inside = britain.contains({"lon": lon, "lat": lat})
    places = {"lon": lon[inside], "lat": lat[inside]}
    found = nearway.surface(britain, cities, grid=grid)
    assert found.rio.crs == "EPSG:4326"
    np.testing.assert_allclose(
        found.distance.values.ravel()[inside], nearway.Index(britain, cities).query(places)[0]
    )
    np.testing.assert_allclose(
        nearway.interpolate(britain, cities, "salt", grid=grid).values.ravel()[inside],
        nearway.interpolate(britain, cities, "salt", at=places),
    )
    with pytest.raises(nearway.Error, match="in the domain's CRS"):
        nearway.density(britain, cities, 1e5, grid=grid)


def test_lines_and_polygons_are_sites(room):
    shapes = [
        shapely.LineString([(9, -1), (9, 30)]),
        shapely.box(0, 18, 3, 20),
        shapely.Point(19, 1),
    ]
    for sites in shapes, gpd.GeoDataFrame(geometry=shapes), gpd.GeoSeries(shapes).__geo_interface__:
        found = nearway.surface(room, sites, cell=2).sel(
            x=xr.DataArray([7, 1, 17]), y=xr.DataArray([1, 19, 1])
        )
        assert (found.distance.values.tolist(), found.site.values.tolist()) == (
            [2, 0, 2],
            [0, 1, 2],
        )


def test_the_frame_round_barriers_is_no_shore():
    sea = nearway.Domain(shapely.box(0, 0, 1, 1), barrier=True, lonlat=False)
    found = nearway.density(sea, [(30, 0)], 2, cell=0.5)
    assert float(found.max()) == pytest.approx(1 / (2 * np.pi * 4), rel=0.03)
    far = xr.Dataset(coords={"y": [0, 1], "x": [-50, -40]})
    assert nearway.surface(sea, [(-5, 0)], grid=far).distance.values[0].tolist() == [45, 35]


@each_call
def test_sites_outside_are_left_out_or_snapped(call, room):
    sites = pd.concat([SAMPLES, pd.DataFrame({"x": [4], "y": [12], "salt": [0]})])
    with pytest.warns(nearway.Warning) as caught:
        xr.testing.assert_equal(call(room, sites, cell=1), call(room, SAMPLES, cell=1))
    assert [each.message.code for each in caught] == ["outside"]
    xr.testing.assert_equal(
        call(room, sites, cell=1, snap=1), call(room, sites.replace({"x": {4: 3}}), cell=1)
    )
    assert [own.code for own in said(lambda: call(room, SAMPLES[:0], cell=1))] == ["no_sites"]


def test_sites_with_no_value_are_left_out(room):
    right = nearway.interpolate(room, SAMPLES[:2], "salt", at=(19, 1))
    for column in [30, 32, None], ["30", "32", ""], pl.Series([30, 32, None]), [30, 32, np.inf]:
        with pytest.warns(nearway.Warning, match="position 2"):
            assert nearway.interpolate(room, SAMPLES, column, at=(19, 1)) == right


@each_call
def test_a_region_earns_a_warning(call, root):
    land = gpd.read_file(root / "examples/data/ne_110m_land.zip")
    sites = {"lon": [-4.2, -5], "lat": [49.9, 51], "salt": [1, 2]}
    region = nearway.Domain(land, barrier=True, only_around=sites)
    assert [own.code for own in said(lambda: call(region, sites, cell="0.1deg"))] == [
        "edge_of_extent"
    ]


@each_call
def test_progress_is_shown_if_asked_for(call, room, capsys):
    call(room, SAMPLES, cell=1)
    assert not capsys.readouterr().err
    call(room, SAMPLES, cell=1, progress=True)
    assert "100%" in capsys.readouterr().err


@pytest.mark.parametrize(
    ("options", "text"),
    [
        ({}, "give cell"),
        ({"cell": 0}, "above 0"),
        ({"cell": "1km"}, "no CRS"),
        ({"cell": 1, "grid": 1}, "not both"),
        ({"grid": np.ones((2, 2))}, "xarray raster"),
        ({"cell": 1, "weight": [1, 2]}, "2 numbers for 3 sites"),
        ({"cell": 1, "weight": [1, -2, 1]}, "position 1"),
        ({"cell": 1, "weight": ["a", "b", "c"]}, "no row has a number"),
        ({"cell": 1, "by": ["x", "y"]}, "one column"),
        ({"cell": 1, "by": [None] * 3}, "no row has a group"),
        ({"cell": 1, "weight": "mass"}, "no column is named"),
    ],
)
def test_bad_options_are_refused(room, options, text):
    with pytest.raises(nearway.Error, match=text):
        nearway.density(room, SAMPLES, 2, **options)


@pytest.mark.parametrize(
    ("call", "option", "value"),
    [("surface", "within", -1), ("interpolate", "within", None), ("interpolate", "power", "2")],
)
def test_a_bad_number_is_named(room, call, option, value):
    with pytest.raises(nearway.Error, match=f"^{option} must be a number"):
        CALLS[call](room, SAMPLES, cell=1, **{option: value})


def test_each_group_has_a_density(britain, cities, tmp_path):
    fish = cities[:4].assign(fish=["b", "a", "b", None])
    spread = partial(nearway.density, britain, bandwidth=5e4, weight="salt", cell=25_000)
    with pytest.warns(nearway.Warning, match="position 3"):
        found = spread(fish, by="fish")
    assert (found.dims, found.fish.values.tolist()) == (("fish", "y", "x"), ["b", "a"])
    for name, own in fish.groupby("fish"):
        xr.testing.assert_identical(found.sel(fish=name, drop=True), spread(own))
    found.rio.to_raster(tmp_path / "found.tif")
    assert rioxarray.open_rasterio(tmp_path / "found.tif").shape == found.shape
    assert spread(fish, by=[7, 7, 5, 7]).group.values.tolist() == [7, 5]


def test_an_index_has_a_surface():
    sea = nearway.Domain(shapely.box(0, 0, 9, 9), barrier=True, lonlat=False)
    far = xr.Dataset(coords={"y": [0, 1], "x": [-50, -40]})
    index = nearway.Index(sea, [(0, 1), (0, 0)])
    index.remove(0)
    for own, site in (index, 1), (nearway.ShapeIndex(sea, [shapely.Point(0, 0)]), 0):
        found = nearway.surface(own, grid=far).isel(y=0)
        assert (found.distance.values.tolist(), found.site.values[0]) == ([50, 40], site)
    with pytest.raises(nearway.Error, match="only an Index"):
        nearway.surface(index, [(0, 0)], grid=far)


@pytest.mark.parametrize("name", ["interpolate", "density"])
def test_sites_in_several_parts_earn_a_warning_only_after_a_snap(name):
    ponds = nearway.Domain([shapely.box(0, 0, 10, 10), shapely.box(20, 0, 29, 9)], lonlat=False)
    call = partial(CALLS[name], ponds, {"x": [5, 25], "y": [5, 5], "salt": [1, 2]}, cell=1)
    assert not said(call)
    assert [own.code for own in said(lambda: call(snap=1))] == ["cut_off"]


def test_a_grid_that_misses_the_domain_earns_a_warning(room):
    far = xr.Dataset(coords={"y": [0, 1], "x": [50, 51]})
    assert [own.code for own in said(lambda: nearway.surface(room, SAMPLES, grid=far))] == [
        "outside"
    ]


def test_only_rasters_need_xarray(room, monkeypatch):
    monkeypatch.setitem(sys.modules, "xarray", None)
    assert nearway.interpolate(room, SAMPLES, "salt", at=(9, 2)) == 32
    with pytest.raises(ImportError, match="need xarray"):
        nearway.surface(room, SAMPLES, cell=1)
