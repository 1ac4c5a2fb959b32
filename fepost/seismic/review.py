"""What a project's spectra mean for the whole assessment: its PGA, and ductility counted twice."""

import math
from typing import TYPE_CHECKING

from fepost.errors import listing, unknown
from fepost.items import SOURCES
from fepost.record import Record

if TYPE_CHECKING:
    from fepost.project.model import Project

# Items that a new spectrum leaves valid: a tilt has modes, and a slope feels the PGA alone.
_FOLLOW_THE_SPECTRUM = ("tilts", "slopes")


def under_review(project: "Project", record: Record) -> "Project":
    """`project`, with the PGA of its new spectrum in place of the FE run's if it has one."""
    loads = project.loads
    if loads is None or loads.spectrum is None:
        if project.spectra:
            record.warn("No spectrum is named in [loads], so [spectra] was not used.")
        return project
    for key, name in (("spectrum", loads.spectrum), ("new_spectrum", loads.new_spectrum)):
        if name is not None and name not in project.spectra:
            raise record.error(f"[loads] {key}", unknown("spectrum", name, project.spectra))
    _warn_of_ductility(project, project.spectra[loads.new_spectrum or loads.spectrum].k1, record)
    old, given = project.spectra[loads.spectrum].own_pga, project.assessment.pga
    if old is not None and not math.isclose(old, given, rel_tol=1e-3):
        cause = f'{given:g} is not the {old:g} g of spectrum "{loads.spectrum}": both are the PGA of the FE run'
        raise record.error(
            "[assessment] pga", cause + (". A new spectrum brings its own" if loads.new_spectrum else "")
        )
    if loads.new_spectrum is None:
        return project
    if (pga := project.spectra[loads.new_spectrum].own_pga) is None:
        raise record.error(f"[spectra.{loads.new_spectrum}]", 'give "pga", the acceleration that it is anchored to')
    for table in SOURCES:
        if table not in _FOLLOW_THE_SPECTRUM and getattr(project, table):
            raise record.error("[loads] new_spectrum", f"[[{table}]] has no modes to rescale: assess it on its own")
    record.assume(
        f'Each mode was rescaled from spectrum "{loads.spectrum}" at {given:g} g to "{loads.new_spectrum}" at '
        f"{pga:g} g. Margins are factors on the new spectrum."
    )
    return project.model_copy(update={"assessment": project.assessment.model_copy(update={"pga": pga})})


def _warn_of_ductility(project: "Project", k1: float, record: Record) -> None:
    factors = {group.name: group.f_mu for group in project.groups}
    ductile = [name for name, f_mu in factors.items() if max(f_mu.values() if isinstance(f_mu, dict) else [f_mu]) > 1]
    if k1 < 1 and ductile:
        record.warn(
            f"Ductility is credited twice: by k1 = {k1:g} in the spectrum, and by Fμ > 1 in {listing(ductile)}. "
            "Their HCLPF is too high: set one of the two to 1."
        )
