"""A density by scikit-image's least-cost search, in a window round each site.

The benchmark runs it, and it prints the seconds taken.
"""

import math
import sys
import time

import geopandas as gpd
import numpy as np
import shapely
from skimage.graph import MCP_Geometric

coast = gpd.read_file(sys.argv[1]).geometry[0]
cell, bandwidth = float(sys.argv[2]), float(sys.argv[3])
west, south, east, north = coast.bounds
sites = ((np.fromfile("build/bench-sites").reshape(-1, 2) - (west, south)) // cell).astype(int)

# Drawing the grid is not timed. Every site's own cell is open, as a user would make it.
x, y = np.meshgrid(np.arange(west, east, cell), np.arange(south, north, cell), indexing="ij")
shapely.prepare(coast)
costs = np.where(shapely.contains_xy(coast, x + cell / 2, y + cell / 2), cell, np.inf)
costs[tuple(sites.T)] = cell

start = time.process_time()
reach = math.ceil(4 * bandwidth / cell)
density = np.zeros(costs.shape)
for site in sites:
    first = np.maximum(site - reach, 0)
    window = np.s_[first[0] : site[0] + reach + 1, first[1] : site[1] + reach + 1]
    z = MCP_Geometric(costs[window]).find_costs([site - first])[0] / bandwidth
    kernel = np.where(z <= 4, np.exp(-z * z / 2), 0)
    density[window] += kernel / (kernel.sum() * cell * cell)
print(time.process_time() - start)
