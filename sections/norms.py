"""Norm values that nobody has checked against the official text."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Unverified:
    """A norm value known only from memory, which every report that rests on it must name.

    Attributes:
        name: What it is, such as `A400C fywd`.
        value: The value with its unit, or the rule in a few words.
        source: The norm and clause where it should be looked up.
        override: The project-file key that replaces it.
    """

    name: str
    value: str
    source: str
    override: str
