"""Packs Natural Earth's land into src/features/world_land.inc, for `nearway::world_land`.

Usage: build/venv/bin/python scripts/pack-world.py ne_10m_land.zip

The polygons are united, and their vertices rounded to a grid. Rounding alone would shut some
lagoons and cut some spits, so where it makes two edges meet, a vertex takes another point of the
grid. Every ring then keeps its direction and touches only what it touched before, so no strait
opens or closes. The script fails if it cannot achieve that.
"""

import itertools
import sys
from pathlib import Path

import geopandas
import numpy as np
import shapely

TARGET = Path(__file__).resolve().parents[1] / "src/features/world_land.inc"
STEPS_PER_DEGREE = 10_000
METRES_PER_STEP = 111_195 / STEPS_PER_DEGREE
# In steps. Thinner rings are slivers between the file's polygons, and the fictitious Null Island.
LEAST_MEAN_WIDTH = 0.5
# In steps. docs/ocean.md states the precision that follows from this.
FARTHEST_MOVE = 1.5
# C++ promises string literals of 65,536 characters.
LINE_LENGTH = 16_000

HEADING = """\
// Written by scripts/pack-world.py, and read by world.cpp. Do not edit.
// Made with Natural Earth: its land at 1:10 million, which is in the public domain.
"""


def is_wide(ring):
    return 2 * shapely.Polygon(ring).area / ring.length >= LEAST_MEAN_WIDTH


def read_land(path):
    """The union of the file's polygons, in steps of the grid, without its slivers."""
    shapes = shapely.make_valid(geopandas.read_file(path).geometry.to_numpy(), method="structure")
    union = shapely.transform(shapely.union_all(shapes), lambda xy: xy * STEPS_PER_DEGREE)
    return shapely.MultiPolygon(
        [
            shapely.Polygon(part.exterior, list(filter(is_wide, part.interiors)))
            for part in shapely.normalize(union).geoms
            if part.area > 0 and is_wide(part.exterior)
        ]
    )


class Rounding:
    """The land's distinct vertices, each with its point of the grid, and the edges between them."""

    def __init__(self, land):
        self.land = land
        points, ring = shapely.get_coordinates(rings_of(land), return_index=True)
        exact, vertex = np.unique(points, axis=0, return_inverse=True)
        edges = np.column_stack([vertex[:-1], vertex[1:]])[ring[:-1] == ring[1:]]
        # An edge that rounds to a point makes one vertex of its two.
        merged = np.arange(len(exact))
        for ends in edges[(np.diff(exact.round()[edges], axis=1) == 0).all(axis=(1, 2))]:
            merged[merged == merged[ends[1]]] = merged[ends[0]]
        edges = merged[edges]
        self.exact, self.rounded, self.vertex = exact, exact.round(), merged[vertex]
        self.edges = edges[edges[:, 0] != edges[:, 1]]
        self.tree = shapely.STRtree(self.lines(slice(None)))

    def lines(self, edges):
        return shapely.linestrings(self.rounded[self.edges[edges]])

    def clashes(self, edges):
        """The pairs of one of these edges and any other that meet, except in a common vertex."""
        reach = 4 * FARTHEST_MOVE
        own, other = self.tree.query(self.tree.geometries[edges], "dwithin", reach)
        pairs = np.column_stack([edges[own], other])[edges[own] != other]
        a, b = self.lines(pairs[:, 0]), self.lines(pairs[:, 1])
        ends = self.edges[pairs]
        are_joined = (ends[:, 0, :, None] == ends[:, 1, None, :]).any(axis=(1, 2))
        return pairs[np.where(are_joined, ~shapely.touches(a, b), shapely.intersects(a, b))]

    def settle(self, vertex):
        """Moves a vertex to the nearest point at which its edges have the fewest clashes."""
        edges = np.flatnonzero((self.edges == vertex).any(axis=1))
        exact = self.exact[vertex]

        def cost(point):
            self.rounded[vertex] = point
            return len(self.clashes(edges)), np.hypot(*(point - exact))

        around = exact.round() + list(itertools.product([-1, 0, 1], repeat=2))
        self.rounded[vertex] = min(around[np.hypot(*(around - exact).T) <= FARTHEST_MOVE], key=cost)

    def untangle(self):
        edges = np.arange(len(self.edges))
        for _ in range(10):
            edges = np.unique(self.clashes(edges))
            if len(edges) == 0:
                return
            for vertex in np.unique(self.edges[edges]):
                self.settle(vertex)
        sys.exit(f"Edges still meet, at {self.exact[self.edges[edges, 0]] / STEPS_PER_DEGREE}")

    def result(self):
        land = shapely.transform(self.land, lambda _: self.rounded[self.vertex])
        return shapely.remove_repeated_points(land)


def rings_of(land):
    return shapely.get_rings(shapely.get_parts(land))


def contacts(land):
    rings = rings_of(land)
    return set(map(tuple, shapely.STRtree(rings).query(rings, "intersects").T))


def check(land, rounded):
    if not rounded.is_valid:
        sys.exit(shapely.is_valid_reason(rounded))
    if (shapely.is_ccw(rings_of(land)) != shapely.is_ccw(rings_of(rounded))).any():
        sys.exit("A ring has changed its direction.")
    if contacts(land) != contacts(rounded):
        sys.exit("Rings have met or parted.")


def numbers_of(land):
    """The numbers in the order that world.cpp reads them."""
    yield len(land.geoms)
    last = np.zeros((1, 2))
    for polygon in land.geoms:
        yield len(polygon.interiors)
        for ring in shapely.get_rings(polygon):
            points = shapely.get_coordinates(ring)[:-1]
            yield len(points)
            yield from np.diff(points, axis=0, prepend=last).astype(int).ravel().tolist()
            last = points[-1:]


def encoded(number):
    """A number as an encoded polyline has it: zigzag, then five bits to a character."""
    bits = ~(number << 1) if number < 0 else number << 1
    text = ""
    while bits >= 32:
        text += chr(63 + 32 + bits % 32)
        bits //= 32
    return text + chr(63 + bits)


def main(path):
    land = read_land(path)
    rounding = Rounding(land)
    rounding.untangle()
    rounded = rounding.result()
    check(land, rounded)
    text = "".join(map(encoded, numbers_of(rounded)))
    lines = [f'R"({text[i : i + LINE_LENGTH]})",\n' for i in range(0, len(text), LINE_LENGTH)]
    size = TARGET.write_bytes((HEADING + "".join(lines)).encode())
    points = shapely.get_coordinates(land)
    moves = np.hypot(*(rounding.rounded[rounding.vertex] - points).T) * METRES_PER_STEP
    nudged = (rounding.rounded != rounding.exact.round()).any(axis=1).sum()
    print(f"{len(land.geoms):,} polygons in {size:,} bytes.")
    print(f"{nudged} vertices are not at their nearest point. None moved over {moves.max():.1f} m.")


if __name__ == "__main__":
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    main(sys.argv[1])
