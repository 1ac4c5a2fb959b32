"""The checks of steel members, to DBN V.2.6-198."""

from fepost.checks.steel.limits import CHECKS

__all__ = ["CHECKS"]
