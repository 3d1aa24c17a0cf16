"""A least-cost search on a grid, by scikit-image. The benchmark runs it.

It prints the seconds to build, the microseconds for each query and the bytes held, and leaves the
distances in a file.
"""

import sys
import time
import tracemalloc

import geopandas as gpd
import numpy as np
import shapely
from numpy.typing import NDArray
from skimage.graph import MCP_Geometric

coast = gpd.read_file(sys.argv[1]).geometry[0]
cell = float(sys.argv[2])
sites, queries = (
    np.fromfile(f"build/bench-{name}").reshape(-1, 2) for name in ("sites", "queries")
)
west, south, east, north = coast.bounds


def cells_of(points: NDArray[np.float64]) -> NDArray[np.int64]:
    return ((points - (west, south)) // cell).astype(np.int64)


# Drawing the grid is not timed, as building the domain is not for the others.
x, y = np.meshgrid(
    np.arange(west, east + cell, cell), np.arange(south, north + cell, cell), indexing="ij"
)
shapely.prepare(coast)
costs = np.where(shapely.contains_xy(coast, x + cell / 2, y + cell / 2), cell, np.inf)
# Every point's own cell is open, as a user would make it.
for points in sites, queries:
    costs[tuple(cells_of(points).T)] = cell


def search() -> tuple[MCP_Geometric, NDArray[np.float64]]:
    graph = MCP_Geometric(costs)
    return graph, graph.find_costs(np.unique(cells_of(sites), axis=0))[0]


start = time.process_time()
_, surface = search()
built = time.process_time()
distances = surface[tuple(cells_of(queries).T)]
answered = time.process_time()

# Tracing is slow, so memory gets a run of its own.
tracemalloc.start()
kept = search()
print(built - start, 1e6 * (answered - built) / len(queries), tracemalloc.get_traced_memory()[0])
distances.tofile("build/bench-distances")
