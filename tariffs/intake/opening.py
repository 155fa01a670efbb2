"""Opens a document by what it holds, whatever it is called."""

import re
from dataclasses import dataclass, field

from django.utils.translation import gettext as _

from ..authoring.attachments import LARGEST_MEGABYTES, SIGNATURES, plain_text
from .blocks import Block, Line, Unreadable
from .formats.page import is_page, page_blocks
from .formats.pdf import pdf_blocks
from .formats.text import text_blocks
from .formats.word import word_blocks

MOST_CHARACTERS = 1_000_000
# A page's markup is many times its text.
MOST_MARKUP = 5_000_000
_PICTURES = (SIGNATURES[".png"], SIGNATURES[".jpg"], b"II*\0", b"MM\0*")


@dataclass
class Document:
    blocks: list[Block]
    # The ending under which it can be attached to a version, if any.
    ending: str = ""
    scanned_pages: list[int] = field(default_factory=list)

    @property
    def lines(self) -> list[str]:
        """All its text: each line, and each row of its grids."""
        lines = []
        for block in self.blocks:
            lines += [block.text] if isinstance(block, Line) else [" | ".join(row.cells) for row in block.rows]
        return lines


def page_range(written: str) -> range | None:
    if not written.strip():
        return None
    found = re.fullmatch(r" *([1-9][0-9]{0,5}) *(?:[-–] *([0-9]{1,6}) *)?", written)
    if not found or int(found[2] or found[1]) < int(found[1]):
        raise Unreadable(_("Give the pages like 12 or 12-15."), "pages")
    return range(int(found[1]), int(found[2] or found[1]) + 1)


def require_small(size: int) -> None:
    if size > LARGEST_MEGABYTES * 2**20:
        raise Unreadable(_("The file is larger than %(size)s MB.") % {"size": LARGEST_MEGABYTES})


def open_document(content: bytes, pages: range | None = None) -> Document:
    require_small(len(content))
    if SIGNATURES[".pdf"] in content[:1024]:
        blocks, scanned = pdf_blocks(content, pages)
        document = Document(blocks, ".pdf", scanned)
    elif content.startswith(SIGNATURES[".docx"]):
        document = Document(word_blocks(content), ".docx")
    else:
        document = _open_text(content)
    _require_short(sum(map(len, document.lines)), MOST_CHARACTERS)
    if not document.blocks:
        raise Unreadable(_("The file holds no text. If it is a scan, type and paste its tables instead."))
    return document


def _open_text(content: bytes) -> Document:
    if content.startswith(_PICTURES):
        raise Unreadable(_("The file holds no text. If it is a scan, type and paste its tables instead."))
    text = plain_text(content).rstrip("\0")
    if "\0" in text or text.startswith("{\\rtf") or (content.strip() and not text):
        raise Unreadable(_("This kind of file cannot be read. Save it as PDF, DOCX, HTML or plain text."))
    if is_page(text):
        _require_short(len(text), MOST_MARKUP)
        return Document(page_blocks(text))
    _require_short(len(text), MOST_CHARACTERS)
    return Document(text_blocks(text), ".txt")


def _require_short(length: int, limit: int) -> None:
    if length > limit:
        message = _("The text has more than %(limit)s characters. Send only the part with the tables.")
        raise Unreadable(message % {"limit": limit})
