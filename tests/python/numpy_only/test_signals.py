"""Signal handlers run in the middle of long calls."""

import signal
import threading

import numpy as np
import pytest

import nearway


def interrupt(call, handle=lambda: None):
    """Runs `handle` well within one call into C++, and then stops that call as Ctrl-C does."""
    places, has_ended = [], threading.Event()

    def on_signal(_, frame):
        # Signals that a deaf call has missed arrive as one, after it.
        places.append((frame.f_code, frame.f_lasti))
        if places[-3:] == 3 * places[-1:] and not has_ended.is_set():
            has_ended.set()
            handle()
            raise KeyboardInterrupt

    def press():
        while not has_ended.wait(0.02):
            signal.raise_signal(signal.SIGINT)

    usual = signal.signal(signal.SIGINT, on_signal)
    thread = threading.Thread(target=press)
    thread.start()
    try:
        with pytest.raises(KeyboardInterrupt):
            call()
    finally:
        has_ended.set()
        thread.join()
        signal.signal(signal.SIGINT, usual)


def circle(vertices):
    turns = np.linspace(0, 2 * np.pi, vertices, endpoint=False)
    return 3 * np.c_[np.cos(turns), np.sin(turns)]


def beside_an_island(vertices):
    frame = [(-5, -5), (5, -5), (5, 5), (-5, 5)]
    sea = {"type": "Polygon", "coordinates": [frame, circle(vertices)]}
    return nearway.Index(nearway.Domain(sea, lonlat=False), [(-4, 0)], shortcut=False)


@pytest.fixture
def slow_index():
    """Its first query builds a map, which would take many seconds."""
    return beside_an_island(200_000)


def test_ctrl_c_stops_the_building_of_a_domain():
    shore = circle(1_000_000)
    interrupt(lambda: nearway.Domain(shore, lonlat=False))


def test_ctrl_c_stops_the_building_of_a_map(slow_index):
    interrupt(lambda: slow_index.query((4, 0)))
    assert slow_index.ids.tolist() == [0]


def test_a_handler_may_not_update_or_wait_for_the_index_that_it_interrupted(slow_index):
    def handle():
        assert slow_index.ids.tolist() == [0]
        with pytest.raises(ValueError, match="signal handler"):
            slow_index.insert((4, 4))
        for workers in (1, 2):
            with pytest.raises(ValueError, match="signal handler"):
                slow_index.query(np.full((2000, 2), 4), workers=workers)

    interrupt(lambda: slow_index.query((4, 0)), handle)


def test_a_handler_may_use_other_indexes(slow_index, room):
    offline, other = nearway.OfflineIndex(room, [(3, 0)], [0], [5]), beside_an_island(1000)

    def handle():
        assert offline.query((3, 1), 1)[0] == 1
        assert (other.query(np.tile([-4, 1], (2000, 1)), workers=2)[0] == 1).all()

    interrupt(lambda: slow_index.query((4, 0)), handle)
