"""How an xarray variable is stored, by its attributes and its encoding."""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from . import _core
from ._cf import described
from ._columns import floats, is_single
from ._inputs import Floats, Mask
from ._warnings import warn

_NO_DATA = ("_FillValue", "fill_value", "nodata", "nodatavals")
_ALL = (-np.inf, np.inf)


def _listed(attribute: Any) -> list[float]:
    try:
        return [float(item) for item in np.ravel(attribute) if item is not None]
    except ValueError:
        return []


def _scaling(described: dict[str, Any]) -> tuple[float, float]:
    (scale, *_), (offset, *_) = (
        _listed(described.get(key)) or [usual]
        for key, usual in (("scale_factor", 1.0), ("add_offset", 0.0))
    )
    return scale, offset


@dataclass(frozen=True)
class Packing:
    is_single: bool
    scale: float
    offset: float
    no_data: list[float]
    valid: tuple[float, ...]
    is_scaled: bool
    """xarray or rioxarray has applied the scale and the offset already."""
    wrap: float
    """What integers lack that are stored in a type of the other sign."""

    @classmethod
    def of(cls, layer: Any, place: str) -> "Packing":
        """Attributes say what is still to be done, and the encoding what has been."""
        attrs, encoding = layer.attrs, layer.encoding
        is_scaled = _scaling(attrs) == (1, 0) and _scaling(encoding) != (1, 0)
        scale, offset = _scaling(encoding if is_scaled else attrs)
        on_disk = encoding.get("rasterio_dtype", encoding.get("dtype"))
        stored = np.dtype(layer.dtype if on_disk is None else on_disk)
        stated = {key: encoding[key] for key in ("_Unsigned", "missing_value") if key in encoding}
        stated |= attrs | {"scale_factor": scale, "add_offset": offset}
        if marks := [mark for key in _NO_DATA for mark in _listed(attrs.get(key))]:
            stated["_FillValue"] = marks
        is_netcdf = "source" in encoding and "rasterio_dtype" not in encoding
        has_default = is_netcdf and "_FillValue" not in encoding
        rule = _core.packing_of(described(stated, stored), has_default)
        wrap = 0 if "_Unsigned" in encoding else rule.wrap
        valid = (rule.valid_min, rule.valid_max)
        single = is_single(stored if is_scaled or wrap else layer.dtype)
        packing = cls(single, scale, offset, rule.no_data, valid, is_scaled, wrap)
        is_computed = layer.dtype.kind == "f" and on_disk is None and not is_scaled
        return packing._without_stale(layer, place) if is_computed else packing

    def _without_stale(self, layer: Any, place: str) -> "Packing":
        """Arithmetic drops the encoding, but may keep attributes that are no longer true."""
        packing = self
        if (self.scale, self.offset) == (1, 0) and self.valid == _ALL:
            return packing
        values = layer.where(~layer.isin(np.array(self.no_data, layer.dtype)))
        if (self.scale, self.offset) != (1, 0):
            stated = f"scale_factor {self.scale:g} and add_offset {self.offset:g}"
            if (values % 1 > 0).any():
                packing = replace(packing, scale=1.0, offset=0.0)
                doubt = (
                    "are not applied, since its numbers are not whole and so seem scaled already"
                )
            else:
                is_plain = self.scale % 1 or self.offset % 1
                doubt = "" if is_plain else "are applied, though they may have been already"
            if doubt:
                cure = "Apply them yourself, and delete them."
                warn("guess", place, f"the attributes {stated} {doubt}. {cure}")
        if ((values < self.valid[0]) | (values > self.valid[1])).any():
            packing = replace(packing, valid=_ALL)
            warn(
                "guess",
                place,
                "numbers beyond its valid range count as values, since it is not as it was read "
                "from a file. Mask them, or delete the attribute.",
            )
        return packing

    def _native(self) -> "_core.Packing":
        low, high = self.valid
        return _core.Packing(
            self.is_single, self.scale, self.offset, self.no_data, low, high, self.wrap
        )

    def values(self, array: Any) -> Floats:
        """Flat, as the decimals that they stand for, with NaN for no data."""
        if self.is_scaled:
            return self._native().mend(floats(array).ravel(), is_single(array.dtype))
        return self._native().unpack(floats(array).ravel())

    def has_data(self, array: Any) -> Mask:
        """Which cells have data, in the array's shape. A boolean cell has data if it is true."""
        if array.dtype == bool:
            return np.asarray(array)
        if array.dtype.kind not in "fiu":
            from pandas import notnull

            return np.asarray(notnull(array))
        if self.is_scaled:
            return ~np.isnan(self.values(array)).reshape(array.shape)
        return self._native().has_data(floats(array).ravel()).reshape(array.shape)
