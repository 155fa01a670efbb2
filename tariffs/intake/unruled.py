"""Finds, among a document's lines, the runs that are the rows of a table."""

from collections.abc import Iterator
from itertools import groupby

from . import words
from .aligned import aligned_rows, cells_of
from .blocks import Area, Block, Excerpt, Grid, Line, Row, require_size
from .figures import stands_for_figure
from .lines import has_rate_and_words, is_prose, is_spaced, is_table_row, is_unread_row, shape, with_numbering_joined
from .run_in import is_row, run_in, run_in_rows, split_headings

_MOST_LINES_BETWEEN = 3
_MOST_HEADING_LINES = 6


def with_unruled_tables(blocks: list[Block]) -> list[Block]:
    found: list[Block] = []
    for _is_line, run in groupby(blocks, key=lambda block: isinstance(block, Line)):
        stretch = list(run)
        lines = [block for block in stretch if isinstance(block, Line)]
        found += _tables_among(with_numbering_joined(lines)) if lines else stretch
    return found


def _goes_on(last: Line, between: list[Line], line: Line) -> bool:
    if len(between) > _MOST_LINES_BETWEEN or any(map(is_prose, between)):
        return False
    if between and shape(last) != shape(line) and any(each.apart or each.strong for each in between):
        return False
    if between and not run_in(last.text).label and not is_spaced(last) and len(run_in(last.text).figures) > 1:
        return False
    headings = [each for each in between if len(each.pieces) > 1 and not is_unread_row(each)]
    return all(each.text[0].islower() for each in headings)


def _runs(lines: list[Line]) -> Iterator[range]:
    rows = [number for number, line in enumerate(lines) if is_table_row(line)]
    start = 0
    for place, number in enumerate(rows):
        following = rows[place + 1] if place + 1 < len(rows) else None
        if following is None or not _goes_on(lines[number], lines[number + 1 : following], lines[following]):
            end = number + 1
            while end < (following or len(lines)) and _trails(lines[end], lines[number]):
                end += 1
            yield range(rows[start], end)
            start = place + 1


def _trails(line: Line, last_row: Line) -> bool:
    """A last row whose figure is unreadable, or the end of the last row's label."""
    wraps = line.text[0].islower() and is_spaced(last_row) and line.pieces[-1].right < last_row.pieces[-1].left
    return not line.apart and not is_prose(line) and (is_unread_row(line) or wraps)


def _tables_among(lines: list[Line]) -> Iterator[Block]:
    done = 0
    for run in _runs(lines):
        before = lines[done : run.start]
        body = lines[run.start : run.stop]
        require_size(len(body), max(len(line.pieces) for line in body))
        rows = [line for line in body if is_table_row(line)]
        is_aligned = sum(map(is_spaced, rows)) + sum(map(has_rate_and_words, rows)) > len(rows) / 2
        head = _aligned_head(before, body) if is_aligned else _run_in_head(before, body)
        if len(rows) < 2 and not any(len(line.pieces) > 1 for line in head) and not _is_headed(head, body):
            continue
        if not is_aligned and len(rows) <= len(body) / 2:
            continue
        yield from before[: len(before) - len(head)]
        grid_rows = aligned_rows(head, body) if is_aligned else _run_in_rows(head, body)
        yield Grid(grid_rows, _excerpts([*head, *body]), knows_merges=is_aligned)
        done = run.stop
    yield from lines[done:]


def _is_headed(head: list[Line], body: list[Line]) -> bool:
    count = len(run_in(body[0].text).figures)
    return count > 1 and any(all(split_headings(line.text, count)[1:]) for line in head)


def _near(before: list[Line]) -> list[Line]:
    """The lines above a table, back to the nearest prose."""
    near: list[Line] = []
    for line in reversed(before[-_MOST_HEADING_LINES:]):
        if is_prose(line):
            break
        near.insert(0, line)
    return near


def _opening_section(near: list[Line], body: list[Line]) -> list[Line]:
    """Where lines with no figure head groups of rows, the line above the first row heads the first group."""
    has_sections = any(not is_table_row(line) and not line.text[0].islower() for line in body)
    return near[-1:] if has_sections else []


def _aligned_head(before: list[Line], body: list[Line]) -> list[Line]:
    near = _near(before)
    labels_end = min(cells_of(line)[0].right for line in body)
    figures = (piece for line in body for piece in cells_of(line)[1:] if stands_for_figure(piece.text))
    figures_start = min((piece.left for piece in figures), default=labels_end)
    start = len(near)
    for number in reversed(range(len(near))):
        line = near[number]
        is_over_figures = line.pieces[0].left > labels_end and line.pieces[0].right > figures_start
        is_title = line.pieces[0].left < figures_start and words.CAPTION.within(line.text)
        if len(line.pieces) > 1 or (is_over_figures and not is_title and len(line.text) < 50):
            start = number
            if line.apart:
                break
        elif start - number > 2 or (line.apart and start < len(near)):
            break
    return near[start:] or _run_in_head(before, body)


def _run_in_head(before: list[Line], body: list[Line]) -> list[Line]:
    near = _near(before)
    count = max(len(row.cells) for row in run_in_rows(body, near[-1].text if near else "")) - 1
    for number in reversed(range(len(near))):
        if count > 1 and all(split_headings(near[number].text, count)[1:]):
            while number and _is_more_heading(near[number - 1], count):
                number -= 1
            return near[number:]
    return _opening_section(near, body)


def _is_more_heading(line: Line, count: int) -> bool:
    row = run_in(line.text)
    return "\\" in line.text or (not row.label and len(row.figures) == count)


def _run_in_rows(head: list[Line], body: list[Line]) -> list[Row]:
    rows = run_in_rows(body, head[-1].text if head else "")
    count = max(len(row.cells) for row in rows) - 1
    above = []
    for line in head:
        cells = ["", *run_in(line.text).figures] if is_row(line.text) else split_headings(line.text, count)
        above.append(Row(cells if len(cells) == count + 1 and all(cells[1:]) else [line.text], line.strong))
    return [*above, *rows]


def _excerpts(lines: list[Line]) -> list[Excerpt]:
    excerpts = []
    for page, run in groupby(lines, key=lambda line: line.area and line.area.page):
        part = list(run)
        areas = [line.area for line in part if line.area]
        area = None
        if page:
            corner = (min(each.left for each in areas), min(each.top for each in areas))
            area = Area(page, *corner, max(each.right for each in areas), max(each.bottom for each in areas))
        excerpts.append(Excerpt(lines=[line.printed for line in part], area=area))
    return excerpts
