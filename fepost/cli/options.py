"""Options that several commands share."""

from collections.abc import Collection
from typing import Annotated

from typer import Option

from fepost import reports
from fepost.errors import InputError, unknown

TargetTable = Annotated[str | None, Option(metavar="en1990|hydraulic", help="The table of reliability targets.")]
ConsequenceClass = Annotated[str | None, Option("--class", help="The consequence class in it, such as CC3.")]
AnnualProbability = Annotated[float | None, Option(help="Your own target: the probability of failure allowed a year.")]


def format_names(text: str) -> list[str]:
    """The names in `--formats`."""
    if not (names := text.casefold().replace(",", " ").split()):
        raise InputError("--formats", "", f"no format is named; known: {','.join(reports.FORMATS)}")
    return names


def one_of(option: str, value: str, known: Collection[str]) -> str:
    """The choice that `value` names, in any letter case."""
    for choice in known:
        if choice.casefold() == value.casefold():
            return choice
    raise InputError(f"--{option}", "", unknown(option.replace("-", " "), value, known))


def number_list(option: str, text: str | None, separator: str = ",") -> list[float] | None:
    """The numbers of an option that takes several."""
    try:
        return None if text is None else [float(part) for part in text.replace(separator, " ").split()]
    except ValueError:
        raise InputError(option, "", f'"{text}" is not a list of numbers such as 0.1{separator}0.25') from None
