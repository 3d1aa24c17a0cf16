"""only_around, on a map of the world."""

import pickle

import geopandas as gpd
import numpy as np
import pytest
import shapely
import xarray as xr

import nearway

pytestmark = pytest.mark.filterwarnings("error::nearway.Warning")

# On either side of Cornwall, and just ashore in Brittany.
PORTS = np.array([(-4.2, 50.1), (-5.0, 51.0), (-3.5, 48.7)])


@pytest.fixture(scope="module")
def land(root):
    return gpd.read_file(root / "examples/data/ne_110m_land.zip")


@pytest.fixture(scope="module")
def region(land):
    return nearway.Domain(land, barrier=True, only_around=PORTS)


def test_a_region_gives_the_distances_of_the_whole(land, region):
    whole = nearway.Domain(land, barrier=True)
    right = whole.distance_matrix(PORTS, snap=50e3)
    for sea in region, pickle.loads(pickle.dumps(region)):
        assert sea.info["vertices"] < whole.info["vertices"] / 10
        np.testing.assert_allclose(sea.distance_matrix(PORTS, snap=50e3), right, rtol=1e-6)
    moved, _ = region.snap(PORTS)
    distance, _ = nearway.Index(region, moved[1:]).query(PORTS[0])
    assert distance == pytest.approx(right[0, 1:].min())


def test_other_points_earn_a_warning(region):
    with pytest.warns(nearway.Warning, match="b: 1 point is not among") as caught:
        region.distance(PORTS[0], (-4.3, 50.1))
    assert caught[0].message.code == "edge_of_extent"
    with pytest.warns(nearway.Warning, match="points: 1 point is not among"):
        nearway.Index(region, PORTS[:2]).query((-4.3, 50.1))


def test_so_do_cells_shapes_and_grids(region):
    grid = xr.DataArray(np.zeros((2, 2)), {"lat": [49, 49.5], "lon": [-7, -6.5]})
    for ask in (
        lambda: nearway.cells(region, PORTS[:2]),
        lambda: nearway.ShapeIndex(region, [shapely.LineString(PORTS[:2])]),
        lambda: nearway.analogs(grid, grid, 1, region),
    ):
        with pytest.warns(nearway.Warning, match="Leave out only_around"):
            ask()


def test_a_domain_that_is_built_whole_serves_any_point():
    sea = nearway.Domain(shapely.box(0, 0, 1, 1), barrier=True, lonlat=False, only_around=(9, 0))
    assert sea.distance((9, 0), (5, 0)) == 4
