"""Analogs of a sample of places by scikit-image's least-cost search. The benchmark runs it.

It prints the seconds for each place, and the median error against nearway's analogs.tif.
"""

import sys
import time
from pathlib import Path

import numpy as np
import rasterio
from skimage.graph import MCP_Geometric

METRES_PER_DEGREE = 111_195.08
TOLERANCE = 0.25
SAMPLE = 100

folder = Path(sys.argv[1])
with rasterio.open(folder / "past.tif") as file:
    past, cell, north = file.read(1), file.res[0], file.bounds.top
with rasterio.open(folder / "present.tif") as file:
    present = file.read(1)
with rasterio.open(folder / "analogs.tif") as file:
    exact = file.read(file.descriptions.index("distance") + 1, masked=True).filled(np.nan)

costs = np.where(np.isnan(past), np.inf, 1.0)
places = np.random.default_rng(1).choice(np.argwhere(exact > 0), SAMPLE)
seconds = 0.0
errors = []
for row, column in places:
    # The search knows one shape of cell, so it gets that of the place.
    height = cell * METRES_PER_DEGREE
    width = height * np.cos(np.radians(north - cell * (row + 0.5)))
    graph = MCP_Geometric(costs, sampling=(height, width))
    ends = np.argwhere(np.abs(present - past[row, column]) <= TOLERANCE)
    start = time.process_time()
    surface, _ = graph.find_costs([(row, column)], ends, find_all_ends=False)
    seconds += time.process_time() - start
    errors.append(abs(surface[tuple(ends.T)].min() / exact[row, column] - 1))
print(seconds / SAMPLE, np.median(errors))
