"""Finding and running the suites."""

import pkgutil
from dataclasses import dataclass
from importlib import import_module

from verification import suites
from verification.case import Comparison


@dataclass(frozen=True)
class Suite:
    """The outcome of one module of `verification.suites`. `error` is what stopped it early, if anything did."""

    title: str
    comparisons: list[Comparison]
    error: str = ""

    @property
    def failures(self) -> list[Comparison]:
        return [comparison for comparison in self.comparisons if not comparison.passed]

    @property
    def passed(self) -> bool:
        return not self.error and not self.failures


def suite_names() -> list[str]:
    return sorted(module.name for module in pkgutil.iter_modules(suites.__path__) if not module.name.startswith("_"))


def run_suite(name: str) -> Suite:
    """A suite that breaks or compares nothing has failed, and does not stop the others."""
    title, comparisons = name, []
    try:
        module = import_module(f"{suites.__name__}.{name}")
        title = module.TITLE
        comparisons.extend(module.comparisons())
    except Exception as error:
        return Suite(title, comparisons, f"stopped by {type(error).__name__}: {error}")
    return Suite(title, comparisons, "" if comparisons else "it compared nothing")
