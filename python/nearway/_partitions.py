"""What only the whole of a Dask DataFrame shows: whether its index names rows, and whether places
repeat. No task holds more than a share of the places."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import accumulate
from typing import Any, NamedTuple

import dask
import numpy as np

from . import _core
from ._climates import Reader
from ._columns import id_column
from ._inputs import Floats, Ids
from ._rows import cells_in, warn_of_repeats
from ._shipping import Parcel
from ._warnings import held_back, warn

_SAMPLE = 1000
_PLACES_PER_SHARE = 2_000_000


class _Facts(NamedTuple):
    rows: int
    is_counted: bool
    """Whether the rows are known only by their numbers in the partition, from 0."""
    labels: list[int]
    """The first few labels of an index that has no name, where no column names the rows."""


def _facts(part: Any) -> _Facts:
    index = part.index
    if id_column(part) is not None or index.name is not None or index.dtype.kind != "i":
        return _Facts(len(part), False, [])
    return _Facts(len(part), np.array_equal(index, range(len(part))), list(index[:_SAMPLE]))


def _shares(part: Any, parcel: Parcel, first_row: int, count: int) -> list[tuple[Floats, Ids]]:
    """The partition's points and their rows, dealt out so that equal points are in one share."""
    with held_back():  # Reading the climate will warn.
        points = parcel.open()._read(part, "").flat
    bits = (points.sum(axis=1) + 0.0).view(np.uint64)
    shares = (bits * np.uint64(0x9E3779B97F4A7C15) >> np.uint64(32)) % np.uint64(count)
    chosen = (np.flatnonzero(shares == share) for share in range(count))
    return [(points[rows], rows + first_row) for rows in chosen]


def _repeats(share: Sequence[tuple[Floats, Ids]]) -> tuple[int, int, int] | None:
    points, rows = map(np.concatenate, zip(*share, strict=True))
    found = _core.find_repeats(points)
    return found and (found[0], int(rows[found[1]]), int(rows[found[2]]))


def _check_repeats(parts: list[Any], sizes: list[int], reader: Reader, parcel: Any) -> None:
    starts = [0, *accumulate(sizes)]
    count = starts[-1] // _PLACES_PER_SHARE + 1
    dealt = [
        dask.delayed(_shares, nout=count)(part, parcel, start, count)
        for part, start in zip(parts, starts, strict=False)
    ]
    shares = [dask.delayed(_repeats)([own[i] for own in dealt]) for i in range(count)]
    if found := [repeats for repeats in dask.compute(*shares) if repeats]:
        _, *rows = min(found, key=lambda repeats: repeats[2])
        owners = np.searchsorted(starts, rows, side="right") - 1
        pair = dask.compute(
            *(
                dask.delayed(cells_in)(parts[i], row - starts[i])
                for i, row in zip(owners, rows, strict=True)
            )
        )
        total = sum(repeats[0] for repeats in found)
        warn_of_repeats(reader.place, total, starts[-1], pair, reader.columns)


def check_partitions(parts: list[Any], reader: Reader, parcel: Any) -> tuple[list[int], Reader]:
    """The lengths of the delayed partitions, and how to read each."""
    facts = dask.compute(*map(dask.delayed(_facts), parts))
    sizes = [own.rows for own in facts]
    reader.check_length(sum(sizes))
    _check_repeats(parts, sizes, reader, parcel)
    # Dask's readers of files start the index again in each partition.
    is_counted = all(own.is_counted for own in facts)
    labels = [label for own in facts for label in own.labels]
    if not is_counted and len(set(labels)) < len(labels):
        doubt = "its index repeats, so its ids do not tell rows apart."
        warn("guess", reader.place, f"{doubt} Give it a column id.")
    return sizes, replace(reader, is_in_pieces=True, uses_index=not is_counted)
