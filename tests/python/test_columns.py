"""Missing values, ids, times and categories, whatever holds them."""

import datetime as dt
import pickle
import unicodedata

import dask.array as da
import dask.dataframe as dd
import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest
import shapely
import xarray as xr
from conftest import said

import nearway

LARGE = 2**60
PONDS, HERE = [(9, 4), (3, 0)], (3, 12)
NFC, NFD = (unicodedata.normalize(form, "Zoé") for form in ("NFC", "NFD"))
pytestmark = pytest.mark.filterwarnings("ignore::nearway.Warning")


def masked(items):
    filler = next(item for item in items if item is not None)
    values = [filler if item is None else item for item in items]
    return np.ma.array(values, mask=[item is None for item in items])


COLUMNS = {
    "list": list,
    "masked": masked,
    "nullable": lambda items: pd.Series(pd.array(items)),
    "pandas on Arrow": lambda items: pd.Series(pd.arrays.ArrowExtensionArray(pa.array(items))),
    "polars": pl.Series,
    "Arrow": pa.array,
    "chunked dictionary": lambda items: pa.chunked_array(
        [items[:1], items[1:]], pa.array(items).type
    ).dictionary_encode(),
}


@pytest.fixture(params=COLUMNS.values(), ids=COLUMNS)
def column(request):
    return request.param


def along(count):
    return {"x": np.arange(count, dtype=float), "y": np.ones(count)}


@pytest.mark.parametrize(("a", "b"), [("a", "b"), (LARGE, LARGE + 1), (1.5, 2.5)])
def test_a_missing_track_joins_nothing(room, column, a, b):
    found = nearway.legs(room, along(6), by=column([a, a, None, None, b, b]))
    assert (found["from"].tolist(), found["track"].tolist()) == ([0, 4], [a, b])


def test_missing_times_and_coordinates_are_stepped_over(room, column):
    days = [dt.datetime(2020, 1, 3), None, dt.datetime(2020, 1, 1)]
    spans = [dt.timedelta(2), None, dt.timedelta(0)]
    for times in (days, spans, [172800, None, 0], ["2020-01-03", None, "2020-01-01"]):
        found = nearway.legs(room, along(3), order=column(times))
        assert (found["from"].tolist(), found["duration"].tolist()) == ([2], [172800])
    for xs in ([0, None, 2], ["0", None, "2"]):
        assert nearway.legs(room, along(3) | {"x": column(xs)})["distance"].tolist() == [2]


def test_missing_values_and_tolerances_are_invalid_and_ids_keep_their_digits(room, column):
    past = along(3) | {"heat": column([1, None, 1])}
    present = along(3) | {"heat": [0, 0, 1], "id": column([None, LARGE, LARGE + 1])}
    found = nearway.analogs(past, present, column([0.1, 0.1, None]), room)
    assert found["status"].tolist() == ["ok", "invalid", "invalid"]
    assert found["analog"].tolist() == [LARGE + 1, None, None]


@pytest.mark.parametrize("table", [pd.DataFrame, pl.DataFrame, pa.table])
@pytest.mark.parametrize("ids", [np.array([2**63 + 1, 2**63 + 2], np.uint64), ["a", "b"]])
def test_results_hold_any_id(room, table, ids):
    past = table(along(2) | {"heat": [2, 9], "id": ids})
    found = nearway.analogs(past, table(along(2) | {"heat": [1, 2], "id": ids}), [0.1, 0.1], room)
    assert type(found) is type(past)
    frame = found if table is pd.DataFrame else found.to_pandas(types_mapper=pd.ArrowDtype)
    assert (frame["analog"][0], pd.isna(frame["analog"][1])) == (ids[1], True)


def test_tracks_that_floats_may_have_merged_earn_a_warning(room):
    tags = np.array([LARGE, LARGE + 1], float)
    assert [each.code for each in said(lambda: nearway.legs(room, along(2), tags))] == ["guess"]


@pytest.mark.parametrize("names", [[None] * 3, [NFC, NFD, None]])
def test_a_name_that_tells_no_fixes_apart_is_no_id(room, names):
    fixes = pd.DataFrame(along(3) | {"name": names}, index=[7, 8, 9])
    assert nearway.legs(room, fixes)["to"].tolist() == [8, 9]


def test_columns_that_nobody_asks_for_may_hold_anything(room):
    odd = {"quality": [np.ones(2), np.zeros(2)], "id": 7, "heat": [1, 1]}
    table = pd.DataFrame({"x": [1, 1], "y": [1, 1]} | odd)
    assert nearway.analogs(table, table, {"heat": 0}, room).distance.tolist() == [0, 0]
    twice = pa.table([[0, 1], [1, 1], [7, 8], [0, 0]], ["x", "y", "Id", "Id"])
    assert nearway.legs(room, twice)["to"].to_pylist() == [8]
    assert room.contains(list(np.ma.masked_equal([(1, 2), (3, 3)], 3))).tolist() == [True, False]


def test_structs_are_read_by_name(room):
    rows = [{"y": 12.0, "x": 3.0}, None]
    structs = [column(rows) for name, column in COLUMNS.items() if "Arrow" in name]
    for points in (*structs, rows, pd.Series(rows), pl.Series(rows), {"geometry": pa.array(rows)}):
        np.testing.assert_array_equal(room.distance(points, (3, 0)), [12, np.nan])


def test_names_in_two_unicode_forms_are_one(room):
    found = nearway.legs(room, along(3) | {NFD: [NFC, NFD, NFC]}, by=NFC)
    assert (found[NFC].tolist(), found["total"].tolist()) == ([NFC, NFC], [1, 2])
    past, present = (along(1) | {name: [1], "rain": [1]} for name in (NFC, NFD))
    assert nearway.analogs(past, present, {NFD: 0}, room)["status"].tolist() == ["ok"]
    coords = {"y": [1, 2], "x": [1, 2]}
    past, present = (xr.DataArray(np.ones((2, 2)), coords, name=name) for name in (NFD, NFC))
    assert said(lambda: nearway.analogs(past, present, {NFC: 0}, room)) == []


@pytest.mark.parametrize(
    "clock", [[dt.time(10), dt.time(9)], ["10:00", "09:00"], pd.to_timedelta([10, 9], "h")]
)
def test_a_parsed_date_goes_with_a_time_of_day(room, clock):
    days = pd.to_datetime(["2020-03-04", "2020-03-05"])
    for dates in (days, days.date, ["2020-03-04", "2020-03-05"]):
        fixes = pd.DataFrame(along(2) | {"date": dates, "time": clock})
        assert nearway.legs(room, fixes, order=["date", "time"]).duration.tolist() == [82800]


def test_whole_numbers_are_dates_only_if_they_all_could_be(room):
    def duration(*times):
        return nearway.legs(room, along(2), order=times)["duration"].item()

    for times in [(20191231, 20200101), (2019365.0, 2020001.0), (201912312359, 202001010000)]:
        with pytest.warns(nearway.Warning, match="durations are in"):
            assert duration(*times) == 1
    assert duration(20191230, 20191231) == 1
    assert duration(20191231, 20191299) == 68


def test_lifetimes_are_of_one_kind(room, column):
    def days(*counts):
        return np.array(counts, "m8[D]")

    dates = [dt.date(1950, 1, 1), dt.date(1975, 1, 1)], column([dt.date(2020, 1, 1), None])
    kinds = [
        (([1950, 1975], column([2020, None])), 1980),
        (dates, np.datetime64("1980-06-01")),
        ((days(0, 2), days(9, 5)), np.timedelta64(72, "h")),
        ((0, [dt.timedelta(9), None]), pd.Timedelta(hours=72)),
    ]
    for lifetimes, own in kinds:
        index = pickle.loads(pickle.dumps(nearway.OfflineIndex(room, PONDS, *lifetimes)))
        assert index.query(HERE, own) == (12, 1)
        with pytest.raises(nearway.Error, match="the index has"):
            index.query(HERE, dt.date(1980, 1, 1) if isinstance(own, int) else 1980)
    for born, died in [(dates[0], 2020), ([1950, dt.date(1975, 1, 1)], np.inf)]:
        with pytest.raises(nearway.Error, match="dates"):
            nearway.OfflineIndex(room, PONDS, born, died)
    assert nearway.OfflineIndex(room, PONDS, dates[0], np.inf).query(HERE, kinds[1][1]) == (12, 1)


def test_an_early_pickle_doubts_times_of_another_kind(root):
    years = pickle.loads((root / "tests/python/format-1.pickle").read_bytes())["offline"]
    assert [each.code for each in said(lambda: years.query(HERE, dt.date(2000, 1, 1)))] == ["units"]


CATEGORIES = [
    lambda cells, order: pd.Series(pd.Categorical(cells, order)),
    lambda cells, order: pl.Series(cells, dtype=pl.Enum(order)),
    lambda cells, order: pl.Series(cells, dtype=pl.Categorical),
    lambda cells, order: pa.chunked_array(
        [pa.array([c], "str").dictionary_encode() for c in cells]
    ),
]


@pytest.mark.parametrize("kind", CATEGORIES)
def test_categories_are_compared_by_label(room, kind):
    past = along(4) | {"cover": kind(["wood", NFC, "ice", None], ["ice", "wood", NFC])}
    cells = [NFD, "sand", "wood", None]
    for cover in (kind(cells, ["wood", "sand", NFD]), cells):
        found = nearway.analogs(past, along(4) | {"cover": cover}, {"cover": 0}, room)
        assert found["analog"].tolist() == [2, 0, -1, -1]
        assert found["status"].tolist() == ["ok", "ok", "no_match", "invalid"]
    (warning,) = said(lambda: nearway.analogs(past, along(1) | {"cover": [1]}, {"cover": 0}, room))
    assert warning.code == "units"


def test_categories_that_are_numbers_stay_numbers(room):
    past, present = (along(2) | {"heat": pd.Categorical(own)} for own in ([10, 30], [50, 11]))
    assert nearway.analogs(past, present, 1, room)["analog"].tolist() == [1, -1]


def test_partitions_of_a_file_have_the_ids_and_categories_of_the_whole(room, tmp_path):
    table = pd.DataFrame(along(20) | {"cover": [f"kind {i}" for i in range(20)]})
    table.to_csv(tmp_path / "cover.csv", index=False)
    lazy = dd.read_csv(tmp_path / "cover.csv", blocksize=120, dtype={"cover": "category"})
    assert lazy.npartitions > 1
    found = nearway.dask.analogs(lazy, lazy, np.zeros(20), room, bands=2).compute()
    assert found.source.tolist() == found.analog.tolist() == list(range(20))
    chosen = lazy[lazy.x > 0]
    (warning,) = said(lambda: nearway.dask.analogs(table[:1], chosen, 0, room, bands=1))
    assert "index repeats" in str(warning)
    with pytest.raises(nearway.Error, match="3 tolerances for the 20 places"):
        nearway.dask.analogs(lazy, lazy, np.zeros(3), room)


def test_dask_takes_datasets_masks_and_shapes(room):
    index = nearway.Index(room, PONDS)
    track = xr.Dataset({"y": ("fix", [12.0, 0]), "x": ("fix", [3.0, 3]), "depth": ("fix", [1, 2])})
    for points in (track, track.set_coords(["x", "y"]).depth):
        assert nearway.dask.query(index, points.chunk(fix=1))[0].compute().tolist() == [12, 0]
    hidden = da.ma.masked_equal(da.from_array(np.array([HERE, (1, 1)]), chunks=(1, 2)), 1)
    assert nearway.dask.query(index, hidden)[1].compute().tolist() == [1, -1]
    river = nearway.ShapeIndex(room, [shapely.LineString([(9, -1), (9, 30)])])
    assert nearway.dask.query(river, HERE) == (14, 0)


def test_rings_and_empty_points_are_shapes(room):
    assert nearway.Domain(shapely.box(0, 0, 20, 20).exterior, lonlat=False).info["area"] == 400
    assert nearway.Index(room, PONDS).query(shapely.Point()) == (np.inf, -1)


@pytest.mark.parametrize("table", [pl.DataFrame, pa.table])
def test_ids_keep_their_type_in_results(room, table):
    hashed = np.array([1, 2**63 + 5], np.uint64)
    places = table(along(2) | {"id": hashed, "heat": [1.0, 2.0]})
    assert np.asarray(nearway.legs(room, places)["to"]).tolist() == [2**63 + 5]
    assert np.asarray(nearway.analogs(places, places, 0, room)["analog"]).tolist() == list(hashed)
    named = table(along(1) | {"id": ["a"], "heat": [9.0]})
    found = nearway.analogs(places, named, 0, room)["analog"]
    assert str(getattr(found, "type", None) or found.dtype).lower() == "string"


def test_sparse_columns_and_arrow_dictionaries_in_pandas(room):
    def climate(labels):
        cover = pd.arrays.ArrowExtensionArray(pa.array(labels).dictionary_encode())
        return pd.DataFrame({"x": pd.arrays.SparseArray([0.0, 1.0]), "y": 1.0, "cover": cover})

    found = nearway.analogs(climate(["wood", "moor"]), climate(["moor", "wood"]), 0, room)
    assert found.analog.tolist() == [1, 0]
