"""Showing how far long work has come."""

import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from . import _core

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
