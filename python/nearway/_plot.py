"""Drawing with matplotlib."""

from typing import Any

import numpy as np

from ._inputs import Floats, Rings


def draw_domain(polygons: list[Rings], lonlat: bool, ax: Any, style: dict[str, Any]) -> Any:
    from matplotlib import cbook, patches, path, pyplot

    if ax is None:
        ax = pyplot.subplots()[1]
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


def draw_routes(ax: Any, sites: Floats, queries: Floats, routes: list[Floats]) -> Any:
    from matplotlib.collections import LineCollection

    ax.plot(*sites.T, "s", color="#1a1a1a", markersize=4, zorder=3, label="Site")
    if len(queries):
        ax.plot(*queries.T, "o", color="#3b7bb0", markersize=2, zorder=2, label="Query")
        ax.add_collection(
            LineCollection(routes, colors="#7fa9cc", linewidths=0.8, zorder=1, label="Route")
        )
    ax.legend(loc="upper left", bbox_to_anchor=(1, 1), frameon=False)
    return ax
