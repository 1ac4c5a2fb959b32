"""One line of a hand calculation."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Step:
    """`symbol = formula = numbers = value unit`, as a checking engineer would write it.

    Attributes:
        symbol: Such as `VRd,s`.
        formula: Such as `Asw/s·z·fywd·cot θ`; empty for a given value.
        numbers: The formula with its numbers filled in; empty for a given value.
        value: The result, in `unit`.
        unit: `kN`, `kN*m`, `kN/m`, `kN*m/m`, `mm`, `MPa` and so on; empty for a plain number.
        clause: Where the formula stands, such as `DSTU B V.2.6-156 (4.44)`.
    """

    symbol: str
    formula: str
    numbers: str
    value: float
    unit: str = ""
    clause: str = ""


def filled(symbol: str, formula: str, value: float, unit: str = "", clause: str = "", /, **numbers: float) -> Step:
    """A step from one template, such as `2·{Ak}·{tef}`, that gives both the formula and its numbers."""
    shown = {name: f"{number:.4g}" if abs(number) < 1e4 else f"{number:.0f}" for name, number in numbers.items()}
    shown = {name: f"({text})" if text.startswith("-") else text for name, text in shown.items()}
    return Step(
        symbol,
        formula.format_map({name: name for name in numbers}),
        formula.format_map(shown),
        float(value),
        unit,
        clause,
    )
