"""One comparison with a published or independent value."""

import math
from dataclasses import dataclass


@dataclass(frozen=True)
class Comparison:
    """Each module of `verification.suites` has a `TITLE` and a function `comparisons()` that yields these.

    Attributes:
        case: The example's name.
        quantity: What is compared, with its unit.
        source: Who published or computed `expected`.
        expected: Never a value that fepost produced.
        computed: What the installed fepost gives.
        tolerance: The relative difference allowed.
        rounding: The absolute difference allowed, where the source prints few digits. The larger allowance holds.
        note: Why the tolerance is loose, or what is misprinted in the source.
    """

    case: str
    quantity: str
    source: str
    expected: float
    computed: float
    tolerance: float
    rounding: float = 0.0
    note: str = ""

    @property
    def passed(self) -> bool:
        if math.isinf(self.expected):
            return bool(self.computed == self.expected)
        return bool(abs(self.computed - self.expected) <= max(self.tolerance * abs(self.expected), self.rounding))
