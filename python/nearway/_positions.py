"""Where tracks are between their fixes."""

from datetime import timedelta, timezone
from numbers import Real
from typing import Any
from zoneinfo import ZoneInfo

import numpy as np
from numpy.typing import NDArray

from . import _core
from ._columns import column_of
from ._core import Error
from ._domain import as_domain
from ._fixes import Fixes
from ._inputs import Floats, comes_from, threads
from ._progress import bar
from ._times import Order, OrderReader
from ._warnings import pass_on, spell


def _written(every: Any) -> str:
    """The step as the library reads it."""
    if isinstance(every, timedelta | np.timedelta64):
        step = np.timedelta64(every)
        if np.datetime_data(step.dtype)[0] in ("Y", "M", "generic"):
            raise Error(f"every needs a unit of a fixed length, such as days, and not {every!r}")
        return f"{float(step / np.timedelta64(1, 's'))!r}s"
    if not isinstance(every, str | Real):
        raise Error(f'every is a timedelta, a length, or a text such as "1h", not {every!r}')
    return every if isinstance(every, str) else repr(float(every))


def _zone_of(times: Any) -> Any:
    """A column's time zone, or its name. None if it has none."""
    kind = times.type if comes_from(times, "pyarrow") else getattr(times, "dtype", None)
    kind = getattr(kind, "pyarrow_dtype", kind)
    zone = getattr(kind, "tz", None) or getattr(kind, "time_zone", None)
    return zone or getattr(next(iter(column_of(times).present), None), "tzinfo", None)


def _in_zone(moments: NDArray[Any], zone: Any, table: Any) -> Any:
    """Moments in UTC as a column for that kind of table."""
    if comes_from(table, "pandas"):
        import pandas as pd

        return pd.DatetimeIndex(moments, tz="UTC").tz_convert(zone)
    if comes_from(table, "polars"):
        import polars as pl

        return pl.Series(moments).dt.replace_time_zone("UTC").dt.convert_time_zone(str(zone))
    if comes_from(table, "pyarrow"):
        import pyarrow as pa

        return pa.array(moments, pa.timestamp(np.datetime_data(moments.dtype)[0], zone))
    zone = ZoneInfo(zone) if isinstance(zone, str) else zone
    plain = moments.astype("datetime64[us]").tolist()
    return np.array([own.replace(tzinfo=timezone.utc).astimezone(zone) for own in plain], object)


def _times_like(seconds: Floats, order: Order, table: Any) -> Any:
    """In the type and zone of the fixes' times. If their tick is too long, in microseconds."""
    if order.kind == "f":
        return seconds
    times = np.round(seconds * 1e6).astype(np.int64).view(f"{order.kind}8[us]")
    given = getattr(getattr(order.column, "dtype", None), "base", None)
    if not isinstance(given, np.dtype):
        given = column_of(order.column).present.dtype
    if given.kind == order.kind and (times.astype(given) == times).all():
        times = times.astype(given)
    zone = _zone_of(order.column)
    return times if zone is None else _in_zone(times, zone, table)


def positions(
    domain: Any,
    fixes: Any,
    every: Any,
    by: Any = None,
    order: Any = None,
    *,
    snap: float | None = None,
    date_order: str | None = None,
    workers: int = 1,
    progress: bool = False,
) -> Any:
    """Points on each track's route, from its first fix on, at a steady speed within each leg.

    Each is inside the domain. A leg with no path has none. The parameters not listed here are those
    of `legs`.

    Parameters
    ----------
    every
        The step: a timedelta, a length, or a text such as "10min", "1h" or "500m". With a step of
        time, times that are plain numbers count seconds.
    progress
        Show how far it has come, and the time left, on standard error.

    Returns
    -------
    The ``by`` column, ``time`` if there is an ``order``, ``x`` and ``y`` in the domain's CRS, and
    the ``total`` length so far. They are in the kind of table that the fixes came in, or else a
    dict, and a GeoDataFrame gets points. Times keep their type and zone, but text becomes
    ``datetime64`` in UTC.

    Examples
    --------
    >>> land = [(0, 0), (200, 0), (200, 40), (30, 40), (30, 200), (0, 200)]
    >>> fixes = {"x": [30, 90], "y": [120, 40], "time": ["2020-03-04 10:00", "2020-03-04 12:00"]}
    >>> found = positions(land, fixes, "1h", order="time")
    >>> found["x"].tolist(), found["y"].tolist(), found["total"].tolist()
    ([30.0, 30.0, 90.0], [120.0, 50.0, 40.0], [0.0, 70.0, 140.0])
    """
    land = as_domain(domain, workers)
    text, has_times = _written(every), order is not None
    step = _core.read_every(text, has_times, land._metres_per_unit, spell)
    pass_on(_core.check_every(text, has_times))
    reader = OrderReader(date_order, in_seconds=True)
    own = Fixes.read(land, fixes, by, order, reader, snap, workers)
    with bar("Placing", len(own.points), progress) as show:
        rows, times, points, totals, legs, notices = _core.find_positions(
            land._native, own.points, own.tracks, own.order.values, step, threads(workers), show
        )
    own.check(legs, notices, workers)
    x, y = np.ascontiguousarray(land._stated(points).T)
    columns = {} if order is None else {"time": _times_like(times, own.order, own.table)}
    columns = own.with_tracks(columns | {"x": x, "y": y, "total": totals}, rows)
    if comes_from(own.table, "geopandas"):
        import shapely

        return type(own.table)(columns, geometry=shapely.points(x, y), crs=land.crs)
    return own.like_table(columns)
