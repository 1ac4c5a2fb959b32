"""Probability: lognormal families, hazard, systems, reliability and sampling.

The names in `__all__` are the public interface. Every module below this package is private.
"""

from fragility.frequency import failure_frequency
from fragility.hazard import Hazard
from fragility.lognormal import Fragility

__all__ = ["Fragility", "Hazard", "failure_frequency"]
