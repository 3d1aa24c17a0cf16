"""Drawing with matplotlib."""

from typing import Any

import numpy as np

from ._inputs import Floats, Rings


def draw_domain(polygons: list[Rings], lonlat: bool, ax: Any, style: dict[str, Any]) -> Any:
    from matplotlib import cbook, patches, path, pyplot

    if ax is None:
        ax = pyplot.subplots(layout="constrained")[1]
        ax.ticklabel_format(scilimits=(-4, 4))  # Metres in full would run into each other.
    rings = [
        path.Path(np.vstack([ring, ring[:1]]), closed=True) for rings in polygons for ring in rings
    ]
    outline = path.Path.make_compound_path(*rings)
    usual = {"facecolor": "#f2efe6", "edgecolor": "#8a8880", "linewidth": 0.5, "zorder": 0}
    # add_patch would go through a long coast in Python, to find its limits.
    ax.add_artist(
        patches.PathPatch(outline, **(usual | cbook.normalize_kwargs(style, patches.Patch)))
    )
    corners = np.asarray(outline.vertices)
    low, high = corners.min(axis=0), corners.max(axis=0)
    ax.update_datalim([low, high])
    ax.autoscale_view()
    ax.set_aspect(1 / np.cos(np.radians((low[1] + high[1]) / 2)) if lonlat else 1)
    return ax


def marker_size(largest: float, count: int) -> float:
    """Smaller for many points, so that they do not hide each other."""
    return float(np.clip(12 * largest / np.sqrt(max(count, 1)), largest / 4, largest))


def draw_routes(
    ax: Any, sites: Floats, inside: Floats, outside: Floats, routes: list[Floats]
) -> Any:
    from matplotlib.collections import LineCollection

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
