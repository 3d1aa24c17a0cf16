"""The migration problem."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from . import _core, _results
from ._climates import Climate, Places, Reader
from ._core import Error
from ._crs import compass_of
from ._domain import Domain, as_domain
from ._grids import Cells, Grid, Raster
from ._index import checked_k
from ._inputs import Floats, Ids, threads
from ._metadata import labelled
from ._progress import Show, bar
from ._results import Columns
from ._tolerances import compare
from ._warnings import pass_on

_TILE = 1 << 18


@dataclass(frozen=True)
class Question:
    """All that a search needs, but for the domain and the places."""

    names: list[str]
    units: list[str]
    """The unit that each variable states, or an empty text."""
    tolerances: list[float | None]
    """Each variable's tolerance, or None where each past place has its own."""
    years: float | None
    within: float
    backward: bool
    strict: bool
    snap: float | None
    euclidean: bool = False
    k: int | None = None
    """How many analogs to find for each place. None finds one, and gives it no rank."""

    def labelled(self, results: Any, climate: Any, grid: Grid | None, domain: Domain) -> Any:
        """A grid's results with their units, fill values and CRS. A table's stay as they are."""
        units = dict(zip(self.names, self.units, strict=True))
        return results if grid is None else labelled(results, climate, grid, domain, units)

    def answer(
        self,
        domain: Domain,
        past: Places,
        present: Places,
        workers: int = 1,
        show: Show = lambda done: None,
    ) -> "Found":
        before, after = (list(np.ascontiguousarray(places.values.T)) for places in (past, present))
        per_place = iter(before[len(self.names) :])
        variables = [
            (name, old, new, amount or 0.0, next(per_place) if amount is None else np.empty(0))
            for name, amount, old, new in zip(
                self.names, self.tolerances, before, after, strict=False
            )
        ]
        table = _core.AnalogTable(
            domain._native,
            past.native(),
            present.native(),
            variables,
            self.strict,
            self.backward,
            self.within,
            self.k or 1,
            self.euclidean,
            self.years,
            compass_of(domain.crs),
            threads(workers),
            show,
        )
        return Found(
            table, domain, *((present, past) if self.backward else (past, present)), self.k
        )


@dataclass(frozen=True)
class Found:
    """The answers to a question, which take little room until their rows are made."""

    table: "_core.AnalogTable"
    domain: Domain
    sources: Places
    targets: Places
    k: int | None

    def tile(self, begin: int, end: int) -> tuple[Ids, Columns]:
        """The results for a range of the sources: their rows, and the command's columns."""
        sources, targets = self.sources.take(slice(begin, end)), self.targets
        columns: Columns = self.table.columns(begin, end)
        if self.k is not None:
            sources = sources.take(np.arange(len(sources.rows)).repeat(self.k))
            columns["rank"] = np.resize(np.arange(1, self.k + 1), len(sources.rows))
        for name in ("x", "y", "analog_x", "analog_y"):
            columns[name] = self.domain._stated(columns[name])
        found = ~np.isnan(columns["analog"])
        analogs = columns["analog"][found].astype(np.int64)

        def of_analog(values: Any) -> Any:
            if values.dtype == np.uint64 and values.max(initial=0) >> np.uint64(63):
                values = values.astype(object)  # No type of integer holds these beside -1.
            result = _results.blank(values.dtype, len(found))
            result[found] = values[analogs]
            return result

        columns["source"] = sources.rows if sources.ids is None else sources.ids
        columns["analog"] = of_analog(targets.rows if targets.ids is None else targets.ids)
        columns["status"] = columns["status"].astype(np.uint8)
        if sources.moves is not None:
            columns |= {"snapped_by": sources.moves, "analog_snapped_by": of_analog(targets.moves)}
        return sources.rows, columns

    def tiles(self, show: Show) -> Iterator[tuple[Ids, Columns]]:
        """The results for all the sources. A table makes one tile, which saves joining tiles."""
        count = len(self.sources.rows)
        step = _TILE if self.sources.grid is not None else max(1, count)
        for begin in range(0, max(1, count), step):
            show(begin)
            yield self.tile(begin, min(count, begin + step))


def check_routes(domain: Domain, tiles: Iterable[tuple[Ids, Columns]], workers: int = 1) -> None:
    """Warns of routes that the extent may have lengthened. With no extent, no tile is read."""

    def routes() -> tuple[Floats, Floats, Floats]:
        columns = _results.join(list(tiles))[1]
        starts, ends = (
            np.column_stack([columns[f"{end}x"], columns[f"{end}y"]]) for end in ("", "analog_")
        )
        return starts * domain._degrees, ends * domain._degrees, columns["distance"]

    domain._checks.routes(routes, workers)


def _cells_of(rasters: list[Raster]) -> Cells:
    if not rasters:
        raise Error("a domain is needed, unless the past or the present is a grid")
    cells = rasters[0].cells()
    return cells.united(rasters[1].cells()) if rasters[1:] else cells


def pose(
    past: Any,
    present: Any,
    tolerance: Any,
    domain: Any,
    workers: int = 1,
    pair: Mapping[Any, Any] | None = None,
    ellipsoid: bool | None = None,
    **options: Any,
) -> tuple[Question, Domain, list[tuple[Any, Reader]]]:
    """Checks the arguments. The list has the past and the present, each with how to read it."""
    if options["years"] is not None and not options["years"] > 0:
        raise Error(f"years must be above 0, not {options['years']}")
    words = [*tolerance, *tolerance.values()] if isinstance(tolerance, Mapping) else [tolerance]
    pair = pair or {}
    named = [word for word in (*words, *pair, *pair.values()) if isinstance(word, str)]
    before, after = Climate(past, "past", named), Climate(present, "present", named)
    compared = compare(before, after, tolerance, pair)

    rasters = [climate.raster for climate in (before, after) if climate.raster is not None]
    if len(rasters) == 2:
        rasters[1].grid = rasters[1].grid.aligned_with(rasters[0].grid)
    land = as_domain(_cells_of(rasters) if domain is None else domain, workers, ellipsoid)
    if rasters:
        pass_on(land._native.check_whole("domain"))
    periods = [
        (before.data, before.reader(compared.past, compared.recodings[0])),
        (after.data, after.reader(compared.present, compared.recodings[1])),
    ]
    return Question(compared.names, compared.units, compared.tolerances, **options), land, periods


def analogs(
    past: Any,
    present: Any,
    tolerance: Any,
    domain: Any = None,
    years: float | None = None,
    *,
    within: float = np.inf,
    backward: bool = False,
    strict: bool = False,
    euclidean: bool = False,
    k: int | None = None,
    snap: float | None = None,
    pair: Mapping[Any, Any] | None = None,
    ellipsoid: bool | None = None,
    workers: int = -1,
    progress: bool = False,
) -> Any:
    """For each past place, the nearest present place whose climate is alike.

    Parameters
    ----------
    past, present
        Tables with coordinates (a DataFrame, a GeoDataFrame, a dict of columns, or an array of x, y
        and values), or xarray grids. They need not share places.
    tolerance
        The largest difference that is alike: a number, the name of a column of ``past``, an
        array with one for each past place, or any grid. For several variables, a dict of those by
        name.
    domain
        A `Domain`, or what one is made from. By default, the grids' cells that have data.
    years
        Between the two, which gives ``velocity`` as distance per year.
    within
        Look no farther than this.
    backward
        Start from each present place, and look in the past.
    strict
        A difference of exactly the tolerance is too much.
    euclidean
        Judge the differences together: in units of their tolerances, they must be a vector no
        longer than 1. Its length is the column ``climate_distance``.
    k
        List so many analogs, with their ``rank``: as rows of a table, or a dimension of a grid.
    snap
        Places up to this far outside are moved to the nearest point of the domain.
    pair
        For variables of the past, their partners in the present: ``{"bio_2": "bio02"}``.
    ellipsoid
        As for `Domain`. By default the domain's own choice stands.
    workers
        The threads to use; -1, the default here, is all cores.
    progress
        Show how far each step has come, and the time left, on standard error.

    Returns
    -------
    The columns of the command ``nearway analogs``, in the kind of object that the sources came in.
    Ids are an ``id`` or ``name`` column, else a DataFrame's index, else positions from 0.

    Examples
    --------
    >>> land = Domain([(0, 0), (20, 0), (20, 4), (3, 4), (3, 20), (0, 20)], lonlat=False)
    >>> past = {"x": [3], "y": [12], "heat": [0.3]}
    >>> present = {"x": [3, 9], "y": [12, 4], "heat": [1.3, 0.4]}
    >>> found = analogs(past, present, 0.1, land, years=7)
    >>> found["analog"].tolist(), found["velocity"].tolist()
    ([1], [2.0])
    """
    question, land, periods = pose(
        past,
        present,
        tolerance,
        domain,
        workers,
        pair=pair,
        ellipsoid=ellipsoid,
        years=years,
        within=within,
        backward=backward,
        strict=strict,
        euclidean=euclidean,
        k=None if k is None else checked_k(k),
        snap=snap,
    )

    def read(data: Any, reader: Reader) -> Places:
        cells = 0 if reader.grid is None else len(reader.grid.xs) * len(reader.grid.ys)
        with bar(f"Reading the {reader.place}", cells, progress and cells > 0) as show:
            return reader.read(data, land, snap, workers=workers, show=show)

    old, new = (read(*period) for period in periods)
    count = len((new if backward else old).rows)
    with bar("Searching", count, progress) as show:
        found = question.answer(land, old, new, workers, show)
    check_routes(land, found.tiles(lambda done: None), workers)
    data, reader = periods[bool(backward)]
    with bar("Writing", count, progress) as show:
        results = _results.write(data, reader.grid, found.tiles(show), k)
    return question.labelled(results, data, reader.grid, land)
