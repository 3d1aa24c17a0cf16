"""Where travel is allowed."""

import warnings
from collections.abc import Sequence
from typing import Any

import numpy as np

from . import _core, _plot, _stored
from ._core import Error
from ._grids import Grid
from ._inputs import WGS84, Floats, Rings, as_points, as_polygons, comes_from, crs_of, threads


def shaped(values: Any, shape: tuple[int, ...]) -> Any:
    """A plain Python value for a single point, as SciPy gives."""
    return values.reshape(shape) if shape else values.item()


def _is_geographic(crs: str) -> bool:
    if crs == WGS84:
        return True
    from pyproj import CRS

    return bool(CRS(crs).is_geographic)


class Domain:
    """The area in which travel is allowed, its boundary included. It never changes.

    Parameters
    ----------
    shape
        Polygons from shapely or GeoPandas, anything with ``__geo_interface__``, an (m, 2) array,
        or a list of those. They are united. Of an xarray grid, the cells that have data.
    lonlat
        Coordinates are degrees, and distances are metres on the sphere. By default the CRS decides.
    crs
        In place of the shape's own. Points that state another are transformed, which needs pyproj.
    barrier
        The polygons are what cannot be crossed, and the domain is the rest of the extent.
    extent
        ``(xmin, ymin, xmax, ymax)``, which clips the domain.
    around
        With ``barrier`` and no extent: points that the domain must reach, besides the polygons.
    fill_holes
        Holes of a smaller area count as inside.
    workers
        The threads that build it; -1 is all cores.

    Examples
    --------
    >>> land = Domain([(0, 0), (20, 0), (20, 4), (3, 4), (3, 20), (0, 20)])
    >>> land.distance((3, 12), (9, 4))
    14.0
    >>> land.path((3, 12), (9, 4)).tolist()
    [[3.0, 12.0], [3.0, 4.0], [9.0, 4.0]]
    """

    def __init__(
        self,
        shape: Any,
        *,
        lonlat: bool | None = None,
        crs: Any = None,
        barrier: bool = False,
        extent: Sequence[float] | None = None,
        around: Any = (),
        fill_holes: float = 0.0,
        workers: int = 1,
    ) -> None:
        grid = Grid.of(shape) if comes_from(shape, "xarray") else None
        if crs is None:
            crs = grid.crs if grid else crs_of(shape)
        crs = None if crs is None else f"EPSG:{crs}" if isinstance(crs, int) else str(crs)
        if lonlat is None:
            lonlat = crs is not None and _is_geographic(crs)
        elif lonlat:
            crs = crs or WGS84
            if not _is_geographic(crs):
                raise Error(
                    "lonlat=True, but the shape is projected. Transform it with to_crs(4326)"
                )
        if extent is not None and len(extent) != 4:
            raise Error(f"an extent is (xmin, ymin, xmax, ymax), not {extent}")
        polygons = grid.outline(grid.has_data(shape), lonlat) if grid else as_polygons(shape)
        self._build(
            {
                "format": _stored.FORMAT,
                "polygons": [[_stored.pack(ring) for ring in rings] for rings in polygons],
                "crs": crs,
                "lonlat": bool(lonlat),
                "barrier": bool(barrier),
                "extent": None if extent is None else [float(value) for value in extent],
                "around": _stored.pack(as_points(around, crs)),
                "fill_holes": float(fill_holes),
            },
            workers,
        )
        if repairs := self.info["repairs"]:
            warnings.warn(
                f"the domain needed {len(repairs)} repair(s), the first {repairs[0]}", stacklevel=2
            )

    def __getstate__(self) -> dict[str, Any]:
        return self._state

    def __setstate__(self, state: dict[str, Any]) -> None:
        _stored.check_format(state)
        self._build(state)

    def _build(self, state: dict[str, Any], workers: int = 1) -> None:
        self._native = _core.Domain(
            [[_stored.unpack_points(ring) for ring in rings] for rings in state["polygons"]],
            state["lonlat"],
            state["barrier"],
            state["extent"],
            _stored.unpack_points(state["around"]),
            state["fill_holes"],
            threads(workers),
        )
        self._state = state

    def __repr__(self) -> str:
        return "<nearway.Domain: {parts} part(s), {holes} hole(s), {vertices} vertices>".format_map(
            self.info
        )

    @property
    def crs(self) -> str | None:
        """As pyproj takes it, or None for a plane in some unit."""
        crs: str | None = self._state["crs"]
        return crs

    @property
    def lonlat(self) -> bool:
        """Whether coordinates are degrees, and distances metres on the sphere."""
        return bool(self._state["lonlat"])

    @property
    def info(self) -> dict[str, Any]:
        """Its ``parts``, ``holes``, ``vertices`` and ``area``, and any ``repairs``."""
        return self._native.info()

    def outline(self) -> list[Rings]:
        """The boundary after union and repair: for each part, its outer ring and then its holes."""
        return self._native.outline()

    def contains(self, points: Any, *, workers: int = 1) -> Any:
        """Whether each point is inside or on the boundary."""
        flat, shape = self._points(points)
        return shaped(self._native.contains(flat, threads(workers)), shape)

    def snap(
        self, points: Any, distance: float = np.inf, *, workers: int = 1
    ) -> tuple[Floats, Any]:
        """Move each point that is up to ``distance`` outside to the nearest point of the domain.

        Returns the points and how far each moved, which is NaN for one that stays outside.

        >>> points, moved = Domain([(0, 0), (9, 0), (0, 9)]).snap([(-1, 2), (-5, 2)], 2)
        >>> points.tolist(), moved.tolist()
        ([[0.0, 2.0], [-5.0, 2.0]], [1.0, nan])
        """
        if not distance >= 0:
            raise Error(f"the distance to snap must be a number, and not negative, not {distance}")
        flat, shape = self._points(points)
        nearest = self._native.nearest_points(flat, threads(workers))
        gaps = self._native.straight_distances(flat, nearest)
        moves = gaps <= distance
        snapped = np.where(moves[:, None], nearest, flat)
        return snapped.reshape(*shape, 2), shaped(np.where(moves, gaps, np.nan), shape)

    def distance(self, a: Any, b: Any, *, snap: float | None = None, workers: int = 1) -> Any:
        """The length of the shortest path from each of ``a`` to its partner in ``b``.

        The two broadcast together. It is inf between parts, and NaN if a point is outside.
        """
        (starts, a_shape), (ends, b_shape) = self._points(a, snap), self._points(b, snap)
        shape = np.broadcast_shapes(a_shape, b_shape)
        starts, ends = (
            np.ascontiguousarray(np.broadcast_to(flat.reshape(*own, 2), (*shape, 2))).reshape(-1, 2)
            for flat, own in ((starts, a_shape), (ends, b_shape))
        )
        return shaped(self._native.distances(starts, ends, threads(workers)), shape)

    def distance_matrix(
        self, a: Any, b: Any = None, *, snap: float | None = None, workers: int = 1
    ) -> Floats:
        """As `distance`, from each of ``a`` to each of ``b``, or of ``a`` itself."""
        starts, ends = self._points(a, snap)[0], self._points(a if b is None else b, snap)[0]
        return self._native.distance_matrix(starts, ends, threads(workers)).reshape(
            len(starts), len(ends)
        )

    def path(self, p: Any, q: Any, *, snap: float | None = None) -> Floats:
        """The shortest path as an (n, 2) array of its ends and corners. Empty if none."""
        start, end = self._points(p, snap)[0], self._points(q, snap)[0]
        if len(start) != 1 or len(end) != 1:
            raise Error("a path goes from one point to one point")
        return self._native.path(start[0].tolist(), end[0].tolist())

    def plot(self, ax: Any = None, **style: Any) -> Any:
        """Draw the domain with matplotlib, and return the axes. ``style`` is that of a patch."""
        return _plot.draw_domain(self.outline(), self.lonlat, ax, style)

    def _points(self, points: Any, snap: float | None = None) -> tuple[Floats, tuple[int, ...]]:
        """As an (n, 2) array, with the shape that results should have."""
        array = as_points(points, self.crs)
        if snap is not None:
            array = self.snap(array, snap)[0]
        return array.reshape(-1, 2), array.shape[:-1]


def as_domain(domain: Any, workers: int = 1) -> Domain:
    return domain if isinstance(domain, Domain) else Domain(domain, workers=workers)
