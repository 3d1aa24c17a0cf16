"""The user's tolerances on their way to the library's pairing, and its matches as columns."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from . import _core
from ._climates import Climate
from ._grids import is_grid
from ._inputs import comes_from, decimals
from ._warnings import pass_on, spell


@dataclass(frozen=True)
class Comparison:
    names: list[str]
    """What the results call each variable."""
    tolerances: list[float | None]
    """Each variable's tolerance, or None where each past place has its own."""
    past: list[Any]
    """The columns to read: each variable's, and then each of the tolerances that are per place."""
    present: list[Any]


@dataclass(frozen=True)
class _Tolerance:
    key: Any
    """The variable that the user gave it for, or None."""
    amount: Any
    grid: Climate | None

    def native(self, past: Climate) -> "_core.GivenTolerance":
        return _core.GivenTolerance(
            None if self.key is None else past.name_of(self.key),
            past.name_of(self.amount) if isinstance(self.amount, str) else None,
            None if self.grid is None else self.grid.native(),
        )

    @property
    def number(self) -> float | None:
        is_number = not isinstance(self.amount, str | Mapping) and np.ndim(self.amount) == 0
        return float(decimals(self.amount)[0]) if is_number else None

    def column(self, past: Climate, match: "_core.Match") -> Any:
        """Where to read amounts that are per place: a key of the past, or a raster's band."""
        name = f"tolerance of {past.names[match.past]}"
        if match.source is None:
            return past.add(name, self.amount)
        if self.grid is None:
            return past.keys[match.source]
        raster, key = self.grid.raster, self.grid.keys[match.source]
        assert raster is not None
        # On the past's own grid the band can be read along with the past, strip by strip.
        if past.raster is None or not raster.grid.is_exactly(past.raster.grid):
            return raster.band(key)
        return past.add(name, raster.grid.layer(raster.data[key]).variable)


def _is_series_of(tolerance: Any, variables: list[Any]) -> bool:
    """Whether the tolerance is a Series whose labels are variables, rather than places."""
    labels = (
        tolerance.index if comes_from(tolerance, "pandas") and hasattr(tolerance, "index") else ()
    )
    return len(labels) > 0 and all(isinstance(key, str) and key in variables for key in labels)


def _read(key: Any, amount: Any) -> _Tolerance:
    return _Tolerance(key, amount, Climate(amount, "tolerance", ()) if is_grid(amount) else None)


def _listed(tolerance: Any, past: Climate) -> list[_Tolerance]:
    """A Dataset or a Series counts as a dict if all its labels are variables of the past."""
    if not is_grid(tolerance) and (
        isinstance(tolerance, Mapping) or _is_series_of(tolerance, past.keys)
    ):
        return [_read(key, amount) for key, amount in dict(tolerance).items()]
    whole = _read(None, tolerance)
    if whole.grid is not None and hasattr(tolerance, "data_vars"):
        names = whole.grid.names
        if None not in (_core.find_variable(past.native(), past.name_of(name)) for name in names):
            return [_Tolerance(name, tolerance, whole.grid) for name in names]
    return [whole]


def compare(past: Climate, present: Climate, tolerance: Any, pair: Mapping[Any, Any]) -> Comparison:
    """Tolerances that are arrays become columns of the past."""
    given = _listed(tolerance, past)
    matches, notices = _core.pair_variables(
        past.native(),
        present.native(),
        [item.native(past) for item in given],
        [_core.GivenPair(past.name_of(old), present.name_of(new)) for old, new in pair.items()],
        spell,
    )
    for notice in notices:
        pass_on(notice)

    result = Comparison(
        [], [], [past.keys[m.past] for m in matches], [present.keys[m.present] for m in matches]
    )
    for match in matches:
        own, key = given[match.tolerance], past.keys[match.past]
        result.names.append(str(key) if own.key in (None, key) else past.names[match.past])
        result.tolerances.append(own.number)
        if result.tolerances[-1] is None:
            result.past.append(own.column(past, match))
    return result
