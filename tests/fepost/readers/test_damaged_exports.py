"""No damaged export ends in anything but forces or an InputError."""

import contextlib
import os
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from fepost import InputError
from tests.fepost.readers.programs import WRITERS, building, read, rows_of

PIECES = [*(bytes([byte]) for byte in b'\0\n\r\t ",;.-_=<>()[]/|9e\xff'), b"1e999", b"nan", b"Table: forces\n", b"<tr>"]
EDITS = st.lists(
    st.tuples(
        st.floats(0, 1), st.sampled_from([0, 1, 3, 20, 200, 10**6]), st.sampled_from(PIECES) | st.binary(max_size=4)
    ),
    min_size=1,
    max_size=4,
)


@pytest.mark.parametrize("program", WRITERS)
def test_damaged_exports(program, tmp_path):
    bars, shells = building()
    keys = WRITERS[program](tmp_path, bars[bars["element"] == 1], shells[shells["element"] == 277])[0]
    path = Path(keys.pop("file"))
    whole = path.read_bytes()

    @settings(max_examples=int(os.environ.get("FEPOST_FUZZ", 15)))
    @given(EDITS, st.booleans())
    def survives(edits, in_place):
        data = bytearray(whole)
        for where, length, piece in edits:
            start = int(where * len(data))
            data[start : start + (len(piece) if in_place else length)] = piece
        path.write_bytes(data)
        with contextlib.suppress(InputError):
            tables = read(path, **keys)
            assert len(rows_of(tables, tables[0].kind))

    survives()
