"""What opens, closes and clips a domain: shapes, and named passages."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import cached_property, partial
from numbers import Number
from typing import Any

from . import _core
from ._core import Error
from ._crs import Projection, degrees_per_unit, is_geographic, scaled_shapes, transformed
from ._inputs import Floats, Rings
from ._shapes import Shapes, shapes_by_crs
from ._warnings import pass_on


def placed_passages(crs: str | None, lonlat: bool) -> "_core.Passages":
    try:
        return _core.Passages(lonlat, Projection.of(crs, lonlat))
    except Error as error:
        cure = "Give it crs= or lonlat=True" if crs is None else "Its projection needs pyproj"
        raise Error(f"{error}. {cure}") from None


def as_polygons(shapes: Shapes, width: float | None, lonlat: bool) -> list[Rings]:
    """Lines are channels of that width, or with none stand for what they enclose."""
    if width is not None:
        return _core.widen(shapes, width, lonlat)
    try:
        return _core.enclose(shapes, lonlat) if shapes[1] else shapes[0]
    except Error as error:
        raise Error(
            "this is a LineString, but a domain is made of polygons, or of lines that close: "
            f"{error}. Give rivers a width"
        ) from None


def split_extent(extent: Any) -> tuple[list[float] | None, Any]:
    """The four numbers of a box, or else the shapes."""
    if not isinstance(extent, Iterable) or hasattr(extent, "__geo_interface__"):
        return None, extent
    values = list(extent)
    if hasattr(extent, "keys") or not all(
        isinstance(value, Number | str) or getattr(value, "ndim", None) == 0 for value in values
    ):
        return None, extent
    if len(values) != 4:
        raise Error(f"an extent is (xmin, ymin, xmax, ymax), not {extent}")
    return [float(value) for value in values], None


def _split(what: Any) -> tuple[list[str], Any]:
    """The names among it, and the shapes."""
    items = [what] if what is None or isinstance(what, str) else what
    if not isinstance(items, list | tuple | set | frozenset):
        return [], what
    names = sorted(item for item in items if isinstance(item, str))
    return names, [item for item in items if not isinstance(item, str)]


@dataclass(frozen=True)
class Openings:
    """Brings them into a domain's coordinates, as polygons."""

    domain: list[Rings]
    crs: str | None
    lonlat: bool
    width: float | None

    def read(self, what: Any, place: str) -> list[Rings]:
        """``place`` is "open" or "close"."""
        names, shapes = _split(what)
        opens = place == "open"
        named = [
            part for name in names for part in self._passages.polygons(name, opens, self.width)
        ]
        return named + [
            polygon
            for moved in self._moved(shapes, place)
            for polygon in _core.widen(moved, self.width, self.lonlat)
        ]

    def read_extent(self, shapes: Any) -> list[Rings]:
        polygons = [
            polygon
            for moved in self._moved(shapes, "extent")
            for polygon in _core.enclose(moved, self.lonlat)
        ]
        if not polygons:
            raise Error("the extent has no polygons")
        return polygons

    def check_gates(self, domain: "_core.Domain", close: Any) -> None:
        for name in _split(close)[0]:
            pass_on(self._passages.check_gate(domain, name, self.width), "close")

    @cached_property
    def _passages(self) -> "_core.Passages":
        return placed_passages(self.crs, self.lonlat)

    @property
    def _degrees(self) -> float:
        return degrees_per_unit(self.crs) if self.lonlat else 1

    def _move(self, crs: str, points: Floats) -> Floats:
        """Any angles are degrees, before and after."""
        return transformed(points / degrees_per_unit(crs), crs, self.crs) * self._degrees

    def check_unstated(self, given: Shapes, place: str) -> None:
        """Of shapes that state no CRS."""
        if any(given):
            pass_on(_core.check_unstated(scaled_shapes(given, self._degrees), self.domain, place))

    def moved(self, own: str | None, given: Shapes, place: str) -> Shapes:
        """From their own CRS."""
        if own is None or own == self.crs:
            return scaled_shapes(given, self._degrees)
        if self.crs is None:
            raise Error(
                f"{place}: it has a CRS, but the domain has none to bring it into. "
                "Give that crs= or lonlat=True"
            )
        shapes = scaled_shapes(given, degrees_per_unit(own))
        return _core.transform_shapes(shapes, is_geographic(own), partial(self._move, own))

    def _moved(self, what: Any, place: str) -> Iterator[Shapes]:
        for own, given in shapes_by_crs(what).items():
            if own is None:
                self.check_unstated(given, place)
            yield self.moved(own, given, place)
