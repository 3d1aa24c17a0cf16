"""The migration problem."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from . import _climates, _core
from ._climates import Columns, Places, is_grid
from ._core import Error
from ._domain import Domain, as_domain
from ._grids import Grid
from ._inputs import Floats, decimals, threads

_STATUSES = np.array(["ok", "outside", "no_match", "invalid"])


@dataclass(frozen=True)
class Question:
    """All that a search needs, but for the domain and the places."""

    names: list[Any]
    present_names: list[Any]
    tolerances: list[float | str]
    """A number, or a column of the past."""
    years: float | None
    within: float
    backward: bool
    strict: bool
    snap: float | None

    @property
    def past_names(self) -> list[Any]:
        return self.names + [item for item in self.tolerances if isinstance(item, str)]

    def answer(self, domain: Domain, past: Places, present: Places, workers: int = 1) -> Columns:
        """The command's columns, with a row for each source."""
        (past_points, past_moves), (present_points, present_moves) = (
            (places.points, np.zeros(len(places.points)))
            if self.snap is None
            else domain.snap(places.points, self.snap, workers=workers)
            for places in (past, present)
        )
        before, after = (list(np.ascontiguousarray(places.values.T)) for places in (past, present))
        per_place = iter(before[len(self.names) :])
        variables = [
            (before[i], after[i], 0.0, next(per_place))
            if isinstance(tolerance, str)
            else (before[i], after[i], tolerance, np.empty(0))
            for i, tolerance in enumerate(self.tolerances)
        ]
        status, place, distance, straight, bearing = _core.analogs(
            domain._native,
            past_points,
            present_points,
            variables,
            self.strict,
            self.backward,
            self.within,
            threads(workers),
        )
        found = place >= 0

        def of_analog(values: Any) -> Any:
            result = _climates.blank(values.dtype, len(place))
            result[found] = values[place[found]]
            return result

        ends = [(past.ids, past_points, past_moves), (present.ids, present_points, present_moves)]
        (ids, points, moves), (target_ids, targets, target_moves) = (
            ends[::-1] if self.backward else ends
        )
        distance = np.where(found, distance, np.nan)
        columns = {
            "source": ids,
            "analog": of_analog(target_ids),
            "x": points[:, 0],
            "y": points[:, 1],
            "analog_x": of_analog(targets[:, 0]),
            "analog_y": of_analog(targets[:, 1]),
            "distance": distance,
            "straight_distance": np.where(found, straight, np.nan),
            "bearing": bearing,
            "velocity": distance / (self.years or np.nan),
        }
        for name, old, new in zip(self.names, before, after, strict=False):
            pair: tuple[Floats, Floats] = (
                (new, of_analog(old)) if self.backward else (of_analog(new), old)
            )
            columns[f"{name}_change"] = _core.decimal_differences(*pair)
        columns["status"] = _STATUSES[status]
        if self.snap is not None:
            columns |= {"snapped_by": moves, "analog_snapped_by": of_analog(target_moves)}
        return columns


def _named_tolerances(past: Any, present: Any, tolerance: Any) -> Mapping[Any, Any]:
    if isinstance(tolerance, Mapping):
        return tolerance
    own, later = (
        [
            name
            for name in _climates.variables_of(climate)
            if not (isinstance(tolerance, str) and name == tolerance)
        ]
        for climate in (past, present)
    )
    shared = (
        own
        if len(own) == len(later) == 1 and is_grid(past)
        else [name for name in own if name in later]
    )
    if not shared:
        raise Error(f"the past and the present share no variable. They have {own}, and {later}")
    if len(shared) > 1:
        raise Error(f"the tolerance could be for {shared}. Name one, as in {{{shared[0]!r}: 0.25}}")
    return {shared[0]: tolerance}


def _cells_as_domain(climates: list[Any]) -> Domain:
    grids = [climate for climate in climates if is_grid(climate)]
    if not grids:
        raise Error("a domain is needed, unless the past or the present is a grid")
    first = Grid.of(grids[0])
    mask, other = first.has_data(grids[0]), Grid.of(grids[-1]).has_data(grids[-1])
    if mask.dims == other.dims and all(
        mask.indexes[name].equals(other.indexes[name]) for name in mask.dims
    ):
        mask = mask | other
    return Domain(mask.compute(), crs=first.crs)


def pose(
    past: Any, present: Any, tolerance: Any, domain: Any, **options: Any
) -> tuple[Question, Domain, Any, Any]:
    """Checks the arguments, and returns the climates with a name for every column that counts."""
    if options["years"] is not None and not options["years"] > 0:
        raise Error(f"years must be above 0, not {options['years']}")
    past, present = _climates.with_names(past), _climates.with_names(present)
    own, later = _climates.variables_of(past), _climates.variables_of(present)
    named = _named_tolerances(past, present, tolerance)
    if not named:
        raise Error("analogs need at least one variable")
    # Two lone grids are the same variable, whatever they are called.
    present_names = (
        later if len(own) == len(later) == len(named) == 1 and is_grid(past) else list(named)
    )
    columns = [item for item in named.values() if isinstance(item, str)]
    for period, wanted, known in (
        ("past", [*named, *columns], own),
        ("present", present_names, later),
    ):
        if missing := [name for name in wanted if name not in known]:
            raise Error(f"the {period} has no variable {missing[0]!r} among {known}")
    land = _cells_as_domain([past, present]) if domain is None else as_domain(domain)

    tolerances: list[float | str] = []
    for name, amount in named.items():
        if isinstance(amount, str):
            tolerances.append(amount)
        elif np.ndim(amount) == 0:
            tolerances.append(float(decimals(amount)[0]))
        else:
            tolerances.append(f"tolerance of {name}")
            past = _climates.with_column(past, f"tolerance of {name}", amount)
    return Question(list(named), present_names, tolerances, **options), land, past, present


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
    workers: int = -1,
) -> Any:
    """For each past place, the nearest present place whose climate is alike.

    Parameters
    ----------
    past, present
        Tables with coordinates (a DataFrame, a GeoDataFrame, a dict of columns, or an array of x, y
        and values), or xarray grids. They need not share places.
    tolerance
        The largest difference that is alike: a number, the name of a column of ``past``, or an
        array with one for each past place. For several variables, a dict of those by name.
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
    snap
        Places up to this far outside are moved to the nearest point of the domain.

    Returns
    -------
    The columns of the command ``nearway analogs``, in the kind of object that the sources came in.
    Ids are an ``id`` or ``name`` column, else a DataFrame's index, else positions from 0.

    Examples
    --------
    >>> land = Domain([(0, 0), (20, 0), (20, 4), (3, 4), (3, 20), (0, 20)])
    >>> past = {"x": [3], "y": [12], "heat": [0.3]}
    >>> present = {"x": [3, 9], "y": [12, 4], "heat": [1.3, 0.4]}
    >>> found = analogs(past, present, 0.1, land, years=7)
    >>> found["analog"].tolist(), found["velocity"].tolist()
    ([1], [2.0])
    """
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
    old = _climates.read(before, question.past_names, land.crs)
    new = _climates.read(after, question.present_names, land.crs)
    columns = question.answer(land, old, new, workers)
    return _climates.write(
        _climates.with_names(present if backward else past),
        columns,
        (new if backward else old).rows,
    )
