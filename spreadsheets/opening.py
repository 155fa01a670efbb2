"""Tells a file's format from its content and hands it to the right reader."""

import io
import re
from itertools import chain
from pathlib import Path
from typing import BinaryIO
from zipfile import ZipFile

from django.utils.translation import gettext as _

from .formats.archive import open_archive
from .formats.delimited import LONGEST_RECORD, split_lines
from .formats.encoding import read_batches
from .formats.ods import is_ods, read_ods
from .formats.package import is_package, workbook_part
from .formats.spreadsheetml import NAMESPACE, read_spreadsheetml
from .formats.web_page import read_html
from .formats.xls import read_xls
from .formats.xlsb import read_xlsb
from .formats.xlsx import read_xlsx
from .limits import Limits
from .problems import FileProblem, not_a_table, shorten
from .records import find_header
from .sheet import Sheet, SheetCollector

_ZIP_SIGNATURES = (b"PK\x03\x04", b"PK\x05\x06")
_COMPOUND_FILE_SIGNATURE = b"\xd0\xcf\x11\xe0"
_DEFAULT_LIMITS = Limits()
_TABLE_NAME = re.compile(r"\.(?:csv|tsv|txt|xls[xmb]?|ods|html?|xml)$", re.IGNORECASE)
# What a ZIP holds beside its table: a Mac's own files, a spreadsheet's lock, and a note to the reader.
_PACKING = re.compile(r"(?:^|/)(?:__MACOSX/|[.~]|(?:readme|l[eé][eé]me|leia-?me|lisez-?moi)\.)", re.IGNORECASE)
_WORKBOOK_TAG = re.compile(r"<(?:\w+:)?Workbook[\s>]")
_PAGE_START = re.compile(
    r"<(?:[?!]|(?:html|head|meta|body|table|div|style|link|form|span|font|center|br|p|b|h[1-6])[\s>/])", re.IGNORECASE
)


def open_file(source: Path | bytes | BinaryIO, limits: Limits = _DEFAULT_LIMITS) -> list[Sheet]:
    """Read a whole file. The result has at least one sheet: empty ones are left out, and hidden ones come last."""
    collector = SheetCollector(limits)
    try:
        if isinstance(source, Path):
            with source.open("rb") as stream:
                _read(stream, collector)
        else:
            _read(io.BytesIO(source) if isinstance(source, bytes) else source, collector)
    except OSError as error:
        raise FileProblem(_("The file could not be opened: %(reason)s.") % {"reason": error.strerror}) from error
    sheets = [sheet for sheet in collector.finish() if sheet.row_count]
    if not sheets:
        raise FileProblem(_("The file is empty."))
    for sheet in sheets:
        if sheet.row_count > limits.max_rows and sheet.row_count - find_header(sheet) - 1 > limits.max_rows:
            raise limits.too_many_rows(sheet.name)
    return sorted(sheets, key=lambda sheet: sheet.hidden)


def _read(stream: BinaryIO, collector: SheetCollector, may_unzip: bool = True) -> None:
    if stream.seek(0, io.SEEK_END) > collector.limits.max_bytes:
        raise collector.limits.too_large()
    stream.seek(0)
    signature = stream.read(8)
    stream.seek(0)
    if signature.startswith(b"%PDF-"):
        raise FileProblem(_("The file is a PDF. Send the spreadsheet that it was made from, as CSV, XLSX, XLS or ODS."))
    if signature.startswith(_ZIP_SIGNATURES):
        _read_archive(stream, collector, may_unzip)
    elif signature.startswith(_COMPOUND_FILE_SIGNATURE):
        read_xls(stream.read(), collector)
    else:
        _read_text(stream, collector)


def _read_archive(stream: BinaryIO, collector: SheetCollector, may_unzip: bool) -> None:
    with open_archive(stream, collector.limits) as archive:
        if is_ods(archive):
            read_ods(archive, collector)
        elif is_package(archive):
            read_workbook = read_xlsb if workbook_part(archive).endswith(".bin") else read_xlsx
            read_workbook(archive, collector)
        elif may_unzip:
            _read(io.BytesIO(_only_table_in(archive)), collector, may_unzip=False)
        else:
            raise not_a_table()


def _only_table_in(archive: ZipFile) -> bytes:
    names = [name for name in archive.namelist() if _TABLE_NAME.search(name) and not _PACKING.search(name)]
    if len(names) > 1:
        message = _("The ZIP holds several tables: %(names)s. Unzip it and send one at a time.")
        raise FileProblem(message % {"names": shorten(", ".join(names))})
    content = archive.read(names[0]) if names else b""
    if not names or (names[0].lower().endswith(".txt") and not re.search(rb"[\t;|,]", content)):
        raise not_a_table()
    return content


def _read_text(stream: BinaryIO, collector: SheetCollector) -> None:
    batches = read_batches(stream, LONGEST_RECORD + 1)
    first = next(batches, [])
    start = "".join(first).lstrip()
    texts = chain([start], map("".join, batches))
    if start.startswith("<") and NAMESPACE in start and _WORKBOOK_TAG.search(start):
        read_spreadsheetml(texts, collector)
    elif _PAGE_START.match(start):
        read_html(texts, collector)
    else:
        split_lines(chain([first], batches), collector)
