"""From a file's bytes to its text."""

import codecs
import re
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import BinaryIO
from xml.etree.ElementTree import Element, ParseError

from fepost.errors import InputError
from fepost.tables import limits

_CHUNK = 2**20
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_CYRILLIC = "А-яЁёІіЇїЄєҐґ"
_SIGNS = "№°·«»–—‘’“”„…•±§µ\xa0"
_WELL_CASED = re.compile(r"(?:[А-ЯЁІЇЄҐ]*+[а-яёіїєґ]{3,}+)*+[А-ЯЁІЇЄҐ]*+|(?:к|да|М)(?:Н|Па).*")


@contextmanager
def opened(path: Path, most_bytes: int = limits.FILE_BYTES) -> Iterator[BinaryIO]:
    """The file, open for reading bytes."""
    try:
        limits.check(path, "bytes", path.stat().st_size, most_bytes)
        with path.open("rb") as stream:
            yield stream
    except OSError as error:
        raise InputError(path, "", f"cannot be read: {error.strerror or error}") from error


def opening(path: Path) -> bytes:
    """The file's first ASCII signs, whatever its encoding: enough to tell what it is."""
    with opened(path) as stream:
        return stream.read(4096).replace(b"\0", b"").lstrip(b"\xef\xbb\xbf\xff\xfe \t\r\n")


def read_text(path: Path) -> str:
    """The text of a file in UTF-8, UTF-16 or Windows-1251, with `\\n` ending its lines."""
    with opened(path, limits.TEXT_BYTES) as stream:
        data = stream.read()
    encoding = encoding_of(path)
    try:
        text = data.decode(encoding)
    except UnicodeDecodeError as error:
        raise _undecodable(path, error.object[: error.start].decode(encoding, "replace").count("\n") + 1) from error
    return text.replace("\r\n", "\n").replace("\r", "\n")


def read_xml(path: Path) -> Element:
    """The root of an XML file. One that declares entities is refused."""
    from defusedxml import DefusedXmlException, ElementTree

    try:
        return ElementTree.fromstring(read_text(path).lstrip())
    except DefusedXmlException as error:
        raise InputError(path, "", "declares XML entities, which are not read") from error
    except ParseError as error:
        raise InputError(path, f"line {error.position[0]}", f"the XML is damaged or cut short: {error}") from error


def encoding_of(path: Path) -> str:
    """The codec of a text file, from its byte-order mark or else its first letters beyond ASCII."""
    with opened(path) as stream:
        chunk, offset = stream.read(_CHUNK), 0
        if wide := _marked_or_wide(chunk):
            return wide
        while chunk and chunk.isascii():
            chunk, offset = stream.read(_CHUNK), offset + len(chunk)
        try:
            codecs.getincrementaldecoder("utf-8")().decode(chunk, final=len(chunk) < _CHUNK)
        except UnicodeDecodeError as error:
            stream.seek(0)
            if declared := _declared(stream.read(1024)):
                return declared
            if _is_windows_1251(chunk):
                return "cp1251"
            stream.seek(0)
            before = sum(stream.read(_CHUNK).count(b"\n") for _ in range(offset // _CHUNK))
            raise _undecodable(path, before + chunk.count(b"\n", 0, error.start) + 1) from error
    return "utf-8"


def _marked_or_wide(start: bytes) -> str | None:
    for mark, encoding in _MARKS:
        if start.startswith(mark):
            return encoding
    even, odd = start[:4096:2], start[1:4096:2]
    for zeros, letters, encoding in ((odd, even, "utf-16-le"), (even, odd, "utf-16-be")):
        if 2 * zeros.count(0) > len(zeros) and not letters.count(0):
            return encoding
    return None


def _declared(start: bytes) -> str | None:
    """The code page that an XML or HTML file says it is in."""
    found = re.search(rb"<(?:\?xml|meta)[^<>]*(?:encoding|charset)=[\"']?([\w-]+)", start, re.IGNORECASE)
    try:
        name = codecs.lookup(found[1].decode()).name if found else ""
        return name if name.startswith(("cp", "iso8859", "koi8", "gb", "shift", "euc")) else None
    except LookupError:
        return None


def _is_windows_1251(data: bytes) -> bool:
    """Whether the bytes read as Russian or Ukrainian. Any bytes decode in this code page, so the words must tell."""
    text = data.decode("cp1251", "replace")
    beyond_ascii = len(re.findall(r"[^\x00-\x7f]", text))
    strange = len(re.findall(rf"[^\x00-\x7f{_CYRILLIC}{_SIGNS}]", text))
    in_utf8 = len(re.findall(rb"(?:[\xd0\xd1][\x80-\xbf]){3}|\xc3[\x80-\xbf]", data))
    # An accented Latin letter turns into a lone Cyrillic one inside a Latin word.
    accents = len(re.findall(r"(?<=[A-Za-z])[бгджзийлпфц-я](?![А-я])|(?<![А-я])[бгджзийлпфц-я](?=[a-z])", text))
    accents += len(re.findall(r"(?<=[a-z]{2})[а-я](?![А-я])", text))
    # Chinese, Japanese and KOI8 turn into words with capitals all over them.
    words = set(re.findall(rf"[{_CYRILLIC}µ]{{4,40}}", text))
    garbled = sum(not _WELL_CASED.fullmatch(word) for word in words)
    return 10 * (strange + accents + 3 * in_utf8) <= beyond_ascii and 2 * garbled <= len(words)


def _undecodable(path: Path, line: int) -> InputError:
    cause = "the encoding is not UTF-8, UTF-16 or Windows-1251 throughout; save the file as UTF-8"
    return InputError(path, f"line {line}", cause)
