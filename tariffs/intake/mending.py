"""Brings the many ways of printing a table to one: labels on the left, and then one figure to a cell."""

import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import replace

from spreadsheets import fold

from . import words
from .blocks import Grid, Row, numbers_columns
from .figures import has_figures, is_band, is_figure, read_figure, stands_for_figure
from .multiples import each_in
from .tabs import mend_tabs

_ROMAN = {
    numeral: str(worth)
    for worth, numeral in enumerate(["I", "II", "III", "IV", "V", "VI", "VII", "VIII", "IX", "X"], 1)
}
_RATE_AND_WORDS = re.compile(r"([-+]?[0-9][0-9.,]* ?[%‰]|[0-9][0-9.,]*) ([^0-9]{4,})")


def mended(grid: Grid) -> Grid:
    rows = [
        replace(row, cells=list(row.cells)) for row in grid.rows if any(row.cells) and not numbers_columns(row.cells)
    ]
    if not grid.knows_merges:
        mend_tabs(rows)
    width = max((len(row.cells) for row in rows), default=0)
    margin = min((next(n for n, cell in enumerate(row.cells) if cell) for row in rows), default=0)
    for row in rows:
        row.cells = [*row.cells, *[""] * (width - len(row.cells))][margin:]
    rows = _one_under_another(rows)
    of_labels = (_join_from_and_to, _add_labels, _bring_labels_left)
    for mend in (_move_words_to_heading, _join_signs, _net_percentages, _read_numerals, *of_labels):
        if rows:
            mend(rows)
    return replace(grid, rows=rows)


def _one_under_another(rows: list[Row]) -> list[Row]:
    """A long, narrow table is often printed in two or three parts side by side."""
    heading = rows[0].cells if rows else []
    for width in range(2, len(heading) // 2 + 1):
        if heading[0] and len(set(heading)) > 1 and heading == heading[:width] * (len(heading) // width):
            starts = range(0, len(heading), width)
            parts = (replace(row, cells=row.cells[start : start + width]) for start in starts for row in rows[1:])
            return [replace(rows[0], cells=heading[:width]), *(row for row in parts if any(row.cells))]
    return rows


def _columns(rows: list[Row]) -> Iterator[tuple[int, list[str]]]:
    for column in range(1, len(rows[0].cells)):
        yield column, [row.cells[column] for row in rows if row.cells[column]]


def _move_words_to_heading(rows: list[Row]) -> None:
    """As in a column of “10% of the annual premium” and “20% of the annual premium”."""
    for column, cells in _columns(rows):
        found = (_RATE_AND_WORDS.fullmatch(cell) for cell in cells if not is_figure(cell))
        endings = Counter(each[2] for each in found if each and ("%" in each[1] or not is_band(each[0])))
        for ending, count in endings.most_common(1):
            # In the heading, “per seat” would also be said of the figures that stand without it.
            if count > max(len(cells) / 2, 1) and not (each_in(ending) and any(map(is_figure, cells))):
                for row in rows:
                    row.cells[column] = row.cells[column].removesuffix(f" {ending}")
                if has_figures(rows[0]):
                    rows.insert(0, Row([""] * len(rows[0].cells)))
                rows[0].cells[column] = f"{rows[0].cells[column]} {ending}".strip()


def _join_signs(rows: list[Row]) -> None:
    """A percent sign in a column of its own."""
    for row in rows:
        for column in range(2, len(row.cells)):
            if row.cells[column] in ("%", "‰") and is_figure(row.cells[column - 1]):
                row.cells[column - 1 : column + 1] = [row.cells[column - 1] + row.cells[column], ""]


def _join_from_and_to(rows: list[Row]) -> None:
    """A band whose two ends have a column each."""
    for number, heading in enumerate(rows[:3]):
        for column, (start, end) in enumerate(zip(heading.cells[:-2], heading.cells[1:], strict=False)):
            if words.FROM.are(start) and words.TO.are(end):
                opener, _bracket, unit = start.partition(" (")
                for row in rows[number + 1 :]:
                    row.cells[column] = _band(opener, *row.cells[column : column + 2])
                heading.cells[column] = unit.rstrip(")")
                for row in rows:
                    del row.cells[column + 1]
                return


def _band(opener: str, low: str, high: str) -> str:
    has_low, has_high = (bool(re.search("[0-9]", end)) for end in (low, high))
    is_over = opener.lower() not in ("from", "desde", "de")
    if has_low and has_high:
        return f"> {low} ≤ {high}" if is_over else f"{low} – {high}"
    return f"{'>' if is_over else '≥'} {low}" if has_low else f"≤ {high}" if has_high else low


def _net_percentages(rows: list[Row]) -> None:
    """A column of surcharges beside one of discounts is one column, in which the discounts are negative."""
    cells = rows[0].cells
    up = [n for n, cell in enumerate(cells) if n and words.SURCHARGE.within(cell)]
    down = [n for n, cell in enumerate(cells) if n and words.DISCOUNT.within(cell)]
    if len(up) != 1 or len(down) != 1 or up == down or sum(map(bool, cells[1:])) > 2:
        return
    for row in rows[1:]:
        more, less = ("" if words.NO_FIGURE.are(cell) else cell for cell in (row.cells[up[0]], row.cells[down[0]]))
        less = "-" + less.lstrip("-−– ") if is_figure(less) else less
        row.cells[up[0]] = " / ".join(dict.fromkeys(filter(None, (more, less))))
    for row in rows:
        del row.cells[down[0]]


def _read_numerals(rows: list[Row]) -> None:
    """A table that gives each place its zone in Roman numerals."""
    for column, cells in _columns(rows):
        if not any(map(has_figures, rows)) and sum(cell in _ROMAN for cell in cells) > max(len(cells) / 2, 2):
            for row in rows:
                row.cells[column] = _ROMAN.get(row.cells[column], row.cells[column])


def _add_labels(rows: list[Row]) -> None:
    """A single row of figures under its headings needs no label."""
    headings = rows[0].cells
    first = read_figure(rows[-1].cells[0])
    if len(rows) != 2 or len(headings) < 2 or first is None or not all(map(stands_for_figure, rows[1].cells)):
        return
    if first.unit or all(map(is_band, headings)) or len({fold(cell)[:4] for cell in headings}) == 1:
        for row in rows:
            row.cells.insert(0, "")


def _bring_labels_left(rows: list[Row]) -> None:
    """The figures may come first, and the only column of words last."""
    body = [row.cells for row in rows[1:]]
    if not body or not all(all(map(is_figure, cells[:-1])) and not stands_for_figure(cells[-1]) for cells in body):
        return
    only_numbers_rows = all(cells[0].isdigit() for cells in body) and not words.PREMIUM.within(rows[0].cells[0])
    if not only_numbers_rows:
        for row in rows:
            row.cells.insert(0, row.cells.pop())
