"""Points that cannot reach each other, because they lie in different parts of the domain."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from . import _core
from ._columns import cell_in, row_labels, text_of
from ._inputs import Floats, Ids, threads
from ._points import Points
from ._warnings import pass_on


@dataclass(frozen=True)
class Names:
    """What a warning calls the rows of one argument: their labels, or else as in ``sites[3]``."""

    place: str
    labels: Any = None

    @classmethod
    def of(cls, points: Points) -> "Names":
        is_list = len(points.shape) == 1
        return cls(points.place, row_labels(points.written.table) if is_list else None)

    def __call__(self, row: int) -> str:
        cell = cell_in(self.labels, row)
        label = "" if cell is None else text_of(cell)
        return label if label and label != str(row) else f"{self.place}[{row}]"


class Members(NamedTuple):
    """Some rows of one argument, and their points after any snap."""

    points: Floats
    rows: Ids
    names: Names

    @classmethod
    def of(cls, given: Points, moved: Floats, rows: Ids | None = None) -> "Members":
        rows = np.arange(len(moved)) if rows is None else rows
        return cls(moved[rows], rows, Names.of(given))


def check_groups(checker: "_core.Checker", members: list[Members], workers: int) -> None:
    """Warns if the members lie in several parts."""

    def name_of(position: int) -> str:
        for _, rows, names in members:
            if position < len(rows):
                return names(int(rows[position]))
            position -= len(rows)
        raise IndexError(position)

    place = " and ".join(dict.fromkeys(own.names.place for own in members))
    points = np.concatenate([own.points for own in members])
    pass_on(checker.check_groups(points, name_of, place, threads(workers)))


class SiteGroups:
    """Watches the parts in which an index has sites. It warns at most once of sites, and once of
    queries, so that a loop of single calls does not go through the sites each time."""

    def __init__(
        self, domain: "_core.Domain", checker: "_core.Checker", sites: Callable[[], Members]
    ) -> None:
        self._domain, self._checker, self._sites = domain, checker, sites
        self._watches_sites = self._watches_queries = domain.info()["parts"] > 1

    @cached_property
    def _parts(self) -> set[int]:
        """Those that have had a site."""
        return self._parts_of(self._sites().points, 1)

    def _parts_of(self, points: Floats, workers: int) -> set[int]:
        return set(self._domain.part(points, threads(workers)).tolist()) - {-1}

    def add(self, sites: Floats) -> None:
        """Takes sites that have just been inserted."""
        if self._watches_sites or self._watches_queries:
            self._parts |= self._parts_of(sites, 1)
            self.check_sites(1)

    def check_sites(self, workers: int) -> None:
        if self._watches_sites and len(self._parts) > 1:
            self._watches_sites = False
            check_groups(self._checker, [self._sites()], workers)

    def check_queries(
        self,
        given: Points,
        moved: Callable[[], Floats],
        unanswered: Any,
        workers: int,
        is_unlimited: bool = False,
    ) -> None:
        """Warns of queries that have no answer because their part has no site."""
        if not (self._watches_queries and unanswered.any() and self._parts):
            return
        rows = np.flatnonzero(unanswered)
        points = moved()
        parts = self._domain.part(points[rows], threads(workers))
        if is_unlimited and self._parts.intersection(parts.tolist()):
            del self._parts  # Such a part's last site has been removed.
        if self._parts and (lost := set(parts.tolist()) - self._parts - {-1}):
            self._watches_queries = False
            queries = Members.of(given, points, rows[np.isin(parts, list(lost))])
            check_groups(self._checker, [self._sites(), queries], workers)
