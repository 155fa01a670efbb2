"""Reads the tables of a web page, which many systems export under the name `.xls`.

lxml parses the page, and this lays its cells out. As in a spreadsheet, all its tables go on one sheet.
"""

from collections.abc import Iterable, Mapping

from lxml import etree

from ..cells import Cell, column_letter, tidy
from ..problems import not_a_table
from ..sheet import SheetCollector

_UNSEEN = ("script", "style", "title", "select", "xml")
_BREAKS = ("br", "p", "div", "li", "h1", "h2", "h3", "caption")
_LONGEST_TITLE = 1000


def read_html(texts: Iterable[str], collector: SheetCollector) -> None:
    collector.start_sheet("")
    parser = etree.HTMLParser(target=_Page(collector), no_network=True, huge_tree=True)
    has_last_end = False
    tail = ""
    for text in texts:
        parser.feed(text)
        lowered = tail + text.lower()
        if max(end := lowered.rfind("</table"), cell := lowered.rfind("<td")) >= 0:
            has_last_end = end > cell
        tail = lowered[-8:]
    parser.close()
    # lxml would close the table of a file that was cut short.
    if not has_last_end:
        raise not_a_table()


def _span(attributes: Mapping[str, str], name: str) -> int:
    written = attributes.get(name, "").strip()
    return max(int(written), 1) if written.isdecimal() and len(written) < 7 else 1


class _Page:
    def __init__(self, collector: SheetCollector) -> None:
        self._collector = collector
        self._row = 0
        self._column = 0
        self._cells: list[Cell] = []
        self._is_hidden = False
        # By column: the last row of the cell that reaches down into it.
        self._taken_until: dict[int, int] = {}
        self._attributes: Mapping[str, str] | None = None
        self._pieces: list[str] = []
        self._length = 0
        self._unseen_depth = 0

    def start(self, tag: str, attributes: Mapping[str, str]) -> None:
        if tag in _UNSEEN:
            self._unseen_depth += 1
        elif tag in _BREAKS:
            self.data(" ")
        elif tag == "tr":
            self._start_row(attributes)
        elif tag in ("td", "th"):
            self._end_cell()
            self._row = self._row or 1
            self._attributes = dict(attributes)

    def data(self, text: str) -> None:
        if self._unseen_depth:
            return
        if self._attributes is not None or (not self._row and self._length < _LONGEST_TITLE):
            self._pieces.append(text)
            self._length += len(text.strip())
            if self._attributes is not None and self._length > self._collector.limits.max_cell_length:
                raise self._collector.limits.cell_too_long("", self._row, column_letter(self._column))

    def end(self, tag: str) -> None:
        if tag in _UNSEEN:
            self._unseen_depth -= 1
        elif tag in ("td", "th"):
            self._end_cell()
        elif tag == "table":
            self._taken_until.clear()

    def close(self) -> None:
        self._end_row()

    def _start_row(self, attributes: Mapping[str, str]) -> None:
        if not self._row and (title := self._take_text()):
            self._row = 1
            self._cells = [title[:_LONGEST_TITLE]]
        self._end_row()
        self._row += 1
        self._is_hidden = "hidden" in attributes or "display:none" in attributes.get("style", "").replace(" ", "")

    def _end_row(self) -> None:
        self._end_cell()
        self._collector.add_row(self._row, self._cells, hidden=self._is_hidden)
        self._cells = []
        self._column = 0

    def _end_cell(self) -> None:
        if self._attributes is None:
            return
        while self._taken_until.get(self._column, 0) >= self._row:
            self._column += 1
        self._collector.place(self._cells, self._row, self._column, self._take_text())
        end = self._column + _span(self._attributes, "colspan")
        if (last_row := self._row + _span(self._attributes, "rowspan") - 1) > self._row:
            self._collector.merge_down(self._column, self._row, last_row)
            spanned = range(self._column, min(end, self._collector.limits.max_columns))
            self._taken_until.update(dict.fromkeys(spanned, last_row))
        self._column = end
        self._attributes = None

    def _take_text(self) -> str | None:
        text = " ".join("".join(self._pieces).split())
        self._pieces.clear()
        self._length = 0
        return tidy(text)
