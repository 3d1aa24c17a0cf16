"""The cells on which a surface is computed, and the xarray raster that it becomes."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from . import _core, _stored
from ._core import Error
from ._crs import transformed
from ._domain import Domain
from ._grids import Grid, Raster
from ._inputs import Floats, comes_from
from ._metadata import labelled
from ._warnings import pass_on, spell


def _xarray() -> Any:
    try:
        import xarray
    except ImportError as missing:
        raise ImportError('rasters need xarray: pip install "nearway[rasters]"') from missing
    return xarray


def _cell_size(cell: float | str, land: Domain) -> tuple[float, "_core.CellUnit"]:
    units = dict(_core.length_units())
    text = str(cell).strip().lower()
    unit = next((name for name in ("deg", *units) if text.endswith(name)), "")
    try:
        size = float(text.removesuffix(unit))
    except ValueError:
        raise Error(
            f"cell is one number, alone or as text with {', '.join(units)} or deg, not {cell!r}"
        ) from None
    if unit not in units:
        return size, _core.CellUnit.DEGREES if unit else _core.CellUnit.UNNAMED
    if (metres := land._metres_per_unit) is None:
        raise Error("the domain has no CRS, so its unit is unknown. Give cell as a bare number")
    return size * units[unit] / metres, _core.CellUnit.LENGTH


@dataclass(frozen=True, eq=False)
class Canvas:
    land: Domain
    grid: Grid
    frame: Any
    """A Dataset with the coordinates that the result gets."""
    dims: tuple[Any, ...]
    """The grid's two dimensions, in the order that the result has them."""

    @classmethod
    def of(cls, land: Domain, cell: float | str | None, grid: Any, bands: int) -> "Canvas":
        _xarray()
        if cell is not None and grid is not None:
            raise Error("give cell or grid, and not both")
        if cell is not None:
            return cls._of_cell(land, cell, bands)
        if grid is not None:
            return cls._of_grid(land, grid)
        if "grid" not in land._state:
            raise Error("give cell, which is the cells' size, or a raster as grid")
        return cls._of_domain(land)

    @classmethod
    def _of_cell(cls, land: Domain, cell: float | str, bands: int) -> "Canvas":
        *axes, guess = _core.cell_grid(land._native, *_cell_size(cell, land), bands, spell)
        pass_on(guess)
        xs, ys = map(land._stated, axes)
        frame = _xarray().Dataset(coords={"y": ys, "x": xs})
        return cls(land, Grid("x", "y", xs, ys, land.crs, land.lonlat), frame, ("y", "x"))

    @classmethod
    def _of_grid(cls, land: Domain, given: Any) -> "Canvas":
        if not comes_from(given, "xarray"):
            raise Error(
                f"grid must be an xarray raster, as rioxarray opens one, not {type(given).__name__}"
            )
        if hasattr(given, "data_vars") and not given.data_vars:
            blank = np.broadcast_to(0.0, tuple(given.sizes.values()))
            given = given.assign(cells=(tuple(given.sizes), blank))
        raster = Raster(given, "grid")
        grid, data = raster.grid, raster.data
        if not (len(grid.xs) and len(grid.ys)):
            raise Error("the grid has no cells. Was it sliced against the order of an axis?")
        if grid.crs is not None and land.crs is None:
            raise Error("the grid has a CRS, but the domain has none. Give it crs= or lonlat=True")
        own = {grid.x, grid.y}
        others = [name for name, values in data.coords.items() if not own.issuperset(values.dims)]
        order = data[raster.keys[0]].dims if raster.keys else (grid.y, grid.x)
        frame = data.coords.to_dataset().drop_vars(others)
        return cls(land, grid, frame, tuple(name for name in order if name in own))

    @classmethod
    def _of_domain(cls, land: Domain) -> "Canvas":
        x, y = axes = land._state["grid"]
        xs, ys = (_stored.unpack_floats(axis["centres"]) for axis in axes)
        coords = {
            axis["name"]: (axis["dim"], _stored.unpack_floats(axis["labels"]), axis["attrs"])
            for axis in (y, x)
        }
        grid = Grid(x["dim"], y["dim"], xs, ys, land.crs, land.lonlat)
        return cls(land, grid, _xarray().Dataset(coords=coords), (grid.y, grid.x))

    @property
    def size(self) -> int:
        return len(self.grid.xs) * len(self.grid.ys)

    def _into_domain(self, points: Floats) -> Floats:
        return transformed(points, self.grid.crs, self.land.crs) * self.land._degrees

    def centres(self, cells: slice) -> Floats:
        """Those of a range of cells, in the library's coordinates, or NaN if they have none."""
        rows, columns = np.divmod(np.arange(*cells.indices(self.size)), len(self.grid.xs))
        centres = self._into_domain(np.column_stack([self.grid.xs[columns], self.grid.ys[rows]]))
        return np.where(np.isfinite(centres), centres, np.nan)

    def sample(self) -> Floats:
        """Points all over the cells, in the library's coordinates."""
        return self._into_domain(_core.points_over(self.grid.native()))

    @cached_property
    def native(self) -> "_core.Grid | None":
        """The cells in the library's coordinates. None if they are in another CRS, and not merely
        in the same one under another name."""
        own = _core.points_over(self.grid.native())
        if not np.allclose(transformed(own, self.grid.crs, self.land.crs), own, rtol=1e-9):
            return None
        degrees = self.land._degrees
        return _core.Grid(self.grid.xs * degrees, self.grid.ys * degrees, self.land.lonlat)

    def dataset(self, layers: Mapping[str, Any], groups: Mapping[str, Any] | None = None) -> Any:
        """Each layer has a value for each cell, row by row. ``groups`` has the labels of any
        dimension that comes before those of the cells."""
        grid, groups = self.grid, groups or {}
        dims = *groups, grid.y, grid.x
        shape = *map(len, groups.values()), len(grid.ys), len(grid.xs)
        found = self.frame.assign_coords(groups).assign(
            {name: (dims, values.reshape(shape)) for name, values in layers.items()}
        )
        return labelled(found.transpose(*groups, *self.dims), self.frame, grid, self.land, {})

    def array(
        self, name: str, values: Floats, groups: Mapping[str, Any] | None = None, **attrs: str
    ) -> Any:
        found = self.dataset({name: values}, groups)
        return found[name].assign_attrs(found.attrs | attrs)
