from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ._inputs import Floats, Ids, Rings

class Error(ValueError): ...

class Domain:
    def __init__(
        self,
        polygons: Sequence[Rings],
        lonlat: bool,
        barrier: bool,
        extent: Sequence[float] | None,
        around: Floats,
        fill_holes: float,
        threads: int,
        /,
    ) -> None: ...
    def info(self) -> dict[str, Any]: ...
    def outline(self) -> list[Rings]: ...
    def contains(self, points: Floats, threads: int, /) -> NDArray[np.bool_]: ...
    def nearest_points(self, points: Floats, threads: int, /) -> Floats: ...
    def straight_distances(self, a: Floats, b: Floats, /) -> Floats: ...
    def distances(self, a: Floats, b: Floats, threads: int, /) -> Floats: ...
    def distance_matrix(self, a: Floats, b: Floats, threads: int, /) -> Floats: ...
    def path(self, a: Sequence[float], b: Sequence[float], /) -> Floats: ...

class Index:
    def __init__(
        self,
        domain: Domain,
        sites: Floats,
        ids: Ids,
        next_id: int,
        insert_only: bool,
        shortcut: bool,
        threads: int,
        /,
    ) -> None: ...
    def size(self) -> int: ...
    def snapshot(self) -> tuple[Floats, Ids, int]: ...
    def insert(self, sites: Floats, /) -> Ids: ...
    def remove(self, ids: Ids, /) -> None: ...
    def site(self, id: int, /) -> tuple[float, float]: ...
    def query(
        self, points: Floats, k: int, max_distance: float, threads: int, /
    ) -> tuple[Floats, Ids, Ids]: ...

class OfflineIndex:
    def __init__(
        self,
        domain: Domain,
        sites: Floats,
        born: Floats,
        died: Floats,
        shortcut: bool,
        threads: int,
        /,
    ) -> None: ...
    def query(
        self, points: Floats, times: Floats, k: int, max_distance: float, threads: int, /
    ) -> tuple[Floats, Ids, Ids]: ...

def analogs(
    domain: Domain,
    past: Floats,
    present: Floats,
    variables: Sequence[tuple[Floats, Floats, float, Floats]],
    strict: bool,
    backward: bool,
    max_distance: float,
    threads: int,
    /,
) -> tuple[NDArray[np.uint8], Ids, Floats, Floats, Floats]: ...
def as_decimals(values: NDArray[np.float32], /) -> Floats: ...
def decimal_differences(a: Floats, b: Floats, /) -> Floats: ...
def outline_of_cells(
    mask: NDArray[np.bool_], corner: Sequence[float], cell: Sequence[float], lonlat: bool, /
) -> list[Rings]: ...
