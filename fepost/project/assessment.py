"""The `[assessment]` and `[report]` tables."""

from typing import Literal

from pydantic import field_validator

from fepost.project.base import Keys, Positive

_LARGEST_PGA = 10.0


class Assessment(Keys):
    """`pga` is the acceleration at which the seismic forces were computed, in g."""

    pga: Positive
    required_pga: Positive | None = None
    method: Literal["load", "ratio"] = "load"
    gamma_n: Positive = 1.0

    @field_validator("pga", "required_pga")
    @classmethod
    def _in_g(cls, value: float | None) -> float | None:
        if value is not None and value > _LARGEST_PGA:
            raise ValueError(f"{value:g} is too large for an acceleration in g, such as 0.17")
        return value

    @property
    def required(self) -> float:
        """The acceleration that an HCLPF must exceed."""
        return self.pga if self.required_pga is None else self.required_pga


class ReportKeys(Keys):
    """How the workbook, the page and the plots read. The CSV files are always in English and kN."""

    language: Literal["en", "uk"] = "en"
    force_unit: Literal["kN", "tf"] = "kN"
