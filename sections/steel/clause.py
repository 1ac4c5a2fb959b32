"""A clause is plain Python that is written once and used twice: in the compiled search, and on a calculation sheet.

Called from Python inside `recording()`, each clause adds its own step, so a sheet shows the very formulas that gave the
result. Nothing here imports Numba before `enable_in_kernels` is called.
"""

import inspect
import math
import re
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass, field, replace
from functools import wraps
from typing import Any

from sections.compiled import Function
from sections.steps import Step, filled

DBN = "DBN V.2.6-198"
SP = "SP 16.13330"
PAPER = "Henzerskyi et al. 2023"

# How a sheet prints an argument, where not by its name. A degree sign stands for the axis in hand.
_SYMBOLS = {
    "n": "N", "my": "My", "mz": "Mz", "moment": "M°", "qz": "Qz", "qy": "Qy", "mx": "Mx",
    "nr": "NR", "mr": "MR°", "mr_y": "MRy", "mr_z": "MRz",
    "ry": "Ry", "ru": "Ru", "r": "R", "rn": "R", "rs": "Rs", "e": "E", "gamma_c": "γc", "gamma_f": "γf",
    "area": "A", "net_area": "An", "iy": "Iy", "iz": "Iz", "it": "It", "radius": "i°", "area_ratio": "Af/Aw",
    "w": "Wc°", "wy": "Wy", "wz": "Wz", "wt": "Wt", "area_z": "Avz", "area_y": "Avy",
    "sigma": "σ", "sigma_c": "σc", "sigma_cr": "σcr", "s1": "σ1",
    "tau": "τ", "tau_z": "τz", "tau_y": "τy", "tau_t": "τt", "tau_cr": "τcr",
    "length": "l°", "length_b": "lb", "slenderness": "λ°", "lambda_z": "λz", "lambda_max": "λ", "lambda_u": "λu",
    "lambda_bar": "λ̄°", "lambda_bar_max": "λ̄",
    "lambda_w": "λ̄w", "lambda_f": "λ̄f", "lambda_b": "λ̄b", "lambda_uw": "λ̄uw", "lambda_uf": "λ̄uf", "lambda_ub": "λ̄ub",
    "lambda_uw0": "λ̄uw,0", "lambda_uw1": "λ̄uw,1", "column_flange": "λ̄uf,c",
    "phi": "φ°", "phi_y": "φy", "phi_z": "φz", "phi_min": "φ", "phi_c": "φc", "phi_e": "φe°", "phi_eyz": "φeyz",
    "phi_1": "φ1", "phi_b": "φb", "phi_b2": "φb,2", "psi": "ψ", "alpha": "α", "beta": "β", "beta_r": "βr",
    "m": "m°", "m_y": "my", "m_ef": "mef°", "eta": "η°", "delta": "δ", "mu": "μ", "rho": "ρ", "c_plastic": "c°",
}  # fmt: skip

# Arguments that are numbers of the norm itself, and stand in the formula as such.
_LITERALS = {"start", "slope", "share", "kind", "most", "least", "k", "x0", "x1"}

_in_kernels: dict[Callable[..., Any], Callable[..., Any]] = {}


@dataclass
class Calculation:
    """The steps so far, each with the symbols and values that it reads."""

    steps: list[Step] = field(default_factory=list)
    reads: list[set[tuple[str, Any]]] = field(default_factory=list)
    axis: str = ""

    def add(self, symbol: str, formula: str, value: float, unit: str, source: str, arguments: dict[str, Any]) -> None:
        symbols = {name: _SYMBOLS.get(name, name).replace("°", self.axis) for name in arguments}
        words = {name: word for name, word in arguments.items() if isinstance(word, str)}
        words |= {name: f"{arguments[name]:g}" for name in arguments.keys() & _LITERALS}
        numbers = {symbols[name]: number for name, number in arguments.items() if name not in words}
        for name in (name for name, number in arguments.items() if number == math.inf):
            # A term over an infinite modulus or area is none: the point lies on that axis, or the stress is not there.
            formula = re.sub(rf"( \+ )?\S*/\{{{name}\}}", "", formula).removeprefix(" + ")
        template = formula.format_map({name: f"{{{symbols[name]}}}" for name in arguments} | words)
        step = filled(symbol.replace("°", self.axis), template, value, unit, source, **numbers)
        self.steps.append(replace(step, numbers=re.sub(r"\|\((-[^()]+)\)\|", r"|\1|", step.numbers)))
        self.reads.append(set(numbers.items()))

    def leading_to(self, later: "Calculation") -> Sequence[Step]:
        """The steps of `later`, after those of this calculation on which they rest."""
        wanted: set[tuple[str, Any]] = set().union(*later.reads)
        kept = []
        for step, reads in zip(reversed(self.steps), reversed(self.reads), strict=True):
            # A value may be read under another symbol, and only a round one can be equal by chance.
            renamed = not step.value.is_integer() and any(step.value == value for _, value in wanted)
            if renamed or (step.symbol, step.value) in wanted:
                wanted = wanted - {(step.symbol, step.value)} | reads
                kept.append(step)
        return list(dict.fromkeys([*reversed(kept), *later.steps]))


_calculation: ContextVar[Calculation | None] = ContextVar("calculation", default=None)


@contextmanager
def recording() -> Iterator[Calculation]:
    """Collect the steps of the clauses that this thread calls within the block."""
    calculation = Calculation()
    token = _calculation.set(calculation)
    try:
        yield calculation
    finally:
        _calculation.reset(token)


def clause(symbol: str, formula: str, source: str, unit: str = "") -> Callable[[Function], Function]:
    """Mark a function of numbers as one line of the norm. `formula` names its arguments in braces."""

    def decorate(function: Any) -> Any:
        names = list(inspect.signature(function).parameters)

        @wraps(function)
        def recorded(*arguments: Any) -> Any:
            value = function(*arguments)
            if (calculation := _calculation.get()) is not None:
                calculation.add(symbol, formula, value, unit, source, dict(zip(names, arguments, strict=True)))
            return value

        return _compiled_as(function, recorded)

    return decorate


def jitable(function: Function) -> Function:
    """Let kernels call a function that stays plain Python for everyone else."""
    return _compiled_as(function, function)


def _compiled_as(body: Any, function: Any) -> Any:
    function.py_func = body  # The kernels' cache follows this.
    _in_kernels[function] = body
    return function


def about(axis: int) -> None:
    """Name the steps that follow after axis y (0) or z (1)."""
    if (calculation := _calculation.get()) is not None:
        calculation.axis = "yz"[axis]


_compiled_as(lambda axis: None, about)


def enable_in_kernels() -> None:
    """Make known to Numba every clause that has been imported."""
    from numba.extending import overload

    while _in_kernels:
        function, body = _in_kernels.popitem()
        overload(function, strict=False, jit_options={"error_model": "numpy", "_nrt": False})(_always(body))


def _always(body: Callable[..., Any]) -> Callable[..., Any]:
    return lambda *_types: body
