"""Tells a grid's headings from its body, and its labels from its figures."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import pairwise

from spreadsheets import fold

from ..sheets.units import unit_in
from . import words
from .blocks import BARE_NUMBERING, Grid, Row, enumeration
from .figures import digits_of, has_figures, is_band, is_figure, stands_for_figure


@dataclass
class Parts:
    captions: list[str]
    head: list[Row]
    body: list[Row]
    # How many columns hold the rows' labels, and which hold figures.
    labels: int
    figures: list[int]


def sole_text(row: Row) -> str:
    """The text of a row that has only one, in its first cell or across them all."""
    return row.cells[0] if set(row.cells) - {""} == {row.cells[0]} and not is_figure(row.cells[0]) else ""


def likeness(row: Row) -> list[str]:
    return [fold(cell) for cell in row.cells if cell]


def _is_heading_of_numbers(rows: list[Row], number: int) -> bool:
    """Headings may be numbers too: zones 1, 2 and 3, or the sums insured."""
    row = rows[number]
    later = [each for each in rows[number + 1 :] if has_figures(each)]
    numbers = [digits_of(cell) for cell in row.cells[1:] if is_figure(cell)]
    if not later:
        return False
    if row.is_heading or (number and row.cells[0] and row.cells[0] == rows[number - 1].cells[0] != later[0].cells[0]):
        return True
    if len(numbers) < 2 or is_band(row.cells[0]) or is_figure(row.cells[0]):
        return False
    if any(len(set(filter(None, above.cells[1:]))) >= len(numbers) for above in rows[:number]):
        return False
    counts_up = numbers[0] <= 1 and all(after == before + 1 for before, after in pairwise(numbers))
    names = any(kind.within(row.cells[0]) for kind in (words.QUESTION, words.CATEGORY, words.LIMIT))
    is_corner = not row.cells[0] or "\\" in row.cells[0] or all(is_band(each.cells[0]) for each in later)
    is_first = not number and not re.search("[0-9]", row.cells[0]) and not re.search(r" [A-Z]+$", row.cells[0])
    is_named = is_first and (words.QUESTION.opening(row.cells[0]) or (len(later) == 1 and unit_in(row.cells[0])))
    return counts_up or is_corner or bool(is_named) or (names and is_first and " / " in row.cells[0])


def _body_start(rows: list[Row]) -> int:
    start = next((number for number, row in enumerate(rows) if has_figures(row)), len(rows))
    while start < len(rows) and (not has_figures(rows[start]) or _is_heading_of_numbers(rows, start)):
        start += 1
    end_of_head = start
    for number in reversed(range(start if start < len(rows) else 0)):
        row = rows[number]
        rest = [cell for cell in row.cells[1:] if cell]
        is_unread = row.cells[0] and rest and not has_figures(row) and any(map(stands_for_figure, rest))
        if not (
            is_unread or (number and _follows_headings(row, rows[number - 1])) or _has_only_labels(row, rows[start])
        ):
            break
        end_of_head = number
    return end_of_head


def _follows_headings(row: Row, above: Row) -> bool:
    """A first row such as “Taxis, 120 to 150”, under a row of headings that is whole already."""
    if is_band(row.cells[0]) and not has_figures(row):
        return True
    is_whole = all(above.cells) and len(set(above.cells)) == len(above.cells)
    has_own_label = row.cells[0][:1].isupper() and row.cells[0] != above.cells[0] and not has_figures(row)
    return is_whole and has_own_label and all(cell[:1].isdigit() for cell in row.cells[1:])


def _has_only_labels(row: Row, example: Row) -> bool:
    first_figure = next(n for n, cell in enumerate(example.cells) if n and is_figure(cell))
    return bool(sole_text(row)) or (not any(row.cells[first_figure:]) and any(row.cells))


def _starts_again(row: Row, head: list[Row], example: Row) -> bool:
    if likeness(row) in map(likeness, head) and not sole_text(row):
        return True
    cells = [cell for cell, model in zip(row.cells[1:], example.cells[1:], strict=True) if is_figure(model)]
    if not all(cells) or sole_text(row) or is_band(row.cells[0]) or any(map(stands_for_figure, cells)):
        return False
    kinds = (words.PREMIUM, words.SURCHARGE, words.DISCOUNT, words.COEFFICIENT)
    are_words = not any(re.match(r"\W*[0-9]", cell) for cell in cells)
    return are_words and (len(set(cells)) > 1 or any(kind.opening(cells[0]) for kind in kinds))


def stacked(grid: Grid) -> Iterator[Grid]:
    """One grid may hold several tables, or repeat its headings. Each row of headings starts another."""
    rows = grid.rows
    while True:
        start = _body_start(rows)
        example = next((row for row in rows[start:] if has_figures(row)), None)
        later = range(rows.index(example) + 1, len(rows)) if example else ()
        end = next((n for n in later if example and _starts_again(rows[n], rows[:start], example)), None)
        if end is None or not any(map(has_figures, rows[end + 1 :])):
            yield replace(grid, rows=rows)
            return
        while sole_text(rows[end - 1]):
            end -= 1
        yield replace(grid, rows=rows[:end])
        rows = rows[end:]


def parts_of(grid: Grid) -> Parts | None:
    """None if it holds no figures."""
    rows = list(grid.rows)
    captions = []
    start = _body_start(rows)
    while start and sole_text(rows[0]) and "\\" not in rows[0].cells[0]:
        captions.append(rows.pop(0).cells[0])
        start -= 1
    head = rows[:start]
    body = rows[start:]
    if head and len(head) > 1 and len(head[0].cells[0]) > 40 and words.CAPTION.opening(head[0].cells[0]):
        captions.append(head[0].cells[0])
        head[0] = replace(head[0], cells=["", *head[0].cells[1:]])
    filled = [row for row in body if has_figures(row)]
    figures = [column for column in range(1, grid.width) if _holds_figures([row.cells[column] for row in filled])]
    while len(figures) > 1 and _is_label(figures, head, filled):
        del figures[0]
    if not figures:
        return None
    return Parts(captions, head, [_numbered(row, head, figures[0]) for row in body], figures[0], figures)


def _holds_figures(cells: list[str]) -> bool:
    written = [cell for cell in cells if cell and not words.NO_FIGURE.are(cell)]
    return any(map(is_figure, written)) and sum(map(is_figure, written)) >= len(written) / 2


def _is_label(figures: list[int], head: list[Row], body: list[Row]) -> bool:
    """A column of numbers is a label if it counts seats or the like, or has more labels to its right."""
    column = figures[0]
    cells = [row.cells[column] for row in body]
    if not all(re.fullmatch(r"[0-9]{0,4}\.?", cell) or is_band(cell) for cell in cells):
        return False
    heading = head[-1].cells[column] if head else ""
    if words.PREMIUM.within(heading) or re.search("[0-9]", heading) or words.PER_UNIT.within(heading):
        return False
    has_words_after = figures[1] > column + 1 and all(row.cells[column + 1] for row in body)
    labels = [tuple(row.cells[:column]) for row in body]
    repeats = len(set(labels)) < len(labels) or not all(map(any, labels))
    names = unit_in(heading) or words.QUESTION.are(heading) or words.NUMBERING.are(heading)
    return has_words_after or bool(names and repeats) or words.NUMBERING.are(heading) or (repeats and not head)


def _numbered(row: Row, head: list[Row], labels: int) -> Row:
    """A column that only numbers the rows joins their labels, as “1.” or “II.” would."""
    heading = head[-1].cells[0] if head else ""
    only_numbers = not heading or (words.NUMBERING.are(heading) and not words.CLASS.are(heading))
    if labels < 2 or not only_numbers or words.QUESTION.are(heading) or not BARE_NUMBERING.fullmatch(row.cells[0]):
        return row
    if not row.cells[1] or is_figure(row.cells[1]) or enumeration(row.cells[1])[0]:
        return row
    return replace(row, cells=["", f"{row.cells[0].strip('().')}. {row.cells[1]}", *row.cells[2:]])
