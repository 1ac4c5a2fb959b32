"""Names as people type them: any letter case, and Cyrillic letters that look Latin."""

import re
import unicodedata
from functools import lru_cache

_LOOK_ALIKES = str.maketrans("авсеёнкмортхуі", "abceehkmoptxyi")
_NOT_PART_OF_A_NAME = re.compile(r"[\s_.\-\x00\u200b\ufeff]+")


def fold(text: str) -> str:
    """`text` for comparison only: `A400C` folds alike in either alphabet and letter case. Fold both sides."""
    return " ".join(unicodedata.normalize("NFKC", text).casefold().translate(_LOOK_ALIKES).split())


@lru_cache(maxsize=4096)
def name_key(name: str) -> str:
    """A column's name, folded and without spaces or punctuation: `Output Case` equals `output_case`."""
    return _NOT_PART_OF_A_NAME.sub("", fold(name))
