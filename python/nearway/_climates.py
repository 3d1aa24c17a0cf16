"""Tables and grids of climate as plain arrays, and results as the kind that they came from."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ._core import Error
from ._grids import Grid
from ._inputs import (
    Floats,
    Ids,
    as_points,
    column_names,
    comes_from,
    decimals,
    find_axes,
    transformed,
)

Columns = dict[str, NDArray[Any]]


@dataclass(frozen=True)
class Places:
    points: Floats
    values: Floats
    """A column for each variable, and then for each tolerance that is per place."""
    ids: NDArray[Any]
    rows: Ids
    """Where each is in the whole input."""

    def take(self, chosen: Any) -> "Places":
        return Places(self.points[chosen], self.values[chosen], self.ids[chosen], self.rows[chosen])

    @staticmethod
    def join(parts: Sequence["Places"]) -> "Places":
        fields = ("points", "values", "ids", "rows")
        return Places(*(np.concatenate([getattr(part, name) for part in parts]) for name in fields))


def is_grid(climate: Any) -> bool:
    return comes_from(climate, "xarray")


def with_names(climate: Any) -> Any:
    """A lone grid or a plain array gets names for its values, like any other climate."""
    if is_grid(climate):
        return (
            climate
            if hasattr(climate, "data_vars")
            else climate.to_dataset(name=climate.name or "value")
        )
    if column_names(climate) is not None:
        return climate
    array = np.asarray(climate)
    if array.ndim != 2 or array.shape[1] < 3:
        raise Error(f"a climate array has the columns x, y and values, not the shape {array.shape}")
    names = (
        ["value"] if array.shape[1] == 3 else [f"value{i}" for i in range(1, array.shape[1] - 1)]
    )
    return np.rec.fromarrays(
        list(array.T), dtype=[(name, array.dtype) for name in ("x", "y", *names)]
    )


def _id_column(names: list[Any]) -> Any:
    return next(
        (name for word in ("id", "name") for name in names if str(name).lower() == word), None
    )


def variables_of(climate: Any) -> list[Any]:
    """The numbers that are not an id or a coordinate."""
    if is_grid(climate):
        return Grid.of(climate).variables(climate)
    names = column_names(climate) or []
    taken = {_id_column(names)} | {name for pair in find_axes(names) for name in pair[:2]}

    def holds_numbers(column: Any) -> bool:
        return (column if hasattr(column, "dtype") else np.asarray(column)).dtype.kind in "fiu"

    return [name for name in names if name not in taken and holds_numbers(climate[name])]


def with_column(climate: Any, name: str, values: Any) -> Any:
    """A copy with one more variable."""
    if is_grid(climate):
        grid = Grid.of(climate)
        return climate.assign({name: values if is_grid(values) else ((grid.y, grid.x), values)})
    if hasattr(climate, "assign"):
        return climate.assign(**{name: values})
    return {old: climate[old] for old in column_names(climate) or []} | {name: values}


def size_of(climate: Any) -> int:
    if is_grid(climate):
        grid = Grid.of(climate)
        return int(climate.sizes[grid.x] * climate.sizes[grid.y])
    return len(next(iter(climate.values())) if isinstance(climate, Mapping) else climate)


def read(climate: Any, names: Sequence[Any], crs: str | None, first_row: int = 0) -> Places:
    """A grid gives only its cells that have some value."""
    rows = np.arange(first_row, first_row + size_of(climate), dtype=np.int64)
    if is_grid(climate):
        grid = Grid.of(climate)
        values = np.column_stack([decimals(grid.layer(climate[name]).values) for name in names])
        cells = Places(grid.centres(climate), values, rows, rows).take(
            ~np.isnan(values).all(axis=1)
        )
        return Places(transformed(cells.points, grid.crs, crs), cells.values, cells.ids, cells.rows)
    id_column = _id_column(column_names(climate) or [])
    ids = climate[id_column] if id_column is not None else getattr(climate, "index", rows)
    values = np.column_stack([decimals(climate[name]) for name in names])
    return Places(as_points(climate, crs), values, np.asarray(ids), rows)


def write(climate: Any, columns: Columns, rows: Ids) -> Any:
    """The results for these rows of the climate, which are in order, as the same kind of object."""
    if is_grid(climate):
        return _write_grid(climate, columns, rows)
    if comes_from(climate, "pandas"):
        import pandas as pd

        frame = pd.DataFrame(columns, index=climate.index)
        if columns["analog"].dtype.kind == "i":
            frame["analog"] = pd.arrays.IntegerArray(columns["analog"], columns["status"] != "ok")
        if comes_from(climate, "geopandas"):
            return type(climate)(frame, geometry=climate.geometry.array)
        return frame
    if isinstance(climate, np.ndarray):
        return np.rec.fromarrays(
            list(columns.values()), dtype=[(name, values.dtype) for name, values in columns.items()]
        )
    return columns if isinstance(climate, Mapping) else type(climate)(columns)


def _write_grid(climate: Any, columns: Columns, rows: Ids) -> Any:
    import xarray as xr

    grid = Grid.of(climate)
    shape = (climate.sizes[grid.y], climate.sizes[grid.x])
    layers = {}
    for name, values in columns.items():
        if name not in ("source", "x", "y"):
            layer = blank(values.dtype, shape[0] * shape[1])
            layer[rows] = values
            layers[name] = ((grid.y, grid.x), layer.reshape(shape))
    kept = {
        name: values
        for name, values in climate.coords.items()
        if set(values.dims) <= {grid.x, grid.y}
    }
    return xr.Dataset(layers, kept)


def blank(dtype: np.dtype[Any], size: int) -> NDArray[Any]:
    """Missing values of that type, or of the nearest that has one."""
    if dtype.kind in "iu":
        return np.full(size, -1, np.int64)
    return (
        np.full(size, {"f": np.nan, "U": ""}[dtype.kind], dtype)
        if dtype.kind in "fU"
        else np.full(size, None)
    )
