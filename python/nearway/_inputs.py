"""Numbers, times and options from whatever the user holds. The package imports no optional one
until one of its objects has been given."""

import operator
from collections.abc import Callable, Mapping
from datetime import timezone
from functools import lru_cache
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from . import _core
from ._core import Error

Floats: TypeAlias = NDArray[np.float64]
Ids: TypeAlias = NDArray[np.int64]
Mask: TypeAlias = NDArray[np.bool_]
Rings: TypeAlias = list[Floats]

_SINGLES = _core.Packing(True, 1, 0, [], -np.inf, np.inf, 0)


@lru_cache(maxsize=256)
def _packages_of(kind: type) -> frozenset[str]:
    return frozenset(base.__module__.partition(".")[0] for base in kind.__mro__)


def comes_from(thing: object, *packages: str) -> bool:
    kind: type = type(thing)
    return not _packages_of(kind).isdisjoint(packages)


def floats(values: Any) -> Floats:
    """The values as float64, with NaN for what is masked or missing."""
    if np.ma.isMaskedArray(values):
        values = np.ma.filled(values.astype(np.float64), np.nan)
    elif comes_from(values, "pandas"):
        values = values.to_numpy(dtype=np.float64, na_value=np.nan)
    return np.asarray(values, dtype=np.float64, order="C")


def dtype_of(values: Any) -> Any:
    """NumPy's, where the values' own has a counterpart there."""
    dtype = getattr(values, "dtype", None)
    return (
        getattr(dtype, "numpy_dtype", dtype) if hasattr(dtype, "kind") else np.asarray(values).dtype
    )


def is_single(dtype: Any) -> bool:
    return bool(dtype.kind == "f" and dtype.itemsize == 4)


def decimals(values: Any) -> Floats:
    """As `floats` but flat, and the float32 that stands for 0.3 becomes 0.3."""
    wide = floats(values).ravel()
    return _SINGLES.unpack(wide) if is_single(dtype_of(values)) else wide


def texts(values: Any) -> list[str]:
    """Flat, and empty for what is missing."""
    if comes_from(values, "pandas"):
        values = values.to_numpy(dtype=object, na_value=None)
    return ["" if item is None else str(item) for item in np.asarray(values, object).flat]


def numbers(column: Any, read: Callable[[list[str]], Floats]) -> Floats:
    """As `floats`, but where some cell is not a plain number, `read` takes them all as text."""
    try:
        return floats(column)
    except (TypeError, ValueError):
        return read(texts(column)).reshape(np.shape(column))


def _naive(moment: Any) -> Any:
    if moment is None or str(moment) in ("NaT", "nan", "<NA>"):
        return None
    if getattr(moment, "tzinfo", None) is None:
        return moment
    return moment.astimezone(timezone.utc).replace(tzinfo=None)


def as_times(times: Any, shape: tuple[int, ...], never: float) -> Floats:
    """Numbers as they are, and dates as microseconds in UTC, with ``never`` for a missing one."""
    is_zoned = getattr(getattr(times, "dtype", None), "tz", None) is not None
    array = np.asarray(times, "datetime64[us]" if is_zoned else None)
    if array.dtype == object and any(hasattr(item, "isoformat") for item in array.flat):
        moments = [_naive(item) for item in array.flat]
        array = np.array(moments, object).astype("datetime64[us]").reshape(array.shape)
    if array.dtype.kind == "M":
        array = np.where(np.isnat(array), never, array.astype("datetime64[us]").astype(np.int64))
    if array.shape not in ((), shape):
        raise Error(f"there are times of shape {array.shape} for points of shape {shape}")
    return floats(np.broadcast_to(array, shape)).ravel()


def threads(workers: int) -> int:
    """SciPy's -1 is the core's 0."""
    if operator.index(workers) < 1 and workers != -1:
        raise Error(f"workers must be at least 1, or -1 for all cores, not {workers}")
    return max(min(workers, 1 << 16), 0)


def column_names(table: Any) -> list[Any] | None:
    """The names of a table's columns, or None for what is not a table."""
    if isinstance(table, Mapping):
        return list(table)
    if hasattr(table, "columns"):
        return list(table.column_names if comes_from(table, "pyarrow") else table.columns)
    names = getattr(getattr(table, "dtype", None), "names", None)
    return list(names) if names else None
