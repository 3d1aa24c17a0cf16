"""What pickles hold: plain Python values, so that any later release can read them."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from ._core import Error
from ._inputs import Rings

FORMAT = 1
"""The format of every object that needs no later format, so that earlier releases can read it."""
OPENINGS_FORMAT = 2
"""The format of a domain with the keys ``open`` and ``close``, and perhaps ``clip``."""
PARTS_FORMAT = 3
"""The format of a domain with the key ``parts``, and perhaps those of format 2."""
SEA_FORMAT = 4
"""The format of a domain with any of `SEA_KEYS`, and perhaps those of format 3."""
SEA_KEYS = ("clearance", "ellipsoid")


def pack(array: NDArray[Any]) -> bytes:
    return array.astype(array.dtype.newbyteorder("<")).tobytes()


def unpack_floats(data: bytes) -> NDArray[np.float64]:
    return np.frombuffer(data, "<f8").astype(np.float64)


def unpack_points(data: bytes) -> NDArray[np.float64]:
    return unpack_floats(data).reshape(-1, 2)


def unpack_ids(data: bytes) -> NDArray[np.int64]:
    return np.frombuffer(data, "<i8").astype(np.int64)


def pack_polygons(polygons: list[Rings]) -> list[list[bytes]]:
    return [[pack(ring) for ring in rings] for rings in polygons]


def unpack_polygons(data: list[list[bytes]]) -> list[Rings]:
    return [[unpack_points(ring) for ring in rings] for rings in data]


def format_of(state: dict[str, Any]) -> int:
    """The earliest format that has these keys."""
    if any(key in state for key in SEA_KEYS):
        return SEA_FORMAT
    return PARTS_FORMAT if "parts" in state else OPENINGS_FORMAT if "open" in state else FORMAT


def check_format(state: dict[str, Any]) -> None:
    if state.get("format") != format_of(state):
        raise Error(
            f"this release does not know this pickle, of format {state.get('format')}. "
            "Upgrade nearway"
        )


class Rebuilt:
    """What never changes is pickled as the state that it was built from."""

    _state: dict[str, Any]

    def _build(self, state: dict[str, Any], workers: int = 1) -> None:
        raise NotImplementedError

    def __getstate__(self) -> dict[str, Any]:
        return self._state

    def __setstate__(self, state: dict[str, Any]) -> None:
        check_format(state)
        self._build(state)
