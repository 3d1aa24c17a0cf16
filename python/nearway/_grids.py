"""xarray grids: where their cells are, and the outline of those that have data."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from . import _core
from ._core import Error
from ._inputs import WGS84, Floats, Rings, decimals, find_axes


@dataclass(frozen=True)
class Grid:
    """The names of a grid's two dimensions, and its CRS if it states one."""

    x: str
    y: str
    crs: str | None

    @classmethod
    def of(cls, grid: Any) -> "Grid":
        pairs = find_axes(name for name in grid.dims if name in grid.coords)
        if len(pairs) != 1:
            raise Error(
                f"a grid needs the dimensions lon and lat, or x and y, with coordinates. "
                f"It has {list(grid.dims)}"
            )
        x, y, is_lonlat = pairs[0]
        variables = getattr(grid, "variables", grid.coords).values()
        stated = [v.attrs["crs_wkt"] for v in variables if "crs_wkt" in v.attrs]
        return cls(x, y, WGS84 if is_lonlat else stated[0] if stated else None)

    def layer(self, array: Any) -> Any:
        """As rows of y, without dimensions of length 1 such as a lone band or time."""
        others = [name for name in array.dims if name not in (self.x, self.y)]
        if any(array.sizes[name] != 1 for name in others):
            raise Error(
                f"the grid has several values for each cell, along {others}. "
                "Select one, or make them variables"
            )
        return array.squeeze(others, drop=True).transpose(self.y, self.x)

    def variables(self, dataset: Any) -> list[Any]:
        return [name for name, array in dataset.items() if {self.x, self.y} <= set(array.dims)]

    def centres(self, grid: Any) -> Floats:
        x, y = np.meshgrid(decimals(grid[self.x].values), decimals(grid[self.y].values))
        return np.column_stack([x.ravel(), y.ravel()])

    def has_data(self, grid: Any) -> Any:
        """True cells of a boolean array, and otherwise those where some variable is not missing."""
        layers = (
            [grid[name] for name in self.variables(grid)] if hasattr(grid, "data_vars") else [grid]
        )
        masks = [self.layer(layer if layer.dtype == bool else layer.notnull()) for layer in layers]
        return sum(masks[1:], masks[0]) > 0

    def outline(self, mask: Any, lonlat: bool) -> list[Rings]:
        corner, cell = [], []
        for name in (self.x, self.y):
            centres = decimals(mask[name].values)
            step = (centres[-1] - centres[0]) / max(len(centres) - 1, 1)
            if step == 0 or not np.allclose(np.diff(centres), step, rtol=0.01, atol=0):
                raise Error(
                    f"the cells are not evenly spaced along {name!r}, "
                    "so they cannot be the domain. Give one"
                )
            corner.append(float(centres[0] - step / 2))
            cell.append(float(step))
        return _core.outline_of_cells(np.ascontiguousarray(mask.values), corner, cell, lonlat)
