"""A CRS goes by its own definition: its unit, its axes, its pole and its grid mapping."""

import os
import pickle
import subprocess
from pathlib import Path

import geopandas as gpd
import numpy as np
import pandas as pd
import pyproj
import pytest
import rasterio
import rioxarray
import shapely
import xarray as xr

import nearway

pytestmark = pytest.mark.filterwarnings("error::nearway.Warning")

ROTATED = {
    "grid_mapping_name": "rotated_latitude_longitude",
    "grid_north_pole_latitude": 39.25,
    "grid_north_pole_longitude": -162.0,
}


def land_round(lon, lat, crs):
    land = gpd.GeoSeries([shapely.box(lon - 2.5, lat - 2.5, lon + 2.5, lat + 2.5)], crs=4326)
    land = land.to_crs(crs)
    # GeoPandas cannot write a rotated pole.
    Path("land.csv").write_text(f'id,WKT\n1,"{land[0].wkt}"\n')
    name = land.crs.to_string()
    subprocess.run(["ogr2ogr", "-a_srs", name, "land.gpkg", "land.csv"], check=True)
    Path("land.csv").unlink()
    return land


def table(name, **columns):
    frame = pd.DataFrame({key: np.ravel(values) for key, values in columns.items()})
    frame.to_csv(f"{name}.csv", index=False)
    return frame


def test_grads_are_not_degrees(command):
    land = nearway.Domain(land_round(2.5, 47.5, 4807))
    a, b = table("a", lon=1, lat=46), table("b", lon=4, lat=49)
    ends = gpd.GeoSeries.from_xy([1, 4], [46, 49], crs=4326).to_crs(4807).get_coordinates().values
    table("grads", x=ends[0, 0], y=ends[0, 1])
    right = pytest.approx(402505, abs=30)
    for start in "a", "grads":
        rows, _ = command(f"distance land.gpkg {start}.csv b.csv --extent=-2,51,2,55 --paths p.fgb")
        assert rows.distance[0] == right
    route = gpd.read_file("p.fgb")
    assert route.crs == 4807
    np.testing.assert_allclose(route.get_coordinates().values[[0, -1]], ends, atol=1e-4)

    assert land.distance(a, b)[0] == right
    assert pickle.loads(pickle.dumps(land)).distance(*ends) == right
    np.testing.assert_allclose(land.path(*ends), ends)
    index = nearway.Index(land, ends[1:])
    np.testing.assert_allclose(index.route(ends[0], 0), ends)
    np.testing.assert_allclose(index.sites, ends[1:])
    assert land.contains(land.outline()[0][0].mean(axis=0))


def test_a_raster_in_grads(command):
    transform = rasterio.Affine(1, 0, 0, 0, -1, 96)
    for name, values in ("past", [[1], [2]]), ("now", [[2], [1]]):
        with rasterio.open(f"{name}.tif", "w", "GTiff", 2, 2, 1, 4807, transform, "int16") as file:
            file.write(np.tile(values, 2), 1)
    one_grad = pytest.approx(0.9 * 111195.08)
    rows, _ = command("analogs past.tif now.tif --tolerance 0")
    assert (rows.distance[0], rows.analog_y[0]) == (one_grad, pytest.approx(94.5))
    command("analogs past.tif now.tif --tolerance 0 -o r.tif")
    with rasterio.open("r.tif") as result:
        assert result.crs == "EPSG:4807"
        assert result.transform.almost_equals(transform)
    found = nearway.analogs(*map(rioxarray.open_rasterio, ("past.tif", "now.tif")), 0)
    assert (found.distance[0, 0].item(), found.analog_y[0, 0].item()) == (
        one_grad,
        pytest.approx(94.5),
    )


@pytest.mark.parametrize(
    ("crs", "lon", "lat"),
    [
        (2053, 29, -26),  # A westing and a southing
        (2065, 24.83, 49),  # A southing and a westing
        (31467, 9, 50),  # A northing and an easting
        (3413, -45, 75),  # Both are said to run south.
        (pyproj.CRS.from_cf(ROTATED), -10, 60),
    ],
)
def test_bearings_are_from_north(crs, lon, lat, command):
    land = land_round(lon, lat, crs)
    past = table("past", lon=[lon] * 2, lat=[lat] * 2, t=[1, 2])
    now = table("now", lon=[lon, lon + 0.01], lat=[lat + 0.01, lat], t=[1, 2])
    rows, _ = command("analogs past.csv now.csv --domain land.gpkg --tolerance 0")
    with pytest.warns(nearway.Warning, match="places repeat"):
        found = nearway.analogs(past, now, 0, land)
    for bearings in rows.bearing, found.bearing:
        np.testing.assert_allclose((bearings + 180) % 360 - 180, [0, 90], atol=0.1)


def write_grid(mapping, x, y, units):
    axes = {
        name: (name, centre + step * np.arange(-1, 2), {"units": units})
        for name, centre in (("x", x), ("y", y))
        for step in [{"m": 30, "km": 0.03, "degrees": 0.001}[units]]
    }
    layer = (("y", "x"), np.ones((3, 3)), {"grid_mapping": "crs"})
    xr.Dataset({"t": layer, "crs": ((), 0, mapping)}, axes).to_netcdf("t.nc")


@pytest.mark.parametrize(
    ("crs", "lon", "lat"),
    [
        (5070, -100, 40),
        (3035, 15, 50),
        (3034, 15, 50),
        (6933, 15, 30),
        (3395, 15, 10),
        (3413, -30, 75),
        (32761, 30, -85),
        (27700, -2, 53),
        ("+proj=aeqd +lon_0=10 +lat_0=50 +x_0=5000 +R=6371229", 12, 51),
        ("+proj=ortho +lon_0=10 +lat_0=50 +R=6371229", 12, 51),
        ("+proj=sinu +lon_0=10 +R=6371007.181", 12, 21),
        ("+proj=stere +lon_0=10 +lat_0=50 +k=0.99 +ellps=GRS80", 12, 51),
        ("+proj=geos +lon_0=-75 +h=35786023 +sweep=x +ellps=GRS80", -70, 9),
        (pyproj.CRS.from_cf(ROTATED), 18, 48.75),
        (pyproj.CRS.from_cf(ROTATED | {"earth_radius": 6371229.0}), -5, 60),
        (pyproj.CRS.from_cf(ROTATED | {"north_pole_grid_longitude": 30.0}), -5, 60),
    ],
)
def test_a_grid_mapping_without_wkt_places_the_cells(crs, lon, lat, command):
    crs = pyproj.CRS(crs)
    mapping = {key: value for key, value in crs.to_cf().items() if key != "crs_wkt"}
    x, y = pyproj.Transformer.from_crs(4326, crs, always_xy=True).transform(lon, lat)
    write_grid(mapping, x, y, "m" if crs.is_projected else "degrees")
    points = table("p", lon=[lon, lon], lat=[lat, lat + 0.005])
    assert command("distance t.nc p.csv p.csv")[0].status.tolist() == ["ok", "outside"]
    # A variable that has left its mapping in the file still has it.
    assert nearway.Domain(xr.load_dataset("t.nc").t).contains(points).tolist() == [True, False]


def test_a_false_easting_is_in_the_axes_unit(command):
    mapping = pyproj.CRS(32631).to_cf() | {"false_easting": 500.0}
    del mapping["crs_wkt"]
    write_grid(mapping, 500, 0, "km")
    points = table("p", lon=3, lat=0)
    assert "kilometre" in command("info t.nc")[0]
    assert command("distance t.nc p.csv p.csv")[0].status[0] == "ok"
    assert nearway.Domain(xr.load_dataset("t.nc")).contains(points).all()


def test_a_rotated_grid_needs_its_pole(command):
    axes = {name: (name, [0.0, 1], {"axis": axis}) for name, axis in (("rlat", "Y"), ("rlon", "X"))}
    grid = xr.DataArray(np.ones((2, 2)), axes, name="t")
    grid.to_netcdf("t.nc")
    assert "rotated pole" in command("info t.nc", 1)[1]
    with pytest.raises(nearway.Error, match="rotated pole"):
        nearway.Domain(grid)
    crs = "+proj=ob_tran +o_proj=longlat +o_lat_p=39.25 +lon_0=18 +datum=WGS84"
    points = table("p", lon=18, lat=51)
    assert command(f"distance t.nc p.csv p.csv --crs '{crs}'")[0].status[0] == "ok"
    assert nearway.Domain(grid, crs=crs).contains(points).all()


@pytest.mark.parametrize(
    "crs", [8857, pyproj.CRS.from_cf(ROTATED), "+proj=laea +lat_0=30 +axis=esu +datum=WGS84"]
)
def test_a_geotiff_keeps_its_crs_in_a_sidecar(crs, command):
    land_round(2.5, 47.5, crs)
    table("a", lon=1, lat=46)
    line = "surface land.gpkg a.csv --cell 50km -o out.tif"
    command(line)
    # A later GDAL can put Equal Earth in the GeoTIFF itself.
    sidecars = ["out.tif.aux.xml"] if crs != 8857 or Path("out.tif.aux.xml").exists() else []
    assert sorted(os.listdir()) == ["a.csv", "land.gpkg", "out.tif", *sidecars]
    assert command("distance out.tif a.csv a.csv")[0].status[0] == "ok"
    command("distance land.gpkg a.csv a.csv -o out.geojson")
    assert command("distance land.gpkg out.geojson a.csv")[0].distance[0] < 1e-3
    Path("out.geojson").unlink()

    # The next file of that name must not inherit it.
    land_round(2.5, 47.5, 32631)
    command(line)
    assert sorted(os.listdir()) == ["a.csv", "land.gpkg", "out.tif"]
