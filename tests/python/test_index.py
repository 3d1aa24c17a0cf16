import os
import pickle
import signal
import subprocess
import sys
import threading
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest

import nearway

SITES = [(9, 4), (3, 0)]


def test_results_are_shaped_as_in_scipy(room):
    index = nearway.Index(room, SITES)
    points = np.full((2, 3, 2), (3, 12))
    assert [part.shape for part in index.query(points)] == [(2, 3), (2, 3)]
    assert [part.shape for part in index.query(points, k=4)] == [(2, 3, 4), (2, 3, 4)]
    assert index.query(np.empty((0, 2)), k=2)[0].shape == (0, 2)
    assert index.query((3, 12), max_distance=12) == (12, 1)
    assert (
        index.query((3, 12), max_distance=11.9)
        == index.query((9, 9))
        == index.query((np.nan, 0))
        == (np.inf, -1)
    )
    assert [ids.tolist() for ids in index.query_within([(3, 12), (9, 9), (3, 4)], 13)[1]] == [
        [1],
        [],
        [1, 0],
    ]


@pytest.mark.parametrize("mode", ["dynamic", "insert-only"])
@pytest.mark.parametrize("shortcut", [True, False])
def test_it_agrees_with_the_matrix(britain, mode, shortcut):
    points = np.random.default_rng(0).uniform((1e5, 0), (6e5, 9e5), (3000, 2))
    sites, queries = np.split(points[britain.contains(points)], [100])
    index = nearway.Index(britain, sites[:60], mode=mode, shortcut=shortcut)
    assert index.insert(sites[60:]).tolist() == list(range(60, 100))
    expected = np.sort(britain.distance_matrix(queries, sites))[:, :3]
    np.testing.assert_allclose(index.query(queries, k=3, workers=-1)[0], expected, rtol=1e-9)


def test_workers_build_the_same_index(britain):
    points = np.random.default_rng(1).uniform((1e5, 0), (6e5, 9e5), (40_000, 2))
    sites, queries = np.split(points[britain.contains(points)], [10_000])
    expected = nearway.Index(britain, sites).query(queries, k=2)
    shared = nearway.Index(britain, sites, workers=-1).query(queries, k=2, workers=-1)
    np.testing.assert_array_equal(shared, expected)
    offline = nearway.OfflineIndex(britain, sites, 0, 1, workers=2).query(queries, 0, k=2)
    np.testing.assert_allclose(offline[0], expected[0], rtol=1e-9)
    with pytest.raises(nearway.Error, match="workers"):
        nearway.Domain([(0, 0), (1, 0), (0, 1)], workers=0)


def test_a_failed_update_changes_nothing(room):
    index = nearway.Index(room, SITES)
    with pytest.raises(nearway.Error, match=r"position 1 at \(9, 9\) lies outside"):
        index.insert([(1, 1), (9, 9)])
    with pytest.raises(nearway.Error, match="there is no site 7"):
        index.remove([0, 7])
    with pytest.raises(TypeError, match="integers"):
        index.remove([True, False])
    assert index.ids.tolist() == [0, 1]
    with pytest.raises(nearway.Error, match="insert-only"):
        nearway.Index(room, SITES, mode="insert-only").remove(0)
    for bad in {"k": 0}, {"k": 10**12}, {"max_distance": -1}, {"workers": 0}:
        with pytest.raises(nearway.Error):
            index.query((1, 1), **bad)


def test_snapping_moves_sites_and_queries(room):
    assert nearway.Index(room, [(9, 4.5)], snap=1).query((3.5, 12)) == (14, 0)


def test_offline_times_may_be_dates(room):
    born, died = np.array([["2001", "2005"], ["NaT", "2007"]], dtype="datetime64[D]")
    times = np.array(["2000", "2006", "2007"], dtype="datetime64[ns]")
    index = pickle.loads(pickle.dumps(nearway.OfflineIndex(room, SITES, born, died)))
    assert index.query([(3, 12)] * 3, times)[1].tolist() == [-1, 1, 0]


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


def test_a_later_format_is_refused(room):
    with pytest.raises(nearway.Error, match="Upgrade nearway"):
        nearway.Domain.__new__(nearway.Domain).__setstate__(room.__getstate__() | {"format": 3})


def test_threads_may_update_and_query_at_once(room):
    index = nearway.Index(room, [(3, 0)], shortcut=False)

    def work(seed):
        random = np.random.default_rng(seed)
        for _ in range(100):
            ids = index.insert(random.uniform(0, 3, (20, 2)))
            assert (index.query(random.uniform((0, 0), (20, 4), (600, 2)), workers=2)[1] >= 0).all()
            index.remove(ids)

    with ThreadPoolExecutor(4) as pool:
        list(pool.map(work, range(4)))
    assert index.ids.tolist() == [0]


def test_ctrl_c_interrupts_a_batch_that_has_released_the_gil():
    # Round 900 islands, these pairs would take hours.
    isles = [np.add([(0, 0), (0.5, 0), (0, 0.5)], divmod(i, 30)) for i in range(900)]
    sea = nearway.Domain(isles, barrier=True)
    starts = np.full((5_000_000, 2), -1.0)
    threading.Timer(0.5, os.kill, (os.getpid(), signal.SIGINT)).start()
    with pytest.raises(KeyboardInterrupt):
        sea.distance(starts, (29.9, 20.7), workers=-1)
    assert sea.distance((-1, -1), (-1, 2)) == 3


def test_python_exits_cleanly_with_only_numpy_and_a_query_running():
    script = """
import sys, threading, time, nearway
index = nearway.Index([(0, 0), (9, 0), (0, 9)], [(1, 1)])
def ask():
    while True:
        index.query([(2, 2)] * 50)
for _ in range(4):
    threading.Thread(target=ask, daemon=True).start()
time.sleep(0.1)
assert not {"pandas", "shapely", "xarray", "matplotlib", "dask", "pyproj"} & set(sys.modules)
"""
    assert subprocess.run([sys.executable, "-c", script], check=False).returncode == 0
