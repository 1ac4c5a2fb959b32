"""What a cross-section can carry. Sizes are in mm, strengths in MPa, and forces in kN and m.

The names in `__all__` are the public interface. Every module below this package is private.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from sections.errors import SectionError

if TYPE_CHECKING:
    from sections.concrete.classes import concrete_class, rebar_class
    from sections.concrete.layout import Layer, Links, Stirrups
    from sections.concrete.materials import Concrete, Rebar
    from sections.concrete.section import ConcreteSection
    from sections.concrete.shell import ShellSection
    from sections.shapes import angle, box, channel, circle, cross, i_section, polygon, rectangle, ring, tee

__all__ = [
    "Concrete",
    "ConcreteSection",
    "Layer",
    "Links",
    "Rebar",
    "SectionError",
    "ShellSection",
    "Stirrups",
    "angle",
    "box",
    "channel",
    "circle",
    "concrete_class",
    "cross",
    "i_section",
    "polygon",
    "rebar_class",
    "rectangle",
    "ring",
    "tee",
]

# Searched in this order on first use, so that a shape or a material does not wait for the compiled solver.
_HOMES = ("shapes", "concrete.materials", "concrete.classes", "concrete.layout", "concrete.section", "concrete.shell")


def __getattr__(name: str) -> Any:
    if name not in __all__:
        raise AttributeError(f"module 'sections' has no attribute {name!r}")
    modules = (import_module(f"sections.{home}") for home in _HOMES)
    return next(getattr(module, name) for module in modules if hasattr(module, name))


def __dir__() -> list[str]:
    return __all__
