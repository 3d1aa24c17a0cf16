"""Points from whatever the user holds. Whatever has names is read by name."""

from collections.abc import Mapping
from typing import Any, NamedTuple

import numpy as np

from . import _core
from ._columns import column_names, fields_of, floats, numbers, texts
from ._core import Error
from ._crs import (
    crs_of,
    degrees_per_unit,
    is_known_geographic,
    is_local,
    lonlat_crs,
    scale_of_xarray,
    scaled,
    transformed,
)
from ._inputs import Floats, comes_from
from ._warnings import pass_on, spell, warn


class NotPoints(Error):
    """Lines or polygons were given where points are needed."""


class Written(NamedTuple):
    """Points as they were given."""

    array: Floats
    """The coordinates, with x and y along the last axis."""
    crs: str | None = None
    columns: tuple[str, str] = ("", "")
    is_lonlat: bool = False
    """Whether the columns' names show longitude and latitude, whatever CRS is stated."""
    is_bare: bool = False
    table: Any = None
    """The table that they came from, whose other columns may name or flag them."""


class Points(NamedTuple):
    """Points in the domain's CRS, with what a warning needs to say about them."""

    flat: Floats
    shape: tuple[int, ...]
    """The shape that results should have."""
    place: str
    written: Written
    is_lonlat: bool
    """Whether the points were written in longitude and latitude."""


def coordinate_pairs(names: Any) -> list["_core.Axes"]:
    return _core.find_coordinates([str(name) for name in names])


def _is_geojson(thing: Any) -> bool:
    return isinstance(thing, Mapping) and isinstance(thing.get("type"), str)


def _holds_shapes(array: Any) -> bool:
    return array.dtype == object and any(comes_from(item, "shapely") for item in array.flat)


def _record(thing: Any) -> Mapping[Any, Any] | None:
    """One row, if it has names for its coordinates."""
    if hasattr(thing, "_asdict"):
        row = thing._asdict()
    elif comes_from(thing, "pandas") and hasattr(thing, "index") and thing.ndim == 1:
        is_row = thing.index.dtype.kind == "O" and not _holds_shapes(thing.to_numpy()[:1])
        row = thing.to_dict() if is_row else {}
    else:
        row = thing if isinstance(thing, Mapping) and not _is_geojson(thing) else {}
    return row if row and coordinate_pairs(row) else None


def _first_record(rows: Any) -> Mapping[Any, Any] | None:
    """The first of a list or a column of records, in which some may be missing."""
    is_column = getattr(rows, "ndim", 0) == 1 and getattr(rows, "dtype", None) == np.dtype(object)
    if not (is_column or isinstance(rows, list | tuple)):
        return None
    return _record(next((row for row in rows if row is not None), None))


def labelled_dimension(array: Any) -> Any:
    """The dimension of a DataArray whose labels name the coordinates, or None."""
    for name, labels in array.indexes.items():
        if name in array.dims and labels.dtype.kind == "O" and coordinate_pairs(labels):
            return name
    return None


def _xarray_table(thing: Any) -> Any:
    if not hasattr(thing, "data_vars"):
        if (name := labelled_dimension(thing)) is not None:
            return thing.to_dataset(dim=name)
        if not coordinate_pairs(thing.coords) or (thing.ndim > 1 and thing.shape[-1] == 2):
            return None
        thing = thing.coords.to_dataset()
    return thing if coordinate_pairs(thing) else dict(thing.variables)


def as_table(thing: Any) -> Any:
    """The thing as columns with names, or None if it has no names."""
    if comes_from(thing, "xarray"):
        return _xarray_table(thing)
    if (fields := fields_of(thing)) is not None:
        return fields
    if (names := column_names(thing)) is not None:
        levels = thing.index.names if comes_from(thing, "pandas") else ()
        if any(levels) and not coordinate_pairs(names) and coordinate_pairs([*levels, *names]):
            return thing.reset_index()
        return None if names == [0, 1] else thing
    if (first := _first_record(thing)) is not None:
        rows = [row._asdict() if hasattr(row, "_asdict") else row for row in thing]
        rows = [row if hasattr(row, "get") else {} for row in rows]
        return {name: [row.get(name) for row in rows] for name in first}
    return _record(thing) if hasattr(thing, "_asdict") or hasattr(thing, "dtype") else None


def _choose_axes(table: Any, names: list[Any], place: str) -> "_core.Axes":
    def is_filled(column: int) -> bool:
        def has_digits(cells: list[str]) -> Floats:
            return np.where([any(map(str.isdigit, cell)) for cell in cells], 0, np.nan)

        return not np.isnan(numbers(table[names[column]], has_digits)).all()

    pairs = _core.find_coordinates([str(name) for name in names], is_filled)
    if not pairs:
        raise Error(
            f"there are no coordinates among the columns {names}. Name them x and y, or lon and lat"
        )
    if len(pairs) == 1:
        return pairs[0]
    choices = ", or ".join(f"{names[pair.x]!r} and {names[pair.y]!r}" for pair in pairs)
    usual = [pair for pair in pairs if pair.is_usual]
    if len(usual) != 1:
        raise Error(f"the coordinates could be {choices}. Give only one pair")
    taken = f"{names[usual[0].x]!r} and {names[usual[0].y]!r}"
    warn("guess", place, f"the coordinates could be {choices}, and are taken from {taken}.")
    return usual[0]


def _one_crs(array: Floats, srids: Any) -> Written:
    """Brings points into one CRS. Each has an EPSG code in ``srids``, or 0 for none."""
    codes = [int(code) for code in np.unique(srids) if code > 0]
    for code in codes[1:]:
        array[srids == code] = transformed(array[srids == code], f"EPSG:{code}", f"EPSG:{codes[0]}")
    return Written(array, f"EPSG:{codes[0]}" if codes else None)


def _read_shapes(shapes: Any) -> Written:
    import shapely

    if not np.isin(shapely.get_type_id(shapes), (-1, 0)).all():
        is_lone = (shapely.get_type_id(shapes) == 4) & (shapely.get_num_geometries(shapes) == 1)
        shapes = np.where(is_lone, shapely.get_geometry(shapes, 0), shapes)
    if not np.isin(shapely.get_type_id(shapes), (-1, 0)).all():
        raise NotPoints(
            "points are needed here, and these are other shapes. Lines and polygons can be sites "
            "only of ShapeIndex and surface"
        )
    shapes = np.where(shapely.is_empty(shapes), None, shapes)
    array = np.stack([shapely.get_x(shapes), shapely.get_y(shapes)], axis=-1)
    return _one_crs(array, shapely.get_srid(shapes))


def read_table(table: Any, stated: str | None, lonlat: bool, place: str) -> Written:
    """``lonlat`` is whether x and y are in degrees, if nothing says."""
    names = column_names(table) or []
    axes = _choose_axes(table, names, place)
    x, y = table[names[axes.x]], table[names[axes.y]]
    if axes.x == axes.y:
        if (fields := fields_of(x)) is not None:
            return read_table(fields, stated, lonlat, place)
        if _holds_shapes(cells := np.asarray(x, object)):
            return _read_shapes(cells)
        array, srids = _core.read_wkt_points(texts(x))
        return _one_crs(array.reshape(*cells.shape, 2), srids.reshape(cells.shape))
    if getattr(x, "dims", None) != getattr(y, "dims", None):
        raise Error(f"points are needed here, and this is a grid of {x.dims} by {y.dims}")
    lonlat = axes.is_lonlat or (lonlat and stated is None)
    columns = (
        numbers(x, lambda cells: _core.read_coordinates(cells, lonlat, True)),
        numbers(y, lambda cells: _core.read_coordinates(cells, lonlat, False)),
    )
    return Written(
        np.stack(columns, axis=-1),
        lonlat_crs(stated) if axes.is_lonlat else stated,
        (str(names[axes.x]), str(names[axes.y])),
        axes.is_lonlat,
    )


def _geojson_points(shape: Mapping[str, Any] | None) -> Floats:
    if shape is None:
        return np.full(2, np.nan)
    match shape["type"]:
        case "Point" | "MultiPoint":
            array = floats(shape["coordinates"])
            if not array.size:
                return np.full(2, np.nan) if shape["type"] == "Point" else np.empty((0, 2))
            return np.ascontiguousarray(array[..., :2])
        case "Feature":
            return _geojson_points(shape["geometry"])
        case "FeatureCollection":
            points = [_geojson_points(feature) for feature in shape["features"]]
            if all(point.size == 2 for point in points):
                return np.reshape([point.ravel() for point in points], (-1, 2))
            raise NotPoints("each feature must be one point")
        case other:
            raise NotPoints(f"points are needed here, and this is a {other}")


def _read_array(points: Any) -> Written:
    array = np.asanyarray(points)
    if _holds_shapes(array):
        return _read_shapes(array)
    if array.shape == (0,):
        return Written(np.empty((0, 2)))
    if array.shape[-1:] != (2,):
        raise Error(
            f"points need x and y along their last axis, but these have shape {array.shape}"
        )
    return Written(floats(array), is_bare=True)


def _read(points: Any, lonlat: bool, place: str) -> Written:
    if isinstance(points, Written):
        return points
    is_pair = type(points) in (tuple, list) and points and isinstance(points[0], float | int)
    if is_pair or (type(points) is np.ndarray and points.dtype.names is None):
        return _read_array(points)
    stated = crs_of(points)
    if comes_from(points, "geopandas"):
        shapes = np.asarray(getattr(points, "geometry", points), object)
        return Written(_read_shapes(shapes).array, stated, table=points)
    if _is_geojson(shape := getattr(points, "__geo_interface__", points)):
        return Written(_geojson_points(shape), stated)
    if (table := as_table(points)) is not None:
        written = read_table(table, stated, lonlat, place)
        factor = scale_of_xarray(points, written.crs) if comes_from(points, "xarray") else 1
        return written._replace(array=scaled(written.array, factor), table=table)
    if isinstance(points, list | tuple) and points and _is_labelled(points[0]):
        parts = [_read(part, lonlat, place) for part in points]
        crs = next((part.crs for part in parts if part.crs), None)
        return Written(np.stack([transformed(part.array, part.crs, crs) for part in parts]), crs)
    written = _read_array(points)
    return written if stated is None else Written(written.array, stated)


def _is_labelled(part: Any) -> bool:
    """Whether NumPy would drop names, a mask or a CRS, in making an array of such parts."""
    return not isinstance(part, float | int | list | tuple) and (
        comes_from(part, "geopandas", "pandas", "xarray")
        or _is_geojson(part)
        or (np.ma.isMaskedArray(part) and part.ndim > 0)
        or column_names(part) is not None
    )


def _is_layer(points: Any) -> bool:
    """Tables and GeoSeries never pass for plain arrays, as rows and shapes may."""
    is_table = column_names(points) is not None and not _is_geojson(points)
    is_table = is_table or fields_of(points) is not None
    return is_table or (comes_from(points, "geopandas") and hasattr(points, "geometry"))


def bring_in(written: Written, crs: str | None, lonlat: bool, place: str) -> Points:
    """Into a domain's CRS, in degrees if ``lonlat``. Unusable rows become NaN, with a warning."""
    flat = written.array.reshape(-1, 2)
    degrees = degrees_per_unit(crs) if lonlat else 1
    if written.crs is not None and written.crs != crs:
        lonlat = is_known_geographic(written.crs)
    # A plain array may run on past 360°, as a path's longitudes do.
    unusable = _core.unusable(
        scaled(flat, degrees_per_unit(written.crs or crs)), lonlat and not written.is_bare
    )
    if unusable is not None:
        first = int(unusable[0])
        x, y = flat[first]
        where = f"{place}, position {first}"
        pass_on(_core.unusable_rows(where, x, y, len(unusable), len(flat), spell))
        flat = flat.copy()
        flat[unusable] = np.nan
    flat = scaled(transformed(flat, written.crs, crs), degrees)
    return Points(flat, written.array.shape[:-1], place, written, lonlat)


def read_points(points: Any, crs: str | None, lonlat: bool, place: str) -> Points:
    """Reads points for a domain in ``crs``. ``place`` names the argument, for warnings."""
    written = _read(points, lonlat, place)
    if crs is None and written.crs is not None and not (_is_layer(points) or is_local(written.crs)):
        doubt = "they state a CRS, but the domain has none, so they are taken as they are."
        warn("no_crs", place, f"{doubt} Give it crs= or lonlat=True.")
        written = written._replace(crs=None)
    return bring_in(written, crs, lonlat, place)
