"""Sea routes by a package that follows a network of lanes. The benchmark runs it.

It prints the seconds for each pair, and the median of its lengths over nearway's.
"""

import sys
import time
from collections.abc import Callable, Sequence

import numpy as np

Router = Callable[[Sequence[float], Sequence[float]], float]


def searoute() -> Router:
    import searoute

    def kilometres(start: Sequence[float], end: Sequence[float]) -> float:
        route = searoute.searoute(start, end, units="km", append_orig_dest=True)
        return float(route.properties["length"])

    return kilometres


def scgraph() -> Router:
    from scgraph import GeoGraph

    marnet = GeoGraph.load_from_graphjson("build/marnet.graphjson")

    def kilometres(start: Sequence[float], end: Sequence[float]) -> float:
        ends = ({"longitude": lon, "latitude": lat} for lon, lat in (start, end))
        return float(marnet.get_shortest_path(*ends, output_units="km")["length"])

    return kilometres


route = {"searoute": searoute, "scgraph": scgraph}[sys.argv[1]]()
pairs = np.fromfile("build/bench-queries").reshape(-1, 2, 2).tolist()
route(*pairs[0])  # Loads the network.
start = time.process_time()
lengths = 1000 * np.array([route(*pair) for pair in pairs])
seconds = time.process_time() - start
print(seconds / len(pairs), np.median(lengths / np.fromfile("build/bench-distances")))
