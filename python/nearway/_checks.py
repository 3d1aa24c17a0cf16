"""The library's checks on a domain, on the points that should lie in it, and on routes."""

from collections.abc import Callable
from typing import Any

import numpy as np

from . import _core, _stored
from ._crs import Projection
from ._groups import Members, SiteGroups, check_groups
from ._inputs import Floats, Mask, threads
from ._points import Points
from ._warnings import pass_on, spell

# The noun, its plural if that is irregular, and whether those outside are left out.
Role = tuple[str, str, bool]
POINTS: Role = ("point", "", False)
FIXES: Role = ("fix", "fixes", True)
PLACES: Role = ("place", "", False)
QUERIES: Role = ("query", "queries", False)
SITES: Role = ("site", "", True)

_SAMPLE = 500


class Checks:
    def __init__(self, domain: _core.Domain, state: dict[str, Any]) -> None:
        crs = Projection.of(state["crs"], state["lonlat"])
        closed = _stored.unpack_polygons(state.get("close", []))
        knows_side = state.get("is_water") == state["barrier"]
        self._native = _core.Checker(domain, spell, state["barrier"], crs, closed, knows_side)
        self._domain = domain
        self._has_parts = domain.info()["parts"] > 1
        self.watches_routes = self._native.watches_routes()

    def domain(self) -> None:
        for notice in self._native.check_domain("domain"):
            is_projection = notice.code == "distortion"
            pass_on(notice, advice="Transform it with to_crs(4326)." if is_projection else "")

    def points(
        self, points: Points, suspects: Mask | None, snap: float | None, role: Role, workers: int
    ) -> None:
        """Warns of those that stay outside. Only the suspects can, which by default are all."""
        if suspects is None:
            suspects = np.ones(len(points.flat), bool)
        if not suspects.any():
            return
        written = points.written
        usable = np.flatnonzero(~np.isnan(points.flat[:, 0]))[:_SAMPLE]
        reading = (
            written.array.reshape(-1, 2)[usable],
            *written.columns,
            written.crs or "",
            points.is_lonlat,
            "" if written.is_lonlat or not written.crs else written.crs.partition(",")[0],
        )
        pass_on(
            self._native.check_points(
                points.flat, suspects, snap, points.place, role, reading, threads(workers)
            )
        )

    def groups(self, members: list[Members], workers: int) -> None:
        """Warns if they lie in parts that cannot reach each other."""
        if self._has_parts:
            check_groups(self._native, members, workers)

    def site_groups(self, sites: Callable[[], Members]) -> SiteGroups:
        """The watch for an index, whose live sites ``sites`` gives."""
        return SiteGroups(self._domain, self._native, sites)

    def routes(self, routes: Callable[[], tuple[Floats, Floats, Floats]], workers: int) -> None:
        """Warns of those that the edge of the map bears on, by their starts, ends and lengths."""
        if self.watches_routes:
            for notice in self._native.check_routes(*routes(), threads(workers)):
                pass_on(notice)
