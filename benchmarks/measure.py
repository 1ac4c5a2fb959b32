"""How a benchmark measures, and what it reports."""

import compileall
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

import psutil


@dataclass(frozen=True)
class Figure:
    """One measured number, with its target if it has one and the measurements that it comes from."""

    name: str
    value: float
    detail: str = ""
    at_least: float | None = None
    at_most: float | None = None

    @property
    def met(self) -> bool:
        return not (self.value < (self.at_least or 0) or (self.at_most is not None and self.value > self.at_most))


@dataclass(frozen=True)
class Cost:
    """Wall time and peak resident memory of a process."""

    seconds: float
    gigabytes: float


def seconds(work: Callable[[], object], repeats: int = 3) -> float:
    """The least wall time of `repeats` calls, so that the first call's compilation does not count."""
    times = []
    for _ in range(repeats):
        start = time.perf_counter()
        work()
        times.append(time.perf_counter() - start)
    return min(times)


def whole_run(project: Path, formats: str = "csv", repeats: int = 2) -> Cost:
    """`fepost run` as a process of its own, start-up included: the fastest of `repeats`."""
    for package in ("fepost", "fragility", "sections"):  # pip does so, but not for an editable installation.
        compileall.compile_dir(Path(__file__).parents[1] / package, quiet=1)
    command = [sys.executable, "-m", "fepost", "run", str(project), "--formats", formats]
    return min((_cost(command) for _ in range(repeats)), key=lambda cost: cost.seconds)


def _cost(command: list[str]) -> Cost:
    peak, start = 0, time.perf_counter()
    with tempfile.TemporaryFile() as output:
        process = psutil.Popen(command, stdout=output, stderr=subprocess.STDOUT)
        while process.poll() is None:
            peak = max(peak, process.memory_info().rss)
            time.sleep(0.01)
        if process.returncode:
            output.seek(0)
            raise RuntimeError(output.read().decode(errors="replace"))
    return Cost(time.perf_counter() - start, peak / 1e9)
