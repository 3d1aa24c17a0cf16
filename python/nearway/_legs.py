"""Tracks of animals or vessels."""

from typing import Any

import numpy as np

from . import _core, _results
from ._checks import FIXES
from ._climates import id_column
from ._core import Error
from ._domain import as_domain
from ._inputs import Floats, as_times, column_names, comes_from, dtype_of, floats, texts, threads
from ._points import as_table
from ._warnings import pass_on, spell


def _column(table: Any, what: Any, option: str) -> Any:
    """The one that is named, or else the values that are given."""
    if not isinstance(what, str):
        return what
    names = column_names(table) or []
    if what in names:
        return table[what]
    if comes_from(table, "pandas") and what in table.index.names:
        return table.index.get_level_values(what)
    raise Error(f"{option}: no column is named {what!r}. There are {names}")


def _times(table: Any, order: Any, count: int, date_order: str | None) -> Floats:
    """Dates come in seconds."""
    names = column_names(table) or []
    if isinstance(order, list | tuple) and order and all(str(name) in names for name in order):
        values = [
            " ".join(row) for row in zip(*(texts(table[name]) for name in order), strict=True)
        ]
    else:
        values = _column(table, order, "order")
    kind = dtype_of(values).kind
    if kind in "fiu":
        return floats(values)
    if kind == "M":
        return as_times(values, (count,), np.nan) / 1e6
    if kind == "m":
        return floats(np.asarray(values) / np.timedelta64(1, "s"))
    times, warning = _core.read_times(texts(values), date_order, spell)
    pass_on(warning, "order")
    return times


def legs(
    domain: Any,
    fixes: Any,
    by: Any = None,
    order: Any = None,
    *,
    snap: float | None = None,
    date_order: str | None = None,
    paths: bool = False,
    workers: int = 1,
) -> Any:
    """The shortest way from each fix of a track to the next.

    A fix that is outside, or lacks coordinates, a track or a time, is stepped over with a warning.

    Parameters
    ----------
    domain
        A `Domain`, or what one is made from.
    fixes
        Points, usually a table.
    by
        The column that names each animal or vessel, or its values. By default there is one track.
    order
        The column of times or its values, or two columns such as ``["date", "time"]``. They are
        numbers, dates, or text. By default the rows are in order.
    snap
        Fixes up to this far outside are moved to the nearest point of the domain.
    date_order
        "dmy", "mdy" or "ymd", for text such as 03/04/2020.
    paths
        Add the column ``path``, as `Domain.path` gives it. A GeoDataFrame gets lines instead.

    Returns
    -------
    The columns of the command ``nearway legs``, in the kind of table that the fixes came in, or
    else a dict. Ids are an ``id`` or ``name`` column, else a DataFrame's index, else positions.

    Examples
    --------
    >>> land = [(0, 0), (200, 0), (200, 40), (30, 40), (30, 200), (0, 200)]
    >>> fixes = {"x": [90, 30], "y": [40, 120], "time": ["2020-03-04 10:01:10", "2020-03-04 10:00"]}
    >>> found = legs(land, fixes, order="time")
    >>> found["distance"].tolist(), found["speed"].tolist()
    ([140.0], [2.0])
    """
    land = as_domain(domain, workers)
    given = land._read(fixes, "fixes")
    table, count = as_table(fixes), len(given.flat)
    names = column_names(table) or []
    labels = None if by is None else _column(table, by, "by")
    tracks = np.zeros(count, np.int64)
    if by is not None:
        tracks, alike = _core.number_tracks(texts(labels))
        pass_on(alike, "by")
    times = np.zeros(count) if order is None else _times(table, order, count, date_order)
    points, moves = land._snapped(given, snap, workers)
    unused = _core.check_unused_columns(
        points,
        tracks,
        times,
        by is not None,
        order is not None,
        [str(name) for name in names],
        lambda column: texts(table[names[column]]),
        spell,
    )
    pass_on(unused, "fixes")
    land._checks.points(given, None, snap, FIXES, workers)

    columns, notices = _core.find_legs(land._native, points, tracks, times, threads(workers))
    for notice in notices:
        pass_on(notice, f"fixes, {notice.place}")
    starts, ends = columns["from"], columns["to"]
    land._checks.routes(lambda: (points[starts], points[ends], columns["distance"]), workers)
    columns["status"] = _results.STATUSES[columns["status"]]
    name = id_column(table)
    if name is not None or comes_from(table, "pandas"):
        ids = np.asarray(table.index if name is None else table[name])
        columns |= {"from": ids[starts], "to": ids[ends]}
    if order is None:
        del columns["duration"], columns["speed"]
    if by is not None:
        heading = by if isinstance(by, str) else "track"
        columns = {
            f"track_{by}" if heading in columns else heading: np.asarray(labels)[starts]
        } | columns
    if snap is not None:
        columns |= {"snapped_by": moves[starts], "to_snapped_by": moves[ends]}
    if paths:
        columns["path"] = np.empty(len(starts), object)
        for i, (start, end) in enumerate(zip(points[starts], points[ends], strict=True)):
            columns["path"][i] = land._stated(land._native.path(start.tolist(), end.tolist()))
    return _as_given(table, columns, land)


def _as_given(table: Any, columns: _results.Columns, land: Any) -> Any:
    if comes_from(table, "geopandas") and "path" in columns:
        import shapely

        lines = [_core.route_line(path, land.lonlat) for path in columns.pop("path")]
        shapes = [shapely.LineString(line) if len(line) else None for line in lines]
        return type(table)(columns, geometry=shapes, crs=land.crs)
    if comes_from(table, "pandas"):
        import pandas as pd

        return pd.DataFrame(columns)
    is_plain = table is None or "path" in columns or comes_from(table, "xarray")
    return columns if is_plain else _results.like(table, columns)
