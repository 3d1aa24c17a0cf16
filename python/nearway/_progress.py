"""Long work: showing how far it has come, and letting Ctrl-C through."""

import sys
import threading
import time
from collections.abc import Callable, Iterator
from concurrent.futures import CancelledError, Future
from contextlib import contextmanager
from typing import TypeVar

from . import _core

T = TypeVar("T")
Show = Callable[[int], None]


@contextmanager
def bar(task: str, total: int, wanted: bool) -> Iterator[Show]:
    """Gives a function that takes how many items are done. Its last line stays."""
    if not wanted:
        yield lambda done: None
        return
    lines, start, due, width = _core.ProgressBar(task, total), time.monotonic(), 0.0, 0

    def show(done: int) -> None:
        nonlocal due, width
        if (spent := time.monotonic() - start) >= due or done == total:
            line = lines.line(done, spent).ljust(width)
            due, width = spent + 0.2, len(line)
            print(f"\r{line}", end="", file=sys.stderr, flush=True)

    try:
        show(0)
        yield show
        show(total)
    finally:
        print(file=sys.stderr)


def abandonable(work: Callable[[], T], is_long: bool) -> T:
    """Runs work that releases the GIL but cannot stop. After Ctrl-C it runs on, and is dropped."""
    if not is_long or threading.current_thread() is not threading.main_thread():
        return work()
    outcome: Future[T] = Future()

    def run() -> None:
        try:
            outcome.set_result(work())
        except Exception as error:
            outcome.set_exception(error)

    thread = threading.Thread(target=run, daemon=True)
    thread.start()
    while thread.is_alive():
        thread.join(0.1)
    return outcome.result()


def stoppable(work: Callable[[Show], T], show: Show, is_long: bool) -> T:
    """As `abandonable`, for work that can stop whenever it tells its progress."""
    is_over = threading.Event()

    def hear(done: int) -> None:
        if is_over.is_set():
            raise CancelledError
        show(done)

    try:
        return abandonable(lambda: work(hear), is_long)
    finally:
        is_over.set()
