"""From finite-element forces to seismic margins, fragility curves and reports.

The names in `__all__` are the public interface. Every module below this package is private.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from fepost.errors import InputError

if TYPE_CHECKING:
    from fepost.pipeline import assess
    from fepost.project.model import Project
    from fepost.result import Result

__version__ = "0.1.0"
__all__ = ["InputError", "Project", "Result", "assess"]

# Loaded on first use, so that `fepost --help` does not wait for pandas.
_HOMES = {"assess": "fepost.pipeline", "Project": "fepost.project.model", "Result": "fepost.result"}


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module 'fepost' has no attribute {name!r}")
    return getattr(import_module(_HOMES[name]), name)
