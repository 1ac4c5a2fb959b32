"""Where the work of a run is done: on this machine's threads, or on a dask cluster."""

from collections import deque
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from functools import partial
from typing import Any

from fepost.errors import InputError
from sections.threads import in_order

# An ordered map. The function, its items and its answers must pickle, and a task may be run twice.
Spread = Callable[[Callable[[Any], Any], Iterable[Any]], Iterator[Any]]

_CONNECT_SECONDS = 10
_WORKER_SECONDS = 60
_AHEAD = 3  # Tasks handed out for each thread of the cluster.


@contextmanager
def spreading(scheduler: str | None) -> Iterator[Spread]:
    """The map of a run: over the cluster at the address `scheduler`, or over threads if there is none."""
    if scheduler is None:
        yield in_order
        return
    try:
        from distributed import Client
    except ImportError as error:
        raise InputError("--scheduler", "", 'dask is not installed: pip install ".[cluster]"') from error
    try:
        client = Client(scheduler, timeout=_CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError) as error:
        raise InputError("--scheduler", "", f'no dask scheduler answers at "{scheduler}": {error}') from error
    with client:
        _check_workers(client, scheduler)
        yield partial(_on_cluster, client)


def _check_workers(client: Any, scheduler: str) -> None:
    """A report names one version, so every worker must run that one."""
    from fepost import __version__

    def installed() -> str:
        try:
            from fepost import __version__
        except ImportError:
            return "none"
        return __version__

    try:
        client.wait_for_workers(1, timeout=_WORKER_SECONDS)
    except TimeoutError as error:
        raise InputError("--scheduler", "", f'the cluster at "{scheduler}" has no worker') from error
    for worker, version in client.run(installed).items():
        if version != __version__:
            raise InputError("--scheduler", f"worker {worker}", f'its fepost is "{version}", and ours is {__version__}')


def _on_cluster(client: Any, function: Callable[[Any], Any], items: Iterable[Any]) -> Iterator[Any]:
    # A task carries all of its input, so the scheduler can run it again when a worker dies.
    ahead = _AHEAD * max(sum(client.nthreads().values()), 1)
    pending: deque[Any] = deque()
    for item in items:
        pending.append(client.submit(partial(function, item), pure=False))
        if len(pending) > ahead:
            yield pending.popleft().result()
    while pending:
        yield pending.popleft().result()
