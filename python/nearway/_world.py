"""The built-in coast."""

from typing import Any

import numpy as np

from . import _core
from ._crs import WGS84
from ._domain import Domain
from ._making import Shaped, plain_state


def _world(is_water: bool, options: dict[str, Any]) -> Domain:
    state = plain_state(_core.world_land(), WGS84, True, is_water, np.empty((0, 2)))
    return Domain(Shaped(state | {"is_water": is_water}), **options)


def ocean(**options: Any) -> Domain:
    """The world's ocean, in longitude and latitude, from Natural Earth's coast at 1:10 million.

    It takes the options of `Domain`, but for those that say how a shape is read. Canals are shut
    unless ``open`` names them. For work in one region, ``extent`` or ``only_around`` builds it
    sooner.

    Examples
    --------
    >>> sea = ocean(extent=(20, 20, 45, 40), open="suez")
    >>> sea.passages((30, 33), (36, 25))
    ['suez']
    """
    return _world(True, options)


def land(**options: Any) -> Domain:
    """The world's land, as `ocean` is its water.

    Examples
    --------
    >>> land(extent=(-11, 49, 3, 60)).contains([(-1.5, 52.5), (-5, 53.7)]).tolist()
    [True, False]
    """
    return _world(False, options)
