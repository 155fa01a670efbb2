"""Goes through a document, joining the parts of each table and noting what is said above it."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field, replace

from django.utils.translation import gettext as _

from spreadsheets import fold

from . import words
from .blocks import Block, Grid, Line, Piece, Row
from .figures import has_figures, is_figure, read_figure
from .mending import mended
from .parts import Parts, likeness, parts_of, stacked
from .titles import beyond_the_table, cited, lines_about, title_among
from .unruled import with_unruled_tables

_MOST_INTERRUPTION = 8


@dataclass
class Printed:
    """One table as the document prints it."""

    grid: Grid
    parts: Parts
    title: str
    source: str
    # The text above it, nearest first.
    context: list[str] = field(default_factory=list)


def printed_tables(blocks: list[Block]) -> tuple[list[Printed], list[Line]]:
    """Also gives the lines that are in none of them."""
    tables: list[Printed] = []
    outside: list[Line] = []
    above: list[Line] = []
    source = ""
    for block in _with_headings_joined(with_unruled_tables(_without_running_heads(blocks))):
        if isinstance(block, Line):
            above.append(block)
            outside.append(block)
            source = cited(block.text, source)
            continue
        for grid in stacked(block):
            parts = parts_of(grid)
            if parts is None:
                above += map(_as_line, grid.rows)
                outside += above[len(above) - len(grid.rows) :]
                continue
            for caption in parts.captions:
                above.append(Line([Piece(caption, 0, 0)], strong=True))
                source = cited(caption, source)
            if not (tables and _continue(tables[-1], grid, parts, above)):
                corner = parts.head[0].cells[0] if parts.head else ""
                title = corner if words.NAMED_CATEGORY.opening(corner) else title_among(above)
                tables.append(Printed(grid, parts, title, source, [line.text for line in lines_about(above)]))
            above = []
            source = beyond_the_table(source)
    return tables, outside


def _as_line(row: Row) -> Line:
    return Line([Piece(cell, 0, 0) for cell in dict.fromkeys(row.cells) if cell], strong=row.strong)


def _without_running_heads(blocks: list[Block]) -> list[Block]:
    """Text taken from a PDF keeps the lines that named the decree, or the page, on each page."""
    counts = Counter(fold(block.text) for block in blocks if isinstance(block, Line))

    def is_running(line: Line) -> bool:
        is_page = words.PAGE.are(line.text) and not is_figure(line.text)
        return is_page or (counts[fold(line.text)] > 1 and bool(words.INSTRUMENT.opening(line.text)))

    return [block for block in blocks if isinstance(block, Grid) or not is_running(block)]


def _with_headings_joined(blocks: list[Block]) -> Iterator[Block]:
    """A page may end between a table's headings and its rows, or between two rows of headings."""
    waiting: list[Block] = []
    for block in blocks:
        first = waiting[0] if waiting else None
        if isinstance(block, Grid) and isinstance(first, Grid) and _lacks_headings(block):
            block = replace(block, rows=[*first.rows, *block.rows], excerpts=[*first.excerpts, *block.excerpts])
            waiting = []
        if isinstance(block, Line) and len(waiting) == 1:
            waiting.append(block)
            continue
        yield from (mended(each) if isinstance(each, Grid) else each for each in waiting)
        waiting = []
        if isinstance(block, Line):
            yield block
        elif any(map(has_figures, (grid := mended(block)).rows)) or not _could_be_headings(grid):
            yield from _with_upper_figures_apart(grid)
        else:
            waiting = [block]
    yield from (mended(each) if isinstance(each, Grid) else each for each in waiting)


def _could_be_headings(grid: Grid) -> bool:
    return len(grid.rows) <= 4 and all(len(cell) < 80 for row in grid.rows for cell in row.cells)


def _lacks_headings(grid: Grid) -> bool:
    first = next((row for row in grid.rows if any(row.cells)), Row([""]))
    return has_figures(first) or not first.cells[0] or first.cells[0].startswith("(")


def _with_upper_figures_apart(grid: Grid) -> Iterator[Grid]:
    """A row of figures above the headings, such as each column's sum insured, is a table of its own."""
    for number, (row, below) in enumerate(zip(grid.rows[:3], grid.rows[1:], strict=False)):
        figures = [read_figure(cell) for cell in row.cells[1:]]
        are_sums = not row.cells[0] and all(figure and figure.unit == "money" for figure in figures)
        if are_sums and len(figures) > 1 and all(below.cells[1:]) and not has_figures(below):
            yield replace(grid, rows=[*grid.rows[:number], *grid.rows[number + 1 :]])
            name = Row(["", *[_("Sum insured")] * len(figures)])
            yield replace(grid, rows=[name, *grid.rows[:number], below, row])
            return
    yield grid


def _in_percent(parts: Parts) -> bool:
    return any("%" in row.cells[column] for row in parts.body for column in parts.figures)


def _continue(table: Printed, grid: Grid, parts: Parts, between: list[Line]) -> bool:
    """Add the grid's rows to the table, if it is the rest of it."""
    before = table.parts
    between = [line for line in between if not words.CONTINUED.within(line.text) and line.text != table.title]
    if len(parts.figures) > len(before.figures) or parts.labels != before.labels:
        return False
    if parts.head:
        goes_on = not between and list(map(likeness, parts.head)) == list(map(likeness, before.head))
    else:
        has_title = any(line.strong or line.text.endswith(":") or words.CAPTION.opening(line.text) for line in between)
        ends_in_title = bool(between) and not between[-1].text.endswith(".")
        is_near = len(between) <= (_MOST_INTERRUPTION if len(parts.figures) > 1 else 0)
        goes_on = is_near and not has_title and not ends_in_title and _in_percent(parts) == _in_percent(before)
    same_places = set(parts.figures) <= set(before.figures) and grid.width == table.grid.width
    if not goes_on or not (same_places or len(parts.figures) == len(before.figures)):
        return False
    for row in parts.body:
        cells = [*row.cells[: parts.labels], *[""] * (table.grid.width - parts.labels)]
        for place, column in zip(parts.figures if same_places else before.figures, parts.figures, strict=True):
            cells[place] = row.cells[column]
        before.body.append(replace(row, cells=cells))
    excerpts = [each for each in grid.excerpts if each not in table.grid.excerpts]
    table.grid = Grid([*before.head, *before.body], [*table.grid.excerpts, *excerpts], table.grid.knows_merges)
    return True
