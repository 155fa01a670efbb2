"""A word processor's DOCX."""

import io
from collections.abc import Iterator
from dataclasses import replace
from itertools import takewhile
from typing import Any
from zipfile import ZipFile

import docx
from django.utils.translation import gettext as _
from docx.oxml.ns import qn

from ..blocks import Block, Grid, Span, Unreadable, grid_of, raised
from .page import blocks_of

LARGEST_UNPACKED = 100 * 2**20
# Parsed, the text takes many times its size in memory. Pictures do not.
LARGEST_TEXT = 20 * 2**20
_PICTURES = (".png", ".jpg", ".jpeg", ".gif", ".emf", ".wmf", ".tif", ".tiff", ".bmp")
_GONE = ("w:strike", "w:dstrike", "w:vanish")
_SIGNS = {qn("w:tab"): "\t", qn("w:br"): "\n", qn("w:cr"): "\n", qn("w:noBreakHyphen"): "-"}


def word_blocks(content: bytes) -> list[Block]:
    try:
        _require_size(content)
        return blocks_of(_parts(docx.Document(io.BytesIO(content)).element.body))
    except Unreadable:
        raise
    except Exception as error:  # zipfile, lxml and python-docx raise many kinds of error on a damaged file
        raise Unreadable(_("The file is damaged, or is not a DOCX. Open it and save it again as DOCX.")) from error


def _require_no_spreadsheet(names: list[str]) -> None:
    if any(name.startswith("xl/workbook.") for name in names):
        raise Unreadable(_("This is a spreadsheet. Copy its tables and paste them, or import it as a workbook."))


def _require_size(content: bytes) -> None:
    """zipfile never unpacks more than a member declares, so the declared sizes are a true bound."""
    with ZipFile(io.BytesIO(content)) as archive:
        members = archive.infolist()
        _require_no_spreadsheet(archive.namelist())
        texts = [each for each in members if not each.filename.lower().endswith(_PICTURES) or _is_xml(archive, each)]
    for counted, limit in ((members, LARGEST_UNPACKED), (texts, LARGEST_TEXT)):
        if sum(member.file_size for member in counted) > limit:
            message = _("Once unpacked, the document is larger than %(size)s MB. Send only the part with the tables.")
            raise Unreadable(message % {"size": limit // 2**20})


def _is_xml(archive: ZipFile, member: Any) -> bool:
    with archive.open(member) as opened:
        return b"<" in opened.read(4)


def _parts(container: Any) -> Iterator[str | Grid]:
    for element in container:
        if element.tag == qn("w:p"):
            is_heading = element.xpath("w:pPr/w:outlineLvl") or (element.style or "").startswith(("Head", "Tit", "Ttu"))
            yield ("# " if is_heading else "") + _text(element) + "\n"
        elif element.tag == qn("w:tbl") and not element.xpath(".//w:tbl") and (grid := _grid(element)).width > 1:
            yield grid
        else:
            yield from _parts(element)


def _text(paragraph: Any) -> str:
    """As it reads with its tracked changes accepted."""
    runs = paragraph.xpath(".//w:r[not(ancestor::w:del or ancestor::w:moveFrom)]")
    return "".join(_run_text(run) for run in runs if not _is_struck_or_hidden(run))


def _is_struck_or_hidden(run: Any) -> bool:
    return run.rPr is not None and any(run.rPr.find(qn(tag)) is not None and run.rPr.find(qn(tag)).val for tag in _GONE)


def _run_text(run: Any) -> str:
    text = "".join((part.text or "") if part.tag == qn("w:t") else _SIGNS.get(part.tag, "") for part in run)
    return raised(text) if run.rPr is not None and run.rPr.superscript else text


def _grid(table: Any) -> Grid:
    rows = table.xpath(".//w:tr[not(w:trPr/w:del)]")
    printed: list[list[Span]] = []
    # By column: the row in which its latest cell began, and that cell's place in the row.
    above: dict[int, tuple[list[Span], int]] = {}
    for row in rows:
        spans = [Span("", row.grid_before)] if row.grid_before else []
        column = row.grid_before
        for cell in row.xpath(".//w:tc"):
            if cell.vMerge == "continue" and column in above:
                owner, place = above[column]
                owner[place] = replace(owner[place], rows=owner[place].rows + 1)
            else:
                above[column] = (spans, len(spans))
                spans.append(Span(" ".join(" ".join(map(_text, cell.xpath(".//w:p"))).split()), max(cell.grid_span, 1)))
            column += cell.grid_span
        printed.append(spans)
    return grid_of(printed, headings=len(list(takewhile(lambda row: row.xpath("w:trPr/w:tblHeader"), rows))))
