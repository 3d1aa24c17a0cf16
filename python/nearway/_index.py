"""The nearest sites."""

import operator
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from typing import Any, Literal

import numpy as np

from . import _core, _plot, _stored
from ._cells import Cells, cells_of
from ._checks import QUERIES, SITES
from ._columns import ids_of
from ._core import Error
from ._domain import Domain, as_domain, shaped
from ._groups import Members, Names, SiteGroups
from ._inputs import Floats, Ids, Mask, threads
from ._points import Points
from ._times import Clock, lifetimes
from ._warnings import held_back, pass_on

Mode = Literal["dynamic", "insert-only"]
Outside = Literal["error", "skip"]
Found = tuple[Floats, Ids, Ids]
"""Distances and ids, query by query, and how many each has unless that is always k."""


def checked_k(k: int) -> int:
    if operator.index(k) < 1:
        raise Error("k must be at least 1")
    return int(k)


def chosen_snap(given: float | None, own: float | None) -> float | None:
    """A call's ``snap`` overrides the index's own, and one of 0 moves nothing."""
    return own if given is None else given or None


def neighbours(found: Found, shape: tuple[int, ...], k: int) -> tuple[Any, Any]:
    shape = shape if k == 1 else (*shape, k)
    return shaped(found[0], shape), shaped(found[1], shape)


def placed_sites(
    domain: Domain, given: Points, snap: float | None, outside: Outside, workers: int = 1
) -> tuple[Floats, Mask]:
    """Where the sites are once snapped, and which of them to keep."""
    if outside not in ("error", "skip"):
        raise Error(f'outside must be "error" or "skip", not {outside!r}')
    points = domain._moved(given, snap, workers)
    if outside == "error":
        return points, np.ones(len(points), bool)
    kept = domain._native.contains(points, threads(workers))
    domain._checks.points(given, ~kept, snap, SITES, workers)
    return points, kept


@contextmanager
def _advising(domain: Domain, sites: Floats) -> Iterator[None]:
    """Adds the cure to an error about a site."""
    try:
        yield
    except Error as error:
        if domain._native.contains(sites, 1).all():
            raise
        raise Error(f'{error}. Give snap to move such sites in, or outside="skip"') from None


def _check_answers(
    domain: Domain,
    queries: Points,
    snap: float | None,
    found: Found,
    sites_of: Callable[[Ids], Floats],
    groups: SiteGroups,
    workers: int,
    is_unlimited: bool = False,
) -> None:
    distances, ids, counts = found
    if not len(queries.flat):
        return
    each = counts if len(counts) else len(ids) // len(queries.flat)
    unanswered = counts == 0 if len(counts) else ids[::each] < 0
    domain._checks.points(queries, unanswered, snap, QUERIES, workers)
    groups.check_queries(
        queries, lambda: domain._moved(queries, snap, workers), unanswered, workers, is_unlimited
    )

    def routes() -> tuple[Floats, Floats, Floats]:
        starts = domain._moved(queries, snap, workers).repeat(each, axis=0)
        with suppress(Error):  # Another thread may have removed a site since.
            return starts[ids >= 0], sites_of(ids[ids >= 0]), distances[ids >= 0]
        return starts[:0], starts[:0], distances[:0]

    domain._checks.routes(routes, workers)


class Index:
    """The nearest sites by travel inside a domain, while sites come and go.

    It is used like ``scipy.spatial.cKDTree``. Any thread may call any method.

    Parameters
    ----------
    domain
        A `Domain`, or what one is made from.
    sites
        Points, which get the ids 0 to n - 1.
    mode
        "insert-only" cannot remove. In parts without holes, its calls take amortised
        polylogarithmic time.
    snap
        Sites and queries up to this far outside are moved to the nearest point of the domain.
        A method's own ``snap`` overrides this, so ``query(points, snap=0)`` moves no query.
    outside
        What becomes of a site that stays outside, or has no coordinates: "error", or "skip" to
        leave it out with a warning. The others keep their positions as ids.
    shortcut
        Try straight lines first. Turning this off changes no distance.
    workers
        The threads that build it, and insert many sites at once; -1 is all cores.

    Examples
    --------
    >>> land = Domain([(0, 0), (20, 0), (20, 4), (3, 4), (3, 20), (0, 20)], lonlat=False)
    >>> index = Index(land, [(9, 4), (3, 0)])
    >>> distance, ids = index.query((3, 12), k=3)
    >>> distance.tolist(), ids.tolist()
    ([12.0, 14.0, inf], [1, 0, -1])
    >>> index.remove(1)
    >>> index.insert((3, 11)), len(index)
    (2, 2)
    """

    def __init__(
        self,
        domain: Any,
        sites: Any = (),
        *,
        mode: Mode = "dynamic",
        snap: float | None = None,
        outside: Outside = "error",
        shortcut: bool = True,
        workers: int = 1,
    ) -> None:
        if mode not in ("dynamic", "insert-only"):
            raise Error(
                f'{mode!r} is not a mode. Give "dynamic" or "insert-only", or use OfflineIndex'
            )
        self._domain = as_domain(domain, workers)
        self._options: dict[str, Any] = {
            "mode": mode,
            "snap": None if snap is None else float(snap),
            "shortcut": bool(shortcut),
        }
        given = self._domain._read(sites, "sites")
        points, kept = placed_sites(self._domain, given, snap, outside, workers)
        with _advising(self._domain, points):
            self._build(points[kept], np.flatnonzero(kept).astype(np.int64), len(points), workers)
        self._watch(Names.of(given))
        self._groups.check_sites(workers)

    def _watch(self, names: Names) -> None:
        native = self._native
        self._groups = self._domain._checks.site_groups(
            lambda: Members(*native.snapshot()[:2], names)
        )

    def _build(self, sites: Floats, ids: Ids, next_id: int, workers: int = 1) -> None:
        insert_only = self._options["mode"] == "insert-only"
        self._native = _core.Index(
            self._domain._native,
            sites,
            ids,
            next_id,
            insert_only,
            self._options["shortcut"],
            threads(workers),
        )

    def __getstate__(self) -> dict[str, Any]:
        sites, ids, next_id = self._native.snapshot()
        stored = {"sites": _stored.pack(sites), "ids": _stored.pack(ids), "next_id": next_id}
        return {"format": _stored.FORMAT, "domain": self._domain, **stored, **self._options}

    def __setstate__(self, state: dict[str, Any]) -> None:
        _stored.check_format(state)
        self._domain = state["domain"]
        self._options = {name: state[name] for name in ("mode", "snap", "shortcut")}
        self._build(
            _stored.unpack_points(state["sites"]),
            _stored.unpack_ids(state["ids"]),
            state["next_id"],
        )
        self._watch(Names("sites"))

    def __len__(self) -> int:
        return self._native.size()

    def __repr__(self) -> str:
        return f"<nearway.Index: {len(self)} site(s), {self._options['mode']}>"

    @property
    def domain(self) -> Domain:
        """Where its sites are."""
        return self._domain

    @property
    def ids(self) -> Ids:
        """The ids of the live sites, in order."""
        return self._native.snapshot()[1]

    @property
    def sites(self) -> Floats:
        """The live sites, in the order of `ids`."""
        return self._domain._stated(self._native.snapshot()[0])

    def insert(self, points: Any, *, outside: Outside = "error", snap: float | None = None) -> Any:
        """Add all the sites, or none if one is outside. Returns their ids, never used before.

        With ``outside="skip"``, add those that are inside, and give the others the id -1.
        """
        given = self._domain._read(points, "points")
        sites, kept = placed_sites(self._domain, given, self._snap(snap), outside)
        ids = np.full(len(sites), -1, np.int64)
        with _advising(self._domain, sites):
            ids[kept] = self._native.insert(sites if outside == "error" else sites[kept])
        self._groups.add(sites)
        return shaped(ids, given.shape)

    def remove(self, ids: Any) -> None:
        """Remove all the sites, or none if an id is not live."""
        array = ids_of(list(ids) if isinstance(ids, set) else ids)
        if array.size and array.dtype.kind not in "iu":
            raise TypeError(f"ids are integers, not {array.dtype}")
        self._native.remove(array.astype(np.int64).ravel())

    def query(
        self,
        points: Any,
        k: int = 1,
        max_distance: float = np.inf,
        workers: int = 1,
        *,
        snap: float | None = None,
    ) -> tuple[Any, Any]:
        """The distances and ids of the ``k`` nearest sites, at most ``max_distance`` away.

        The results have the points' shape, with a last axis of length ``k`` unless that is 1.
        Where there is no site, as for a point outside the domain, they are inf and -1.
        ``workers=-1`` uses all cores. ``snap`` overrides the index's own, and 0 moves no point.
        """
        found, shape = self._query(points, checked_k(k), max_distance, snap, workers)
        return neighbours(found, shape, k)

    def query_within(
        self, points: Any, distance: float, workers: int = 1, *, snap: float | None = None
    ) -> tuple[Any, Any]:
        """The distances and ids of every site at most ``distance`` away, nearest first.

        For one point these are arrays, and for many they are lists of arrays.
        """
        (distances, ids, counts), shape = self._query(points, 0, distance, snap, workers)
        if not shape:
            return distances, ids
        ends = np.cumsum(counts)
        return np.split(distances, ends)[:-1], np.split(ids, ends)[:-1]

    def route(self, point: Any, id: int, *, snap: float | None = None) -> Floats:
        """The shortest path from a point to a live site, as `Domain.path` gives it."""
        site = self._native.sites_of(np.array([operator.index(id)], np.int64))
        return self._domain.path(point, self._domain._stated(site), snap=self._snap(snap))

    def cells(
        self, within: float = np.inf, *, tolerance: float | None = None, workers: int = 1
    ) -> Cells:
        """The Voronoi diagram of the live sites, with each cell cut to what is ``within`` reach.

        Borders stray from their curves by at most ``tolerance``: by default, about a millionth of
        the domain's size.

        >>> land = Domain([(0, 0), (20, 0), (20, 4), (0, 4)], lonlat=False)
        >>> Index(land, [(2, 1), (8, 1)]).cells().area.round(9).tolist()
        [20.0, 60.0]
        """
        return cells_of(self._native, self._domain, within, tolerance, workers)

    def plot(self, queries: Any = (), ax: Any = None, *, snap: float | None = None) -> Any:
        """Draw the domain, the sites, and each query's route to its nearest. Returns the axes."""
        points = self._domain._moved(self._domain._read(queries, "queries"), self._snap(snap))
        points = self._domain._stated(points)
        with held_back():  # The plot shows the points that are outside.
            nearest = zip(points, self.query(points, snap=snap)[1], strict=True)
            routes = [self.route(point, id, snap=snap) for point, id in nearest if id >= 0]
            inside = self._domain.contains(points)
        places = [self.sites, points[inside], points[~inside]]
        if self._domain.lonlat:
            places, routes = _plot.onto_outline(self._domain.outline(), places, routes)
        return _plot.draw_routes(self._domain.plot(ax), places, routes)

    def _nearest(self, flat: Floats, within: float, workers: int) -> tuple[Floats, Ids]:
        """For points in the library's coordinates, with no snap and no warning."""
        return self._native.query(flat, 1, within, threads(workers))[:2]

    def _snap(self, given: float | None) -> float | None:
        return chosen_snap(given, self._options["snap"])

    def _query(
        self, points: Any, k: int, max_distance: float, snap: float | None, workers: int
    ) -> tuple[Found, tuple[int, ...]]:
        """A ``k`` of 0 stands for all."""
        given, snap = self._domain._read(points, "points"), self._snap(snap)
        flat = self._domain._moved(given, snap, workers)
        found = self._native.query(flat, k, max_distance, threads(workers))
        self._check(given, snap, found, workers, max_distance == np.inf)
        return found, given.shape

    def _check(
        self,
        queries: Points,
        snap: float | None,
        found: Found,
        workers: int = 1,
        is_unlimited: bool = False,
    ) -> None:
        _check_answers(
            self._domain,
            queries,
            snap,
            found,
            self._native.sites_of,
            self._groups,
            workers,
            is_unlimited,
        )
        if len(queries.flat) and not (len(found[1]) and found[1][0] >= 0) and not len(self):
            pass_on(_core.no_sites("sites"))


def cells(
    domain: Any,
    sites: Any,
    within: float = np.inf,
    *,
    tolerance: float | None = None,
    snap: float | None = None,
    workers: int = 1,
) -> Cells:
    """As `Index.cells`. Sites that stay outside are left out, with a warning."""
    index = Index(domain, sites, snap=snap, outside="skip", workers=workers)
    return index.cells(within, tolerance=tolerance, workers=workers)


class OfflineIndex(_stored.Rebuilt):
    """The nearest sites at any time, when it is known in advance when each comes and goes.

    Site ``i`` has the id ``i``, and is live while ``born[i] <= time < died[i]``. Times are all
    numbers, all dates or all durations. A date with no time zone is in UTC, and a missing time in
    ``died`` is never. The other parameters are those of `Index`.

    Examples
    --------
    >>> land = Domain([(0, 0), (20, 0), (20, 4), (3, 4), (3, 20), (0, 20)], lonlat=False)
    >>> ponds = OfflineIndex(land, [(9, 4), (3, 0)], born=[1950, 1970], died=[np.inf, 1990])
    >>> ponds.query([(3, 12)] * 3, [1940, 1980, 2000])[1].tolist()
    [-1, 1, 0]
    """

    def __init__(
        self,
        domain: Any,
        sites: Any,
        born: Any,
        died: Any,
        *,
        snap: float | None = None,
        outside: Outside = "error",
        shortcut: bool = True,
        workers: int = 1,
    ) -> None:
        land = as_domain(domain, workers)
        given = land._read(sites, "sites")
        points, kept = placed_sites(land, given, snap, outside, workers)
        births, deaths, unit = lifetimes(born, died, given.shape)
        if not kept.all():
            # A site that is left out keeps its id, as a site inside that is never live.
            points = np.where(kept[:, None], points, land.snap((0, 0))[0])
            births, deaths = np.where(kept, births, 0), np.where(kept, deaths, 0)
        with _advising(land, points):
            self._build(
                {
                    "format": _stored.FORMAT,
                    "domain": land,
                    "sites": _stored.pack(points),
                    "born": _stored.pack(births),
                    "died": _stored.pack(deaths),
                    "snap": None if snap is None else float(snap),
                    "shortcut": bool(shortcut),
                    "unit": unit,
                },
                workers,
                Names.of(given),
            )
        self._groups.check_sites(workers)

    def _build(self, state: dict[str, Any], workers: int = 1, names: Names | None = None) -> None:
        born, died = (_stored.unpack_floats(state[name]) for name in ("born", "died"))
        sites = _stored.unpack_points(state["sites"])
        self._native = _core.OfflineIndex(
            state["domain"]._native, sites, born, died, state["shortcut"], threads(workers)
        )
        self._state = state
        self._clock = Clock(state.get("unit"), np.append(born, died))
        ids = np.flatnonzero(born < died)
        self._groups = self.domain._checks.site_groups(
            lambda: Members(sites[ids], ids, names or Names("sites"))
        )

    @property
    def domain(self) -> Domain:
        """Where its sites are."""
        domain: Domain = self._state["domain"]
        return domain

    def query(
        self,
        points: Any,
        times: Any,
        k: int = 1,
        max_distance: float = np.inf,
        workers: int = 1,
        *,
        snap: float | None = None,
    ) -> tuple[Any, Any]:
        """As `Index.query`, among the sites that are live at one time, or at each point's own."""
        given, snap = self.domain._read(points, "points"), chosen_snap(snap, self._state["snap"])
        flat, when = self.domain._moved(given, snap, workers), self._clock.read(times, given.shape)
        found = self._native.query(flat, when, checked_k(k), max_distance, threads(workers))
        _check_answers(self.domain, given, snap, found, self._sites_of, self._groups, workers)
        if len(flat) and not self._state["sites"]:
            pass_on(_core.no_sites("sites"))
        return neighbours(found, given.shape, k)

    def _sites_of(self, ids: Ids) -> Floats:
        return np.frombuffer(self._state["sites"], "<f8").reshape(-1, 2)[ids].astype(np.float64)
