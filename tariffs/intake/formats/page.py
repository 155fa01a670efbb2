"""A web page. It is only parsed: nothing that it links to is fetched."""

import re
from collections.abc import Iterator
from itertools import groupby, takewhile

from lxml import etree, html

from ..blocks import Block, Grid, Span, grid_of, raised
from .text import text_blocks

_UNSEEN = ("script", "style", "head", "template", "noscript", "nav", "del", "s", "strike")
_HEADINGS = {"h1", "h2", "h3", "h4", "h5", "h6", "caption"}
_BREAKS = {*_HEADINGS, "p", "div", "br", "li", "tr", "td", "th", "pre", "section", "article", "dt", "dd", "figcaption"}
_WHOLE_PAGE = re.compile(r"<(?:html|body|p|div|h[1-6])\b", re.IGNORECASE)


def is_page(text: str) -> bool:
    return bool(re.search(r"<(?:table|html|body|pre|!doctype html)\b", text, re.IGNORECASE))


def page_blocks(text: str) -> list[Block]:
    parser = html.HTMLParser(encoding="utf-8", remove_comments=True, remove_pis=True, no_network=True)
    root = etree.fromstring(text.encode(errors="replace"), parser)
    if root is None:
        return []
    etree.strip_elements(root, *_UNSEEN, with_tail=False)
    # Markdown may hold a table in HTML, and the lines around it are still lines.
    parts = _parts(root, keeps_lines=not _WHOLE_PAGE.search(text))
    return blocks_of(parts)


def blocks_of(parts: Iterator[str | Grid]) -> list[Block]:
    """The text between a document's own tables may hold further ones, drawn with tabs, spaces or dots."""
    blocks: list[Block] = []
    for is_text, run in groupby(parts, key=lambda part: isinstance(part, str)):
        if is_text:
            blocks += text_blocks(re.sub(r" ?(?:\x1e ?)+", "\n", "".join(map(str, run))))
        else:
            blocks += [part for part in run if isinstance(part, Grid)]
    return blocks


def _parts(element: html.HtmlElement, keeps_lines: bool) -> Iterator[str | Grid]:
    """Where a block starts or ends there is a record separator; several in a row make one line break."""
    if element.tag == "table" and element.find(".//table") is None and (grid := _grid(element)).width > 1:
        yield from (f"\x1e# {_cell_text(caption)}\x1e" for caption in element.iter("caption"))
        yield grid
        return
    if element.tag == "sup":
        yield raised(element.text_content())
        return
    keeps_lines = keeps_lines or element.tag == "pre"
    edge = "\x1e" if element.tag in _BREAKS else ""
    yield edge + ("# " if element.tag in _HEADINGS else "") + _spaced(element.text, keeps_lines)
    for child in element:
        yield from _parts(child, keeps_lines)
        yield _spaced(child.tail, keeps_lines)
    yield edge


def _spaced(text: str | None, keeps_lines: bool) -> str:
    return (text or "") if keeps_lines else re.sub(r"[ \t\r\n]+", " ", text or "")


def _cell_text(cell: html.HtmlElement) -> str:
    return " ".join("".join(map(str, _parts(cell, keeps_lines=False))).replace("\x1e", " ").split()).removeprefix("# ")


def _reach(cell: html.HtmlElement, attribute: str) -> int:
    written = re.match(r" *([0-9]{1,6})", cell.get(attribute, ""))
    return max(int(written[1]), 1) if written else 1


def _grid(table: html.HtmlElement) -> Grid:
    rows = [row.xpath("td|th") for row in sorted(table.iter("tr"), key=lambda row: row.getparent().tag == "tfoot")]
    printed = [
        [Span(_cell_text(cell), _reach(cell, "colspan"), _reach(cell, "rowspan")) for cell in row] for row in rows
    ]
    return grid_of(printed, headings=len(list(takewhile(_is_heading, rows))))


def _is_heading(cells: list[html.HtmlElement]) -> bool:
    return bool(cells) and (cells[-1].tag == "th" or cells[-1].getparent().getparent().tag == "thead")
