"""A PDF that holds text, read by pdfplumber in a child process."""

import json
import re
import subprocess
import sys
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import astuple
from pathlib import Path
from typing import Any

from django.utils.translation import gettext as _

from .. import words
from ..blocks import Area, Block, Line, Unreadable
from .pdf_layout import Word, page_blocks

MOST_PAGES = 100
MOST_SECONDS = 90
_WORKER = Path(__file__).with_name("pdf_worker.py")
# The share of a page's height, at its top and at its foot, in which running heads are looked for.
_MARGIN = 0.1


def pdf_blocks(content: bytes, pages: range | None) -> tuple[list[Block], list[int]]:
    """Also gives the numbers of the pages that hold no text."""
    first, last = (pages.start, pages.stop - 1) if pages else (1, sys.maxsize)
    found = json.loads(_ask(content, "words", first, last, MOST_PAGES))
    if found["chosen"] > MOST_PAGES:
        message = _("The PDF has %(count)s pages. Say which hold the tables, %(limit)s at most.")
        raise Unreadable(message % {"count": found["count"], "limit": MOST_PAGES}, "pages")
    if not found["chosen"]:
        raise Unreadable(_("The PDF ends at page %(count)s.") % {"count": found["count"]}, "pages")
    written = [page for page in found["pages"] if _has_text(page)]
    if not written:
        raise Unreadable(
            _("The PDF holds no text: it is a scan. Have its text recognised (OCR), or type and paste its tables.")
        )
    laid_out = [(page, page_blocks(page["number"], _words_of(page), page["tables"], page["box"])) for page in written]
    return _without_running_heads(laid_out), [page["number"] for page in found["pages"] if not _has_text(page)]


def picture_of(content: bytes, area: Area) -> bytes:
    """A PNG."""
    return _ask(content, "picture", *astuple(area))


def _ask(content: bytes, job: str, *arguments: float) -> bytes:
    # -P keeps this folder's modules from hiding the standard library's.
    command = [sys.executable, "-P", str(_WORKER), job, json.dumps(arguments)]
    try:
        result = subprocess.run(command, input=content, capture_output=True, timeout=MOST_SECONDS, check=False)
    except subprocess.TimeoutExpired:
        raise Unreadable(_("The PDF takes too long to read. Say which pages hold the tables."), "pages") from None
    if result.returncode:
        raise Unreadable(_("The PDF is damaged or protected by a password."))
    return result.stdout


def _words_of(page: dict[str, Any]) -> list[Word]:
    return [Word(*word) for word in page["words"]]


def _has_text(page: dict[str, Any]) -> bool:
    """Letters of a font that does not say what they are come out as (cid:12). A scan may bear a stamped number."""
    return sum("(cid:" not in word[0] for word in page["words"]) > max(len(page["words"]) / 2, 3)


def _in_margin(block: Block, page: dict[str, Any]) -> bool:
    _left, top, _right, bottom = page["box"]
    margin = (bottom - top) * _MARGIN
    area = block.area if isinstance(block, Line) else None
    return area is not None and (area.bottom < top + margin or area.top > bottom - margin)


def _likenesses(text: str, page: int) -> Iterator[str]:
    """A running head is the same on each page, but for one number that goes up with the pages."""
    yield text
    for number in re.finditer(r"[0-9]{1,6}", text):
        yield f"{text[: number.start()]}<{int(number[0]) - page}>{text[number.end() :]}"


def _without_running_heads(pages: list[tuple[dict[str, Any], list[Block]]]) -> list[Block]:
    marginal = [
        (block, page["number"])
        for page, blocks in pages
        for block in blocks
        if isinstance(block, Line) and _in_margin(block, page)
    ]
    seen: dict[str, set[int]] = defaultdict(set)
    for line, number in marginal:
        for likeness in _likenesses(line.text, number):
            seen[likeness].add(number)
    running = {
        id(line)
        for line, number in marginal
        if words.PAGE.are(line.text) or any(len(seen[likeness]) > 1 for likeness in _likenesses(line.text, number))
    }
    return [block for _page, blocks in pages for block in blocks if id(block) not in running]
