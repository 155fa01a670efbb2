"""Tells a file's format from its content and hands it to the right reader."""

import io
from pathlib import Path
from typing import BinaryIO

from django.utils.translation import gettext as _

from .formats.archive import open_archive
from .formats.delimited import read_delimited
from .formats.ods import is_ods, read_ods
from .formats.xls import read_xls
from .formats.xlsx import read_xlsx
from .limits import Limits
from .problems import FileProblem
from .records import find_header
from .sheet import Sheet, SheetCollector

_ZIP_SIGNATURES = (b"PK\x03\x04", b"PK\x05\x06")
_COMPOUND_FILE_SIGNATURE = b"\xd0\xcf\x11\xe0"
_DEFAULT_LIMITS = Limits()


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


def _read(stream: BinaryIO, collector: SheetCollector) -> None:
    if stream.seek(0, io.SEEK_END) > collector.limits.max_bytes:
        raise collector.limits.too_large()
    stream.seek(0)
    signature = stream.read(8)
    stream.seek(0)
    if signature.startswith(b"%PDF-"):
        raise FileProblem(_("The file is a PDF. Send the spreadsheet that it was made from, as CSV, XLSX, XLS or ODS."))
    if signature.startswith(_ZIP_SIGNATURES):
        with open_archive(stream, collector.limits) as archive:
            read_workbook = read_ods if is_ods(archive) else read_xlsx
            read_workbook(archive, collector)
    elif signature.startswith(_COMPOUND_FILE_SIGNATURE):
        read_xls(stream.read(), collector)
    else:
        read_delimited(stream, collector)
