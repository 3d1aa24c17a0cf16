"""The nearest sites."""

import operator
from typing import Any, Literal

import numpy as np

from . import _core, _plot, _stored
from ._core import Error
from ._domain import Domain, as_domain, shaped
from ._inputs import Floats, Ids, floats, threads

Mode = Literal["dynamic", "insert-only"]


def checked_k(k: int) -> int:
    if operator.index(k) < 1:
        raise Error("k must be at least 1")
    return int(k)


def _neighbours(found: tuple[Floats, Ids, Ids], shape: tuple[int, ...], k: int) -> tuple[Any, Any]:
    shape = shape if k == 1 else (*shape, k)
    return shaped(found[0], shape), shaped(found[1], shape)


class Index:
    """The nearest sites by travel inside a domain, while sites come and go.

    It is used like ``scipy.spatial.cKDTree``. Any thread may call any method.

    Parameters
    ----------
    domain
        A `Domain`, or what one is made from.
    sites
        Points, which get the ids 0 to n - 1. One outside the domain is an error.
    mode
        "insert-only" has a polylogarithmic bound on every call, and cannot remove.
    snap
        Sites and queries up to this far outside are moved to the nearest point of the domain.
    shortcut
        Try straight lines first. Turning this off changes no distance.
    workers
        The threads that build it, and insert many sites at once; -1 is all cores.

    Examples
    --------
    >>> land = Domain([(0, 0), (20, 0), (20, 4), (3, 4), (3, 20), (0, 20)])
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
        points = self._domain._points(sites, snap)[0]
        self._build(points, np.arange(len(points), dtype=np.int64), len(points), workers)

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
        """Of the live sites, in order."""
        return self._native.snapshot()[1]

    @property
    def sites(self) -> Floats:
        """The live sites, in the order of `ids`."""
        return self._native.snapshot()[0]

    def insert(self, points: Any) -> Any:
        """Add all the sites, or none if one is outside. Returns their ids, never used before."""
        flat, shape = self._points(points)
        return shaped(self._native.insert(flat), shape)

    def remove(self, ids: Any) -> None:
        """Remove all the sites, or none if an id is not live."""
        array = np.asarray(list(ids) if isinstance(ids, set) else ids)
        if array.size and array.dtype.kind not in "iu":
            raise TypeError(f"ids are integers, not {array.dtype}")
        self._native.remove(array.astype(np.int64).ravel())

    def query(
        self, points: Any, k: int = 1, max_distance: float = np.inf, workers: int = 1
    ) -> tuple[Any, Any]:
        """The distances and ids of the ``k`` nearest sites, at most ``max_distance`` away.

        The results have the points' shape, with a last axis of length ``k`` unless that is 1.
        Where there is no site, as for a point outside the domain, they are inf and -1.
        ``workers=-1`` uses all cores.
        """
        flat, shape = self._points(points)
        return _neighbours(
            self._native.query(flat, checked_k(k), max_distance, threads(workers)), shape, k
        )

    def query_within(self, points: Any, distance: float, workers: int = 1) -> tuple[Any, Any]:
        """The distances and ids of every site at most ``distance`` away, nearest first.

        For one point these are arrays, and for many they are lists of arrays.
        """
        flat, shape = self._points(points)
        distances, ids, counts = self._native.query(flat, 0, distance, threads(workers))
        if not shape:
            return distances, ids
        ends = np.cumsum(counts)
        return np.split(distances, ends)[:-1], np.split(ids, ends)[:-1]

    def route(self, point: Any, id: int) -> Floats:
        """The shortest path from a point to a live site, as `Domain.path` gives it."""
        return self._domain.path(self._points(point)[0], self._native.site(operator.index(id)))

    def plot(self, queries: Any = (), ax: Any = None) -> Any:
        """Draw the domain, the sites, and each query's route to its nearest. Returns the axes."""
        points = self._points(queries)[0]
        nearest = self.query(points)[1]
        routes = [
            self.route(point, id) for point, id in zip(points, nearest, strict=True) if id >= 0
        ]
        inside = self._domain.contains(points)
        return _plot.draw_routes(
            self._domain.plot(ax), self.sites, points[inside], points[~inside], routes
        )

    def _points(self, points: Any) -> tuple[Floats, tuple[int, ...]]:
        return self._domain._points(points, self._options["snap"])


def _times(times: Any, shape: tuple[int, ...], never: float) -> Floats:
    """Numbers as they are, and dates as microseconds with ``never`` for NaT."""
    array = np.asarray(times)
    if array.dtype.kind == "M" or (array.size and hasattr(array.flat[0], "isoformat")):
        dates = array.astype("datetime64[us]")
        array = np.where(np.isnat(dates), never, dates.astype(np.int64))
    if array.shape not in ((), shape):
        raise Error(f"there are times of shape {array.shape} for points of shape {shape}")
    return floats(np.broadcast_to(array, shape)).ravel()


class OfflineIndex:
    """The nearest sites at any time, when it is known in advance when each comes and goes.

    Site ``i`` has the id ``i``, and is live while ``born[i] <= time < died[i]``. Times are numbers
    or dates. The other parameters are those of `Index`.

    Examples
    --------
    >>> land = Domain([(0, 0), (20, 0), (20, 4), (3, 4), (3, 20), (0, 20)])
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
        shortcut: bool = True,
        workers: int = 1,
    ) -> None:
        land = as_domain(domain, workers)
        points, shape = land._points(sites, snap)
        self._build(
            {
                "format": _stored.FORMAT,
                "domain": land,
                "sites": _stored.pack(points),
                "born": _stored.pack(_times(born, shape, np.nan)),
                "died": _stored.pack(_times(died, shape, np.inf)),
                "snap": None if snap is None else float(snap),
                "shortcut": bool(shortcut),
            },
            workers,
        )

    def __getstate__(self) -> dict[str, Any]:
        return self._state

    def __setstate__(self, state: dict[str, Any]) -> None:
        _stored.check_format(state)
        self._build(state)

    def _build(self, state: dict[str, Any], workers: int = 1) -> None:
        born, died = (_stored.unpack_floats(state[name]) for name in ("born", "died"))
        sites = _stored.unpack_points(state["sites"])
        self._native = _core.OfflineIndex(
            state["domain"]._native, sites, born, died, state["shortcut"], threads(workers)
        )
        self._state = state

    @property
    def domain(self) -> Domain:
        """Where its sites are."""
        domain: Domain = self._state["domain"]
        return domain

    def query(
        self, points: Any, times: Any, k: int = 1, max_distance: float = np.inf, workers: int = 1
    ) -> tuple[Any, Any]:
        """As `Index.query`, among the sites that are live at one time, or at each point's own."""
        flat, shape = self.domain._points(points, self._state["snap"])
        when = _times(times, shape, np.nan)
        return _neighbours(
            self._native.query(flat, when, checked_k(k), max_distance, threads(workers)), shape, k
        )
