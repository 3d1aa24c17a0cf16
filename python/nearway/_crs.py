"""The CRS that an object states, and pyproj's work with it. A CRS is a text that pyproj takes."""

import re
import warnings
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass
from functools import lru_cache
from typing import Any

import numpy as np

from . import _core
from ._cf import described, grid_mappings
from ._core import Error
from ._inputs import Floats, Rings, comes_from
from ._warnings import pass_on

WGS84 = "EPSG:4326"
# The kinds of CRS, as the library numbers them.
NONE, PROJECTED, GEOGRAPHIC, ROTATED = range(4)
# What is raised if pyproj is missing, or does not know a CRS. Its errors are RuntimeErrors.
_UNKNOWN = (ImportError, RuntimeError)


@lru_cache(maxsize=32)
def _parsed(crs: str) -> Any:
    from pyproj import CRS

    return CRS(crs)


@lru_cache(maxsize=32)
def _transformer(source: str, target: str) -> Any:
    from pyproj import Transformer

    return Transformer.from_crs(source, target, always_xy=True)


def defined(crs: str | None) -> str | None:
    """None for a GeoPackage's "Undefined geographic SRS", which GDAL writes for any plane too."""
    return None if crs and re.search("undefined.geographic.srs", crs, re.IGNORECASE) else crs


def is_local(crs: str | None) -> bool:
    """Whether it is a plane with no place on the Earth, as "Undefined Cartesian SRS" is."""
    with suppress(*_UNKNOWN):
        return crs is not None and crs != WGS84 and bool(_parsed(crs).is_engineering)
    return False


def is_unknown(crs: str) -> bool:
    """Whether pyproj is there, and does not understand it."""
    try:
        _parsed(crs)
    except _UNKNOWN as error:
        return not isinstance(error, ImportError)
    return False


def is_geographic(crs: str) -> bool:
    return crs == WGS84 or bool(_parsed(crs).is_geographic)


def is_known_geographic(crs: str | None) -> bool:
    with suppress(*_UNKNOWN):
        return crs is not None and is_geographic(crs)
    return False


def lonlat_crs(stated: str | None) -> str:
    """The CRS of coordinates that are named longitude and latitude."""
    with suppress(*_UNKNOWN):
        if stated and is_geographic(stated):
            crs = _parsed(stated)
            if not crs.is_derived and not crs.equals(WGS84, ignore_axis_order=True):
                return stated
    return WGS84


def _unit(crs: str) -> float:
    """The metres or the radians in the unit of its map, whatever unit its heights have."""
    return float(_parsed(crs).axis_info[0].unit_conversion_factor)


def length_unit(crs: str | None) -> str | None:
    """The unit of distances in a planar CRS, as the CF conventions write it. None if unknown."""
    with suppress(*_UNKNOWN):
        if crs is not None and _parsed(crs).is_projected:
            metres = _unit(crs)
            return {1: "m", 1000: "km", 0.3048: "ft"}.get(metres, f"{metres!r} m")
    return None


def mapping_of(crs: str) -> dict[str, Any]:
    """The attributes of a CF grid mapping for it, or none without pyproj."""
    with suppress(*_UNKNOWN), warnings.catch_warnings():
        warnings.simplefilter("ignore")  # That CF's own terms lose something, which the WKT keeps
        return dict(_parsed(crs).to_cf())
    return {}


def transformed(points: Floats, source: str | None, target: str | None) -> Floats:
    if source is None or source == target:
        return points
    if is_local(source) and (target is None or is_local(target)):
        return points if target is None else scaled(points, _unit(source) / _unit(target))
    if target is not None and (is_local(source) or is_local(target)):
        raise Error(
            f"nothing leads from the CRS {_parsed(source).name!r} to {_parsed(target).name!r}, "
            "since one is a plane with no place on the Earth. Give both their true CRS, or neither"
        )
    if target is None:
        raise Error(
            "the points have a CRS, or are longitudes and latitudes, but the domain has no CRS to "
            "bring them into. Give it crs= or lonlat=True, or give the points as a plain array"
        )
    moved = _transformer(source, target).transform(*points.reshape(-1, 2).T.tolist())
    result = np.column_stack(moved).reshape(points.shape)
    return np.where(np.isnan(points), np.nan, result)


@lru_cache(maxsize=32)
def degrees_per_unit(crs: str | None) -> float:
    """1, unless it counts angles in another unit, such as grads."""
    if crs is None or crs == WGS84 or not is_known_geographic(crs):
        return 1.0
    degrees = float(np.degrees(_unit(crs)))
    # Files round the radians in a unit, which is a simple decimal in degrees.
    return round(degrees, 1) if np.isclose(degrees, round(degrees, 1), atol=0) else degrees


def scaled(points: Floats, factor: float) -> Floats:
    return points if factor == 1 else points * factor


def scaled_shapes(
    shapes: tuple[list[Rings], list[Floats]], factor: float
) -> tuple[list[Rings], list[Floats]]:
    """Polygons and lines."""
    polygons, lines = shapes
    return (
        [[scaled(ring, factor) for ring in rings] for rings in polygons],
        [scaled(line, factor) for line in lines],
    )


def kind_of(crs: str | None) -> int:
    if crs is None or not is_known_geographic(crs):
        return NONE if crs is None else PROJECTED
    if crs == WGS84:
        return GEOGRAPHIC
    known = _parsed(crs)
    return ROTATED if (known.source_crs if known.is_bound else known).is_derived else GEOGRAPHIC


def compass_of(crs: str | None) -> "_core.Compass":
    if kind_of(crs) == ROTATED:
        return _core.Compass(*transformed(np.array([0.0, 90.0]), WGS84, crs).tolist())
    with suppress(*_UNKNOWN):
        if crs is not None and not is_geographic(crs):
            first, second, *_ = _parsed(crs).axis_info
            return _core.Compass(first.direction, second.direction)
    return _core.Compass("east", "north")


def crs_in_attributes(grid: Any) -> str | None:
    for holder in (grid, *getattr(grid, "data_vars", {}).values()):
        with suppress(KeyError, *_UNKNOWN):
            return str(_parsed(str(holder.attrs["crs"])).to_string())
    return None


def _planar_units(points: Any) -> str:
    """The unit that xarray's points state for their x, unless that is a longitude."""
    variables = getattr(points, "variables", points.coords)
    names = list(variables)
    pairs = [pair for pair in _core.find_coordinates(list(map(str, names))) if not pair.is_lonlat]
    return str((variables[names[pairs[0].x]] if pairs else points).attrs.get("units", ""))


def scale_of_xarray(points: Any, crs: str | None) -> float:
    """The factor that brings xarray's points into the unit of their CRS, as for a grid's axes."""
    plane, units = Projection.of(crs, False), _planar_units(points)
    axes = [described({"units": units}, name=name, dims=[name]) for name in "xy"]
    mappings = [described(points[name].attrs, name=name) for name in grid_mappings(points)]
    if not (mappings or (plane.crs and units)):
        return 1
    layout = _core.find_grid([*axes, *mappings, described({}, name="value", dims="yx")], [], True)
    for notice in layout.warnings if layout else []:
        pass_on(notice)
    return layout.x.scale(plane.metres_per_unit) if layout and plane.crs else 1


def _crs_of_xarray(points: Any) -> str | None:
    for name in grid_mappings(points):
        if crs := _core.crs_of_mapping(described(points[name].attrs), _planar_units(points)):
            return crs
    return crs_in_attributes(points)


def crs_of(thing: Any) -> str | None:
    """What the thing itself states, if anything."""
    return defined(_stated_crs(thing))


def _stated_crs(thing: Any) -> str | None:
    if comes_from(thing, "xarray"):
        return _crs_of_xarray(thing)
    if comes_from(thing, "shapely"):
        import shapely

        srid = shapely.get_srid(thing) if hasattr(shapely, "get_srid") else 0
        return f"EPSG:{srid}" if srid > 0 else None
    if isinstance(thing, Mapping):
        # GeoJSON from before 2016, and GDAL's for anything projected, names its CRS.
        member = thing.get("crs")
        name = member.get("properties", {}).get("name") if isinstance(member, Mapping) else None
        return WGS84 if str(name).endswith(":CRS84") else name
    if comes_from(thing, "geopandas") or hasattr(thing, "__geo_interface__"):
        crs = getattr(thing, "crs", None)
        return None if not crs else str(crs.to_string() if hasattr(crs, "to_string") else crs)
    return None


@dataclass(frozen=True)
class Projection:
    """What the library's checks borrow. They only advise, so nothing here may fail."""

    crs: str = ""
    name: str = ""
    metres_per_unit: float = 1.0
    degrees: float = 1.0
    """How many degrees make one unit of the CRS's angles."""

    @classmethod
    def of(cls, crs: str | None, lonlat: bool) -> "Projection":
        if lonlat:
            return cls(crs or "", "longitude and latitude", degrees=degrees_per_unit(crs))
        if crs is None:
            return cls()
        with suppress(*_UNKNOWN):
            if (known := _parsed(crs)).is_projected:
                return cls(crs, known.name, _unit(crs))
        return cls()

    def to_lonlat(self, points: Floats) -> Floats:
        return _tried(points / self.degrees, self.crs, WGS84)

    def from_crs(self, points: Floats, crs: str) -> Floats:
        return _tried(points, crs, self.crs) * self.degrees


def _tried(points: Floats, source: str, target: str) -> Floats:
    with suppress(*_UNKNOWN):
        return transformed(points, source, target)
    return np.full_like(points, np.inf)
