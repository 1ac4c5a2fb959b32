"""A table reads the same however it was saved, and what is ambiguous or too large is refused."""

import struct
import zipfile

import numpy as np
import openpyxl
import pytest
from hypothesis import given
from hypothesis import strategies as st

from fepost import InputError
from fepost.tables import conversion, fold, limits, read_table, read_tables, read_text

TEXT = "name,load [kN],ratio\nКолона 1,-1234.5,0.25\n007,12,1.5e-3\n"
SEMICOLONS = TEXT.replace(",", ";").replace(".", ",")
FORMS = {
    "plain": TEXT,
    "semicolons and decimal commas": SEMICOLONS,
    "tabs and decimal commas": SEMICOLONS.replace(";", "\t"),
    "spaced thousands": SEMICOLONS.replace("1234", "1\xa0234"),
    "thousands by points": SEMICOLONS.replace("1234", "1.234"),
    "thousands by commas": TEXT.replace("-1234.5", '"-1,234.5"'),
    "minus sign": TEXT.replace("-", "−"),
    "titles": 'Plant, unit 2, "rev; 3"\n\nSaved 1,2\n' + SEMICOLONS,
    "blank rows": TEXT.replace("\n", "\n\n") + "  \n,,\n",
    "capitals and look-alikes": TEXT.replace("name", "NАМЕ").replace("[kN]", "(кН)"),
    "unit after a comma": SEMICOLONS.replace(" [kN]", ", кН"),
    "row of units": TEXT.replace(" [kN],ratio", ",ratio\n,kN,-"),
    "padded": TEXT.replace(",", " , "),
    "old line ends": TEXT.replace("\n", "\r"),
    "declared separator": "sep=;\n" + SEMICOLONS,
    "spaces": TEXT.replace("Колона 1", '"Колона 1"').replace(",", "   "),
    "html": "<table>" + "".join(f"<tr><td>{'<td>'.join(row.split(','))}" for row in TEXT.splitlines()) + "</table>",
}


def table_of(folder, text, encoding="utf-8", fast=False):
    (folder / "t.csv").write_bytes(text.encode(encoding) if isinstance(text, str) else text)
    (table,) = read_tables(folder / "t.csv", "name", "load")
    table.expect_numbers(["load", "ratio"] if fast else [])
    return table


def check(table):
    assert list(table.labels("name")) == ["Колона 1", "007"]
    assert table.numbers("load", unit="N").tolist() == [-1234500, 12000]
    assert table.numbers("ratio").tolist() == [0.25, 0.0015]


@pytest.mark.parametrize("fast", [False, True])
@pytest.mark.parametrize("form", FORMS)
def test_forms(tmp_path, form, fast):
    check(table_of(tmp_path, FORMS[form], fast=fast))


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1251"])
def test_encodings(tmp_path, encoding):
    check(table_of(tmp_path, TEXT, encoding, fast=True))
    assert read_text(tmp_path / "t.csv") == TEXT


def test_a_page_may_declare_its_code_page(tmp_path):
    page = '<meta charset="windows-1252"><table><tr><td>name<td>load<tr><td>Diseño<td>1</table>'
    assert list(table_of(tmp_path, page, "cp1252").labels("name")) == ["Diseño"]


@pytest.mark.parametrize("name", ["СейсмикаХ", "ЖБколона", "ПЛИТА", "кНхм", "ВітерЗліва", "Км-1", "СтМ1"])
def test_names_as_engineers_case_them_are_windows_1251(tmp_path, name):
    assert list(table_of(tmp_path, f"name,load\n{name},1\n", "cp1251").labels("name")) == [name]


def test_a_code_page_that_shows_only_far_into_the_file(tmp_path):
    table = table_of(tmp_path, "name,load\n" + "a,1\n" * 300_000 + "Стіна,2\n", "cp1251", fast=True)
    assert (table.labels("name")[-1], table.lines[-1]) == ("Стіна", 300_002)


@pytest.mark.parametrize("fast", [False, True])
@pytest.mark.parametrize(
    ("text", "message"),
    [
        ('name,load\na,"1,234"\n', 'line 2, column "load": "1,234" is ambiguous'),
        ("name;load;ratio\na;1.234;0,5\n", '"1.234" is ambiguous'),
        ("name,load\na,1\nb,1,5\n", "line 3: the row has more cells"),
        ("name,load\n\n\na,12 34\n", 'line 4, column "load": "12 34" is not a number'),
        ("name,load\na,NaN\n", '"NaN" is not a number'),
        ('name,load,note\na,1,"open\nb,2,x\nc,3,"\n', "line 2: a quotation mark is not closed"),
        ('"name\n",load\n"a\nb",1\nc,x\n', "line 5"),
        ("a,1,2\nname,load,ratio\nb,3,4\n", "line 1: the row looks like data"),
        ("name,load,LOAD\na,1,2\n", "same name"),
        ("name,load [kN]\n,tf\na,1\n", "differs from the one in the heading"),
        ("Title\nname,lode\n", 'line 2: no column "load" in the header, which has: name, lode'),
        ("name,load\nDiseño,1\n".encode("cp1252"), "line 2: the encoding"),
        ("name,load\nКолона,1\n".encode() + b"\xe9,2\n", "line 3: the encoding"),
        ("name,load\n恒载,1\n".encode("gbk"), "line 2: the encoding"),
        ("name,load\nСейсмика,1\n".encode("koi8-r"), "line 2: the encoding"),
        pytest.param("<table>" + "<a " * 30_000, "cut short", id="unclosed tags"),
        (" \n", "empty"),
        (b"PK\x03\x04 cut", "damaged"),
        (b"\xd0\xcf\x11\xe0 cut", "damaged"),
        (b"PAR1\x15 cut", "damaged"),
    ],
)
def test_refusals(tmp_path, text, message, fast):
    with pytest.raises(InputError, match=message):
        table_of(tmp_path, text, fast=fast).numbers("load")


@pytest.mark.parametrize(
    ("rows", "loads"),
    [
        ("a;1,234", [1.234]),
        ("a;1.234", [1.234]),
        ("a;1,234\nb;2,345.5", [1234, 2345.5]),
        ("a;1.234\nb;2.345,5", [1234, 2345.5]),
        ("a;-.5321\nb;+1E+02", [-0.5321, 100]),
    ],
)
def test_a_doubtful_mark_is_read_as_its_neighbours_show(tmp_path, rows, loads):
    assert table_of(tmp_path, f"name;load\n{rows}\n", fast=True).numbers("load").tolist() == loads


@given(st.lists(st.floats(-1e12, 1e12), min_size=1, max_size=6), st.sampled_from([",.", ";,", ";."]), st.booleans())
def test_numbers_are_read_exactly(tmp_path_factory, values, marks, fast):
    text = f"name{marks[0]}load\n" + "".join(f"a{marks[0]}{repr(value).replace('.', marks[1])}\n" for value in values)
    assert table_of(tmp_path_factory.getbasetemp(), text, fast=fast).numbers("load").tolist() == values


def test_blanks_dashes_and_missing_columns_need_a_stated_value(tmp_path):
    table = table_of(tmp_path, "name,load\nT,\nb,---\nc,inf\n")
    assert table.numbers("load", blank=1, dash=2, infinite=True).tolist() == [1, 2, np.inf]
    assert table.numbers("ratio", blank=3).tolist() == [3, 3, 3]


def test_a_label_loses_its_zero_decimals_only_where_that_is_safe(tmp_path):
    table = table_of(tmp_path, "name;load\n7.0;1\n1,000;1\n1.10;1\n'=A1;1\n")
    assert list(table.labels("name")) == ["7", "1,000", "1.10", "=A1"]


def book(path, *rows):
    workbook = openpyxl.Workbook()
    for row in (["name", "load"], *rows):
        workbook.active.append(row)
    workbook.save(path)
    return path


def test_a_workbooks_cells_may_be_numbers_or_text(tmp_path):
    table = read_table(book(tmp_path / "t.xlsx", [7.0, 1.234], ["7", "2,5"], [], ["007", 3], ["1.10", 4]), "name")
    assert list(table.labels("name")) == ["7", "7", "007", "1.10"]
    assert (table.numbers("load").tolist(), list(table.lines)) == ([1.234, 2.5, 3, 4], [2, 3, 5, 6])


@pytest.mark.parametrize(("cell", "quoted"), [("#DIV/0!", "#DIV/0!"), ("=1+1", "never computed"), (True, "True")])
def test_a_faulty_cell_is_not_taken_for_a_blank(tmp_path, cell, quoted):
    with pytest.raises(InputError, match=f'sheet "Sheet", line 2, column "load".*{quoted}'):
        read_table(book(tmp_path / "t.xlsx", ["a", cell], ["b", 1]), "name").numbers("load", blank=0)


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        (b"<sheetData>", b"<sheetData>" + b" " * 2**26, "bytes in the unpacked workbook"),
        (b"</sheetData>", b'<row r="1048576"><c r="XFD1048576"><v>1</v></c></row></sheetData>', "cells between A1"),
        (b"<worksheet", b'<!DOCTYPE a [<!ENTITY b "c">]><worksheet', "XML entities"),
    ],
    ids=["packed", "sparse", "entities"],
)
def test_a_workbook_over_the_limits(tmp_path, old, new, message):
    with (
        zipfile.ZipFile(book(tmp_path / "a.xlsx", ["a", 1])) as source,
        zipfile.ZipFile(tmp_path / "b.xlsx", "w", zipfile.ZIP_DEFLATED) as target,
    ):
        for name in source.namelist():
            target.writestr(name, source.read(name).replace(old, new))
    with pytest.raises(InputError, match=message):
        read_table(tmp_path / "b.xlsx", "name")


def test_an_xls_whose_sectors_form_a_loop(tmp_path):
    """The least compound file: a header, a table of sectors, a directory, a table of short sectors, and data."""

    def entry(name, kind, child, first):
        spelt = f"{name}\0".encode("utf-16-le")
        return struct.pack("<64sHBB3i36xii4x", spelt, len(spelt), kind, 1, -1, -1, child, first, 64)

    def sector(*numbers):
        return struct.pack(f"<{len(numbers)}i", *numbers).ljust(512, b"\xff")

    header = bytes.fromhex("d0cf11e0a1b11ae1")
    header += struct.pack("<16x5H10x9i", 62, 3, 0xFFFE, 9, 6, 1, 1, 0, 4096, 2, 1, -2, 0, 0)
    directory = (entry("Root Entry", 5, 1, 3) + entry("Workbook", 2, -1, 0)).ljust(512, b"\0")
    with pytest.raises(InputError, match="form a loop"):
        table_of(tmp_path, header.ljust(512, b"\xff") + sector(-3, -2, -2, -2) + directory + sector(0) + bytes(512))


@pytest.mark.parametrize("text", [TEXT, TEXT + "ragged\n"])
def test_too_many_rows(tmp_path, monkeypatch, text):
    monkeypatch.setattr(limits, "ROWS", 1)
    with pytest.raises(InputError, match="rows are over the limit of 1"):
        len(table_of(tmp_path, text))


@pytest.mark.parametrize(
    ("given_unit", "wanted", "size"),
    [
        ("т", "kN", 9.80665),
        ("(т*м)/м", "kN*m/m", 9.80665),
        ("Т/м**2", "kPa", 9.80665),
        ("кгс/см²", "kPa", 98.0665),
        ("KN-m", "kN*m", 1),
        ("kNcm", "kN*m", 0.01),
        ("N·mm/mm", "kN*m/m", 0.001),
        ("kip-ft", "kN*m", 1.355818),
        ("lb/in", "kN/m", 0.1751268),
        ("ksi", "MPa", 6.894757),
        ("см2/м", "mm2/m", 100),
        ("m/s2", "g", 0.1019716),
    ],
)
def test_units(given_unit, wanted, size):
    """The factors are those of NIST Special Publication 811, appendix B."""
    assert conversion(given_unit, wanted) == pytest.approx(size, rel=1e-6)


@pytest.mark.parametrize("unit", ["ton", "тсм", "mN", "", "kN/", "kN*m"])
def test_units_that_are_no_force(unit):
    with pytest.raises(ValueError, match="unit"):
        conversion(unit, "kN")


def test_look_alikes_fold_together():
    assert fold(" А400С ") == fold("a400c") != fold("A500C")
