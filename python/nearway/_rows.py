"""Rows of a table that probably should not count."""

from collections import Counter
from collections.abc import Mapping, Sequence
from functools import lru_cache, partial
from typing import Any

import numpy as np

from . import _core
from ._columns import cell_in, column_in, column_names, column_of, text_of
from ._points import Points
from ._warnings import pass_on

_MOST_FLAGS = 256
"""A column of more different values than this is a measurement, whatever its name."""


def _spell_where(cells: Mapping[str, Any], option: str, value: str) -> str:
    """The line of pandas that stands for the command's --where. ``cells`` are by their text."""
    column, _, text = value.partition("=")
    cell = cells[text] if isinstance(cells[text], int | float | str | bytes) else text
    if column.endswith("!"):
        # With != the rows would go too in which a nullable column is empty.
        return f"table[~table[{column[:-1]!r}].isin([{cell!r}])]"
    return f"table[table[{column!r}] == {cell!r}]"


@lru_cache(maxsize=4096)
def _is_flag(name: Any) -> bool:
    return isinstance(name, str) and _core.FlagCount.of_column(name) is not None


def _tally(values: Any) -> list[tuple[Any, int]]:
    """Each different value, with its count. None stands for those that are missing."""
    missing, present = column_of(values)
    if present.dtype == object:
        try:
            counts = Counter(present.tolist()).most_common(_MOST_FLAGS + 1)
        except TypeError:  # The cells are lists or the like, and so no flags.
            return []
    else:
        distinct, sizes = (
            part[: _MOST_FLAGS + 1] for part in np.unique(present, return_counts=True)
        )
        counts = list(zip(distinct.tolist(), sizes.tolist(), strict=True))
    return [*counts, (None, int(missing.sum()))] if len(counts) <= _MOST_FLAGS else []


def check_flags(points: Points) -> None:
    """Warns of the first column that marks some rows as bad."""
    table = points.written.table
    for name in filter(_is_flag, column_names(table) or []):
        flags, tally = _core.FlagCount.of_column(name), _tally(column_in(table, name))
        assert flags is not None
        for cell, count in tally:
            flags.add(text_of(cell), count)
        spell = partial(_spell_where, {text_of(cell): cell for cell, _ in tally})
        if notice := flags.warning(points.place, spell):
            pass_on(notice)
            return


def check_zeros(points: Points) -> None:
    if points.is_lonlat:
        pass_on(_core.check_zeros(points.written.array.reshape(-1, 2), points.place))


def cells_in(table: Any, row: int) -> dict[Any, Any]:
    """One row's plain values, with None for what is missing."""
    return {name: cell_in(column_in(table, name), row) for name in column_names(table) or []}


def warn_of_repeats(
    place: str, count: int, rows: int, pair: Sequence[Mapping[Any, Any]], variables: Sequence[Any]
) -> None:
    """``pair`` has the cells of two rows of one place. The ``variables`` are those that count."""
    earlier, later = pair
    differing = [
        name
        for name, cell in later.items()
        if name not in variables and cell is not None and text_of(cell) != text_of(earlier[name])
    ]
    cells = [text_of(later[name]) for name in differing]
    spell = partial(_spell_where, {text_of(later[name]): later[name] for name in differing})
    pass_on(_core.repeated_places(place, count, rows, list(map(str, differing)), cells, spell))
