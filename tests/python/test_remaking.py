"""A domain from another or from the built-in coast, a clearance, and grids that open or close."""

import pickle

import numpy as np
import pytest
import rioxarray  # noqa: F401
import shapely
import xarray as xr
from conftest import said
from matplotlib.figure import Figure
from matplotlib.image import imread

import nearway

pytestmark = pytest.mark.filterwarnings("error::nearway.Warning")

ISLES = [shapely.box(20, 20, 60, 80), shapely.box(80, 10, 83, 13)]
CANAL = shapely.LineString([(15, 50), (65, 50)])
WALL = shapely.LineString([(40, 75), (40, 200)])
RED_SEA = (20, 20, 45, 40)


def sea(**options):
    return nearway.Domain(ISLES, barrier=True, lonlat=False, **options)


def shape_of(domain):
    return shapely.MultiPolygon([(rings[0], rings[1:]) for rings in domain.outline()])


@pytest.mark.parametrize(
    ("earlier", "later", "together"),
    [
        ({"open": CANAL, "width": 4}, {"close": WALL}, {"open": CANAL, "close": WALL, "width": 4}),
        ({"close": ISLES[1].buffer(3)}, {"close": WALL}, {"close": [ISLES[1].buffer(3), WALL]}),
        ({"extent": (0, 0, 90, 90)}, {"extent": (10, -9, 99, 70)}, {"extent": (10, 0, 90, 70)}),
        ({"extent": shapely.box(0, 0, 90, 90)}, {"parts": 1}, {"extent": (0, 0, 90, 90)}),
        ({"fill_holes": 10}, {"clearance": 2}, {"fill_holes": 10, "clearance": 2}),
        ({"fill_holes": 10, "clearance": 5}, {"fill_holes": 0, "clearance": 2}, {"clearance": 2}),
        ({"around": (200, 0)}, {"around": (0, 200)}, {"around": [(200, 0), (0, 200)]}),
    ],
)
def test_options_join_those_of_an_earlier_domain(earlier, later, together):
    first = sea(**earlier)
    before = pickle.dumps(first)
    for own in first, pickle.loads(before):
        assert shape_of(nearway.Domain(own, **later)).equals(shape_of(sea(**together)))
    assert pickle.dumps(first) == before


@pytest.mark.parametrize(
    "option",
    [{"crs": 27700}, {"lonlat": True}, {"barrier": True}, {"inside": 1}, {"join": 1}, {"width": 1}],
)
def test_a_shape_is_not_read_again(room, option):
    with pytest.raises(nearway.Error, match=f"^{next(iter(option))} "):
        nearway.Domain(room, **option)


def test_routes_keep_their_clearance():
    clear = sea(clearance=4, open=CANAL, extent=(-50, -50, 150, 150))
    assert clear.contains([(-50, -50), (17, 30), (15, 30)]).tolist() == [True, False, True]
    assert clear.distance((5, 50), (75, 50)) == pytest.approx(70)
    path = shapely.LineString(clear.path((40, 5), (40, 95)))
    assert 3.96 <= path.distance(ISLES[0] - CANAL.buffer(4.4)) <= 4.04


@pytest.mark.parametrize("clearance", [-1, np.nan, "50m"])
def test_an_unsound_clearance_is_refused(room, clearance):
    with pytest.raises(nearway.Error, match="clearance must be"):
        nearway.Domain(room, clearance=clearance)


def test_the_ocean_and_the_land_share_one_coast():
    water, ground = nearway.ocean(extent=RED_SEA), nearway.land(extent=RED_SEA)
    points = np.random.default_rng(1).uniform(RED_SEA[:2], RED_SEA[2:], (500, 2))
    assert (water.contains(points) != ground.contains(points)).all()
    assert water.distance((30, 33), (31, 33)) == pytest.approx(93_256, abs=1)
    opened = nearway.Domain(water, open="suez")
    assert "suez" in set(opened.open_passages()) - set(water.open_passages())
    (warning,) = said(lambda: nearway.Domain(opened, clearance=500, extent=(30, 27, 35, 33)))
    assert warning.code == "too_narrow"


def test_the_ocean_can_be_built_for_some_points():
    ports = [(-4.2, 50.1), (-5.0, 51.0)]
    region = nearway.ocean(only_around=ports)
    assert region.info["vertices"] < 50_000
    assert 200e3 < region.distance(*ports) < 300e3


@pytest.mark.parametrize("make", [nearway.ocean, nearway.land])
def test_only_water_is_blue(make, tmp_path):
    figure = Figure()
    ax = pickle.loads(pickle.dumps(make(extent=RED_SEA, parts=1))).plot(figure.subplots())
    figure.savefig(tmp_path / "map.png")
    picture = imread(tmp_path / "map.png")[::-1]
    sea_cyprus_egypt = ax.transData.transform([(28, 33), (33, 35), (28, 25)]).astype(int)
    blues = [picture[y, x, 2] - picture[y, x, 0] > 0.05 for x, y in sea_cyprus_egypt]
    assert blues == [True, False, False]


@pytest.fixture
def depths():
    """In the room, a bar across the passage to the east."""
    values = np.where(np.arange(20) == 6, 1.0, 9.0) * np.ones((4, 1))
    return xr.DataArray(values, {"y": np.arange(4) + 0.5, "x": np.arange(20) + 0.5})


def test_a_grid_closes_its_true_cells_or_those_with_data(room, depths):
    for bar in depths < 2, depths.where(depths < 2), [(depths < 2).T, shapely.box(50, 0, 51, 1)]:
        assert nearway.Domain(room, close=bar).info["area"] == room.info["area"] - 4
    assert nearway.Domain(room, close=depths < 0).info == room.info
    above = (depths < 2).assign_coords(y=depths.y + 4)
    assert nearway.Domain(room, open=above).contains([(6.5, 7), (8, 7)]).tolist() == [True, False]


def test_a_mask_of_numbers_closes_its_ones_and_a_field_earns_a_warning(room, depths):
    mask = (depths < 2).astype("uint8")
    for own in mask, mask.where(mask.x < 9):
        assert nearway.Domain(room, close=own).info["area"] == room.info["area"] - 4
    for own in depths, mask.where(mask.x < 3):
        (warning,) = said(lambda own=own: nearway.Domain(room, close=own))
        assert (warning.code, warning.place) == ("whole_grid", "close")


def test_points_ashore_earn_no_advice_about_barriers():
    sea = nearway.ocean(extent=RED_SEA)
    (warning,) = said(lambda: sea.distance_matrix([(28, 25), (28.5, 25)]))
    assert (warning.code, "barrier" in str(warning)) == ("outside", False)


def test_a_grid_of_the_world_closes_a_projected_domain(britain):
    coords = {"lat": np.arange(-89.75, 90, 0.5), "lon": np.arange(0.25, 360, 0.5)}
    latitudes = xr.DataArray(coords["lat"], {"lat": coords["lat"]}).expand_dims(lon=coords["lon"])
    cut = nearway.Domain(britain, close=(latitudes == 53.25) | (latitudes < 10))
    towns = {"lon": [-1.5] * 4, "lat": [52.999, 53.001, 53.499, 53.501]}
    assert cut.contains(towns).tolist() == [True, False, False, True]


def test_a_grid_of_the_world_closes_what_is_opened_before_or_after():
    coords = {"lat": np.arange(-89.5, 90), "lon": np.arange(0.5, 360)}
    north = xr.DataArray(coords["lat"] > 38, {"lat": coords["lat"]}).expand_dims(lon=coords["lon"])
    bay = nearway.Domain(shapely.box(4e5, 39e5, 45e4, 395e4), crs=32635)
    far = shapely.box(44e4, 39e5, 9e5, 49e5)
    together = nearway.Domain(bay, open=far, close=north).info["area"]
    assert together < far.area / 2
    for first, then in ({"open": far}, {"close": north}), ({"close": north}, {"open": far}):
        area = nearway.Domain(nearway.Domain(bay, **first), **then).info["area"]
        assert area == pytest.approx(together)


def test_a_mask_keeps_the_crs_of_the_grid_that_it_was_computed_from(britain):
    coords = {"y": np.arange(6.95e6, 7.1e6, 1e4), "x": np.arange(-3e5, 0, 1e4)}
    heights = xr.DataArray(np.ones((15, 30)), coords).rio.write_crs(3857)
    assert not nearway.Domain(britain, close=heights > 0).contains({"lon": -1.5, "lat": 53.2})
