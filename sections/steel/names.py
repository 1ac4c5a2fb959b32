"""Names of profiles and grades as people type them."""

import csv
import re
import unicodedata
from importlib.resources import files

# Cyrillic letters by their sound. A name that depends on a letter's looks instead is dealt with where it is looked up.
_LATIN = str.maketrans(
    dict(zip("АБВГДЕКЛМНОПРСТУФХ", "ABVGDEKLMNOPRSTUFX", strict=True))
    | {"Ш": "SH", "І": "I", "×": "X", "*": "X", ",": "."}
)


def folded(name: str) -> str:
    """`name` in Latin capitals, with no spaces or dashes and a decimal point."""
    return re.sub(r"[\s\-‐-―−_]", "", unicodedata.normalize("NFKC", name).upper().translate(_LATIN))


def table(name: str) -> list[dict[str, str]]:
    """The rows of a file in this package's `data` folder."""
    text = (files("sections.steel") / "data" / name).read_text(encoding="utf-8")
    return list(csv.DictReader(text.splitlines()))
