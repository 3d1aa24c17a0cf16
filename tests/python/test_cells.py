import geopandas as gpd
import numpy as np
import pandas as pd
import pytest
import shapely
from conftest import shared

import nearway


def scattered(domain, count, seed):
    corners = np.concatenate([rings[0] for rings in domain.outline()])
    random, found = np.random.default_rng(seed), np.empty((0, 2))
    while len(found) < count:
        points = random.uniform(corners.min(axis=0), corners.max(axis=0), (count, 2))
        found = np.concatenate([found, points[domain.contains(points)]])
    return found[:count]


def check_diagram(domain, sites, points):
    """GEOS judges the polygons, and the index says which each point should be in."""
    index = nearway.Index(domain, sites)
    cells = index.cells()
    shapes = cells.to_geopandas().geometry.array
    assert shapely.is_valid(shapes).all()
    assert shapely.coverage_is_valid(shapes)
    parts = [shapely.Polygon(rings[0], rings[1:]) for rings in domain.outline()]
    peopled = [part.area for part in parts if shapely.intersects_xy(part, *sites.T).any()]
    assert shapely.area(shapes).sum() == pytest.approx(sum(peopled), rel=1e-9)
    assert cells.area == pytest.approx(shapely.area(shapes), rel=1e-9)

    distances, nearest = index.query(points)
    points, distances, nearest = (values[nearest >= 0] for values in (points, distances, nearest))
    shapely.prepare(shapes)
    own = shapes[np.searchsorted(cells.site, nearest)]
    astray = ~shapely.intersects_xy(own, *points.T)
    assert (shapely.distance(own[astray], shapely.points(points[astray])) <= cells.tolerance).all()
    return cells


@pytest.mark.parametrize("coast", ["britain", "aegean"])
def test_a_million_points_lie_in_the_cells_of_their_nearest_sites(coast):
    domain = nearway.Domain(gpd.read_file(shared(f"data/coast/{coast}.fgb")))
    cells = check_diagram(domain, scattered(domain, 1000, 1), scattered(domain, 1_000_000, 2))
    assert len(cells) == 1000
    assert cells.area.sum() == pytest.approx(domain.info["area"], rel=1e-9)


@pytest.mark.parametrize("seed", range(20))
def test_cells_on_a_grid_are_valid_though_they_touch_and_tie(seed):
    random = np.random.default_rng(seed)
    corners = np.argwhere(random.random((12, 12)) < 0.75)
    domain = nearway.Domain(list(shapely.box(*corners.T, *(corners + 1).T)), lonlat=False)
    sites = random.permutation(corners)[: random.integers(2, 40)] + 0.5
    cells = nearway.cells(domain, sites)
    shapes = cells.to_geopandas().geometry.array
    assert shapely.is_valid(shapes).all()
    assert shapely.union_all(shapes).area == pytest.approx(cells.area.sum(), rel=1e-12)
    points = scattered(domain, 2000, seed)
    inside, holders = shapely.STRtree(shapes).query(shapely.points(points), "intersects")
    nearest = nearway.Index(domain, sites).query(points)[0]
    assert inside.tolist() == np.flatnonzero(np.isfinite(nearest)).tolist()
    own = domain.distance(points[inside], sites[cells.site[holders]])
    assert own == pytest.approx(nearest[inside], abs=2 * cells.tolerance)


@pytest.mark.parametrize("name", ["cells.gpkg", "cells.fgb", "cells.geojson", "cells.csv"])
def test_the_command_writes_the_same_cells(command, root, britain, name):
    data = root / "examples/data"
    cities = pd.read_csv(data / "cities.csv")
    points = britain.snap(cities)[0]
    pd.DataFrame({"name": cities.name, "x": points[:, 0], "y": points[:, 1]}).to_csv("cities.csv")
    _, said = command(f"cells {data}/britain.fgb cities.csv --within 50km -o {name}")
    assert "43 cells, with borders drawn to within 1 m" in said
    written = pd.read_csv(name) if name.endswith("csv") else gpd.read_file(name)
    shapes = shapely.from_wkt(written.wkt) if name.endswith("csv") else written.geometry.array
    cells = nearway.cells(britain, points, 50e3)
    assert written.site.tolist() == cities.name.tolist()
    assert written["area"].to_numpy() == pytest.approx(cells.area, rel=1e-9)
    assert shapely.equals_exact(shapes, gpd.GeoDataFrame.from_features(cells).geometry, 1e-6).all()


def test_the_oceans_cells_fill_it(command, root):
    data = root / "examples/data"
    command(
        f"cells {data}/ne_110m_land.zip {data}/ports.csv --barrier --snap 100km "
        "--tolerance 1km -o sea.fgb"
    )
    cells = gpd.read_file("sea.fgb")
    assert cells.is_valid.all()
    assert cells["area"].sum() == pytest.approx(3.62e14, rel=0.005)
    assert cells[cells.contains(shapely.Point(-179, 20))].site.tolist() == ["Honolulu"]


def test_a_buffer_round_a_barrier_is_not_cut_by_the_chosen_extent(command, tmp_path):
    (tmp_path / "rock.wkt").write_text("POLYGON ((1000 0, 1001 0, 1001 1, 1000 0))")
    (tmp_path / "sites.csv").write_text("x,y\n900,0\n900,0\n")
    cells, said = command("cells rock.wkt sites.csv --barrier --within 5000")
    assert cells["area"].tolist() == pytest.approx([np.pi * 5000**2], rel=1e-4)
    assert "no cell for 1 site" in said
