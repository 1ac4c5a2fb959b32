"""The eight steel checks: which stations and signs each searches, and what it puts on record."""

from abc import abstractmethod
from collections.abc import Sequence
from dataclasses import replace
from typing import TYPE_CHECKING

import numpy as np

from fepost.checks.base import ADVERSE, Details, sign_patterns
from fepost.checks.batch import Batch
from fepost.checks.steel.base import STRENGTH, Members, SteelCheck
from fepost.demand.combinations import Combinations
from fepost.demand.modal_envelope import Ellipsoids
from fepost.record import Record
from sections.arrays import Bools, Floats, Ints
from sections.norms import Unverified
from sections.steel.beam_column import BACK_COMPRESSED
from sections.steel.coverage import TOLERATED_TORSION, Acts
from sections.steel.member import WITH_WEB
from sections.steel.plates import BEAM_UP_TO
from sections.steel.section import OPEN, Kind
from sections.steel.utilisation import Limit

if TYPE_CHECKING:
    from fepost.project.groups import Group

_LATERAL_LENGTH = Unverified(
    "length for lateral-torsional buckling",
    "the distance between restraints of the compressed flange, taken as length_z",
    "DBN V.2.6-198, 9.4",
    "length_b",
)
_ETA = Unverified(
    "η of a tee or channel whose flange or web is compressed",
    "1.45 + 0.04·m at Af/Aw = 0.5, and 1.8 + 0.12·m at 1",
    "DBN V.2.6-198, annex Zh",
    "eta_y, eta_z",
)
_TUBE = Unverified(
    "wall of a pipe that needs no check as a shell",
    "r/t up to 35 and 1.57·√(E/Ry)",
    "DBN V.2.6-198, stability of shells",
    "tube_limit",
)


class Strength(SteelCheck):
    name, limit, convex, ductile = STRENGTH, Limit.STRENGTH, True, True

    @property
    def signs(self) -> Floats:
        return sign_patterns(self.forces, either=("N", "My", "Mz"))

    def acting(self, batch: Batch, least: Floats, greatest: Floats, reach: Floats) -> Ints:
        """Torsion that only follows from compatibility does not count."""
        waived = np.array([group.torsion == "compatibility" for group in batch.groups])[batch.group]
        return super().acting(batch, least, greatest, reach) & ~(int(Acts.TORSION) * waived)

    def declare(self, sections: Members, used: Ints, groups: Sequence["Group"], record: Record) -> None:
        members = [sections[index] for index in used]
        record.assume(
            "The steel formulas and their clause numbers follow publications and open programs that quote "
            "DBN V.2.6-198 and SP 16.13330. They were not compared with the official text."
        )
        if any(member.section.kind in OPEN for member in members):
            record.assume(
                f"Torsion of open steel sections is left out while its stress stays below "
                f'{TOLERATED_TORSION:g}·Rs, and in groups with torsion = "compatibility".'
            )
        if any(member.section.kind is Kind.ANGLE for member in members):
            record.assume(
                "The moments of a steel angle act about axes parallel to its legs. "
                "An angle fastened by one leg needs gamma_c from DBN V.2.6-198 table 5.1."
            )


class Shear(SteelCheck):
    name, limit, convex = "steel-shear", Limit.SHEAR, True

    @property
    def signs(self) -> Floats:
        return sign_patterns(self.forces, either=())


class _OfMember(SteelCheck):
    """A check of the whole member, under its greatest compression and largest moments.

    Attributes:
        sided: Whether the sign of a moment can matter.
    """

    sided = True

    @property
    def signs(self) -> Floats:
        patterns = sign_patterns(self.forces, either=("My", "Mz"))
        return np.where(np.array(self.forces) == "N", -1.0, patterns)

    def stations(self, batch: Batch) -> Batch:
        from fepost.checks.steel.envelope import largest_forces

        return largest_forces(batch, self.sided & ~_flag(batch, "symmetric"))


class Buckling(_OfMember):
    name, limit, convex = "steel-buckling", Limit.BUCKLING, True


class LateralTorsional(_OfMember):
    name, limit = "steel-lateral-torsional", Limit.LATERAL_TORSIONAL
    convex = True

    def is_convex(self, batch: Batch) -> bool:
        """With one flange held, the check stops where My changes sign."""
        return super().is_convex(batch) and bool(_flag(batch, "symmetric").all())

    def waiver(self, group: "Group") -> str:
        return f"{self.name}: both flanges are restrained" if group.restrained_flange == "both" else ""

    def declare(self, sections: Members, used: Ints, groups: Sequence["Group"], record: Record) -> None:
        _declare_lateral_length(sections, used, record)


class _OfEccentricity(_OfMember):
    """A check whose rules change with M/N, so that its worst forces can lie inside the box of independent signs."""

    @abstractmethod
    def is_spare(self, batch: Batch, seismic: Floats) -> Bools:
        """(n, k) the corners that the search of a box from another corner takes in."""

    def boxed(self, batch: Batch) -> Bools:
        seismic = batch.seismic
        if isinstance(seismic, Ellipsoids):
            return seismic.boxed
        return np.full(
            len(batch), isinstance(seismic, Combinations) and seismic.free is not None and seismic.free.all()
        )

    def load_factors(self, batch: Batch, seismic: Floats, least: bool) -> Floats:
        if least:
            seismic = seismic * ~(self.is_spare(batch, seismic) & self.boxed(batch)[:, None])[..., None]
        return super().load_factors(batch, seismic, least)


class _BeamColumn(_OfEccentricity):
    @property
    def signs(self) -> Floats:
        """Less compression can be worse: it raises the eccentricities, which lower c and can pass the table's end."""
        return sign_patterns(self.forces, either=self.forces)[::-1]

    def is_spare(self, batch: Batch, seismic: Floats) -> Bools:
        return seismic[..., 0] > 0

    def load_factors(self, batch: Batch, seismic: Floats, least: bool) -> Floats:
        if least:
            from sections.steel.kernels import without_milder

            seismic = without_milder(np.ascontiguousarray(batch.non_seismic), seismic, _flag(batch, "symmetric"))
        return super().load_factors(batch, seismic, least)

    def declare(self, sections: Members, used: Ints, groups: Sequence["Group"], record: Record) -> None:
        _declare_eta(sections, used, record)
        if any(group.members is None and (group.length_y or group.length_z) for group in groups):
            record.assume(
                "A steel element that no `members` key names is checked for stability with its own largest forces, "
                "as if it were the whole member."
            )


class InPlane(_BeamColumn):
    name, limit = "steel-in-plane", Limit.IN_PLANE


class OutOfPlane(_BeamColumn):
    name, limit = "steel-out-of-plane", Limit.OUT_OF_PLANE

    def declare(self, sections: Members, used: Ints, groups: Sequence["Group"], record: Record) -> None:
        super().declare(sections, used, groups, record)
        _declare_lateral_length(sections, used, record)


class _OfProportions(_OfMember):
    """A slenderness over its limit. That is not in proportion to the forces, so it has no `fs_ratio`."""

    sided = False

    @abstractmethod
    def is_safe(self, batch: Batch) -> Bools:
        """(n,) where no forces can bring it to its limit."""

    def load_factors(self, batch: Batch, seismic: Floats, least: bool) -> Floats:
        safe = self.is_safe(batch)
        if safe.all():
            return np.full(seismic.shape[:2], np.inf)
        return super().load_factors(batch, seismic * ~safe[:, None, None], least)

    def details(self, batch: Batch, seismic: Floats, fs_load: Floats) -> Details:
        return replace(super().details(batch, seismic, fs_load), fs_ratio=np.full(len(batch), np.nan))


class Local(_OfProportions, _OfEccentricity):
    name, limit = "steel-local", Limit.LOCAL

    def is_safe(self, batch: Batch) -> Bools:
        return _flag(batch, "stocky")

    def is_spare(self, batch: Batch, seismic: Floats) -> Bools:
        relieves = seismic * np.copysign(1.0, batch.non_seismic[:, None]) < 0
        return relieves[..., 1] | relieves[..., 2]

    def ever_bent(self, batch: Batch) -> Bools:
        return self.acting(batch, *batch.seismic.bounds(), np.ones(len(batch))) & int(Acts.MY | Acts.MZ | Acts.QZ) != 0

    def declare(self, sections: Members, used: Ints, groups: Sequence["Group"], record: Record) -> None:
        if any(sections[index].section.kind is Kind.PIPE and not sections[index].tube_limit for index in used):
            record.rely_on([_TUBE])
        if any(sections[index].section.kind in WITH_WEB for index in used):
            record.assume(
                f"A bent steel member has a beam's limits of local stability while N/A is at most {BEAM_UP_TO:g}·Ry."
            )


class Slenderness(_OfProportions):
    name, limit = "steel-slenderness", Limit.SLENDERNESS

    @property
    def signs(self) -> Floats:
        return np.array([(-1.0, ADVERSE, ADVERSE), (1.0, ADVERSE, ADVERSE)])

    def waiver(self, group: "Group") -> str:
        """Compression without a length is `incomplete` by the other checks, which all run."""
        no_length = group.checks is None and not (group.length_y or group.length_z)
        return f"{self.name} is not checked without length_y and length_z" if no_length else ""

    def is_safe(self, batch: Batch) -> Bools:
        members = batch.sections.constants
        lowest = np.minimum(members["limit_start"] - members["limit_slope"], members["tension_limit"])
        return (members["lambda_max"] <= lowest)[batch.section]

    def declare(self, sections: Members, used: Ints, groups: Sequence["Group"], record: Record) -> None:
        _declare_eta(sections, used, record)
        if not all(sections.constants["has_lengths"][used]):
            record.assume("The limit slenderness of a steel tie is checked only about an axis whose length is given.")


def _declare_lateral_length(sections: Members, used: Ints, record: Record) -> None:
    if any(sections[index].constants.phi_b.any() and not sections[index].length_b for index in used):
        record.rely_on([_LATERAL_LENGTH])


def _declare_eta(sections: Members, used: Ints, record: Record) -> None:
    if any(BACK_COMPRESSED in sections.constants[axis]["eta_type"][used] for axis in "yz"):
        record.rely_on([_ETA])


def _flag(batch: Batch, name: str) -> Bools:
    return (batch.sections.constants[name] != 0)[batch.section]


CHECKS = (Strength(), Shear(), Buckling(), LateralTorsional(), InPlane(), OutOfPlane(), Local(), Slenderness())
