"""The same searches across the workers of the current Dask client: ``pip install nearway[dask]``.

Dask collections give lazy results, and are never gathered in one place. Other inputs give results
at once.
"""

from collections.abc import Sequence
from itertools import accumulate, pairwise
from typing import Any

import numpy as np

try:
    import dask
    import dask.array as da
except ImportError as missing:
    raise ImportError('nearway.dask needs Dask: pip install "nearway[dask]"') from missing

from . import _climates
from ._analogs import Question, pose
from ._climates import Columns, Places, is_grid
from ._core import Error
from ._grids import Grid
from ._index import Index, checked_k
from ._inputs import Floats, as_points
from ._shipping import Parcel

__all__ = ["analogs", "query"]

_FOUND = np.dtype([("distance", np.float64), ("id", np.int64)])
_SAMPLE = 2000
_PLACES_PER_BAND = 2_000_000


def _ship(thing: Any) -> Any:
    parcel = Parcel.of(thing)
    return dask.delayed(parcel, name=f"nearway-{parcel.key}", traverse=False)


def _query_chunk(points: Any, parcel: Parcel, k: int, max_distance: float) -> Any:
    distances, ids = parcel.open().query(points, k, max_distance)
    found = np.empty(distances.shape, _FOUND)
    found["distance"], found["id"] = distances, ids
    return found


def query(
    index: Index, points: Any, k: int = 1, max_distance: float = np.inf, *, chunk: int = 250_000
) -> tuple[Any, Any]:
    """As `Index.query`, with a task for each chunk of the points.

    ``points`` may be a Dask array or DataFrame, which gives Dask arrays. Otherwise they are cut
    into pieces of ``chunk`` points.
    """
    last = () if checked_k(k) == 1 else (k,)
    parcel = _ship(index)
    is_lazy = dask.is_dask_collection(points)
    if not is_lazy:
        array = as_points(points, index.domain.crs)
        shape = array.shape[:-1] + last
        points = da.from_array(array.reshape(-1, 2), chunks=(chunk, 2), name=False)
    elif is_grid(points):
        points = points.data

    if isinstance(points, da.Array):
        if points.shape[-1:] != (2,):
            raise Error(
                f"points need x and y along their last axis, but these have shape {points.shape}"
            )
        points = points.rechunk({points.ndim - 1: 2}) if points.numblocks[-1] > 1 else points
        axes = tuple(range(points.ndim))
        arguments = (points, axes, parcel, None, k, None, max_distance, None)
        found = da.blockwise(
            _query_chunk,
            axes[:-1] + (len(axes),) * len(last),
            *arguments,
            new_axes={len(axes): k} if last else None,
            concatenate=True,
            meta=np.empty((0,), _FOUND),
        )
    else:
        parts = [
            dask.delayed(_query_chunk)(part, parcel, k, max_distance)
            for part in points.to_delayed()
        ]
        found = da.concatenate(
            [da.from_delayed(part, (np.nan, *last), _FOUND) for part in parts],
            allow_unknown_chunksizes=True,
        )

    if is_lazy:
        return found["distance"], found["id"]
    found = found.compute().reshape(shape)
    return found["distance"].copy()[()], found["id"].copy()[()]


def _pieces(climate: Any) -> tuple[list[Any], list[int]]:
    """Delayed parts in order, which for a grid are strips of rows, and each one's first row."""
    if not dask.is_dask_collection(climate):
        return [dask.delayed(climate, traverse=False)], [0]
    if is_grid(climate):
        y = Grid.of(climate).y
        starts = [0, *accumulate(climate.unify_chunks().chunks[y])]
        strips = [climate.isel({y: slice(*ends)}) for ends in pairwise(starts)]
        parts, sizes = (
            [dask.delayed(strip) for strip in strips],
            [_climates.size_of(strip) for strip in strips],
        )
    else:
        parts = climate.to_delayed()
        sizes = dask.compute(*(dask.delayed(len)(part) for part in parts))
    return parts, [0, *accumulate(sizes)][:-1]


def _survey(places: Places, tolerance_column: int | None) -> tuple[Floats, float, int]:
    """A sample of the first variable, its largest tolerance, and the number of places."""
    values = places.values[:, 0]
    sample = values[:: len(values) // _SAMPLE + 1]
    widths = np.empty(0) if tolerance_column is None else places.values[:, tolerance_column]
    return (
        sample[np.isfinite(sample)],
        float(widths.max(initial=0, where=np.isfinite(widths))),
        len(values),
    )


def _source_bands(places: Places, edges: Floats) -> list[Places]:
    """Each place is in one band. Those with no value are in the last."""
    band = np.searchsorted(edges, places.values[:, 0], side="right")
    return [places.take(band == i) for i in range(len(edges) + 1)]


def _target_bands(places: Places, edges: Floats, reach: float) -> list[Places]:
    """Each band has every place that could be alike to one of its sources."""
    values = places.values[:, 0]
    slack = reach + 1e-9 * (reach + np.abs(values))
    return [
        places.take((values + slack >= low) & (values - slack <= high))
        for low, high in pairwise([-np.inf, *edges, np.inf])
    ]


def _solve_band(
    parcel: Parcel, question: Question, sources: Sequence[Places], targets: Sequence[Places]
) -> list[Columns]:
    """The results for each piece of the sources, with their rows under the name ""."""
    start, end = Places.join(sources), Places.join(targets)
    past, present = (end, start) if question.backward else (start, end)
    columns = question.answer(parcel.open(), past, present) | {"": start.rows}
    ends = [0, *accumulate(len(part.rows) for part in sources)]
    return [
        {name: values[low:high].copy() for name, values in columns.items()}
        for low, high in pairwise(ends)
    ]


def _assemble(piece: Any, first_row: int, bands: Sequence[Columns]) -> Any:
    order = np.argsort(np.concatenate([band[""] for band in bands]))
    columns = {name: np.concatenate([band[name] for band in bands])[order] for name in bands[0]}
    rows = columns.pop("")
    return _climates.write(piece, columns, rows - first_row)


def _no_rows(climate: Any) -> Any:
    """An empty climate of the same kind, which shows the types of the results."""
    if is_grid(climate):
        return climate.isel({Grid.of(climate).y: slice(0)}).compute()
    return climate._meta if dask.is_dask_collection(climate) else climate


def _collect(source: Any, results: list[Any], example: Any) -> Any:
    if not is_grid(source):
        import dask.dataframe as dd

        return dd.from_delayed(results, meta=example, divisions=source.divisions, verify_meta=False)
    import xarray as xr

    grid = Grid.of(source)
    shapes = [(height, source.sizes[grid.x]) for height in source.unify_chunks().chunks[grid.y]]
    layers = {
        name: (
            layer.dims,
            da.concatenate(
                [
                    da.from_delayed(part[name].values, shape, layer.dtype)
                    for part, shape in zip(results, shapes, strict=True)
                ]
            ),
        )
        for name, layer in example.items()
    }
    return xr.Dataset(layers, {name: source[name] for name in example.coords})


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
    snap: float | None = None,
    bands: int | None = None,
) -> Any:
    """As `nearway.analogs`, with a task for each band of the first variable's values.

    A task holds its band's share of the sources, and every target that could be alike to them. The
    climates may be Dask DataFrames or chunked xarray grids. They are read once now, to choose the
    bands, and again when the result is computed.
    """
    if bands is not None and bands < 1:
        raise Error(f"bands must be at least 1, not {bands}")
    question, land, before, after = pose(
        past,
        present,
        tolerance,
        domain,
        years=years,
        within=within,
        backward=backward,
        strict=strict,
        snap=snap,
    )
    periods = [(before, question.past_names), (after, question.present_names)]
    pieces = [_pieces(climate) for climate, _ in periods]
    old, new = (
        [
            dask.delayed(_climates.read)(part, names, land.crs, first)
            for part, first in zip(*own, strict=True)
        ]
        for own, (_, names) in zip(pieces, periods, strict=True)
    )

    first = question.tolerances[0]
    column = len(question.names) if isinstance(first, str) else None
    survey = dask.delayed(_survey)
    old_facts, new_facts = dask.compute(
        [survey(part, column) for part in old], [survey(part, None) for part in new]
    )
    reach = max(facts[1] for facts in old_facts) if isinstance(first, str) else first
    samples, _, counts = zip(*(new_facts if backward else old_facts), strict=True)
    sample = np.concatenate(samples)
    bands = bands or max(8, sum(counts) // _PLACES_PER_BAND)
    edges = (
        np.unique(np.quantile(sample, np.arange(1, bands) / bands)) if len(sample) else np.empty(0)
    )

    sources, targets = (new, old) if backward else (old, new)
    count = len(edges) + 1
    source_bands = [dask.delayed(_source_bands, nout=count)(part, edges) for part in sources]
    target_bands = [dask.delayed(_target_bands, nout=count)(part, edges, reach) for part in targets]
    parcel, asked = _ship(land), dask.delayed(question, traverse=False)
    solved = [
        dask.delayed(_solve_band, nout=len(sources))(
            parcel, asked, [part[i] for part in source_bands], [part[i] for part in target_bands]
        )
        for i in range(count)
    ]
    results = [
        dask.delayed(_assemble)(part, first_row, [band[i] for band in solved])
        for i, (part, first_row) in enumerate(zip(*pieces[backward], strict=True))
    ]
    source = periods[backward][0]
    if not dask.is_dask_collection(source):
        return results[0].compute()
    empty = [
        _climates.read(_no_rows(climate), names, land.crs).take(np.arange(0))
        for climate, names in periods
    ]
    return _collect(
        source,
        results,
        _climates.write(_no_rows(source), question.answer(land, empty[0], empty[1]), np.arange(0)),
    )
