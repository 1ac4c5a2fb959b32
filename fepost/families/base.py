"""A family: elements that share one type of section and one list of checks."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from fepost.checks.base import Check
from fepost.forces import Kind
from fepost.record import Record
from sections.arrays import Ints, Texts

if TYPE_CHECKING:
    from fepost.project.model import Project


@dataclass(frozen=True)
class Placement:
    """The family's elements that have forces, group by group.

    Attributes:
        elements: (e,) labels.
        group: (e,) each one's index into `project.groups`; it never falls.
    """

    elements: Texts
    group: Ints


@dataclass(frozen=True)
class Built:
    """The sections of a placement.

    Attributes:
        sections: What the family's checks get as `Batch.sections`. It pickles, and `sections[i]` is one section object.
        section: (e,) each element's index into `sections`.
        unassessed: (e,) why an element cannot be assessed, or empty text. Its `section` is then never read.
        member: (e,) equal for the elements of one member, if the family knows members.
    """

    sections: Any
    section: Ints
    unassessed: Texts | None = None
    member: Ints | None = None


@dataclass(frozen=True)
class Family:
    """`build` is called whenever the project has a section of the type `keys`, even with an empty placement."""

    kind: Kind
    keys: type
    build: Callable[["Project", Placement, Record], Built]
    checks: tuple[Check, ...]
