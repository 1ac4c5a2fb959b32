"""The one error that bad input raises."""

from collections.abc import Iterable
from difflib import get_close_matches

_MOST_LISTED = 12


class InputError(ValueError):
    """Input that cannot be used, as `source, place: cause`.

    Args:
        source: The file, or what stands in for one.
        place: Where in it, such as `line 12, column "N [kN]"` or `[sections.beam] bars`. May be empty.
        cause: What is wrong, quoting the value, and how to mend it.
    """

    def __init__(self, source: object, place: str, cause: str) -> None:
        super().__init__(str(source), place, cause)
        self.source, self.place, self.cause = str(source), place, cause

    def __str__(self) -> str:
        where = ", ".join(part for part in (self.source, self.place) if part)
        return f"{where}: {self.cause}" if where else self.cause


def listing(names: Iterable[object]) -> str:
    """The first few of `names`, and how many more there are."""
    every = [str(name) for name in names]
    more = len(every) - _MOST_LISTED
    return ", ".join(every[:_MOST_LISTED]) + (f" and {more} more" if more > 0 else "")


def unknown(what: str, name: str, known: Iterable[str]) -> str:
    """The cause for a `name` that is not among `known`, with the nearest one."""
    by_folded = {choice.casefold(): choice for choice in known}
    nearest = get_close_matches(name.casefold(), by_folded, n=1, cutoff=0.5)
    hint = f'; did you mean "{by_folded[nearest[0]]}"?' if nearest else "."
    return f'unknown {what} "{name}"{hint} Known: {listing(by_folded.values()) or "none"}'
