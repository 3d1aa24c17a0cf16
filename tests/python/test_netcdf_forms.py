"""However CF lets one grid be written, the command and Python give the plain GeoTIFF's result."""

import os
import random
from dataclasses import dataclass

import netCDF4
import numpy as np
import pyproj
import pytest
import rasterio
import xarray as xr

import nearway

pytestmark = pytest.mark.filterwarnings("error::nearway.Warning")

SEEDS = range(round(25 * float(os.environ.get("NEARWAY_SEED_SCALE", "1"))))
SHAPE = (5, 6)
POLE = {"grid_north_pole_latitude": 39.25, "grid_north_pole_longitude": -162.0}
ROTATED = pyproj.CRS.from_cf({"grid_mapping_name": "rotated_latitude_longitude", **POLE})
# Each has a CRS, the north-west corner, and the size of a cell.
PLACES = [
    (pyproj.CRS(4326), (10, 51), 0.1),
    (pyproj.CRS(4326), (178.5, -20), 0.5),
    (pyproj.CRS(32631), (500_000, 5_005_000), 1000),
    (pyproj.CRS(3035), (4_300_000, 3_200_000), 250),
    (ROTATED, (-1.5, 2), 0.25),
]


@dataclass
class Scene:
    crs: pyproj.CRS
    corner: tuple[float, float]
    cell: float
    tenths: np.ndarray
    """The past's values and the present's, from 0 to 24.0, with NaN for the sea."""

    @classmethod
    def of(cls, seed):
        draw = np.random.default_rng(seed)
        tenths = 30.0 * draw.integers(0, 9, (2, *SHAPE)) + draw.integers(0, 3, (2, *SHAPE))
        tenths[:, draw.random(SHAPE) < 0.25] = np.nan
        return cls(*PLACES[seed % len(PLACES)], tenths)

    def centres(self):
        steps = [self.cell * (np.arange(count) + 0.5) for count in SHAPE]
        return np.round(self.corner[0] + steps[1], 9), np.round(self.corner[1] - steps[0], 9)

    def write_geotiff(self, path, period):
        transform = rasterio.Affine(self.cell, 0, self.corner[0], 0, -self.cell, self.corner[1])
        layout = (*SHAPE[::-1], 1, self.crs.to_wkt(), transform, "float64", np.nan)
        with rasterio.open(path, "w", "GTiff", *layout) as file:
            file.write(self.tenths[period] / 10, 1)


def packed(tenths, pick, is_classic):
    """The stored numbers, and their attributes."""
    real = pick([np.float32, np.float64])
    kind = pick(["f4", "f8", "i2", "i4", "bytes", "old bytes", "i2" if is_classic else "u2"])
    if kind in ("f4", "f8"):
        numbers, attrs, marks = tenths / 10, {}, [-999, 1e20]
    elif "bytes" in kind:
        numbers, attrs, marks = tenths, {"scale_factor": real(0.1)}, [255, 254]
    else:
        sign = pick([1, -1])
        numbers, marks = sign * tenths + 500, [9000, 9001]
        attrs = {"scale_factor": real(sign / 10), "add_offset": real(-50 * sign)}
    dtype = "i1" if "bytes" in kind else kind

    def stored(values):
        return np.array(values).astype("u1" if dtype == "i1" else dtype).view(dtype)

    low, high = np.nanmin(numbers), np.nanmax(numbers)
    way = pick(["fill", "missing", "both", "list", "range", "ends", "default", "unpacked"])
    if way == "default" and dtype != "i1":
        marks = [netCDF4.default_fillvals[dtype]] * 2
    elif way == "unpacked" and kind in ("i2", "i4", "u2"):
        attrs["valid_range"] = real([0, 24.2])
    elif way == "range":
        attrs["valid_range"] = stored([low, high])
    elif way == "ends":
        attrs |= {"valid_min": stored(low), "valid_max": stored(high)}
    elif way == "list":
        attrs["missing_value"] = stored(marks)
    elif way == "both":
        attrs |= {"_FillValue": stored(marks[0]), "missing_value": stored(marks[1])}
    else:
        marks[1] = marks[0]
        attrs["missing_value" if way == "missing" else "_FillValue"] = stored(marks[0])
    if kind == "old bytes" and way not in ("range", "ends"):
        attrs["valid_range"] = np.int16([0, 255])
    elif dtype == "i1":
        attrs["_Unsigned"] = "true"
    return stored(np.where(np.isnan(tenths), np.resize(marks, SHAPE), numbers)), attrs


def axes(scene, pick):
    """The names, centres and attributes of x and y, and those of the grid mapping."""
    centres, mapping = scene.centres(), scene.crs.to_cf()
    if pick([True, False]):
        del mapping["crs_wkt"]
    if scene.crs is ROTATED:
        names = pick([("rlon", "rlat"), ("grid_longitude", "grid_latitude")])
        attrs = [{"units": "degrees", "standard_name": f"grid_{w}itude"} for w in ("long", "lat")]
    elif scene.crs.is_geographic:
        names = pick([("lon", "lat"), ("longitude", "latitude"), ("a", "b"), ("x", "y")])
        units = pick([("degrees_east", "degrees_north"), ("degree_E", "degree_N")])
        attrs = [{"units": unit, "actual_range": [-80.0, 80.0]} for unit in units]
        centres = pick([centres[0], (centres[0] + 180) % 360 - 180]), centres[1]
        mapping = pick([mapping, None])
    else:
        names = pick([("x", "y"), ("easting", "northing"), ("i", "j")])
        unit = pick(["m", "metres", "km" if "crs_wkt" in mapping else "meter"])
        attrs = [{"units": unit, "standard_name": f"projection_{w}_coordinate"} for w in "xy"]
        centres = [values / (1000 if unit == "km" else 1) for values in centres]
    if mapping and "crs_wkt" in mapping:
        mapping["GeoTransform"] = "0 1 0 60 0 -1"  # As it was before a crop.
    real = pick(["f4", "f8"])
    return names, [np.round(values, 9).astype(real) for values in centres], attrs, mapping


def write_netcdf(path, scene, period, pick):
    """Returns the step that has the values, among several, or None."""
    form = pick(["NETCDF3_CLASSIC", "NETCDF3_64BIT_OFFSET", "NETCDF3_64BIT_DATA", "NETCDF4"])
    (x, y), centres, described, mapping = axes(scene, pick)
    numbers, attrs = packed(scene.tenths[period], pick, form != "NETCDF4")
    coords = dict(zip((x, y), zip((x, y), centres, described, strict=True), strict=True))
    data = xr.Dataset({"heat": ((y, x), numbers, attrs)}, coords)
    if mapping:
        data["crs"] = ((), np.int32(0), mapping)
        data.heat.attrs["grid_mapping"] = pick(["crs", f"crs: {x} {y}"])
    if pick([True, False]):
        to_degrees = pyproj.Transformer.from_crs(scene.crs, 4326, always_xy=True)
        lon, lat = to_degrees.transform(*np.meshgrid(*scene.centres()))
        data["nav_lon"] = ((y, x), lon, {"units": "degrees_east"})
        data["nav_lat"] = ((y, x), lat, {"units": "degrees_north"})
        if pick([True, False]):
            data.heat.attrs["coordinates"] = "nav_lat nav_lon"
    if pick([True, False]):
        data["area"] = ((y, x), np.ones(SHAPE))
        data.heat.attrs["cell_measures"] = "area: area"
    steps = pick([0, 1, 3])
    if steps:
        layers = [data.heat.roll({x: i}).variable for i in range(steps)][::-1]
        data["heat"] = xr.Variable.concat(layers, "time")
        data["time"] = ("time", 31.0 * np.arange(steps), {"units": "days since 1961-07-01"})
    data = data.isel({name: slice(None, None, pick([1, -1])) for name in (x, y)})
    data = data.transpose(*pick([(..., y, x), (..., x, y), (y, x, ...)]))
    if x in ("lon", "longitude") and pick([True, False]):
        data = data.rename_dims({x: "column", y: "row"}).drop_indexes([x, y])

    with netCDF4.Dataset(path, "w", format=form) as file:
        for name, size in data.sizes.items():
            file.createDimension(name, size)
        for name, variable in data.variables.items():
            own = dict(variable.attrs)
            chunks = [min(2, size) for size in variable.shape] if form == "NETCDF4" else None
            fill = own.pop("_FillValue", None)
            made = file.createVariable(
                name, variable.dtype, variable.dims, fill_value=fill, chunksizes=chunks or None
            )
            made.set_auto_maskandscale(False)
            made[...] = variable.values
            made.setncatts(own)
    return pick(["1961-09", "@3", "time=1961-09-01"]) if steps == 3 else None


def opened(path, pick):
    ways = [{}, {"mask_and_scale": False}, {"decode_coords": "all"}, {"decode_cf": False}]
    data = xr.load_dataset(path, **pick(ways))
    if "row" not in data.dims and pick([True, False]):
        data = data.heat
    return data.isel(time=-1) if "time" in data.dims else data


@pytest.mark.filterwarnings("ignore::xarray.SerializationWarning")
@pytest.mark.parametrize("seed", SEEDS)
def test_every_form_gives_the_geotiffs_result(seed, command):
    scene, pick = Scene.of(seed), random.Random(seed).choice
    line = "analogs past.nc present.nc --tolerance heat=0.1"
    for period, name in enumerate(("past", "present")):
        scene.write_geotiff(f"{name}.tif", period)
        if step := write_netcdf(f"{name}.nc", scene, period, pick):
            line += f" --{name}-step {step}"
    expected, _ = command("analogs past.tif present.tif --tolerance 0.1")
    assert (expected.distance > 0).any()

    found, messages = command(line)
    assert messages.count("\n") == 1, messages
    assert found.source.tolist() == expected.source.tolist()
    assert found.status.tolist() == expected.status.tolist()
    np.testing.assert_allclose(found.distance, expected.distance, rtol=1e-7, atol=1e-3)
    np.testing.assert_allclose(found.y, expected.y)

    past, present = opened("past.nc", pick), opened("present.nc", pick)
    grid = nearway.analogs(past, present, {"heat": 0.1})
    rows = grid.to_dataframe().query("status != ''").reset_index()
    x, y = (next(c for c in grid.coords if grid[c].dims == (d,)) for d in grid.distance.dims[::-1])
    rows["east"] = rows[x] % 360 if scene.corner[0] == 178.5 else rows[x]
    rows = rows.sort_values([y, "east"], ascending=[False, True])
    assert rows.status.tolist() == expected.status.tolist()
    np.testing.assert_allclose(rows.distance, expected.distance, rtol=1e-7, atol=1e-3)
