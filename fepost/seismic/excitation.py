"""How the modes of each seismic case add up in one project: the rule, the missing mass and a new spectrum."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np

from fepost.errors import listing
from fepost.project.loads import Loads
from fepost.record import Record
from fepost.seismic.correlation import cqc_correlation, square_root
from fepost.seismic.modes import ENOUGH_MASS, Modes, read_modes
from fepost.seismic.spectra import RIGID_PERIOD, Spectrum, make_spectrum
from sections.arrays import Floats

if TYPE_CHECKING:
    from fepost.project.model import Project

_PGA_AGREES = 0.02


@dataclass(frozen=True)
class Excitation:
    """One seismic case, given mode by mode.

    Attributes:
        modes: The labels of its m modes.
        root: (m, m) the square root of their correlation ρ.
        scale: (m,) Sa of the new spectrum over Sa of the FE run's, or ones.
        missing_scale: The same at zero period, for the missing mass.
    """

    modes: tuple[str, ...]
    root: Floats
    scale: Floats
    missing_scale: float = 1.0

    def uncorrelated(self, responses: Floats) -> Floats:
        """(n, f, m) responses g whose Σ g_k·g_kᵀ is Σ ρ_ij·f_i·f_jᵀ, from the (n, m, f) that the FE run gave."""
        flat = responses.transpose(0, 2, 1).reshape(-1, len(self.modes))
        return (flat @ (self.scale[:, None] * self.root)).reshape(len(responses), responses.shape[2], len(self.modes))


PLAIN = Excitation((), np.eye(1), np.ones(1))  # of a case that has no modes


def excitations(
    project: "Project", loads: Loads, found: Mapping[str, Sequence[str]], record: Record
) -> dict[str, Excitation]:
    """The excitation of each seismic case, from the labels of the modes that were `found` in it."""
    if loads.modes is None:
        for case, labels in found.items():
            if odd := [label for label in labels if not label.isdigit()]:
                cause = f'case "{case}" has a mode "{odd[0]}", which may be a summary: leave a summary\'s mode empty'
                raise record.error("[loads] modal", f'{cause}, or list the modes in "modes"')
        return {
            case: Excitation(tuple(names), np.eye(len(names)), np.ones(len(names))) for case, names in found.items()
        }
    table = read_modes(record.file(loads.modes, "[loads] modes"))
    by_case = {case: table.pick(labels, f'case "{case}"') for case, labels in found.items()}
    _warn_of_left_out(table, by_case, loads, record)
    spectra = _spectra(project, loads, record)
    result = {}
    for case, modes in by_case.items():
        scale = np.ones(len(modes.labels) + 1) if spectra is None else _ratios(*spectra, modes, case, loads, record)
        result[case] = Excitation(tuple(modes.labels), _root(modes, loads), scale[:-1], float(scale[-1]))
    return result


def _root(modes: Modes, loads: Loads) -> Floats:
    if loads.modal == "srss":
        return np.eye(len(modes.labels))
    modes.require_damping("CQC")
    return square_root(cqc_correlation(modes.period, modes.damping))


def _spectra(project: "Project", loads: Loads, record: Record) -> tuple[Spectrum, Spectrum] | None:
    """The FE run's spectrum and the new one, if there is a new one."""
    if loads.spectrum is None or loads.new_spectrum is None:
        return None
    names = loads.spectrum, loads.new_spectrum
    used, new = (make_spectrum(project.spectra[name], record, f"[spectra.{name}] file") for name in names)
    rigid, pga = new.zero_period(new.axes[0]), project.assessment.pga
    if project.spectra[loads.new_spectrum].file and abs(rigid / pga - 1) > _PGA_AGREES:
        record.warn(
            f'Spectrum "{loads.new_spectrum}" has {rigid:.4g} g at zero period, yet its pga is {pga:g} g. '
            "Every HCLPF is in proportion to that pga."
        )
    return used, new


def _ratios(used: Spectrum, new: Spectrum, modes: Modes, case: str, loads: Loads, record: Record) -> Floats:
    """(m + 1,) the new Sa over the old at each mode, and at zero period where the case has a missing mass."""
    ratios = []
    for axis in [loads.directions[case]] if case in loads.directions else sorted({*used.axes, *new.axes}):
        if case not in loads.directions and not (axis in used.axes and axis in new.axes):
            raise _no_direction(case, record)
        rigid = new.zero_period(axis) / used.zero_period(axis) if case in loads.missing_mass else 1.0
        if np.isnan(rigid):
            cause = f"to rescale it, both spectra must reach down to {RIGID_PERIOD:.2f} s ({1 / RIGID_PERIOD:g} Hz)"
            raise record.error("[loads] missing_mass", cause)
        ratios.append(np.append(new.at(modes, axis) / used.at(modes, axis), rigid))
    if not np.allclose(ratios, ratios[0], rtol=1e-6, atol=0):
        raise _no_direction(case, record)
    return ratios[0]


def _no_direction(case: str, record: Record) -> Exception:
    cause = f'the spectra differ by direction: say which way case "{case}" acts, as directions = {{ "{case}" = "x" }}'
    return record.error("[loads] directions", cause)


def _warn_of_left_out(table: Modes, by_case: Mapping[str, Modes], loads: Loads, record: Record) -> None:
    for case, modes in by_case.items():
        if len(unused := table.labels.difference(modes.labels, sort=False)):
            record.warn(f'Case "{case}" has no results for mode {listing(unused)} of the table of modes.')
    if not table.mass:
        record.assume("The table of modes gives no shares of the mass, so it was not checked that they reach 90 %.")
    for axis in table.mass:
        cases = [case for case in by_case if loads.directions.get(case, axis) == axis]
        carried = max((by_case[case].mass[axis].sum() for case in cases), default=1.0)
        if carried < ENOUGH_MASS - 1e-9 and any(case not in loads.missing_mass for case in cases):
            record.warn(
                f"The modes carry only {100 * carried:.1f} % of the mass along {axis}, under 90 %, so the seismic "
                'forces may be too low. Add modes, or a "missing_mass" case.'
            )
