"""Prints the microseconds for each query of a first batch from Python. The benchmark runs it."""

import statistics
import sys
import time

import geopandas as gpd
import numpy as np

import nearway

coast = gpd.read_file(sys.argv[1])
sites, queries = (
    np.fromfile(f"build/bench-{name}").reshape(-1, 2) for name in ("sites", "queries")
)


def measure() -> float:
    index = nearway.Index(nearway.Domain(coast), sites)
    start = time.thread_time()
    index.query(queries)
    return 1e6 * (time.thread_time() - start) / len(queries)


print(statistics.median(measure() for _ in range(3)))
