"""Exact nearest neighbours, where travel must stay inside a polygon.

>>> import nearway
>>> land = nearway.Domain([(0, 0), (20, 0), (20, 4), (3, 4), (3, 20), (0, 20)])
>>> nearway.Index(land, [(9, 4), (3, 0)]).query((3, 12))
(12.0, 1)
"""

from importlib import import_module
from types import ModuleType

from ._analogs import analogs
from ._core import Error
from ._domain import Domain
from ._index import Index, OfflineIndex

__all__ = ["Domain", "Error", "Index", "OfflineIndex", "analogs"]
__version__ = "0.1.0"

# Pickles name their classes, and must not depend on the private layout.
for _public in (Domain, Error, Index, OfflineIndex):
    _public.__module__ = __name__


def __getattr__(name: str) -> ModuleType:
    if name == "dask":
        return import_module("nearway.dask")
    raise AttributeError(f"module 'nearway' has no attribute {name!r}")
