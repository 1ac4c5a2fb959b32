"""An ordered map on a pool of threads, for work that releases the interpreter lock."""

import os
import threading
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import Future, wait
from itertools import chain, islice
from queue import SimpleQueue
from typing import TypeVar

Item = TypeVar("Item")
Answer = TypeVar("Answer")

_AHEAD = 2  # Items handed out for each thread, which bounds the memory that waiting answers take.
_POLL = 0.1  # Seconds. On Windows, Ctrl-C cannot interrupt a wait that has no time limit.


class _Worker(threading.Thread):
    """A thread of a pool. It is a daemon, so that an interrupted program does not wait for it."""


def thread_count() -> int:
    """The number of cores that this process may use, or NUMBA_NUM_THREADS if that is less."""
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    wanted = os.environ.get("NUMBA_NUM_THREADS", "").strip()
    return max(1, min(cores, int(wanted))) if wanted.isdecimal() else cores


def in_order(function: Callable[[Item], Answer], items: Iterable[Item]) -> Iterator[Answer]:
    """Yield `function(item)` for each item in turn, computing a few items ahead on all cores.

    A call from within another one runs in its own thread. An error, Ctrl-C or closing the iterator drops the items
    that have not started.
    """
    threads = 1 if isinstance(threading.current_thread(), _Worker) else thread_count()
    rest = iter(items)
    first = list(islice(rest, threads))
    if len(first) < 2:
        yield from map(function, chain(first, rest))
    else:
        yield from _pooled(function, chain(first, rest), len(first))


def _pooled(function: Callable[[Item], Answer], items: Iterator[Item], threads: int) -> Iterator[Answer]:
    tasks: SimpleQueue[tuple[Future[Answer], Item] | None] = SimpleQueue()
    pending: deque[Future[Answer]] = deque()

    def work() -> None:
        for future, item in iter(tasks.get, None):
            if future.set_running_or_notify_cancel():
                try:
                    future.set_result(function(item))
                except BaseException as error:
                    future.set_exception(error)

    try:
        for _ in range(threads):
            _Worker(target=work, daemon=True).start()
        for item in items:
            pending.append(Future())
            tasks.put((pending[-1], item))
            if len(pending) > _AHEAD * threads:
                yield _answer(pending.popleft())
        while pending:
            yield _answer(pending.popleft())
    finally:
        for future in pending:
            future.cancel()
        for _ in range(threads):
            tasks.put(None)


def _answer(future: Future[Answer]) -> Answer:
    while not future.done():
        wait([future], timeout=_POLL)
    return future.result()
