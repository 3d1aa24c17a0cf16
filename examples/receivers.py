"""In-water distances between fish-telemetry receivers.

Usage: python receivers.py LAKES RECEIVERS.csv OUT.csv

LAKES is a GIS file of the water. The table needs coordinates, such as GLATOS's deploy_long and
deploy_lat, and its first column names the receivers.
"""

import sys

import geopandas as gpd
import numpy as np
import pandas as pd

import nearway

lakes_file, receivers_file, out_file = sys.argv[1:]
water = nearway.Domain(gpd.read_file(lakes_file))
receivers = pd.read_csv(receivers_file, index_col=0)
receivers = receivers[~receivers.index.duplicated()]

# A receiver near the shore often falls on land, by a shoreline drawn at a coarser scale.
points, moved = water.snap(receivers, 1000)
print(f"{np.sum(moved > 0)} receivers moved into the water, and {np.isnan(moved).sum()} left out")

distances = water.distance_matrix(points, workers=-1)
pd.DataFrame(distances, receivers.index, receivers.index).to_csv(out_file)
print(
    f"The farthest pair is {distances[np.isfinite(distances)].max() / 1000:.0f} km apart by water"
)
