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
    """Wall time, and the peak resident memory if the work is a process of its own."""

    seconds: float
    gigabytes: float = 0.0


Measure = Callable[[], Cost]


def in_turns(first: Measure, second: Measure, rounds: int = 3) -> tuple[Cost, Cost]:
    """The round with the median ratio. A shared machine changes speed from minute to minute, so the two take turns."""
    pairs = [(first(), second()) for _ in range(rounds)]
    return sorted(pairs, key=lambda pair: pair[0].seconds / pair[1].seconds)[rounds // 2]


def call(work: Callable[[], object], count: float = 1) -> Measure:
    """One of the `count` results that `work` gives."""
    return lambda: Cost(seconds(work, repeats=1) / count)


def seconds(work: Callable[[], object], repeats: int = 3) -> float:
    """The least wall time of `repeats` calls, so that the first call's compilation does not count."""
    times = []
    for _ in range(repeats):
        start = time.perf_counter()
        work()
        times.append(time.perf_counter() - start)
    return min(times)


def whole_run(project: Path, formats: str = "csv") -> Measure:
    """`fepost run` as a process of its own, start-up included."""
    for package in ("fepost", "fragility", "sections"):  # pip does so, but not for an editable installation.
        compileall.compile_dir(Path(__file__).parents[1] / package, quiet=1)
    command = [sys.executable, "-m", "fepost", "run", str(project), "--formats", formats]
    return lambda: _cost(command)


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
