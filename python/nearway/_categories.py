"""Variables whose values are labels, or codes for labels. They are compared by label."""

import re
from dataclasses import dataclass
from typing import Any

import numpy as np

from . import _core
from ._columns import decimals, dtype_of, text_of, texts
from ._inputs import Floats, comes_from
from ._warnings import pass_on


@dataclass(frozen=True)
class Categories:
    """A variable's labels, and their codes. Both are empty if it has only numbers."""

    labels: list[str]
    codes: list[float]
    is_coded: bool = False
    """Whether the variable holds the codes, and not the labels."""
    is_ordered: bool = False


@dataclass(frozen=True)
class Recoding:
    """Takes a variable's values to the codes that both climates share."""

    own: Categories
    shared: list[float]

    def of_labels(self, column: Any) -> Floats:
        codes = dict(zip(self.own.labels, self.shared, strict=True))
        return np.array([codes.get(cell, np.nan) for cell in texts(column)], np.float64)

    def of_codes(self, values: Floats) -> Floats:
        """A value that has no label stays as it is."""
        order = np.argsort(self.own.codes)
        old, new = np.take(self.own.codes, order), np.take(self.shared, order)
        at = np.searchsorted(old, values).clip(max=len(old) - 1)
        return np.where(old[at] == values, new[at], values)


def _declared(column: Any) -> Any:
    """The labels of a column whose type says that it is categorical, or else None."""
    if hasattr(getattr(column, "dtype", None), "pyarrow_dtype") and comes_from(column, "pandas"):
        column = column.array.__arrow_array__()
    if comes_from(column, "pyarrow"):
        whole = column.combine_chunks() if hasattr(column, "chunks") else column
        return getattr(whole, "dictionary", None)
    dtype = getattr(column, "dtype", None)
    if comes_from(column, "polars"):
        if str(dtype).startswith("Categorical"):
            return column.unique().drop_nulls().cast(str).sort()
    elif comes_from(column, "dask") and str(dtype) == "category":
        return column.cat.as_known().cat.categories
    return getattr(dtype, "categories", None)


def _in_order(labels: list[str], is_ordered: bool = False) -> Categories:
    """Labels such as "10" and "20" are the numbers that they spell, if at least half are such."""
    labels = [label for label in dict.fromkeys(labels) if label]
    if 2 * np.isnan(_core.read_values(labels)).sum() <= len(labels):
        labels = []
    return Categories(labels, list(map(float, range(len(labels)))), is_ordered=is_ordered)


def _holds_codes(grid: Any, codes: Floats) -> bool:
    """Whether an xarray variable is one of categories, and not a quantity with a few flags."""
    sample = grid.isel(
        {dim: slice(None, None, size // 300 + 1) for dim, size in grid.sizes.items()}
    )
    return _core.are_categories(codes.tolist(), decimals(sample))


def declared_categories(variable: Any) -> Categories:
    """Those that its type states, or CF's attributes flag_values and flag_meanings."""
    if comes_from(variable, "xarray") and "flag_values" in variable.attrs:
        codes, meanings = (variable.attrs.get(key, "") for key in ("flag_values", "flag_meanings"))
        labels = text_of(meanings).split() if isinstance(meanings, str) else texts(meanings)
        # A GeoTIFF's attributes are all text.
        codes = (
            _core.read_values(re.findall(r"[-+.\d]+", codes)) if isinstance(codes, str) else codes
        )
        if np.size(codes) == len(labels) and _holds_codes(variable, decimals(codes)):
            return Categories(labels, decimals(codes).tolist(), is_coded=True)
    labels = _declared(variable)
    dtype = getattr(variable, "dtype", None)
    is_ordered = getattr(dtype, "ordered", False) or str(dtype).startswith("Enum")
    return _in_order([] if labels is None else texts(labels), bool(is_ordered))


def _written_categories(variable: Any) -> Categories:
    """The words in a column of plain text, which are labels if its partner has categories."""
    if dtype_of(variable).kind not in "OU":
        return Categories([], [])
    cells = variable.drop_duplicates().compute() if comes_from(variable, "dask") else variable
    return _in_order(sorted(set(texts(cells))))


def recodings(variables: list[tuple[str, str, Any]], tolerance: float) -> list[Recoding | None]:
    """For one variable of the past and its partner, each as its place, its name and its values."""
    both = [declared_categories(values) for _, _, values in variables]
    if not any(own.labels for own in both):
        return [None, None]
    both = [
        own if own.labels else _written_categories(values)
        for own, (_, _, values) in zip(both, variables, strict=True)
    ]
    past, present = (
        _core.Categories(place, name, own.codes, own.labels, own.is_ordered)
        for own, (place, name, _) in zip(both, variables, strict=True)
    )
    shared, notices = _core.recode(past, present, tolerance)
    for notice in notices:
        pass_on(notice)
    return [
        Recoding(own, codes) if own.labels and not (own.is_coded and own.codes == codes) else None
        for own, codes in zip(both, shared, strict=True)
    ]
