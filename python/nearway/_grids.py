"""xarray grids: where their cells are, and what their variables are called."""

import re
from collections import deque
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import reduce
from typing import Any

import numpy as np

from . import _core
from ._cf import used_mappings, variables_of, with_mappings
from ._columns import decimals, floats, text_of
from ._core import Error
from ._crs import (
    GEOGRAPHIC,
    WGS84,
    Projection,
    crs_in_attributes,
    defined,
    degrees_per_unit,
    is_known_geographic,
    is_unknown,
    kind_of,
    lonlat_crs,
    transformed,
)
from ._inputs import Floats, Mask, Rings, comes_from
from ._packing import Packing
from ._stored import pack
from ._warnings import pass_on, spell, warn

_STRIP = 1 << 20
_PACKED = ("scale_factor", "add_offset", "_Unsigned")


def _as_dataset(data: Any) -> Any:
    if hasattr(data, "data_vars"):
        return data
    return data.to_dataset(
        name=data.name if data.name and data.name not in data.coords else "value"
    )


def is_grid(thing: Any) -> bool:
    """A curvilinear one is refused, lest it pass for points."""
    if not comes_from(thing, "xarray") or not hasattr(thing, "coords"):
        return False
    return _core.find_grid(variables_of(_as_dataset(thing)), [], True) is not None


def _centres(axis: Any) -> Floats:
    """The cells' centres along an axis, unpacked. A valid range is often stale, so is ignored."""
    axis = axis.copy(deep=False)
    axis.attrs = {key: axis.attrs[key] for key in _PACKED if key in axis.attrs}
    return replace(Packing.of(axis, "coordinates"), no_data=[]).values(axis.values)


def _check_field(data: Any, axis: "_core.CfAxis", centres: Floats) -> None:
    if axis.field is None:
        return
    own, name = (list(data.variables)[i] for i in (axis.variable, axis.field))
    along, field = data.variables[own].to_base_variable(), data.variables[name]
    if along.dims[0] in field.dims:
        by_axis = along.copy(data=centres).set_dims(field.sizes)
        _core.check_rectilinear(str(name), _centres(field), decimals(by_axis.values))


@dataclass(frozen=True, eq=False)
class Grid:
    """The names of a grid's two dimensions, its centres along each, and any CRS that it states."""

    x: Any
    y: Any
    xs: Floats
    ys: Floats
    crs: str | None
    lonlat: bool

    @classmethod
    def of(cls, data: Any, layout: "_core.CfGrid", crs: str | None) -> "Grid":
        """The grid of a Dataset. A ``crs`` replaces the one that the Dataset states."""
        variables = list(data.variables.values())
        x, y = variables[layout.x.variable], variables[layout.y.variable]
        xs, ys = _centres(x), _centres(y)
        if crs is None:
            crs = defined(layout.crs or crs_in_attributes(data))
            if layout.is_in_wgs84(kind_of(crs), ys) or (
                kind_of(crs) == GEOGRAPHIC and lonlat_crs(crs) == WGS84
            ):
                crs = WGS84
        if kind_of(crs) == GEOGRAPHIC:
            _check_field(data, layout.x, xs)
            _check_field(data, layout.y, ys)
        if (plane := Projection.of(crs, False)).crs:
            xs, ys = (
                _core.Packing(
                    False, axis.scale(plane.metres_per_unit), 0, [], -np.inf, np.inf, 0
                ).unpack(centres)
                for axis, centres in ((layout.x, xs), (layout.y, ys))
            )
        lonlat = is_known_geographic(crs) and degrees_per_unit(crs) == 1
        return cls(x.dims[0], y.dims[0], xs, ys, crs, lonlat)

    def native(self) -> "_core.Grid":
        return _core.Grid(self.xs, self.ys, self.lonlat)

    def aligned_with(self, other: "Grid") -> "Grid":
        """This grid with the centres of ``other``, if they differ only by rounding and order."""
        aligned = self.native().aligned_with(other.native())
        if aligned is None:
            return self
        columns, rows = (np.arange(len(centres), dtype=np.int64) for centres in (self.xs, self.ys))
        xs, ys = aligned.centres(columns)[:, 0], aligned.centres(rows * len(columns))[:, 1]
        return replace(self, xs=xs.copy(), ys=ys.copy())

    def is_exactly(self, other: "Grid") -> bool:
        return (
            (self.x, self.y) == (other.x, other.y)
            and self.crs in (None, other.crs)
            and np.array_equal(self.xs, other.xs)
            and np.array_equal(self.ys, other.ys)
        )

    def is_flat(self, array: Any) -> bool:
        return all(size == 1 or name in (self.x, self.y) for name, size in array.sizes.items())

    def layer(self, array: Any) -> Any:
        """A variable as rows of y, without dimensions of length 1 such as a lone band or time."""
        others = [name for name in array.dims if name not in (self.x, self.y)]
        if not self.is_flat(array):
            raise Error(
                f"{array.name!r} has several values for each cell, along {others}. Choose one with "
                f".sel() or .isel(), or take their mean, as with .mean({others[0]!r})"
            )
        return array.squeeze(others, drop=True).transpose(self.y, self.x)

    def strips(self, array: Any) -> Iterator[Any]:
        """A layer's cells in order, in flat pieces whose lengths depend only on its shape."""
        layer = self.layer(array)
        height = max(1, _STRIP // max(1, len(self.xs)))
        # A chunk that was read in parts would be computed or decompressed for each.
        chunk = layer.encoding.get("preferred_chunks", {}).get(self.y, 1)
        if layer.chunks is not None:
            chunk = max(1, len(layer))
        step = height * -(-chunk // height)
        for top in range(0, max(1, len(layer)), step):
            rows = layer.variable[top : top + step].values
            for first in range(0, max(1, len(rows)), height):
                yield rows[first : first + height].ravel()

    def has_centres_in(self, crs: str | None) -> bool:
        """Whether they are all usable as they stand, in a domain with that CRS."""
        along = np.concatenate([self.xs, self.ys])
        is_usable = _core.unusable(np.column_stack([along, along]), False) is None
        return is_usable and self.crs in (None, crs) and degrees_per_unit(crs) == 1


@dataclass(frozen=True, eq=False)
class Cells:
    """Some of a grid's cells, which can be a domain."""

    grid: Grid
    mask: Mask

    def united(self, other: "Cells") -> "Cells":
        """These cells together with those of ``other``, if both are on the same grid."""
        return Cells(
            self.grid, self.grid.native().unite(self.mask, other.grid.native(), other.mask)
        )

    def outline(self, lonlat: bool, degrees: float) -> list[Rings]:
        """``degrees`` are those in a unit of its angles."""
        grid = _core.Grid(self.grid.xs * degrees, self.grid.ys * degrees, lonlat)
        return grid.outline(self.mask)


@dataclass(frozen=True, eq=False)
class Band:
    """One variable in memory, to be looked up at any points."""

    grid: Grid
    values: Floats

    def at(self, points: Floats, crs: str | None) -> Floats:
        if crs is not None and self.grid.crs is not None:
            points = transformed(points, crs, self.grid.crs)
        cells = self.grid.native().cells_at(points)
        return np.where(cells < 0, np.nan, self.values[cells])


def _check_understood(data: Any, layout: "_core.CfGrid", place: str) -> None:
    """Warns if a grid that is taken as WGS84 states a CRS that could not be read."""
    attributes = (holder.attrs.get("crs") for holder in (data, *data.data_vars.values()))
    stated = layout.crs or next((str(crs) for crs in attributes if crs is not None), WGS84)
    if stated != WGS84 and stated not in data.variables and is_unknown(stated):
        doubt = f"its CRS {stated[:60]!r} is not known, so its degrees are taken as WGS84's."
        warn("no_crs", place, f"{doubt} State the true one, as with rio.write_crs().")


def _bands(array: Any) -> dict[str, Any]:
    """rioxarray gives a file's bands as one array, with a list wherever their attributes differ."""
    count = array.sizes["band"]

    def own(described: dict[str, Any], band: int) -> dict[str, Any]:
        keys = {
            "scales": "scale_factor",
            "offsets": "add_offset",
            "nodatavals": "nodatavals",
            "units": "units",
        }
        listed = {
            key: described[key] for key in keys if np.shape(described.get(key, ())) == (count,)
        }
        return described | {keys[key]: values[band] for key, values in listed.items()}

    descriptions = array.attrs.get("long_name")
    if array["band"].dtype.kind in "OU":
        descriptions = array["band"].values
    elif np.shape(descriptions) != (count,):
        descriptions = [""] * count
    bands = {}
    for i, name in enumerate(_core.name_bands([text_of(text or "") for text in descriptions])):
        bands[name] = band = array.isel(band=i, drop=True)
        band.attrs, band.encoding = own(array.attrs, i), own(array.encoding, i)
    return bands


def _range_of(inside: Any) -> "_core.ValueRange":
    if isinstance(inside, str):
        return _core.read_range(inside)
    ends = [inside, inside] if np.ndim(inside) == 0 else inside
    # A list would look like a choice of values.
    if len(ends) != 2 or not (np.ndim(inside) == 0 or isinstance(inside, tuple)):
        raise Error(f'inside is a value, a tuple (low, high) or a text like "..-50", not {inside}')
    low, high = (
        limit if end is None else float(decimals(end)[0])
        for end, limit in zip(ends, (-np.inf, np.inf), strict=True)
    )
    return _core.ValueRange(low, high)


class Raster:
    """A Dataset or a DataArray, as variables on a grid."""

    def __init__(
        self, data: Any, place: str, wanted: Sequence[str] = (), crs: str | None = None
    ) -> None:
        """The variables that are ``wanted`` choose among several grids."""
        self.place = place
        is_nameless = not hasattr(data, "data_vars") and not data.name
        data = with_mappings(_as_dataset(data))
        has_crs = bool(crs or crs_in_attributes(data))
        layout = _core.find_grid(variables_of(data), list(map(text_of, wanted)), has_crs)
        if layout is None:
            raise Error(
                f"a grid needs the dimensions lon and lat, or x and y, with coordinates. "
                f"It has {list(data.dims)}"
            )
        for notice in layout.warnings:
            if not (crs and notice.code == "no_crs"):
                pass_on(notice, place)
        self.grid = Grid.of(data, layout, crs)
        if not has_crs and self.grid.crs == WGS84:
            _check_understood(data, layout, place)
        listed = list(data.variables)
        self._axes = [listed[layout.x.variable], listed[layout.y.variable]]
        data = data.set_coords(self._axes)
        keys = [listed[i] for i in layout.variables if listed[i] in data.data_vars]
        self._ancillary = [listed[i] for i in layout.ancillary]
        self.titles = [str(key) for key in keys]
        """What results call the variables."""
        if len(keys) == 1 and data[keys[0]].sizes.get("band", 1) > 1:
            bands, data = _bands(data[keys[0]]), data.drop_dims("band")
            # A band may be named as a coordinate is.
            keys = [
                f"band {name}" if name in (*data.variables, *data.dims) else name for name in bands
            ]
            data = data.assign(dict(zip(keys, bands.values(), strict=True)))
            self.titles, is_nameless = list(bands), False
        self.data, self.keys = data, keys
        if self.grid.crs is None and (lost := used_mappings(data) - set(data.variables)):
            doubt = f"its CRS is in the variable {min(lost)!r}, which it no longer has."
            warn("no_crs", place, f'{doubt} Open the file with decode_coords="all".')

        # Where rioxarray has made up a variable's name, the file's own is an attribute.
        described = [
            text_of(data[key].attrs.get("long_name", ""))
            if is_nameless or re.fullmatch(r"band_(\d+|data)", str(key))
            else ""
            for key in keys
        ]
        self.names = [
            text_of(title) if name.isdigit() else name
            for title, name in zip(self.titles, _core.name_bands(described), strict=True)
        ]
        self._packings: dict[Any, Packing] = {}

    def stored_axes(self) -> list[dict[str, Any]]:
        """The x and the y as plain values. The ``labels`` are the coordinates as they were given,
        which may be rounded, packed or in another unit."""
        return [
            {
                "name": name,
                "dim": (axis := self.data.variables[name]).dims[0],
                "centres": pack(centres),
                "labels": pack(floats(axis.values)),
                "attrs": {
                    key: value
                    for key, value in axis.to_dict(data=False)["attrs"].items()
                    if isinstance(value, str | int | float)
                },
            }
            for name, centres in zip(self._axes, (self.grid.xs, self.grid.ys), strict=True)
        ]

    def packing(self, key: Any) -> Packing:
        if key not in self._packings:
            self._packings[key] = Packing.of(self.data[key], f"{self.place}, variable {key!r}")
        return self._packings[key]

    def layers(self) -> list[Any]:
        """The keys of those whose data make a cell a place."""
        own = [key for key in self.keys if key not in self._ancillary]
        return [key for key in own if self.grid.is_flat(self.data[key])] or own

    def cells(self) -> Cells:
        """The cells that have data in some variable. A chunked grid is read chunk by chunk."""

        def has_data(key: Any) -> Any:
            layer, test = self.grid.layer(self.data[key]), self.packing(key).has_data
            if layer.chunks is not None:
                return layer.data.map_blocks(test, dtype=bool)
            marks = [test(strip) for strip in self.grid.strips(layer)]
            return np.concatenate(marks).reshape(layer.shape)

        if not self.keys:
            raise Error(f"the {self.place} has no variable on its grid")
        return Cells(
            self.grid, np.asarray(reduce(np.logical_or, map(has_data, self.layers()))).ravel()
        )

    def cells_inside(self, inside: Any) -> Cells:
        """The cells of a domain: those with values in the range, or with no range, any data."""
        chooser = _core.Inside(None if inside is None else _range_of(inside))

        def marks(key: Any) -> Iterator[Mask]:
            for strip in self.grid.strips(self.data[key]):
                yield chooser.mark(self.packing(key).values(strip))

        if inside is None:
            cells = self.cells()
            # The values matter only to the warning, which is for a grid with no gap.
            if cells.mask.all() and self.data[first := self.layers()[0]].dtype.kind in "fiu":
                deque(marks(first), maxlen=0)
        elif len(self.keys) == 1:
            cells = Cells(self.grid, np.concatenate(list(marks(self.keys[0]))))
        else:
            raise Error(f"inside needs a grid of one variable, and this has {self.names}")
        pass_on(chooser.check(self.place, spell))
        return cells

    def marked_cells(self) -> Cells:
        """The cells that open or close a domain, in any variable."""

        def marks(key: Any) -> Mask:
            chooser, first = _core.CellChooser(len(self.grid.xs) * len(self.grid.ys)), 0
            for strip in self.grid.strips(self.data[key]):
                chooser.add(first, self.packing(key).values(strip))
                first += strip.size
            pass_on(chooser.check(self.place, f"{self.place}=grid >= {{}}".format))
            return chooser.marks()

        if not self.keys:
            raise Error(f"the {self.place} has no variable on its grid")
        return Cells(self.grid, reduce(np.logical_or, map(marks, self.layers())))

    def band(self, key: Any) -> Band:
        strips = self.grid.strips(self.data[key])
        return Band(self.grid, np.concatenate([self.packing(key).values(part) for part in strips]))
