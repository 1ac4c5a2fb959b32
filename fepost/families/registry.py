"""Every family of finite elements, with its checks. A new check is a new file and one line here."""

from typing import TYPE_CHECKING

from fepost.checks.rc_axial_bending import RcAxialBending
from fepost.checks.rc_shear import RcShear
from fepost.checks.rc_shell_axial_bending import RcShellAxialBending
from fepost.checks.rc_shell_crushing import RcShellCrushing
from fepost.checks.rc_shell_shear import RcShellShear
from fepost.checks.rc_stability import RcStability
from fepost.checks.rc_torsion import RcTorsion
from fepost.checks.steel import CHECKS as STEEL_CHECKS
from fepost.families.base import Family
from fepost.families.concrete import build_bars, build_shells
from fepost.families.steel import build_steel
from fepost.project.concrete import ConcreteBarKeys, ShellKeys
from fepost.project.steel import SteelSectionKeys

if TYPE_CHECKING:
    from fepost.project.groups import Group
    from fepost.project.model import Project

FAMILIES = (
    Family(
        "bar",
        ConcreteBarKeys,
        build_bars,
        checks=(RcAxialBending(), RcShear(), RcTorsion(), RcStability()),
    ),
    Family(
        "shell",
        ShellKeys,
        build_shells,
        checks=(RcShellAxialBending(), RcShellCrushing(), RcShellShear()),
    ),
    Family("bar", SteelSectionKeys, build_steel, checks=STEEL_CHECKS),
)
_BY_KEYS = {family.keys: family for family in FAMILIES}


def family_of(project: "Project", group: "Group") -> Family:
    """The family that the group's section belongs to."""
    return _BY_KEYS[type(project.sections[group.section])]
