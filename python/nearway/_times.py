"""Numbers, dates and durations as times. The three kinds never mix."""

from datetime import date, timedelta, timezone
from numbers import Real
from typing import Any, NamedTuple

import numpy as np

from . import _core
from ._columns import Column, column_of, floats, texts
from ._core import Error
from ._inputs import Floats
from ._warnings import pass_on, spell, warn

TIME_KINDS = {"M": "dates", "m": "durations"}
_DATE = np.dtype("datetime64[us]")


def _kind_of_type(kind: type) -> str:
    if issubclass(kind, timedelta | np.timedelta64):
        return "m"
    return "M" if issubclass(kind, date | np.datetime64) or hasattr(kind, "calendar") else "f"


def _naive(moment: Any) -> Any:
    if getattr(moment, "tzinfo", None) is None:
        return moment
    return moment.astimezone(timezone.utc).replace(tzinfo=None)


def _kinds_in(column: Column) -> set[str]:
    """NumPy's letters for the kinds of time in a column of objects."""
    is_boxed = column.present.dtype == object
    return set(map(_kind_of_type, set(map(type, column.present)))) if is_boxed else set()


def _as_dates(column: Column) -> Column:
    """In NumPy's own type, if it holds objects that are all dates."""
    if _kinds_in(column) != {"M"}:
        return column
    moments = np.array([_naive(item) for item in column.present], object)
    return column._replace(present=moments.astype(_DATE))


def _as_durations(column: Column) -> Column:
    """In NumPy's own type, if it holds objects that are all durations."""
    if _kinds_in(column) != {"m"}:
        return column
    return column._replace(present=np.array([np.timedelta64(item) for item in column.present]))


class Times(NamedTuple):
    """One argument of an `OfflineIndex`."""

    place: str
    column: Column

    @classmethod
    def of(cls, values: Any, place: str) -> "Times":
        column = _as_dates(_as_durations(column_of(values)))
        if column.present.dtype.kind in "mM":
            return cls(place, column)
        if _kinds_in(column) - {"f"}:
            raise Error(
                f"{place} mixes numbers, dates or durations. Give one kind, and None for no time"
            )
        try:
            return cls(place, column._replace(present=floats(column.present)))
        except (TypeError, ValueError) as error:
            cure = "Convert them first, as with pd.to_datetime"
            raise Error(
                f"{place}: times are numbers, dates or durations, but {error}. {cure}"
            ) from None

    @property
    def unit(self) -> np.dtype[Any] | None:
        """The type that counts these times. None if all are infinite or missing."""
        present = self.column.present
        if not np.isfinite(present).any():
            return None
        return _DATE if present.dtype.kind == "M" else present.dtype

    def counted(self, unit: Any, shape: tuple[int, ...], blank: float) -> Floats:
        """One for each point, as a number of that unit, with ``blank`` for a missing one."""
        if self.column.missing.shape not in ((), shape):
            raise Error(
                f"there are times of shape {self.column.missing.shape} for points of shape {shape}"
            )
        counts = self.column.present
        if counts.dtype.kind == "m" and unit is not None and len(counts):
            counts = counts / np.ones((), unit)
        elif counts.dtype.kind in "mM":
            counts = (counts.astype(_DATE) if counts.dtype.kind == "M" else counts).astype(np.int64)
        whole = self.column.filled(counts, blank, np.float64)
        return floats(np.broadcast_to(whole, shape)).ravel()

    def check_against(self, unit: Any, others: str) -> None:
        """Refuses times that cannot be compared with ``others``, which are counted in that unit."""
        if self.unit is None or unit is None:
            return
        own, other = (TIME_KINDS.get(dtype.kind, "numbers") for dtype in (self.unit, unit))
        if own != other:
            raise Error(
                f"{self.place} has {own}, but {others} has {other}. Give them all as {other}, "
                f"or all as {own}"
            )
        if own == "durations" and not np.can_cast(self.unit, unit, "same_kind"):
            raise Error(f"{self.place} in {self.unit} cannot be compared with {others} in {unit}")


def lifetimes(born: Any, died: Any, shape: tuple[int, ...]) -> tuple[Floats, Floats, str | None]:
    """Births and deaths in one unit, and NumPy's name for that, unless any unit would serve."""
    births, deaths = Times.of(born, "born"), Times.of(died, "died")
    # A plain 0 is "from the start" in any unit.
    is_from_start = births.column.present.dtype.kind == "f" and not births.column.present.any()
    unit = deaths.unit if is_from_start or births.unit is None else births.unit
    deaths.check_against(unit, "born")
    return (
        births.counted(unit, shape, np.nan),
        deaths.counted(unit, shape, np.inf),
        None if unit is None else unit.name,
    )


def _look_like_dates(times: Floats) -> bool | None:
    """As microseconds, all but the first days of 1970 are larger than any count of years."""
    largest = np.abs(times[np.isfinite(times)]).max(initial=0)
    return bool(largest > 1e11) if largest else None


class Clock:
    """Counts the times of queries as an index counts its sites' lifetimes."""

    def __init__(self, unit: str | None, lifetimes: Floats) -> None:
        """The first pickles have no ``unit``, so that only their numbers hint at it."""
        self._unit = None if unit is None else np.dtype(unit)
        self._counts_numbers = unit == "float64"
        self._seems_dated = _look_like_dates(lifetimes) if unit is None else None

    def read(self, values: Any, shape: tuple[int, ...]) -> Floats:
        if self._counts_numbers and isinstance(values, float | int):
            return np.full(shape, values, np.float64).ravel()
        times = Times.of(values, "times")
        times.check_against(self._unit, "the index")
        counts = times.counted(self._unit, shape, np.nan)
        if self._seems_dated is not None and _look_like_dates(counts) == (not self._seems_dated):
            kind = "dates" if self._seems_dated else "numbers"
            warn("units", "times", f"the index seems to have {kind}, and these are something else.")
        return counts


def _seconds(column: Column) -> Floats:
    present = column.present
    if present.dtype.kind == "M":
        return column.filled(present.astype(_DATE).astype(np.int64) / 1e6, np.nan, np.float64)
    return column.filled(present / np.timedelta64(1, "s"), np.nan, np.float64)


def _without_midnight(column: Column) -> Column:
    """A date that was parsed has a time of day, where another column is to supply that."""
    column = _as_dates(column)
    if column.present.dtype.kind != "M":
        return column
    days = column.present.astype("datetime64[D]")
    return column._replace(present=days) if (days == column.present).all() else column


class Order(NamedTuple):
    """The times of fixes."""

    values: Floats
    """Dates and durations are in seconds."""
    kind: str = "f"
    """NumPy's letter for numbers, dates or durations."""
    column: Any = None
    """The column as it was given, or the first of several."""


class OrderReader(NamedTuple):
    date_order: str | None
    in_seconds: bool = False
    """Whether numbers such as 2019365 become dates, and not a count of their last field."""

    def read(self, parts: list[Any]) -> Order:
        """From one column or several."""
        values, kind = self._read(parts)
        return Order(values.ravel(), kind, parts[0])

    def _read(self, parts: list[Any]) -> tuple[Floats, str]:
        columns = [_as_durations(column_of(part)) for part in parts]
        last, kind = columns[-1], columns[-1].present.dtype.kind
        if len(columns) > 1:
            if kind != "m":
                cells = zip(*(texts(_without_midnight(column)) for column in columns), strict=True)
                return self._of_texts([" ".join(row) for row in cells])
            start, start_kind = self._read(parts[:-1])
            if columns[0].present.dtype.kind != "m" and np.array_equal(
                start, _core.read_values(texts(columns[0])), equal_nan=True
            ):
                raise Error("order: durations cannot be added to plain numbers. Make those dates")
            return start + _seconds(last), start_kind
        if kind in "mM":
            return _seconds(last), kind
        if kind == "O" and all(issubclass(own, Real) for own in set(map(type, last.present))):
            last, kind = last._replace(present=floats(last.present)), "f"
        if kind not in "fiu":
            return self._of_texts(texts(last))
        numbers = last.filled(last.present, np.nan, np.float64).ravel()
        return _taken(*_core.count_times(numbers, self.in_seconds))

    def _of_texts(self, cells: list[str]) -> tuple[Floats, str]:
        return _taken(*_core.read_times(cells, self.date_order, self.in_seconds, spell))


def _taken(times: Floats, kind: str, warning: "_core.Notice | None") -> tuple[Floats, str]:
    pass_on(warning, "order")
    return times, kind
