"""Tracks of animals or vessels."""

from collections.abc import Callable
from typing import Any

import numpy as np

from . import _core, _results
from ._checks import FIXES
from ._columns import (
    column_names,
    column_of,
    find_name,
    id_column,
    ids_of,
    named_column,
    row_labels,
    text_of,
    texts,
)
from ._core import Error
from ._domain import as_domain
from ._groups import Members
from ._inputs import Floats, Ids, comes_from, threads
from ._points import as_table
from ._rows import check_zeros
from ._times import order_of
from ._warnings import pass_on, spell, warn


def _times(table: Any, order: Any, date_order: str | None) -> Floats:
    names = column_names(table) or []
    are_names = (
        isinstance(order, list | tuple)
        and order
        and all(isinstance(name, str) and find_name(name, names) is not None for name in order)
    )
    parts = [named_column(table, part, "order") for part in (order if are_names else [order])]
    return order_of(parts, date_order).ravel()


def _tracks(labels: Any) -> tuple[Ids, Any]:
    """Each fix's track, or -1, and each track's label as it first appears."""
    column = column_of(labels)
    tracks, alike = _core.number_tracks(texts(column))
    pass_on(alike, "by")
    present = column.present
    if present.dtype.kind == "f" and (np.spacing(np.abs(present)) > 1).any():
        doubt = "these are floats too large to keep every digit, so tracks may have merged."
        warn("guess", "by", f'{doubt} Read them as text, or with dtype="Int64".')
    firsts = np.flatnonzero(np.diff(np.maximum.accumulate(tracks), prepend=-1))
    return tracks, ids_of(labels)[firsts]


def _id_reader(ids: Any) -> Callable[[int], str]:
    """A fix's id as text, and empty if it is missing."""
    missing = column_of(ids).missing
    return lambda row: "" if missing[row] else text_of(ids[row])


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
    else a dict. Ids are an ``id`` or ``name`` column that tells fixes apart, else a DataFrame's
    index, else positions.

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
    if given.written.table is None:
        check_zeros(given)
    table, count = as_table(fixes), len(given.flat)
    names = column_names(table) or []
    tracks, labels = (
        (np.zeros(count, np.int64), None) if by is None else _tracks(named_column(table, by, "by"))
    )
    times = np.zeros(count) if order is None else _times(table, order, date_order)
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

    ids = None if (row_names := row_labels(table)) is None else ids_of(row_names)
    id_of = None if id_column(table) is None else _id_reader(ids)
    columns, notices, ids_serve = _core.find_legs(
        land._native, points, tracks, times, id_of, threads(workers)
    )
    for notice in notices:
        pass_on(notice, f"fixes, {notice.place}")
    starts, ends = columns["from"], columns["to"]
    land._checks.routes(lambda: (points[starts], points[ends], columns["distance"]), workers)
    columns["status"] = _results.STATUSES[columns["status"]]
    if (has_no_path := columns["status"] != "ok").any():
        cut_off = np.union1d(starts[has_no_path], ends[has_no_path])
        land._checks.groups([Members.of(given, points, cut_off)], workers)
    if id_of is not None and not ids_serve:
        ids = ids_of(table.index) if comes_from(table, "pandas") else None
    if ids is not None:
        columns |= {"from": ids[starts], "to": ids[ends]}
    if order is None:
        del columns["duration"], columns["speed"]
    if labels is not None:
        heading = by if isinstance(by, str) else "track"
        columns = {
            f"track_{by}" if heading in columns else heading: labels[tracks[starts]]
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
