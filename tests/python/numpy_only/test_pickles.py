import multiprocessing
import pickle
from concurrent.futures import ProcessPoolExecutor

import numpy as np
import pytest

import nearway

SITES = [(9, 4), (3, 0)]


def test_a_pickle_keeps_ids_and_options(room):
    index = nearway.Index(room, [*SITES, (1, 1)], snap=1)
    index.remove([0, 2])
    copy = pickle.loads(pickle.dumps(index))
    assert copy.query((3.5, 12)) == (12, 1)
    assert copy.insert((2, 2)) == 3


def test_pickles_of_format_1_open(root):
    stored = pickle.loads((root / "tests/python/format-1.pickle").read_bytes())
    assert stored["sea"].distance((179, 0), (-179, 0)) == pytest.approx(268443, abs=1)
    assert stored["sea"].crs == "EPSG:4326"
    assert stored["index"].ids.tolist() == [1, 2]
    assert stored["index"].query((3.5, 12)) == (12, 1)
    assert stored["index"].insert((1, 1)) == 4
    assert stored["offline"].query((3, 12), 2000) == (14, 0)


def test_pickles_of_format_2_open(root):
    sea = pickle.loads((root / "tests/python/format-2.pickle").read_bytes())
    assert sea.distance((3, 12), (9, 4)) == 10
    assert sea.contains([(12, 12), (16, 16)]).tolist() == [True, False]


def test_pickles_of_format_3_open(root):
    sea, days = pickle.loads((root / "tests/python/format-3.pickle").read_bytes())
    assert sea.part([(3, 12), (31, 1)]).tolist() == [0, -1]
    assert days.query((3, 12), np.timedelta64(72, "h")) == (12, 1)


def test_pickles_of_format_4_open(root):
    narrow, earth = pickle.loads((root / "tests/python/format-4.pickle").read_bytes())
    assert narrow.contains([(1.5, 12), (2.5, 12)]).tolist() == [True, False]
    assert earth.distance((0, 0), (1, 0)) == pytest.approx(111319.4908, abs=1e-3)


def test_only_a_clearance_or_the_ellipsoid_needs_format_4(room):
    narrow = nearway.Domain(room, clearance=1)
    assert narrow.__getstate__()["format"] == 4
    assert (
        nearway.Domain(narrow, clearance=0, ellipsoid=False).__getstate__() == room.__getstate__()
    )


def test_a_later_format_is_refused(room):
    with pytest.raises(nearway.Error, match="Upgrade nearway"):
        nearway.Domain.__new__(nearway.Domain).__setstate__(room.__getstate__() | {"format": 5})


def test_the_first_pickles_of_shapes_and_cells_open(root):
    index, cells = pickle.loads((root / "tests/python/shapes-1.pickle").read_bytes())
    assert index.query((3, 12)) == (14, 0)
    assert cells.area.sum() == pytest.approx(128)


def test_an_index_travels_to_a_new_process(room):
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
        assert pool.submit(nearway.Index(room, SITES).query, (3, 12)).result() == (12, 1)
