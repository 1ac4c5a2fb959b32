"""Numba's disk cache, made to notice a change in anything that a kernel calls.

Numba looks only at a kernel's own file, and would go on running the old code of a kernel in another. It stores beside
the source where it can, and in the user's cache folder where the package is installed read-only.
"""

import hashlib
import inspect
from collections.abc import Callable
from contextlib import suppress
from functools import cache
from pathlib import Path
from types import ModuleType
from typing import Any

from numba.core.caching import FunctionCache
from numba.core.runtime import rtsys
from numba.extending import is_jitted


def attach_cache(compiled: Any, on_miss: Callable[[], None]) -> None:
    """Let a kernel keep its code on disk; `on_miss` is called before it has to be compiled."""
    if is_jitted(compiled):  # Not under NUMBA_DISABLE_JIT.
        with suppress(RuntimeError):  # No folder can be written, so every run compiles.
            compiled._cache = _Cache(compiled.py_func, on_miss)


class _Cache(FunctionCache):
    def __init__(self, function: Callable[..., Any], on_miss: Callable[[], None]) -> None:
        super().__init__(function)
        self._on_miss = on_miss

    def load_overload(self, signature: Any, context: Any) -> Any:
        self._cache_file._source_stamp = _fingerprint(self._py_func)
        try:
            # Numba would first import all that it can compile, which takes longer than loading every kernel.
            # Stored code needs only the runtime, unless it hashes, as a dict or a set does.
            rtsys.initialize(context)
            loaded = self._load_overload(signature, context)
        except Exception:  # A damaged file can raise anything while it is unpickled.
            loaded = None
            with suppress(OSError):
                self.flush()
        if loaded is None:
            self._on_miss()
        return loaded

    def save_overload(self, signature: Any, compiled: Any) -> None:
        with suppress(OSError):  # A full disk must not stop the calculation.
            super().save_overload(signature, compiled)


def _fingerprint(function: Callable[..., Any]) -> str:
    """A digest of the files of all the kernels that `function` can reach, and of the constants that they read."""
    parts = {_digest(str(Path(__file__).with_name("compiled.py")))}
    waiting, seen = [function], {function}
    while waiting:
        caller = waiting.pop()
        parts.add(_digest(inspect.getfile(caller)))
        for name, value in _globals_read(caller):
            if hasattr(value, "py_func") and value.py_func not in seen:
                seen.add(value.py_func)
                waiting.append(value.py_func)
            elif isinstance(value, int | float | tuple):
                parts.add(f"{name}={value}")
            elif hasattr(value, "_fields"):
                parts.add(f"{name}={value._fields}")
    return hashlib.sha256("\n".join(sorted(parts)).encode()).hexdigest()


def _globals_read(function: Callable[..., Any]) -> list[tuple[str, Any]]:
    names = function.__code__.co_names
    scopes = [function.__globals__]
    scopes += [vars(scopes[0][name]) for name in names if isinstance(scopes[0].get(name), ModuleType)]
    return [(name, scope[name]) for scope in scopes for name in names if name in scope]


@cache
def _digest(path: str) -> str:
    return hashlib.sha256(Path(path).read_bytes()).hexdigest()
