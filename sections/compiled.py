"""The one decorator for compiled functions. Importing this module does not import Numba."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import partial
from typing import Any, TypeVar, overload

Function = TypeVar("Function", bound=Callable[..., Any])

_listeners: list[Callable[[], object]] = []


@overload
def kernel(function: Function, /) -> Function: ...
@overload
def kernel(*, inline: bool = False, allocates: bool = True) -> Callable[[Function], Function]: ...
def kernel(function: Callable[..., Any] | None = None, /, *, inline: bool = False, allocates: bool = True) -> Any:
    """Compile a function on its first call, and keep the result on disk.

    A kernel runs without the interpreter lock, and a division by zero gives infinity or NaN, as in numpy.

    Args:
        function: Plain Python on numbers, tuples and arrays.
        inline: Merge it into the kernels that call it: for a small function in an inner loop.
        allocates: False for a function that makes no array, which then spends no time counting references.
            It must not return an array to a kernel that does count them.
    """
    if function is None:
        return partial(kernel, inline=inline, allocates=allocates)

    import numba

    from sections.kernel_cache import attach_cache

    options = {"forceinline": inline, "_nrt": allocates, "no_cfunc_wrapper": True}
    compiled = numba.njit(function, nogil=True, error_model="numpy", fastmath={"contract"}, **options)
    attach_cache(compiled, on_miss=_announce)
    return compiled


@contextmanager
def on_compilation(listener: Callable[[], object]) -> Iterator[None]:
    """Within the block, call `listener` once if a kernel has to be compiled. Any thread may make the call."""
    _listeners.append(listener)
    try:
        yield
    finally:
        if listener in _listeners:
            _listeners.remove(listener)


def _announce() -> None:
    while _listeners:
        _listeners.pop()()
