"""Points, values and options from whatever the user holds. No optional package is imported here
until one of its objects has been given."""

import operator
import re
from collections.abc import Iterable, Mapping
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from . import _core
from ._core import Error

Floats: TypeAlias = NDArray[np.float64]
Ids: TypeAlias = NDArray[np.int64]
Rings: TypeAlias = list[Floats]

WGS84 = "EPSG:4326"
_AXES = (
    ("lon|long|lng|longitude", "lat|latitude"),
    ("x", "y"),
    ("easting|eastings", "northing|northings"),
)


def comes_from(thing: object, *packages: str) -> bool:
    return any(kind.__module__.split(".")[0] in packages for kind in type(thing).__mro__)


def floats(values: Any) -> Floats:
    """With NaN for what is masked or missing."""
    if np.ma.isMaskedArray(values):
        values = np.ma.filled(values.astype(np.float64), np.nan)
    elif comes_from(values, "pandas"):
        values = values.to_numpy(dtype=np.float64, na_value=np.nan)
    return np.asarray(values, dtype=np.float64, order="C")


def decimals(values: Any) -> Floats:
    """As `floats`, but the float32 that stands for 0.3 becomes 0.3."""
    wide = floats(values).ravel()
    is_narrow = str(getattr(values, "dtype", "")).lower() == "float32"
    return _core.as_decimals(wide.astype(np.float32)) if is_narrow else wide


def threads(workers: int) -> int:
    """SciPy's -1 is the core's 0."""
    if operator.index(workers) < 1 and workers != -1:
        raise Error(f"workers must be at least 1, or -1 for all cores, not {workers}")
    return max(min(workers, 1 << 16), 0)


def column_names(table: Any) -> list[Any] | None:
    """None for what is not a table."""
    if isinstance(table, Mapping):
        return list(table)
    if hasattr(table, "columns"):
        return list(table.columns)
    names = getattr(getattr(table, "dtype", None), "names", None)
    return list(names) if names else None


def find_axes(names: Iterable[Any]) -> list[tuple[Any, Any, bool]]:
    """The pairs of names that could be coordinates, and whether they are longitude and latitude."""
    words = {name: re.sub("^decimal[_ ]?", "", str(name).strip().lower()) for name in names}
    pairs = []
    for x_words, y_words in _AXES:
        is_lonlat = x_words.startswith("lon")
        stem = "(.*[^a-z])?" if is_lonlat else "()"
        xs, ys = (
            {n: m[1] for n, w in words.items() if (m := re.fullmatch(f"{stem}(?:{axis})", w))}
            for axis in (x_words, y_words)
        )
        pairs += [(x, y, is_lonlat) for x in xs for y in ys if xs[x] == ys[y]]
    return pairs


def choose_axes(table: Any, names: list[Any]) -> tuple[Any, Any, bool]:
    pairs = find_axes(names)
    if len(pairs) > 1:
        pairs = [pair for pair in pairs if not np.isnan(floats(table[pair[0]])).all()] or pairs[:1]
    if not pairs:
        raise Error(
            f"there are no coordinates among the columns {names}. Name them x and y, or lon and lat"
        )
    if len(pairs) > 1:
        choices = ", or ".join(f"{x!r} and {y!r}" for x, y, _ in pairs)
        raise Error(f"the coordinates could be {choices}. Give only one pair")
    return pairs[0]


def transformed(points: Floats, source: str | None, target: str | None) -> Floats:
    if source is None or source == target:
        return points
    if target is None:
        raise Error(
            "the points have a CRS, or are longitudes and latitudes, but the domain has no CRS to "
            "bring them into. Give it crs= or lonlat=True, or give the points as a plain array"
        )
    from pyproj import Transformer

    transformer = Transformer.from_crs(source, target, always_xy=True)
    moved = transformer.transform(*points.reshape(-1, 2).T.tolist())
    result = np.column_stack(moved).reshape(points.shape)
    return np.where(np.isnan(points), np.nan, result)


def crs_of(thing: Any) -> str | None:
    """Of a GeoPandas object."""
    crs = thing.crs if comes_from(thing, "geopandas") else None
    return None if crs is None else str(crs.to_string())


def _shapely_points(shapes: Any) -> Floats:
    import shapely

    if not np.isin(shapely.get_type_id(shapes), (-1, 0)).all():
        raise Error("points are needed here, and these are other shapes")
    shapes = np.where(shapely.is_empty(shapes), None, shapes)
    return np.stack([shapely.get_x(shapes), shapely.get_y(shapes)], axis=-1)


def as_points(points: Any, crs: str | None) -> Floats:
    """An array whose last axis is x and y, in the CRS."""
    if comes_from(points, "geopandas"):
        return transformed(_shapely_points(points.geometry.to_numpy()), crs_of(points), crs)
    shape = getattr(points, "__geo_interface__", points)
    if isinstance(shape, Mapping) and isinstance(shape.get("type"), str):
        if shape["type"] not in ("Point", "MultiPoint"):
            raise Error(f"points are needed here, and this is a {shape['type']}")
        return np.ascontiguousarray(floats(shape["coordinates"])[..., :2])
    names = column_names(points)
    if names is not None and names != [0, 1]:
        x, y, is_lonlat = choose_axes(points, names)
        pairs = np.stack([floats(points[x]), floats(points[y])], axis=-1)
        return transformed(pairs, WGS84 if is_lonlat else None, crs)

    array = np.asanyarray(points)
    if array.dtype == object and any(comes_from(item, "shapely") for item in array.flat):
        return _shapely_points(array)
    if array.shape == (0,):
        return np.empty((0, 2))
    if array.shape[-1:] != (2,):
        raise Error(
            f"points need x and y along their last axis, but these have shape {array.shape}"
        )
    return floats(array)


def as_polygons(shape: Any) -> list[Rings]:
    """From GeoPandas, anything with `__geo_interface__`, an (m, 2) array, or a list of those."""
    if comes_from(shape, "geopandas"):
        shape = [item for item in shape.geometry if item is not None]
    shape = getattr(shape, "__geo_interface__", shape)
    if isinstance(shape, Mapping):
        return _geojson_polygons(shape)
    if isinstance(shape, str | bytes) or not isinstance(shape, Iterable):
        raise TypeError(
            f"a domain is made of shapes or an (m, 2) array, not {type(shape).__name__}. "
            "Read a file with GeoPandas"
        )
    first = next(iter(shape), None) if not hasattr(shape, "columns") else ()
    if (
        first is None
        or isinstance(first, Mapping)
        or hasattr(first, "__geo_interface__")
        or np.ndim(first) == 2
    ):
        return [polygon for item in shape for polygon in as_polygons(item)]
    ring = floats(shape)
    if ring.ndim != 2 or ring.shape[1] != 2:
        raise Error(f"an outline has the shape (m, 2), not {ring.shape}")
    return [[ring.copy()]]


def _geojson_polygons(shape: Mapping[str, Any]) -> list[Rings]:
    def rings(polygon: Any) -> Rings:
        return [floats(ring)[:, :2].copy() for ring in polygon if len(ring)]

    match shape.get("type"):
        case "Polygon":
            return [rings(shape["coordinates"])]
        case "MultiPolygon":
            return [rings(polygon) for polygon in shape["coordinates"]]
        case "Feature":
            return as_polygons(shape["geometry"] or [])
        case "FeatureCollection" | "GeometryCollection":
            return as_polygons(shape.get("features", shape.get("geometries")))
        case other:
            raise Error(f"this is a {other}, but a domain is made of polygons")
