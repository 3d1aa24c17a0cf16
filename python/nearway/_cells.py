"""The Voronoi diagram as polygons."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from . import _core
from ._domain import Domain
from ._inputs import Floats, Ids, Rings, threads
from ._warnings import pass_on


@dataclass(frozen=True, eq=False, repr=False)
class Cells:
    """The sites' cells. A cell holds the places to which its site is nearest, and is not empty."""

    site: Ids
    area: Floats
    polygons: list[list[Rings]]
    """Each site's polygons, in the form of `Domain.outline`."""
    tolerance: float
    """How far a border may stray from its true curve."""
    crs: str | None

    def __len__(self) -> int:
        return len(self.site)

    def __repr__(self) -> str:
        return f"<nearway.Cells: {len(self)} cell(s), to within {self.tolerance:g}>"

    @property
    def __geo_interface__(self) -> dict[str, Any]:
        def feature(site: int, area: float, polygons: list[Rings]) -> dict[str, Any]:
            closed = [[[*ring.tolist(), ring[0].tolist()] for ring in rings] for rings in polygons]
            shape = {"type": "MultiPolygon", "coordinates": closed}
            return {
                "type": "Feature",
                "properties": {"site": site, "area": area},
                "geometry": shape,
            }

        features = map(feature, self.site.tolist(), self.area.tolist(), self.polygons)
        return {"type": "FeatureCollection", "features": list(features)}

    def to_geopandas(self) -> Any:
        """A GeoDataFrame of ``site``, ``area`` and multipolygons."""
        import geopandas
        import shapely

        shapes = [
            shapely.MultiPolygon([(rings[0], rings[1:]) for rings in polygons])
            for polygons in self.polygons
        ]
        columns = {"site": self.site, "area": self.area}
        return geopandas.GeoDataFrame(columns, geometry=shapes, crs=self.crs)


def cells_of(
    index: "_core.Index", domain: Domain, within: float, tolerance: float | None, workers: int
) -> Cells:
    pass_on(domain._native.check_whole("domain"))
    ids, areas, shapes, tolerance = index.cells(within, tolerance, threads(workers))
    has_cell = np.array([bool(polygons) for polygons in shapes], bool)
    if not len(ids):
        pass_on(_core.no_sites("sites"))
    elif not has_cell.all():
        pass_on(_core.no_cell("sites", str(ids[~has_cell][0]), int((~has_cell).sum())))
    stated = [
        [[domain._stated(ring) for ring in rings] for rings in polygons]
        for polygons in shapes
        if polygons
    ]
    return Cells(ids[has_cell], areas[has_cell], stated, tolerance, domain.crs)
