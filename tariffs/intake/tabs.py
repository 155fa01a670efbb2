"""Puts right the rows of a copied table that have too many tabs, or too few."""

import re

from spreadsheets import fold

from . import words
from .blocks import Row, enumeration
from .figures import has_figures, is_figure
from .run_in import run_in


def mend_tabs(rows: list[Row]) -> None:
    _close_up(rows)
    for row in rows:
        _part_figures(row)
    _add_corner(rows)


def _close_up(rows: list[Row]) -> None:
    """Where tabs were pressed until the figures lined up, their number means nothing."""
    body = [row for row in rows if has_figures(row)]
    counts = {sum(map(bool, row.cells)) for row in body}
    is_ragged = len({len(row.cells) for row in body}) > 1 and all(row.cells[-1] for row in body)
    if is_ragged and len(counts) == 1 and all(sum(map(bool, row.cells)) <= max(counts) for row in rows):
        for row in rows:
            filled = [cell for cell in row.cells if cell]
            row.cells = filled if row.cells[0] else ["", *filled]


def _part_figures(row: Row) -> None:
    """Two figures in the last cell have lost the tab between them, which is often found after an enumerator."""
    first, _space, rest = row.cells[-1].partition(" ")
    if len(row.cells) < 2 or is_figure(row.cells[-1]) or not is_figure(first) or not re.search("[.,]", first):
        return
    if is_figure(rest.partition(" ")[0]):
        row.cells[-1:] = [first, *(run_in(rest).figures if not run_in(rest).label else [rest])]
        place = next((n for n, cell in enumerate(row.cells[:-1]) if n and cell and not enumeration(cell)[1]), None)
        if place is not None:
            row.cells[place : place + 2] = [" ".join(row.cells[place : place + 2])]


def _add_corner(rows: list[Row]) -> None:
    """A copied row of headings often lacks the blank cell over the labels."""
    first = next((number for number, row in enumerate(rows) if has_figures(row)), 0)
    headings = rows[first - 1].cells if first else []
    if len(headings) < 2 or not all(headings) or len(headings) != sum(map(is_figure, rows[first].cells[1:])):
        return
    if not words.CATEGORY.within(headings[0]) or fold(headings[0])[:4] == fold(headings[1])[:4]:
        headings[:0] = [""] * (len(rows[first].cells) - len(headings))
