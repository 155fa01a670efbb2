"""Finds the table in a file, and notes enough of it to match its columns without reading it again."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from pathlib import Path
from typing import BinaryIO

from django.utils.translation import gettext as _

from spreadsheets import FileProblem, LooseRecords, best_sheet, cell_text, find_header, open_file

from .fields import Vocabulary
from .names import name_key

MOST_VALUES = 200
LONGEST_VALUE = 200


def open_table(
    source: Path | bytes | BinaryIO, vocabulary: Vocabulary, headings: Iterable[str] = (), sheet_name: str = ""
) -> tuple[LooseRecords, list[str]]:
    """The table, and the names of the file's sheets. `headings` are further ones to find the header by."""
    named = set(map(name_key, headings)) - {""}

    def known(heading: str) -> bool:
        # The choices of a list are values far more often than they are headings.
        found = vocabulary.candidates(heading)
        return name_key(heading) in named or any(vocabulary.fields[code].kind != "tick" for code in found)

    sheets = open_file(source)
    names = [sheet.name for sheet in sheets if not sheet.hidden]
    chosen = [sheet for sheet in sheets if not sheet_name or name_key(sheet.name) == name_key(sheet_name)]
    if not chosen:
        raise FileProblem(_("The file has no sheet “%(sheet)s”.") % {"sheet": sheet_name})
    sheet = best_sheet([sheet for sheet in chosen if sheet.name == sheet_name] or chosen, known)
    position, by_shape = find_header(sheet, known), find_header(sheet)
    if position > by_shape and not _is_header(LooseRecords(sheet, position), known):
        position = by_shape
    return LooseRecords(sheet, position), names


def _is_header(table: LooseRecords, known: Callable[[str], bool]) -> bool:
    """Under unknown headings, a row of data can hold one word that is also a heading, such as `trailer`."""
    return sum(map(known, table.headings)) > 1 or not any(heading[:1].isdigit() for heading in table.headings)


@dataclass
class Survey:
    """`values` are each column's first different values, and `gaps` say whether it has an empty cell."""

    sheet: str
    sheets: list[str]
    position: int
    headings: list[str]
    headers: list[str]
    values: list[list[str]]
    gaps: list[bool]
    rows: int

    @classmethod
    def of(cls, table: LooseRecords, sheets: Iterable[str] = ()) -> "Survey":
        seen: list[dict[str, None]] = [{} for _header in table.headers]
        gaps, rows = [False] * len(seen), 0
        for row in table:
            rows += 1
            for index, cell in enumerate(() if row.problem else row.cells):
                if cell is None:
                    gaps[index] = True
                elif len(seen[index]) < MOST_VALUES:
                    seen[index][cell_text(cell)[:LONGEST_VALUE]] = None
        values = [list(column) for column in seen]
        return cls(table.sheet.name, list(sheets), table.position, table.headings, table.headers, values, gaps, rows)
