"""Sizes far above real use, beyond which a file is refused before it can exhaust the machine."""

from fepost.errors import InputError

GB = 2**30
FILE_BYTES = 8 * GB
TEXT_BYTES = GB // 2  # a file that is parsed whole: a project, HTML, XML, a printed table
UNPACKED_BYTES = 4 * GB
PACKING_RATIO = 200  # real sheets unpack to 5 to 30 times their size
SHEET_CELLS = 60_000_000
ROWS = 100_000_000
COLUMNS = 16_384


def check(source: object, what: str, size: int, limit: int) -> None:
    """Refuses a `size`, counted in `what`, that is over its `limit`."""
    if size > limit:
        raise InputError(source, "", f"{size:,} {what} are over the limit of {limit:,}")
