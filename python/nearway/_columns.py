"""A column as plain values and a mask, whatever holds it: a list, NumPy, a masked array, pandas,
polars, Arrow or xarray. Its numbers, texts and ids all come from those."""

import unicodedata
from collections.abc import Callable, Mapping, Sized
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from . import _core
from ._core import Error
from ._inputs import Floats, Mask, comes_from

_SINGLES = _core.Packing(True, 1, 0, [], -np.inf, np.inf, 0)
_NOTHINGS = frozenset(("NoneType", "NAType", "MaskedConstant"))


class Column(NamedTuple):
    missing: Mask
    """It has the column's shape."""
    present: NDArray[Any]
    """The other values, in order. Integers keep every digit, and dates are in UTC."""

    def filled(self, values: Any, blank: Any, dtype: Any) -> NDArray[Any]:
        """The whole column, with these values in place of those that are present."""
        whole = np.full(self.missing.shape, blank, dtype)
        whole[~self.missing] = values
        return whole


def _without_nulls(values: Any) -> Column:
    """Converting the nulls too would turn integers into floats, or codes into other labels."""
    if comes_from(values, "polars"):
        return Column(values.is_null().to_numpy(), values.drop_nulls().to_numpy())
    if comes_from(values, "pyarrow"):
        return Column(np.asarray(values.is_null()), np.asarray(values.drop_null()))
    if comes_from(values.dtype, "pint_pandas"):
        return column_of(values.pint.magnitude)
    missing = np.asarray(values.isna())
    dtype = dtype_of(values)
    plain = "datetime64[us]" if getattr(dtype, "tz", None) is not None else None
    present = values[~missing] if missing.any() else values
    return Column(missing, np.asarray(present, dtype if dtype.kind in "fiub" else plain))


def _is_missing(item: Any) -> bool:
    # A cell may hold an array, whose comparison gives no plain truth.
    differs = type(item).__name__ in _NOTHINGS or item != item
    return differs is True or differs is np.True_


def _are_missing(array: NDArray[Any]) -> Mask:
    if array.dtype != object or set(map(type, array.flat)) <= {str, int, float}:
        return np.asarray(array != array)
    return np.fromiter(map(_is_missing, array.flat), bool, array.size).reshape(array.shape)


def _has_nulls(values: Any) -> bool:
    """Whether it is one column of a library that keeps its own record of what is missing."""
    if not comes_from(values, "pandas", "polars", "pyarrow"):
        return False
    is_column = column_names(values) is None and getattr(values, "nlevels", 1) == 1
    return is_column and hasattr(values, "__len__") and hasattr(values, "__array__")


def column_of(values: Any) -> Column:
    """Null, masked, None, NaN, NaT and a fill value that xarray has not applied are missing."""
    if _has_nulls(values):
        missing, present = _without_nulls(values)
        # A library may hold NaN beside its nulls.
        if present.dtype.kind != "f" or present.ndim > 1 or not (also := np.isnan(present)).any():
            return Column(missing, present)
        return Column(Column(missing, present).filled(also, True, bool), present[~also])
    array = np.asarray(values, object if isinstance(values, list | tuple) else None)
    missing = _are_missing(array)
    if np.ma.isMaskedArray(values):
        missing = missing | np.ma.getmaskarray(values)
    elif comes_from(values, "xarray"):
        for key in {"_FillValue", "missing_value"} & set(values.attrs):
            missing = missing | np.isin(array, values.attrs[key])
    return Column(np.asarray(missing), array[~missing])


def floats(values: Any) -> Floats:
    """The values as float64, with NaN for what is missing."""
    dtype = getattr(values, "dtype", None)
    is_plain = dtype is None or (isinstance(dtype, np.dtype) and dtype.kind in "fiu")
    if (
        not is_plain
        or comes_from(values, "polars", "pyarrow", "xarray")
        or np.ma.isMaskedArray(values)
    ):
        return _floats(column_of(values))
    try:
        return np.asarray(values, dtype=np.float64, order="C")
    except TypeError:  # Such as pandas' NA
        return _floats(column_of(values))


def _floats(column: Column) -> Floats:
    present = np.ascontiguousarray(column.present, np.float64)
    if present.size == column.missing.size:
        return present.reshape(column.missing.shape)
    return column.filled(present, np.nan, np.float64)


def dtype_of(values: Any) -> Any:
    """NumPy's, where the values' own has a counterpart there."""
    dtype = getattr(values, "dtype", None)
    if hasattr(dtype, "kind"):
        return getattr(dtype, "numpy_dtype", getattr(dtype, "subtype", dtype))
    return (column_of(values).present if _has_nulls(values) else np.asarray(values)).dtype


def is_single(dtype: Any) -> bool:
    return bool(dtype.kind == "f" and dtype.itemsize == 4)


def decimals(values: Any) -> Floats:
    """As `floats` but flat, and the float32 that stands for 0.3 becomes 0.3."""
    wide = floats(values).ravel()
    return _SINGLES.unpack(wide) if is_single(dtype_of(values)) else wide


def text_of(item: Any) -> str:
    """A name or a cell, in the one Unicode form that all are compared in. 7.0 is 7."""
    if isinstance(item, float) and item.is_integer():
        item = int(item)
    text = item.decode(errors="replace") if isinstance(item, bytes) else str(item)
    return unicodedata.normalize("NFC", text)


def _plain(values: NDArray[Any]) -> list[Any]:
    items: list[Any] = (values.astype(str) if values.dtype.kind in "mM" else values).tolist()
    return items


def texts(values: Any) -> list[str]:
    """Flat, and empty for what is missing."""
    column = values if isinstance(values, Column) else column_of(values)
    cells = _plain(column.present)
    kinds = set(map(type, cells))
    if kinds == {int}:
        cells = list(map(str, cells))
    elif kinds != {str} or not "".join(cells).isascii():
        cells = list(map(text_of, cells))
    if column.missing.any():
        cells = column.filled(np.array(cells, object), "", object).ravel().tolist()
    return cells


def numbers(column: Any, read: Callable[[list[str]], Floats]) -> Floats:
    """As `floats`, but where some cell is not a plain number, `read` takes them all as text."""
    try:
        return floats(column)
    except (TypeError, ValueError):
        return read(texts(column)).reshape(np.shape(column))


def ids_of(values: Any) -> NDArray[Any]:
    """The values unchanged. Where NumPy's types fall short they are objects, None if missing."""
    is_plain = not (np.ma.isMaskedArray(values) or _has_nulls(values))
    if is_plain or (comes_from(values, "pandas") and values.dtype.kind not in "iu"):
        return np.asarray(values)
    column = column_of(values)
    ids = column.present
    if ids.dtype.kind in "fmM":
        return column.filled(ids, None, ids.dtype)
    return column.filled(ids, None, object) if column.missing.any() else ids


def unit_of(values: Any) -> str:
    """The unit that the values state, or an empty text. Dates and durations count in their tick."""
    dtype = getattr(values, "dtype", None)
    if isinstance(dtype, np.dtype) and dtype.kind in "mM":
        return np.datetime_data(dtype)[0]
    if comes_from(values, "xarray"):
        quantity = getattr(values, "pint", None)
        return text_of(values.attrs.get("units") or getattr(quantity, "units", None) or "")
    holder = values if dtype is None or comes_from(values, "pint") else dtype
    return str(holder.units) if comes_from(holder, "pint", "pint_pandas") else ""


def column_names(table: Any) -> list[Any] | None:
    """The names of a table's columns, or None for what is not a table."""
    if isinstance(table, Mapping):
        return list(table)
    if hasattr(table, "columns"):
        return list(table.column_names if comes_from(table, "pyarrow") else table.columns)
    names = getattr(getattr(table, "dtype", None), "names", None)
    return list(names) if isinstance(names, tuple) and names else None


def find_name(name: Any, names: Any) -> Any:
    """The one among the names that is this name, though perhaps in another Unicode form."""
    return name if name in names else next((n for n in names if text_of(n) == text_of(name)), None)


def named_column(table: Any, what: Any, option: str) -> Any:
    """The one that is named, or else the values that are given."""
    if not isinstance(what, str):
        return what
    names = column_names(table) or []
    if (name := find_name(what, names)) is not None:
        return table[name]
    if comes_from(table, "pandas") and (name := find_name(what, table.index.names)) is not None:
        return table.index.get_level_values(name)
    raise Error(f"{option}: no column is named {what!r}. There are {names}")


def column_in(table: Any, name: Any) -> Any:
    """The first column of that name. Those that nobody asks for may share one."""
    if not comes_from(table, "pandas", "pyarrow"):
        return table[name]
    first = (column_names(table) or []).index(name)
    return table.iloc[:, first] if comes_from(table, "pandas") else table.column(first)


def cell_in(column: Any, row: int) -> Any:
    """A plain value, with dates as text. None if it is missing, or is no single value."""
    is_list = isinstance(column, Sized) and not isinstance(column, str | bytes | Mapping)
    if not is_list or getattr(column, "ndim", 1) != 1:
        return None
    cells = _plain(column_of(getattr(column, "iloc", column)[row : row + 1]).present)
    return cells[0] if len(cells) == 1 else None


def id_column(table: Any) -> Any:
    names = column_names(table) or []
    position = _core.find_id([str(name) for name in names])
    return None if position is None else names[position]


def row_labels(table: Any) -> Any:
    """What names a table's rows: its id or name column, or else its index. None if neither."""
    if (name := id_column(table)) is not None:
        return column_in(table, name)
    return table.index if comes_from(table, "pandas") else None


def fields_of(column: Any) -> Any:
    """A column of structs as a table. None for anything else."""
    if not _has_nulls(column):
        return None
    kind = column.type if comes_from(column, "pyarrow") else column.dtype
    if comes_from(column, "polars"):
        return column.struct.unnest() if hasattr(kind, "fields") else None
    if not hasattr(getattr(kind, "pyarrow_dtype", kind), "get_field_index"):
        return None
    if comes_from(column, "pandas"):
        return column.struct.explode()
    return dict(zip((field.name for field in kind), column.flatten(), strict=True))
