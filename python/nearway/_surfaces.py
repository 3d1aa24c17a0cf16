"""Rasters of the nearest site, and of values that spread from the sites by travel."""

from functools import partial
from numbers import Real
from typing import Any

import numpy as np

from . import _core
from ._canvas import Canvas
from ._checks import POINTS
from ._columns import decimals, dtype_of, named_column, numbers, texts, unit_of
from ._core import Error
from ._domain import Domain, as_domain, shaped
from ._fixes import read_tracks
from ._groups import Members
from ._index import Index, checked_k, placed_sites
from ._inputs import Floats, Ids, Mask, threads
from ._points import NotPoints, Points, as_table
from ._progress import bar
from ._shape_index import ShapeIndex
from ._warnings import pass_on, warn

_BAND = 1 << 18
"""How many cells are searched at once."""
_REACH = 4
"""In bandwidths, as far as a kernel goes."""


def _check_number(value: Any, option: str) -> None:
    if not (isinstance(value, Real) and float(value) >= 0):
        raise Error(f"{option} must be a number from 0, not {value!r}")


def _on_canvas(
    land: Domain, cell: float | str | None, grid: Any, bands: int, workers: int
) -> tuple[Domain, Canvas]:
    pass_on(land._native.check_whole("domain"))
    canvas = Canvas.of(land, cell, grid, bands)
    return land._reaching(canvas.sample, workers), canvas


def _warn_left_out(code: str, is_lacking: Mask, lack: str) -> None:
    if len(lacking := np.flatnonzero(is_lacking)):
        verb = "is" if len(lacking) == 1 else "are"
        sites = f"{len(lacking):,} of {len(is_lacking):,} sites {verb}"
        warn(code, f"sites, position {lacking[0]}", f"{sites} left out for want of {lack}.")


def _values(table: Any, given: Points, what: Any, option: str) -> tuple[Floats, str]:
    """A number for each site, or NaN with a warning. Also the unit that they state."""
    column, name = named_column(table, what, option), what if isinstance(what, str) else option
    kind = dtype_of(column).kind
    if kind in "mM":
        raise Error(f"{option} must be numbers. Convert these times, as with .dt.total_seconds()")
    if kind in "OU":
        values, words = numbers(column, _core.read_values).ravel(), texts(column)
    else:
        values, words = decimals(column), []
    count = len(given.flat)
    if np.ndim(column) == 0:
        values, words = np.full(count, values[0]), []
    if len(values) != count:
        raise Error(f"{option}: there are {len(values):,} numbers for {count:,} sites")
    values = np.where(np.isfinite(values), values, np.nan)
    if count and np.isnan(values).all():
        raise Error(f'sites: no row has a number in "{name}"')
    if doubt := _core.check_values(name, values, words):
        pass_on(doubt[1], f"sites, position {doubt[0]}")
    is_lacking = np.isnan(values) & ~np.isnan(given.flat[:, 0])
    _warn_left_out("not_a_number", is_lacking, f'a number in "{name}"')
    return values, unit_of(column)


def _usable(
    land: Domain, given: Points, values: Floats, snap: float | None, workers: int
) -> Members:
    """The sites that have a value and are inside. Warns of those outside."""
    has_value = ~np.isnan(values)
    given = given._replace(flat=np.where(has_value[:, None], given.flat, np.nan))
    points, kept = placed_sites(land, given, snap, "skip", workers)
    if not kept.any():
        pass_on(_core.no_sites("sites"))
    return Members.of(given, points, np.flatnonzero(kept))


def _groups(table: Any, given: Points, by: Any) -> tuple[Ids, Any]:
    """Each site's group, or -1 with a warning, and the groups' labels."""
    groups, labels = read_tracks(table, by, len(given.flat))
    if (groups < 0).any() and not len(labels):
        raise Error("sites: no row has a group")
    _warn_left_out("unusable", groups < 0, "a group")
    return groups, labels


def _check_snapped_groups(land: Domain, own: Members, snap: float | None, workers: int) -> None:
    """A raster's sites may well lie in several parts. But a snap may have moved one into a pond."""
    if snap is not None:
        land._checks.groups([own], workers)


def _index_on_canvas(
    domain: Any, sites: Any, cell: float | str | None, grid: Any, snap: float | None, workers: int
) -> tuple[Index | ShapeIndex, Canvas]:
    """Takes the arguments of `surface`. The index's domain reaches all the cells."""
    if isinstance(domain, Index | ShapeIndex) != (sites is None):
        raise Error("give a domain and sites, or only an Index or a ShapeIndex")
    if sites is None:
        if snap is not None:
            raise Error("an index's sites are placed already, so give it the snap")
        land, canvas = _on_canvas(domain.domain, cell, grid, 2, workers)
        index = domain
        if land is not domain.domain:
            index = object.__new__(type(domain))
            index.__setstate__(domain.__getstate__() | {"domain": land})
    else:
        land = as_domain(domain, workers)
        try:
            given = land._read(sites, "sites")
        except NotPoints:
            canvas = Canvas.of(land, cell, grid, 2)
            land = land._reaching(canvas.sample, workers)
            return ShapeIndex(land, sites, snap=snap, workers=workers), canvas
        land = land._reaching(lambda: given.flat, workers)
        land, canvas = _on_canvas(land, cell, grid, 2, workers)
        index = Index(land, given, snap=snap, outside="skip", workers=workers)
    if not len(index):
        pass_on(_core.no_sites("sites"))
    return index, canvas


def _check_filled(values: Floats, sites: int) -> None:
    if sites and np.isnan(values).all():
        warn(
            "outside", "", "the raster is empty: no cell's centre is inside and in reach of a site."
        )


def surface(
    domain: Any,
    sites: Any = None,
    *,
    cell: float | str | None = None,
    grid: Any = None,
    within: float = np.inf,
    snap: float | None = None,
    workers: int = 1,
    progress: bool = False,
) -> Any:
    """A raster of the nearest site of each cell's centre, and of its distance. It needs xarray.

    Parameters
    ----------
    domain
        A `Domain`, or what one is made from. Or an `Index` or a `ShapeIndex`, with no ``sites``.
    sites
        Points, or lines and polygons as `ShapeIndex` takes them. Those that stay outside are left
        out, with a warning.
    cell
        The side of square cells over the domain: a length, or text such as "500m" or "0.05deg".
    grid
        An xarray raster in any CRS, whose cells and coordinates the result gets. With neither this
        nor ``cell``, they are those of the raster that the domain was made from.
    within
        Look no farther than this.
    snap
        Sites up to this far outside are moved to the nearest point of the domain. Cells never are.
    workers
        The threads to use; -1 is all cores.
    progress
        Show how far it has come, and the time left, on standard error.

    Returns
    -------
    A Dataset of ``distance``, and of ``site``, which is a position among the sites, or an id of
    the index. They are NaN and -1 outside the domain, and where no site is within reach.

    Examples
    --------
    >>> land = Domain([(0, 0), (8, 0), (8, 2), (0, 2)], lonlat=False)
    >>> found = surface(land, [(1, 1), (8, 1)], cell=2)
    >>> found.distance.values.tolist(), found.site.values.tolist()
    ([[0.0, 2.0, 3.0, 1.0]], [[0, 0, 1, 1]])
    """
    _check_number(within, "within")
    index, canvas = _index_on_canvas(domain, sites, cell, grid, snap, workers)
    distances, ids = np.empty(canvas.size), np.empty(canvas.size, np.int64)
    with bar("Searching", canvas.size, progress) as show:
        for first in range(0, canvas.size, _BAND):
            band = slice(first, first + _BAND)
            found, ids[band] = index._nearest(canvas.centres(band), within, workers)
            distances[band] = np.where(ids[band] < 0, np.nan, found)
            show(first + len(found))
    _check_filled(distances, len(index))
    return canvas.dataset({"distance": distances, "site": ids})


def interpolate(
    domain: Any,
    sites: Any,
    value: Any,
    *,
    k: int = 12,
    power: float = 2,
    within: float = np.inf,
    at: Any = None,
    cell: float | str | None = None,
    grid: Any = None,
    snap: float | None = None,
    workers: int = 1,
    progress: bool = False,
) -> Any:
    """The mean of the ``k`` nearest sites' values, weighted by distance to the minus ``power``.

    No value crosses a shore. In degrees the distances are those of the sphere, which is up to 0.56%
    off WGS84, even with ``ellipsoid``. The parameters not listed here are those of `surface`.

    Parameters
    ----------
    sites
        Points. Those that stay outside, or have no value, are left out with a warning.
    value
        The name of a column of the sites, or a number for each.
    at
        Points at which to interpolate, in place of cells. ``snap`` moves them too.

    Returns
    -------
    A DataArray named ``value``, or with ``at`` an array of those points' shape. It is NaN outside
    the domain, and where no site is within reach.

    Examples
    --------
    >>> land = Domain([(0, 0), (8, 0), (8, 2), (0, 2)], lonlat=False)
    >>> samples = {"x": [1, 7], "y": [1, 1], "salinity": [30, 35]}
    >>> interpolate(land, samples, "salinity", cell=2).values.tolist()
    [[30.0, 31.0, 34.0, 35.0]]
    >>> interpolate(land, samples, "salinity", at=(4, 1))
    32.5
    """
    _check_number(power, "power")
    _check_number(within, "within")
    land = as_domain(domain, workers)
    given = land._read(sites, "sites")
    values, unit = _values(as_table(sites), given, value, "value")
    count = min(checked_k(k), len(values) + 1)

    def spread(land: Domain, own: Members, over: "Floats | _core.Grid", total: int) -> Floats:
        with bar("Interpolating", total, progress) as show:
            return _core.interpolate(
                land._native,
                own.points,
                values[own.rows],
                over,
                count,
                power,
                within,
                threads(workers),
                show,
            )

    if at is not None:
        if cell is not None or grid is not None:
            raise Error("give at, cell or grid, and only one of them")
        wanted = land._read(at, "at")
        land = land._reaching(lambda: np.concatenate([given.flat, wanted.flat]), workers)
        own, points = (
            _usable(land, given, values, snap, workers),
            land._moved(wanted, snap, workers),
        )
        found = spread(land, own, points, len(points))
        land._checks.points(wanted, np.isnan(found), snap, POINTS, workers)
        land._checks.groups(
            [own, Members.of(wanted, points, np.flatnonzero(np.isnan(found)))], workers
        )
        return shaped(found, wanted.shape)
    land, canvas = _on_canvas(land._reaching(lambda: given.flat, workers), cell, grid, 1, workers)
    own = _usable(land, given, values, snap, workers)
    _check_snapped_groups(land, own, snap, workers)
    found = spread(land, own, canvas.native or canvas.centres(slice(None)), canvas.size)
    _check_filled(found, len(own.rows))
    return canvas.array("value", found, None, **({"units": unit} if unit else {}))


def density(
    domain: Any,
    sites: Any,
    bandwidth: float,
    *,
    weight: Any = None,
    by: Any = None,
    cell: float | str | None = None,
    grid: Any = None,
    snap: float | None = None,
    workers: int = 1,
    progress: bool = False,
) -> Any:
    """A raster of the sites' density, by Gaussian kernels of the distance, which cross no shore.

    Each kernel is scaled so that its site's whole weight lies in the domain. In degrees all is
    measured on the sphere, which is up to 0.56% off WGS84, even with ``ellipsoid``. The parameters
    not listed here are those of `surface`.

    Parameters
    ----------
    sites
        Points. Those that stay outside, or have no weight or group, are left out with a warning.
    bandwidth
        The kernels' standard deviation. They are cut at four times that.
    weight
        The name of a column of the sites, a number for each, or one for all. By default it is 1.
    by
        The column that tells groups of sites apart, such as animals, or its values.
    grid
        As for `surface`, but it must be evenly spaced, and in the domain's CRS.

    Returns
    -------
    A DataArray named ``density``, per square unit of distance. It is NaN outside the domain. With
    ``by`` its first dimension has the groups, as they first appear. That is named as the column is,
    or else ``group``.

    Examples
    --------
    >>> land = Domain([(0, 0), (20, 0), (20, 4), (3, 4), (3, 20), (0, 20)], lonlat=False)
    >>> found = density(land, [(9, 4), (3, 0)], 2, cell=0.5)
    >>> round(float(found.sum()) * 0.5**2, 1)
    2.0
    """
    if not (isinstance(bandwidth, Real) and 0 < bandwidth < np.inf):
        raise Error(
            f"bandwidth must be a number above 0, in the unit of distances, not {bandwidth!r}"
        )
    land = as_domain(domain, workers)
    given = land._read(sites, "sites")
    weights = _values(as_table(sites), given, 1 if weight is None else weight, "weight")[0]
    if len(negative := np.flatnonzero(weights < 0)):
        raise Error(
            f"sites, position {negative[0]}: the weight {weights[negative[0]]:g} is negative"
        )
    groups, labels = (
        (np.zeros(len(weights), np.int64), [None])
        if by is None
        else _groups(as_table(sites), given, by)
    )
    reach = _REACH * bandwidth
    land = land._reaching(lambda: given.flat, workers, reach)
    own = _usable(land, given, np.where(groups < 0, np.nan, weights), snap, workers)
    _check_snapped_groups(land, own, snap, workers)
    # A snap moves the kernels too.
    land = land._reaching(lambda: own.points, workers, reach)
    land, canvas = _on_canvas(land, cell, grid, max(len(labels), 1), workers)
    if canvas.native is None:
        raise Error(
            "a density needs a grid in the domain's CRS. Give cell, or bring the grid into it, as "
            "with grid.rio.reproject(domain.crs)"
        )
    found, doubts = np.empty((len(labels), canvas.size)), []
    with bar("Spreading", found.size, progress) as show:
        for group, label in enumerate(labels):
            is_member = groups[own.rows] == group
            found[group], notices = _core.density(
                land._native,
                own.points[is_member],
                weights[own.rows[is_member]],
                bandwidth,
                canvas.native,
                threads(workers),
                partial(lambda before, done: show(before + done), group * canvas.size),
            )
            place = "sites" if by is None else f'sites of "{label}"'
            doubts += [(notice, place) for notice in notices]
    for notice, place in doubts:
        pass_on(notice, place)
    _check_filled(found, len(own.rows))
    taken = {"density", *canvas.dims, *canvas.frame.coords}
    name = by if isinstance(by, str) and by not in taken else "group"
    return canvas.array("density", found, None if by is None else {name: labels})
