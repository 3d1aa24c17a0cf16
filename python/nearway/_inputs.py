"""The types of arrays, and what every argument needs. The package imports no optional one until
one of its objects has been given."""

import operator
from functools import lru_cache
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from ._core import Error

Floats: TypeAlias = NDArray[np.float64]
Ids: TypeAlias = NDArray[np.int64]
Mask: TypeAlias = NDArray[np.bool_]
Rings: TypeAlias = list[Floats]


@lru_cache(maxsize=256)
def _packages_of(kind: type) -> frozenset[str]:
    return frozenset(base.__module__.partition(".")[0] for base in kind.__mro__)


def comes_from(thing: object, *packages: str) -> bool:
    kind: type = type(thing)
    return not _packages_of(kind).isdisjoint(packages)


def threads(workers: int) -> int:
    """SciPy's -1 is the core's 0."""
    if operator.index(workers) < 1 and workers != -1:
        raise Error(f"workers must be at least 1, or -1 for all cores, not {workers}")
    return max(min(workers, 1 << 16), 0)
