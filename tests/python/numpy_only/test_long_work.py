"""Threads, Ctrl-C and progress, which differ from one system to the next."""

import signal
import subprocess
import sys
import threading
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest

import nearway


def scatter(domain, count, seed):
    points = np.random.default_rng(seed).uniform(0, 30, (count, 2))
    return points[domain.contains(points)]


def climate(domain, seed):
    x, y = scatter(domain, 3000, seed).T
    return {"x": x, "y": y, "heat": x + seed}


@pytest.mark.parametrize("lonlat", [False, True])
def test_two_threads_give_the_answers_of_one(isles, lonlat):
    outline = {"type": "MultiPolygon", "coordinates": isles.outline()}

    def answers(workers):
        # A domain that has served other calls may choose another method, which rounds otherwise.
        sea = nearway.Domain(outline, lonlat=lonlat, workers=workers)
        sites, queries = scatter(sea, 50, 0), scatter(sea, 3000, 1)
        index = nearway.Index(sea, sites, workers=workers)
        found = nearway.analogs(climate(sea, 0), climate(sea, 1), 0.1, sea, workers=workers)
        return {
            "nearest": index.query(queries, workers=workers)[0],
            "matrix": sea.distance_matrix(sites, queries, workers=workers).min(axis=0),
            "cells": index.cells(workers=workers).area,
            "analogs": found["distance"],
        }

    shared = answers(2)
    np.testing.assert_equal(shared, answers(1))
    np.testing.assert_allclose(shared["nearest"], shared["matrix"], rtol=1e-9)
    assert np.isfinite(shared["analogs"]).sum() > 2000


def test_progress_is_shown_to_the_end(isles, capsys):
    nearway.analogs(climate(isles, 0), climate(isles, 1), 0.1, isles, workers=2, progress=True)
    assert f"Searching [{'=' * 30}] 100%" in capsys.readouterr().err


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


def test_ctrl_c_interrupts_a_batch_that_has_released_the_gil(isles):
    # Round 900 islands, these pairs would take hours.
    starts = np.full((5_000_000, 2), -1.0)
    threading.Timer(0.5, signal.raise_signal, [signal.SIGINT]).start()
    with pytest.raises(KeyboardInterrupt):
        isles.distance(starts, (29.9, 20.7), workers=-1)
    assert isles.distance((-1, -1), (-1, 2)) == 3


def test_ctrl_c_interrupts_an_interpolation(isles):
    sites, places = scatter(isles, 3000, 0), scatter(isles, 2_000_000, 1)
    threading.Timer(0.5, signal.raise_signal, [signal.SIGINT]).start()
    with pytest.raises(KeyboardInterrupt):
        nearway.interpolate(isles, sites, sites[:, 0], k=2000, at=places)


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
