import geopandas as gpd
import numpy as np
import pandas as pd
import pytest
import shapely

import nearway

SQUARE = shapely.box(0, 0, 10, 10)
ISLAND = shapely.box(4, 3, 6, 7)
ROUND_THE_ISLAND = pytest.approx(2 + 2 * 13**0.5, rel=1e-12)


@pytest.mark.parametrize(
    "shape",
    [
        SQUARE - ISLAND,
        shapely.force_3d(SQUARE - ISLAND),
        (SQUARE - ISLAND).__geo_interface__,
        [shapely.box(0, 0, 5, 10) - ISLAND, shapely.box(5, 0, 10, 10) - ISLAND],
        gpd.GeoSeries([SQUARE - ISLAND, None]),
        gpd.GeoDataFrame(geometry=[SQUARE - ISLAND], crs=27700),
        gpd.GeoSeries([SQUARE - ISLAND]).__geo_interface__,
    ],
)
def test_shapes_of_any_kind_make_the_same_domain(shape):
    assert nearway.Domain(shape).distance((1, 5), (9, 5)) == ROUND_THE_ISLAND


def test_barriers_extents_and_filled_holes():
    ends = [(1, 5), (9, 5)]
    assert nearway.Domain(ISLAND, barrier=True, around=ends).distance(*ends) == ROUND_THE_ISLAND
    assert nearway.Domain(ISLAND, barrier=True, extent=(0, 4, 10, 6)).distance(*ends) == np.inf
    assert nearway.Domain(SQUARE - ISLAND, fill_holes=9).distance(*ends) == 8


@pytest.mark.parametrize(
    "points",
    [
        [(3, 12), (9, 9)],
        np.array([[3, 9], [12, 9]], dtype=np.float32).T,
        shapely.MultiPoint([(3, 12), (9, 9)]),
        [shapely.Point(3, 12), None],
        gpd.GeoSeries.from_xy([3, 9], [12, 9]),
        pd.DataFrame({"Y": [12, None], "X": [3, 9], "lon": np.nan, "lat": np.nan}),
        np.ma.masked_equal([(3, 12), (1, 1)], 1),
    ],
)
def test_points_of_any_kind(room, points):
    np.testing.assert_array_equal(room.distance(points, (9, 4)), [14, np.nan])
    assert room.contains(points).tolist() == [True, False]


def test_points_are_brought_into_the_domains_crs(britain):
    towns = pd.DataFrame({"lon": [-4.05808, -4.14305], "lat": [51.08022, 50.37153]})
    layer = gpd.GeoSeries.from_xy(towns.lon, towns.lat, crs=4326).to_crs(3857)
    assert britain.distance_matrix(towns, layer)[0] == pytest.approx([0, 79057], abs=1)
    with pytest.raises(nearway.Error, match="the domain has no CRS"):
        nearway.Domain(SQUARE).contains(towns)


def test_degrees_are_measured_on_the_sphere():
    box = shapely.box(170, -5, 190, 5)
    for sea in nearway.Domain(box, lonlat=True), nearway.Domain(gpd.GeoSeries([box], crs=4326)):
        assert sea.distance((179, 0), (-179, 0)) == pytest.approx(222390.160467, abs=1e-5)
        assert sea.path((179, 0), (-179, 0)).tolist() == [[179, 0], [181, 0]]


def test_snapping(room):
    assert np.isnan(room.distance((-0.5, 2), (4, 2)))
    assert room.distance((-0.5, 2), (4, 2), snap=0.5) == 4
    assert room.path((-0.5, 2), (4, 2), snap=0.4).shape == (0, 2)


def test_faults_are_named(room):
    with pytest.warns(UserWarning, match=r"at \(5, 5\).*crosses itself"):
        nearway.Domain([(0, 0), (10, 10), (10, 0), (0, 10)])
    with pytest.raises(ValueError, match="has no area"):
        nearway.Domain([(0, 0), (1, 1), (2, 2)])
    with pytest.raises(nearway.Error, match="LineString, but a domain is made of polygons"):
        nearway.Domain(SQUARE.exterior.intersection(shapely.box(-1, -1, 1, 0)))
    with pytest.raises(TypeError, match="Read a file with GeoPandas"):
        nearway.Domain("britain.fgb")
    with pytest.raises(nearway.Error, match=r"shape \(2, 3\)"):
        room.contains(np.zeros((2, 3)))


def test_a_plot_has_the_domain_and_the_routes(room):
    ax = nearway.Index(room, [(9, 4)]).plot([(3, 12), (9, 9)])
    assert ax.collections[0].get_segments()[0].tolist() == [[3, 12], [3, 4], [9, 4]]
    assert ax.get_xlim()[1] >= 20
    drawn = {line.get_label(): line.get_xydata().tolist() for line in ax.lines}
    assert drawn == {"Site": [[9, 4]], "Query": [[3, 12]], "Query outside": [[9, 9]]}


def test_a_plot_of_the_world_has_no_seam_and_cuts_routes():
    sea = nearway.Domain(shapely.box(-180, -70, 180, 90), lonlat=True)
    ax = nearway.Index(sea, [(210, 45)]).plot([(150, 45)])
    (coast,) = (patch for patch in ax.patches if patch.get_linewidth() > 0)
    assert set(coast.get_path().vertices[:, 1]) == {-70}
    west, east = ax.collections[0].get_segments()
    assert west[-1] == pytest.approx([180, 49.107], abs=1e-3)
    assert east[0] == pytest.approx([-180, 49.107], abs=1e-3)
    assert ax.lines[0].get_xydata().tolist() == [[-150, 45]]
