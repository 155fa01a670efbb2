"""Whether a workbook's formulas were written by this product, where 1.125 is never a thousand and more."""

import io
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from zipfile import BadZipFile, ZipFile

from spreadsheets import DecimalMark, Sheet
from spreadsheets.cells import tidy

from ..engine.spec import PARTS, Spec

GUIDE_HEADER = ["sheet", "column", "value"]
_OPENING_BYTES = 4096


@dataclass
class Origin:
    stated_mark: DecimalMark | None = None
    # It began as an export, so it has two authors, and the spelling of one says nothing about the other's.
    exported: bool = False
    # It is an export that no program has saved since.
    untouched: bool = False
    # The stored versions that it may be a copy of.
    earlier: Callable[[], Iterable[Spec]] = tuple

    def vouches_for(self, row_code: object, text: str) -> bool:
        return self.untouched or (row_code, text) in self._stored

    @cached_property
    def _stored(self) -> set[tuple[str, str | None]]:
        return {(code, tidy(text)) for spec in self.earlier() for code, text in _texts(spec)}


def _texts(spec: Spec) -> Iterator[tuple[str, str]]:
    for row in (row for part in PARTS for row in getattr(spec, part)):
        yield from ((row.code, value) for _name, value in row if isinstance(value, str))
    yield from ((table.code, key.key) for table in spec.tables for axis in table.axes for key in axis.keys)


def is_export(guide: Sheet | None) -> bool:
    header = next(guide.rows(), None) if guide else None
    return header is not None and header.cells[: len(GUIDE_HEADER)] == GUIDE_HEADER


def is_as_written(content: Path | bytes) -> bool:
    """Exports are streamed, so their sheets do not state their size. A program that saves one adds it."""
    try:
        with (
            ZipFile(io.BytesIO(content) if isinstance(content, bytes) else content) as archive,
            archive.open("docProps/core.xml") as properties,
            archive.open("xl/worksheets/sheet1.xml") as sheet,
        ):
            return b">openpyxl<" in properties.read(_OPENING_BYTES) and b"dimension" not in sheet.read(_OPENING_BYTES)
    except (BadZipFile, KeyError, OSError):
        return False
