"""The `[loads]` table: which cases are the earthquake, and how they combine."""

from collections import Counter
from collections.abc import Mapping
from typing import Annotated, Literal, Self

from pydantic import BeforeValidator, Field, model_validator

from fepost.errors import unknown
from fepost.project.base import Label, Number, as_list, matching
from fepost.project.seismic import ModalKeys

Cases = Annotated[list[Label], BeforeValidator(as_list)]
Factors = Annotated[dict[Label, Number], Field(min_length=1)]

_DIRECTIONS = 3


class Loads(ModalKeys):
    """Any two of `non_seismic`, `seismic` and `total` give the third."""

    non_seismic: Annotated[list[Factors], BeforeValidator(as_list)] = Field(default_factory=list)
    seismic: Cases = Field(default_factory=list)
    total: Cases = Field(default_factory=list)
    combination: Literal["100-40-40", "srss"] = "100-40-40"
    signs: Literal["independent", "together", "as-given", "modal"] | None = None
    anchor_motion: Cases = Field(default_factory=list)

    @property
    def sign_rule(self) -> str:
        """`signs`, or its default."""
        return self.signs or ("as-given" if self.total else "independent")

    def cases(self) -> dict[str, list[str]]:
        """The cases that each key names."""
        static = list(dict.fromkeys(case for factors in self.non_seismic for case in factors))
        return {
            "non_seismic": static,
            "seismic": self.seismic,
            "total": self.total,
            "anchor_motion": self.anchor_motion,
            "missing_mass": list(self.missing_mass.values()),
        }

    def renamed(self, names: Mapping[str, str]) -> Self:
        """The same loads with other names for the cases."""
        lists = {key: [names[case] for case in getattr(self, key)] for key in ("seismic", "total", "anchor_motion")}
        static = [{names[case]: factor for case, factor in factors.items()} for factors in self.non_seismic]
        seismic = {typed: names[str(matching(typed, self.seismic))] for typed in (*self.missing_mass, *self.directions)}
        missing = {seismic[case]: names[added] for case, added in self.missing_mass.items()}
        directions = {seismic[case]: axis for case, axis in self.directions.items()}
        return self.model_copy(
            update={"non_seismic": static, "missing_mass": missing, "directions": directions, **lists}
        )

    @model_validator(mode="after")
    def _two_of_three(self) -> Self:
        given = [key for key in ("non_seismic", "seismic", "total") if getattr(self, key)]
        if len(given) != 2:
            raise ValueError(f"give two of non_seismic, seismic and total; found {', '.join(given) or 'none'}")
        for case, count in Counter(case for cases in self.cases().values() for case in cases).items():
            if count > 1:
                keys = " and ".join(key for key, cases in self.cases().items() if case in cases)
                raise ValueError(f'case "{case}" stands twice, in {keys}')
        return self

    @model_validator(mode="after")
    def _rules_fit(self) -> Self:
        if self.total:
            self._check_totals()
        elif len(self.seismic) > _DIRECTIONS:
            raise ValueError(f"seismic takes one to three cases, one for each direction; found {len(self.seismic)}")
        if self.combination == "srss" and self.sign_rule in ("together", "as-given"):
            raise ValueError(f'combination "srss" loses the signs that "{self.sign_rule}" trusts: use "independent"')
        if self.signs == "modal" and self.combination != "srss":
            raise ValueError('signs "modal" needs combination = "srss"')
        return self

    @model_validator(mode="after")
    def _modes_fit(self) -> Self:
        if self.signs == "modal" and not self.by_modes:
            raise ValueError('signs "modal" needs per-mode forces, with "modes" or "modal" to say how they combine')
        if self.by_modes and self.total:
            raise ValueError("per-mode forces go with non_seismic and seismic, not with total")
        if self.by_modes and self.sign_rule in ("together", "as-given"):
            raise ValueError(
                f'combining modes loses the signs that "{self.signs}" trusts: use "independent" or "modal"'
            )
        for key in ("missing_mass", "directions"):
            for case in getattr(self, key):
                if matching(case, self.seismic) is None:
                    raise ValueError(f"{key}: {unknown('seismic case', case, self.seismic)}")
        return self

    def _check_totals(self) -> None:
        if self.combination == "srss":
            raise ValueError('combination "srss" has nothing to combine: each total case is a finished combination')
        if len(self.non_seismic) > 1:
            raise ValueError("with total, non_seismic must be the one combination that every total case holds")
        if self.seismic and len(self.seismic) != len(self.total):
            raise ValueError(
                f"total has {len(self.total)} cases and seismic has {len(self.seismic)}: "
                "each total case needs its own seismic part, in the same order"
            )
