"""What pickles hold: plain Python values, so that any later release can read them."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from ._core import Error

FORMAT = 1


def pack(array: NDArray[Any]) -> bytes:
    return array.astype(array.dtype.newbyteorder("<")).tobytes()


def unpack_floats(data: bytes) -> NDArray[np.float64]:
    return np.frombuffer(data, "<f8").astype(np.float64)


def unpack_points(data: bytes) -> NDArray[np.float64]:
    return unpack_floats(data).reshape(-1, 2)


def unpack_ids(data: bytes) -> NDArray[np.int64]:
    return np.frombuffer(data, "<i8").astype(np.int64)


def check_format(state: dict[str, Any]) -> None:
    if state.get("format") != FORMAT:
        raise Error(
            f"this pickle has format {state.get('format')}, "
            f"and this release reads up to {FORMAT}. Upgrade nearway"
        )
