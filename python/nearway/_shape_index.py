"""Lines and polygons as sites."""

from collections.abc import Mapping
from functools import partial
from typing import Any

import numpy as np

from . import _core, _stored
from ._checks import QUERIES
from ._columns import row_labels
from ._crs import crs_of
from ._domain import Domain, as_domain
from ._groups import Members, Names
from ._index import checked_k, chosen_snap, neighbours
from ._inputs import Floats, Ids, comes_from, threads
from ._openings import Layers
from ._shapes import Shapes, shapes_by_crs
from ._warnings import pass_on, spell


def _features(sites: Any) -> list[Any]:
    if comes_from(sites, "geopandas"):
        return list(getattr(sites, "geometry", sites))
    shape = getattr(sites, "__geo_interface__", sites)
    return list(shape.get("features", [shape]) if isinstance(shape, Mapping) else shape)


def _read(sites: Any, domain: Domain) -> list[Shapes]:
    layers, crs = Layers(domain.crs, domain.lonlat), crs_of(sites)
    groups = [
        [layers.of(*item, "sites") for item in shapes_by_crs([site], crs, points=True).items()]
        for site in _features(sites)
    ]
    unstated = _joined([layer.shapes for group in groups for layer in group if not layer.crs])
    if any(unstated):
        pass_on(_core.check_unstated(unstated, domain._native.outline(), "sites"))
    recipe = _core.Recipe(spell, domain.lonlat, domain.crs is not None, None, None, 0)
    return [_joined([recipe.bring_in(layer) for layer in group]) for group in groups]


def _joined(parts: list[Shapes]) -> Shapes:
    return [p for part in parts for p in part[0]], [line for part in parts for line in part[1]]


def _members(state: dict[str, Any], names: Names) -> Members:
    """A vertex of each site for each part in which it has one."""
    land = state["domain"]._native
    shapes = [
        b"".join(lines) + b"".join(rings[0] for rings in polygons if rings)
        for polygons, lines in zip(state["polygons"], state["lines"], strict=True)
    ]
    vertices = _stored.unpack_points(b"".join(shapes))
    counts = np.array([len(shape) // 16 for shape in shapes], np.int64)
    sites = np.arange(len(shapes)).repeat(counts)
    if state["snap"] is not None:
        is_point = counts[sites] == 1
        vertices[is_point] = land.snap(vertices[is_point], state["snap"], 1)[0]
    firsts = np.unique(land.part(vertices, 1) * len(shapes) + sites, return_index=True)[1]
    return Members(vertices[firsts], sites[firsts], names)


class ShapeIndex(_stored.Rebuilt):
    """The nearest line or polygon by travel inside a domain. It never changes.

    Parameters
    ----------
    domain
        A `Domain`, or what one is made from.
    sites
        A GeoDataFrame, or a list of shapes, which get the ids 0 to n - 1. Points may be among them.
    snap
        What lies up to this far outside, of sites and queries, is moved to the domain. The
        ``snap`` of `query` overrides this.
    workers
        The threads that build it; -1 is all cores.

    Examples
    --------
    >>> land = Domain([(0, 0), (20, 0), (20, 4), (3, 4), (3, 20), (0, 20)], lonlat=False)
    >>> river = {"type": "LineString", "coordinates": [(9, -1), (9, 30)]}
    >>> ShapeIndex(land, [river]).query((3, 12))
    (14.0, 0)
    """

    def __init__(
        self, domain: Any, sites: Any, *, snap: float | None = None, workers: int = 1
    ) -> None:
        land = as_domain(domain, workers)
        pass_on(land._native.check_whole("domain"))
        shapes = _read(sites, land)
        self._build(
            {
                "format": _stored.FORMAT,
                "domain": land,
                "polygons": [_stored.pack_polygons(polygons) for polygons, _ in shapes],
                "lines": _stored.pack_polygons([lines for _, lines in shapes]),
                "snap": None if snap is None else float(snap),
            },
            workers,
            Names("sites", row_labels(sites)),
        )
        # A line or a polygon may reach into parts in which it has no vertex.
        if all(not polygons and sum(map(len, lines)) <= 1 for polygons, lines in shapes):
            self._groups.check_sites(workers)
        if outside := [site for site in range(len(self)) if not self._native.is_inside(site)]:
            pass_on(_core.shapes_outside("sites", str(outside[0]), len(outside), len(self), spell))
        elif not shapes:
            pass_on(_core.no_sites("sites"))

    def _build(self, state: dict[str, Any], workers: int = 1, names: Names | None = None) -> None:
        polygons = map(_stored.unpack_polygons, state["polygons"])
        sites = list(zip(polygons, _stored.unpack_polygons(state["lines"]), strict=True))
        domain, snap = state["domain"]._native, state["snap"] or 0.0
        self._native = _core.ShapeIndex(domain, sites, snap, threads(workers))
        self._state = state
        self._groups = self.domain._checks.site_groups(
            partial(_members, state, names or Names("sites"))
        )

    def __len__(self) -> int:
        return len(self._state["lines"])

    def __repr__(self) -> str:
        return f"<nearway.ShapeIndex: {len(self)} site(s)>"

    @property
    def domain(self) -> Domain:
        """Where its sites are."""
        domain: Domain = self._state["domain"]
        return domain

    @property
    def error_bound(self) -> float:
        """The nearest site's distance is exact. Those of the others may be this much too long."""
        return self._native.error_bound()

    def query(
        self,
        points: Any,
        k: int = 1,
        max_distance: float = np.inf,
        workers: int = 1,
        *,
        return_feet: bool = False,
        snap: float | None = None,
    ) -> tuple[Any, ...]:
        """As `Index.query`, with a distance of 0 inside a polygon.

        With ``return_feet``, also the point at which each shortest path meets its site.
        """
        land, snap = self.domain, chosen_snap(snap, self._state["snap"])
        given = land._read(points, "points")
        starts = land._moved(given, snap, workers)
        found, feet = self._native.query(starts, checked_k(k), max_distance, threads(workers))
        unanswered = found[1][::k] < 0
        land._checks.points(given, unanswered, snap, QUERIES, workers)
        if max_distance == np.inf:
            self._groups.check_queries(given, lambda: starts, unanswered, workers)
        land._checks.routes(lambda: (starts.repeat(k, axis=0), feet, found[0]), workers)
        distances, ids = neighbours(found, given.shape, k)
        stated: Floats = land._stated(feet).reshape(*np.shape(ids), 2)
        return (distances, ids, stated) if return_feet else (distances, ids)

    def _nearest(self, flat: Floats, within: float, workers: int) -> tuple[Floats, Ids]:
        """As `Index._nearest`."""
        return self._native.query(flat, 1, within, threads(workers))[0][:2]
