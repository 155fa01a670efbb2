"""Safe access to ZIP archives, and to the XML that workbooks are made of."""

import struct
import zlib
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from typing import BinaryIO
from xml.parsers import expat
from zipfile import ZIP_DEFLATED, ZIP_STORED, BadZipFile, ZipFile

from ..limits import Limits
from ..problems import damaged_workbook, not_a_table, protected_workbook

Attributes = dict[str, str]

_ENCRYPTED_FLAG = 0x1
_CHUNK = 1 << 20
_SIGNS_OF_DAMAGE = (
    BadZipFile,
    struct.error,
    zlib.error,
    expat.ExpatError,
    EOFError,
    OSError,
    LookupError,
    ValueError,
    OverflowError,
    NotImplementedError,
)


@contextmanager
def open_archive(stream: BinaryIO, limits: Limits) -> Iterator[ZipFile]:
    """Open a zip within the limits. Whatever is malformed inside it becomes a FileProblem."""
    try:
        with ZipFile(stream) as archive:
            members = archive.infolist()
            if any(member.flag_bits & _ENCRYPTED_FLAG for member in members):
                raise protected_workbook()
            if any(member.compress_type not in (ZIP_STORED, ZIP_DEFLATED) for member in members):
                raise not_a_table()
            # zipfile never unpacks more than a member declares, so the declared sizes are a true bound.
            if sum(member.file_size for member in members) > limits.max_bytes:
                raise limits.too_large_unpacked()
            yield archive
    except _SIGNS_OF_DAMAGE as error:
        raise damaged_workbook() from error


def parse_xml(
    archive: ZipFile,
    path: str,
    start: Callable[[str, Attributes], None],
    end: Callable[[str], None] | None = None,
    text: Callable[[str], None] | None = None,
) -> None:
    """Stream a member through the handlers. Names keep their prefix, as in "table:table-row"."""
    with archive.open(path) as member:
        parse_chunks(iter(lambda: member.read(_CHUNK), b""), start, end, text)


def parse_chunks(
    chunks: Iterable[bytes] | Iterable[str],
    start: Callable[[str, Attributes], None],
    end: Callable[[str], None] | None,
    text: Callable[[str], None] | None,
) -> None:
    parser = expat.ParserCreate()
    parser.buffer_text = True
    parser.StartElementHandler = start
    parser.EndElementHandler = end
    parser.CharacterDataHandler = text
    parser.StartDoctypeDeclHandler = _refuse_doctype
    for chunk in chunks:
        parser.Parse(chunk, False)
    parser.Parse(b"", True)


def local_name(name: str) -> str:
    return name.rpartition(":")[2]


def _refuse_doctype(*declaration: object) -> None:
    """No spreadsheet writes one, and its entities could expand past the size limit."""
    raise damaged_workbook()
