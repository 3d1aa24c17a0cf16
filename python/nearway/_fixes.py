"""The fixes of tracks, as legs and positions take them."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from . import _core, _results
from ._checks import FIXES
from ._columns import column_names, column_of, find_name, ids_of, named_column, texts
from ._core import Error
from ._domain import Domain
from ._groups import Members
from ._inputs import Floats, Ids, comes_from
from ._points import Points, as_table
from ._rows import check_zeros
from ._times import Order, OrderReader
from ._warnings import pass_on, spell, warn


def _time_columns(table: Any, order: Any) -> list[Any]:
    names = column_names(table) or []
    are_names = (
        isinstance(order, list | tuple)
        and order
        and all(isinstance(name, str) and find_name(name, names) is not None for name in order)
    )
    return [named_column(table, part, "order") for part in (order if are_names else [order])]


def read_tracks(table: Any, by: Any, count: int) -> tuple[Ids, Any]:
    """The track of each of ``count`` rows, or -1, and each track's label as it first appears."""
    labels = named_column(table, by, "by")
    column = column_of(labels)
    tracks, alike = _core.number_tracks(texts(column))
    if len(tracks) != count:
        raise Error(
            f"by must be one column's name, or a value for each of the {count:,} rows, and not "
            f"{len(tracks):,}. To go by several columns, join them into one"
        )
    pass_on(alike, "by")
    present = column.present
    if present.dtype.kind == "f" and (np.spacing(np.abs(present)) > 1).any():
        doubt = "these are floats too large to keep every digit, so tracks may have merged."
        warn("guess", "by", f'{doubt} Read them as text, or with dtype="Int64".')
    firsts = np.flatnonzero(np.diff(np.maximum.accumulate(tracks), prepend=-1))
    return tracks, ids_of(labels)[firsts]


@dataclass(frozen=True, eq=False)
class Fixes:
    land: Domain
    given: Points
    table: Any
    points: Floats
    """Where the fixes are once snapped."""
    moves: Floats
    by: Any
    tracks: Ids
    labels: Any
    """Each track's label, or None if there is only the one track."""
    order: Order

    @classmethod
    def read(
        cls,
        land: Domain,
        fixes: Any,
        by: Any,
        order: Any,
        reader: OrderReader,
        snap: float | None,
        workers: int,
    ) -> "Fixes":
        """Takes the arguments of `legs`, and warns of what is amiss in them."""
        given = land._read(fixes, "fixes")
        if given.written.table is None:
            check_zeros(given)
        table, count = as_table(fixes), len(given.flat)
        names = column_names(table) or []
        tracks, labels = (
            (np.zeros(count, np.int64), None) if by is None else read_tracks(table, by, count)
        )
        times = (
            Order(np.zeros(count)) if order is None else reader.read(_time_columns(table, order))
        )
        points, moves = land._snapped(given, snap, workers)
        unused = _core.check_unused_columns(
            points,
            tracks,
            times.values,
            by is not None,
            order is not None,
            [str(name) for name in names],
            lambda column: texts(table[names[column]]),
            spell,
        )
        pass_on(unused, "fixes")
        land._checks.points(given, None, snap, FIXES, workers)
        return cls(land, given, table, points, moves, by, tracks, labels, times)

    def check(self, legs: _results.Columns, notices: list["_core.Notice"], workers: int) -> None:
        """Warns of the legs that the library found, whose statuses are still numbers."""
        for notice in notices:
            pass_on(notice, f"fixes, {notice.place}" if notice.place else "fixes")
        starts, ends, points, checks = legs["from"], legs["to"], self.points, self.land._checks
        checks.routes(lambda: (points[starts], points[ends], legs["distance"]), workers)
        if (has_no_path := _results.STATUSES[legs["status"]] != "ok").any():
            cut_off = np.union1d(starts[has_no_path], ends[has_no_path])
            checks.groups([Members.of(self.given, points, cut_off)], workers)

    def with_tracks(self, columns: _results.Columns, fixes: Ids) -> _results.Columns:
        """The columns, after one for the track of each row's fix, if there are tracks."""
        if self.labels is None:
            return columns
        heading = self.by if isinstance(self.by, str) else "track"
        heading = f"track_{heading}" if heading in columns else heading
        return {heading: self.labels[self.tracks[fixes]]} | columns

    def like_table(self, columns: _results.Columns) -> Any:
        """In the kind of table that the fixes came in, with no geometry, or else as a dict."""
        if comes_from(self.table, "pandas"):
            import pandas as pd

            return pd.DataFrame(columns)
        is_plain = self.table is None or "path" in columns or comes_from(self.table, "xarray")
        return columns if is_plain else _results.like(self.table, columns)
