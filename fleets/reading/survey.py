"""Finds the table in a file, and notes enough of it to match its columns without reading it again."""

from collections.abc import Callable, Iterable
from dataclasses import asdict, dataclass, field
from itertools import islice
from pathlib import Path
from typing import Any, BinaryIO

from django.utils.translation import gettext as _

from spreadsheets import Cell, FileProblem, LooseRecords, best_sheet, cell_text, find_header, open_file
from spreadsheets.blocks import Block
from spreadsheets.headers import may_be_heading
from spreadsheets.layout import Layout
from spreadsheets.remarks import is_bare_total, is_note, is_total

from .fields import Vocabulary
from .names import EVERYDAY, name_key

MOST_VALUES = 200
LONGEST_VALUE = 200
_HIDDEN_ROWS_NAMED = 10


def open_table(
    source: Path | bytes | BinaryIO, vocabulary: Vocabulary, headings: Iterable[str] = (), sheet_name: str = ""
) -> tuple[LooseRecords, list[str]]:
    """The table, and the names of the file's sheets. `headings` are further ones to find the header by."""
    named = set(map(name_key, headings)) - {""}

    def known(heading: str) -> bool:
        if name_key(heading) in named:
            return True
        # The choices of a list are values far more often than they are headings, and so is a category's name.
        ranks = [
            rank for code, rank in vocabulary.candidates(heading).items() if vocabulary.fields[code].kind != "tick"
        ]
        return bool(ranks) and (min(ranks) < EVERYDAY or not vocabulary.fields["category"].names.ranks(heading))

    sheets = open_file(source)
    names = [sheet.name for sheet in sheets if not sheet.hidden]
    chosen = [sheet for sheet in sheets if not sheet_name or name_key(sheet.name) == name_key(sheet_name)]
    if not chosen:
        raise FileProblem(_("The file has no sheet “%(sheet)s”.") % {"sheet": sheet_name})
    sheet = best_sheet([sheet for sheet in chosen if sheet.name == sheet_name] or chosen, known)
    position = find_header(sheet, known)
    by_shape = find_header(sheet)
    if position > by_shape and not _is_header(next(islice(sheet.rows(), position, None)).cells, known):
        position = by_shape
    above = enumerate(islice(sheet.rows(), position))
    position = next((index for index, row in above if _heads_risks(row.cells, vocabulary, known)), position)
    return LooseRecords(sheet, position, known), names


def _heads_risks(cells: list[Cell], vocabulary: Vocabulary, known: Callable[[str], bool]) -> bool:
    """Whether it is an earlier block's header, in other words than the best one's, and not the holder's details."""
    texts = [cell_text(cell) for cell in cells if cell is not None]
    if not all(map(may_be_heading, cells)) or any(":" in text for text in texts):
        return False
    headings = list(filter(known, texts))
    fields = [vocabulary.fields[code] for heading in headings for code in vocabulary.candidates(heading)]
    return len(headings) > 1 and any(each.group != "filing" and each.kind != "date" for each in fields)


def _is_header(cells: list[Cell], known: Callable[[str], bool]) -> bool:
    """Under unknown headings, a row of data can hold one word that is also a heading, such as `trailer`."""
    headings = [cell_text(cell) for cell in cells]
    return sum(map(known, headings)) > 1 or not any(heading[:1].isdigit() for heading in headings)


@dataclass
class Survey:
    """A table's headings and a sample of its values, from which its columns are matched.

    `values` are each column's first different values, and `gaps` say whether it has an empty cell.

    `hidden_rows` are the first of the `hidden_count` that the file hides. `doubts` are those of its latest matching.
    """

    sheet: str
    sheets: list[str]
    position: int
    headings: list[str]
    headers: list[str]
    values: list[list[str]]
    gaps: list[bool]
    rows: int
    layout: dict[str, Any] = field(default_factory=dict)
    hidden_count: int = 0
    hidden_rows: list[int] = field(default_factory=list)
    doubts: list[dict[str, Any]] = field(default_factory=list)

    @classmethod
    def of(cls, table: LooseRecords, sheets: Iterable[str] = ()) -> "Survey":
        """Read the table's headings and a sample of each column, for matching."""
        seen: list[dict[str, None]] = [{} for _header in table.headers]
        gaps = [False] * len(seen)
        for block in table.sound_blocks():
            for index, values in enumerate(seen):
                if len(values) < MOST_VALUES:
                    _note_values(block, index, values)
                gaps[index] = gaps[index] or None in block.column(index)
        rows = sum(len(block) for block, _arrangement in table.layout.sections(table.sheet.blocks()))
        found = (table.position, table.headings, table.headers, [list(values) for values in seen], gaps, rows)
        hidden = sorted(number for number in table.sheet.hidden_rows if number > table.header_row)
        return cls(
            table.sheet.name, list(sheets), *found, asdict(table.layout), len(hidden), hidden[:_HIDDEN_ROWS_NAMED]
        )

    def stored_layout(self) -> Layout | None:
        """None for a file that release 0.1.0 surveyed."""
        return Layout.restored(self.layout) if self.layout else None

    def columns_beside(self, index: int) -> set[int]:
        """The columns that are under some header together with this one, which is among them."""
        headers = [columns for columns, _width in self.layout.get("arrangements", ())] or [range(len(self.headings))]
        return {other for columns in headers if index in columns for other in columns}


def _note_values(block: Block, index: int, values: dict[str, None]) -> None:
    cells = block.column(index)
    for cell in dict.fromkeys(cells):
        if len(values) >= MOST_VALUES:
            return
        text = cell_text(cell)[:LONGEST_VALUE]
        if text and text not in values and not _is_label(text, block, index, cell):
            values[text] = None


def _is_label(text: str, block: Block, index: int, cell: Cell) -> bool:
    """Of a total or a note, in a row that is mostly blank. It says nothing of what its column holds."""
    if not (is_total(text) or is_note(text)):
        return False
    row = block.cells_at(block.column(index).index(cell))
    return is_bare_total(text) or 2 * row.count(None) >= len(row) - 1
