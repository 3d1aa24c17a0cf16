"""A domain's polygons and lines from whatever the user holds."""

from collections.abc import Iterable, Iterator, Mapping
from typing import Any

import numpy as np

from ._columns import column_names, floats
from ._core import Error
from ._crs import crs_of, transformed
from ._inputs import Floats, Rings, comes_from
from ._points import as_table, coordinate_pairs, read_table
from ._warnings import warn

# Polygons, and lines.
Shapes = tuple[list[Rings], list[Floats]]
# A polygon's rings or a line, with its CRS.
Stated = Iterator[tuple[Rings | Floats, str | None]]


def _sorted(shapes: Iterable[Rings | Floats]) -> Shapes:
    sorts: Shapes = [], []
    for shape in shapes:
        if isinstance(shape, list):
            sorts[0].append(shape)
        else:
            sorts[1].append(shape)
    return sorts


def read_shapes(shape: Any, crs: str | None) -> tuple[Shapes, str | None]:
    """The shapes and their CRS: ``crs``, which overrides all, or else the first one stated."""
    stated = list(_without_points(_shapes(shape, None)))
    if crs is not None:
        return _sorted(item for item, _ in stated), crs
    crs = next((own for _, own in stated if own), None) or crs_of(shape)
    return _sorted(
        [transformed(ring, own, crs) for ring in item]
        if isinstance(item, list)
        else transformed(item, own, crs)
        for item, own in stated
    ), crs


def shapes_by_crs(
    shape: Any, crs: str | None = None, points: bool = False
) -> dict[str | None, Shapes]:
    """The shapes, grouped by their CRS. With ``points``, a point is a line of one vertex."""
    groups: dict[str | None, list[Rings | Floats]] = {}
    stated = _shapes(shape, crs)
    for item, own in stated if points else _without_points(stated):
        groups.setdefault(own, []).append(item)
    return {own: _sorted(items) for own, items in groups.items()}


def _without_points(stated: Stated) -> Stated:
    points = others = 0
    for item, crs in stated:
        if not isinstance(item, list) and len(item) == 1:
            points += 1
        else:
            others += 1
            yield item, crs
    if points and not others:
        raise Error("this is a Point, but a domain is made of polygons")
    if points:
        warn(
            "left_out",
            "",
            f"only polygons and lines shape a domain, and not the {points} point(s).",
        )


def _shapes(shape: Any, crs: str | None) -> Stated:
    """Each with the CRS of the outermost thing round it that states one."""
    crs = crs or crs_of(shape)
    if comes_from(shape, "geopandas"):
        shape = list(getattr(shape, "geometry", shape))
    shape = getattr(shape, "__geo_interface__", shape)
    if isinstance(shape, Mapping) and "type" in shape:
        yield from _geojson_shapes(shape, crs)
        return
    if isinstance(shape, str | bytes) or not isinstance(shape, Iterable):
        raise TypeError(
            f"a domain is made of shapes or an (m, 2) array, not {type(shape).__name__}. "
            "Read a file with GeoPandas"
        )
    table = as_table(shape)
    names = column_names(table) or []
    if pairs := coordinate_pairs(names):
        if pairs[0].x == pairs[0].y:
            yield from _shapes(list(table[names[pairs[0].x]]), crs)
        else:
            outline = read_table(table, crs, False, "domain")
            yield [outline.array], outline.crs
    elif isinstance(shape, Mapping):
        raise Error(f"this dict is not GeoJSON, and has no coordinates among {names}")
    elif not hasattr(shape, "columns") and _is_collection(shape):
        for item in shape:
            if item is not None:
                yield from _shapes(item, crs)
    else:
        ring = floats(shape)
        if ring.ndim != 2 or ring.shape[1] != 2:
            raise Error(f"an outline has the shape (m, 2), not {ring.shape}")
        yield [ring.copy()], crs


def _is_collection(shape: Any) -> bool:
    first = next(iter(shape), None)
    return (
        first is None
        or isinstance(first, Mapping | str)
        or comes_from(first, "geopandas")
        or hasattr(first, "__geo_interface__")
        or np.ndim(first) == 2
        or (np.ndim(first) == 1 and as_table(first) is not None)
    )


def _geojson_shapes(shape: Mapping[str, Any], crs: str | None) -> Stated:
    def rings(polygon: Any) -> Rings:
        return [floats(ring)[:, :2].copy() for ring in polygon if len(ring)]

    match shape["type"]:
        case "Polygon":
            yield rings(shape["coordinates"]), crs
        case "MultiPolygon":
            yield from ((rings(polygon), crs) for polygon in shape["coordinates"])
        case "LineString" | "LinearRing":
            yield from ((line, crs) for line in rings([shape["coordinates"]]))
        case "MultiLineString":
            yield from ((line, crs) for line in rings(shape["coordinates"]))
        case "Point":
            yield from (
                (line, crs)
                for line in rings([[shape["coordinates"]]] if shape["coordinates"] else [])
            )
        case "MultiPoint":
            yield from ((line, crs) for line in rings([point] for point in shape["coordinates"]))
        case "Feature":
            yield from _shapes(shape["geometry"] or [], crs)
        case "FeatureCollection" | "GeometryCollection":
            yield from _shapes(shape.get("features", shape.get("geometries")), crs)
        case other:
            raise Error(f"this is a {other}, but a domain is made of polygons")
