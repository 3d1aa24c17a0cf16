"""Drawing with matplotlib."""

from typing import Any

import numpy as np

from . import _core, _stored
from ._inputs import Floats, Rings

_LAND, _WATER, _OTHER_LAND = "#f2efe6", "#d3e5f3", "#e4e4e4"
_HEMISPHERE = 2.55e14
"""In square metres. Only the ocean is larger."""


def _path_of(rings: list[Floats]) -> Any:
    from matplotlib.path import Path

    return Path.make_compound_path(
        *(Path(np.vstack([ring, ring[:1]]), closed=True) for ring in rings)
    )


def _draw_sea(ax: Any, coast: list[Rings], low: Floats, high: Floats) -> None:
    """The water in a box round a domain on land. Land that is not in the domain is grey."""
    from matplotlib import patches

    sea = ax.add_artist(patches.Rectangle(tuple(low), *(high - low), color=_WATER, lw=0, zorder=-2))
    rings = [
        ring + turn
        for rings in coast
        for turn in np.array([(-360, 0), (0, 0), (360, 0)])
        if (rings[0].min(axis=0) + turn < high).all() and (rings[0].max(axis=0) + turn > low).all()
        for ring in rings
    ]
    if rings:
        ax.add_artist(
            patches.PathPatch(_path_of(rings), color=_OTHER_LAND, lw=0, zorder=-1)
        ).set_clip_path(sea)


def draw_domain(domain: _core.Domain, state: dict[str, Any], ax: Any, style: dict[str, Any]) -> Any:
    from matplotlib import cbook, patches, path, pyplot

    if ax is None:
        ax = pyplot.subplots(layout="constrained")[1]
        ax.ticklabel_format(scilimits=(-4, 4))  # Metres in full would run into each other.
    rings = [ring for rings in domain.outline() for ring in rings]
    outline = _path_of(rings)
    is_ocean = state["lonlat"] and domain.info()["area"] > _HEMISPHERE
    colour = _WATER if state.get("is_water", is_ocean) else _LAND
    usual = {"facecolor": colour, "edgecolor": "#8a8880", "linewidth": 0.5, "zorder": 0}
    style = usual | cbook.normalize_kwargs(style, patches.Patch)
    # add_patch would go through a long coast in Python, to find its limits.
    area = ax.add_artist(patches.PathPatch(outline, **style))
    lines = _core.coastlines(domain)
    if sum(len(line) - 1 for line in lines) != sum(map(len, rings)):
        area.set_linewidth(0)
        coast = path.Path.make_compound_path(*map(path.Path, lines))
        bare = {"fill": False, "hatch": None, "label": None, "joinstyle": "round"}
        ax.add_artist(patches.PathPatch(coast, **(style | bare)))
    corners = np.asarray(outline.vertices)
    low, high = corners.min(axis=0), corners.max(axis=0)
    if state.get("is_water") is False:
        _draw_sea(ax, _stored.unpack_polygons(state["polygons"]), low, high)
    ax.update_datalim([low, high])
    ax.autoscale_view()
    ax.set_aspect(1 / np.cos(np.radians((low[1] + high[1]) / 2)) if state["lonlat"] else 1)
    return ax


def onto_outline(
    polygons: list[Rings], places: list[Floats], paths: list[Floats]
) -> tuple[list[Floats], list[Floats]]:
    """Points and routes in degrees, within the 360° of longitude about an outline."""
    longitudes = np.concatenate([rings[0][:, 0] for rings in polygons])
    middle = (longitudes.min() + longitudes.max()) / 2
    turns = [
        np.nan_to_num(np.round((points[:, :1] - middle) / 360), posinf=0, neginf=0)
        for points in places
    ]
    return (
        [points - turn * (360, 0) for points, turn in zip(places, turns, strict=True)],
        [piece for path in paths for piece in _core.route_pieces(path, middle - 180)],
    )


def marker_size(largest: float, count: int) -> float:
    """Smaller for many points, so that they do not hide each other."""
    return float(np.clip(12 * largest / np.sqrt(max(count, 1)), largest / 4, largest))


def draw_routes(ax: Any, places: list[Floats], routes: list[Floats]) -> Any:
    from matplotlib.collections import LineCollection

    sites, inside, outside = places

    def mark(points: Floats, shape: str, size: float, **style: Any) -> None:
        if len(points):
            ax.plot(*points.T, shape, markersize=marker_size(size, len(points)), **style)

    # A white rim parts the sites that touch.
    rim = {"markeredgecolor": "white", "markeredgewidth": 0.4 if len(sites) < 1000 else 0}
    mark(sites, "s", 4.5, color="#1a1a1a", zorder=4, label="Site", **rim)
    mark(inside, "o", 3.5, color="#2166a5", markeredgewidth=0, zorder=2, label="Query")
    mark(outside, "x", 4, color="#c4501b", markeredgewidth=0.8, zorder=3, label="Query outside")
    if routes:
        width = marker_size(1, len(routes))
        ax.add_collection(
            LineCollection(routes, colors="#7fa9cc", linewidths=width, zorder=1, label="Route")
        )
    if ax.get_legend_handles_labels()[0]:
        legend = ax.legend(loc="upper left", bbox_to_anchor=(1, 1), frameon=False)
        for sample in legend.get_lines():
            sample.set(markersize=5, linewidth=1)
    return ax
