"""Finds, among a document's lines, the runs that are the rows of a table."""

from collections.abc import Iterator
from itertools import groupby

from . import words
from .aligned import aligned_rows, cells_of
from .blocks import Area, Block, Excerpt, Grid, Line, Row, require_size
from .figures import is_figure, read_figure, stands_for_figure
from .run_in import is_row, run_in, run_in_rows, split_headings

MOST_COLUMNS = 40
_MOST_LINES_BETWEEN = 3
_MOST_HEADING_LINES = 6
_LONGEST_LABEL_LINE = 110


def with_unruled_tables(blocks: list[Block]) -> list[Block]:
    found: list[Block] = []
    for _is_line, run in groupby(blocks, key=lambda block: isinstance(block, Line)):
        stretch = list(run)
        lines = [block for block in stretch if isinstance(block, Line)]
        found += _tables_among(lines) if lines else stretch
    return found


def _is_spaced(line: Line) -> bool:
    return any(is_figure(piece.text) for piece in line.pieces[1:]) or (
        len(line.pieces) > 1 and any(is_figure(piece.text) for piece in cells_of(line)[1:])
    )


def _is_row(line: Line) -> bool:
    if len(line.pieces) > MOST_COLUMNS or words.PROVISION.opening(line.text):
        return False
    return _is_spaced(line) or (len(line.pieces) <= 2 and is_row(line.text)) or _has_rate_and_words(line)


def _has_rate_and_words(line: Line) -> bool:
    """Such as “Up to 15 days ..... 10% of the annual premium”."""
    figure = read_figure(line.pieces[-1].text.partition("%")[0] + "%")
    return len(line.pieces) == 2 and "%" in line.pieces[-1].text and figure is not None


def _is_unread_row(line: Line) -> bool:
    return len(line.pieces) > 1 and any(stands_for_figure(piece.text) for piece in line.pieces[1:])


def _is_prose(line: Line) -> bool:
    """Or a title: anything that cannot be part of a table."""
    text = line.text
    if words.PROVISION.opening(text) or words.INSTRUMENT.opening(text) or words.TABLE.opening(text):
        return True
    longest = max(len(piece.text) for piece in line.pieces)
    is_sentence = text.endswith((".", ":")) and len(text.split()) > 6 and len(line.pieces) < 3
    return longest > _LONGEST_LABEL_LINE or is_sentence or len(line.pieces) > MOST_COLUMNS or line.printed[:1] == "#"


def _shape(line: Line) -> set[bool]:
    figures = filter(None, (read_figure(piece.text) for piece in cells_of(line)[1:]))
    return {figure.unit == "percent" for figure in figures}


def _goes_on(last: Line, between: list[Line], line: Line) -> bool:
    if len(between) > _MOST_LINES_BETWEEN or any(map(_is_prose, between)):
        return False
    if between and _shape(last) != _shape(line) and any(each.apart or each.strong for each in between):
        return False
    if between and not run_in(last.text).label and not _is_spaced(last) and len(run_in(last.text).figures) > 1:
        return False
    headings = [each for each in between if len(each.pieces) > 1 and not _is_unread_row(each)]
    return all(each.text[0].islower() for each in headings)


def _runs(lines: list[Line]) -> Iterator[range]:
    rows = [number for number, line in enumerate(lines) if _is_row(line)]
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
    wraps = line.text[0].islower() and _is_spaced(last_row) and line.pieces[-1].right < last_row.pieces[-1].left
    return not line.apart and not _is_prose(line) and (_is_unread_row(line) or wraps)


def _tables_among(lines: list[Line]) -> Iterator[Block]:
    done = 0
    for run in _runs(lines):
        before = lines[done : run.start]
        body = lines[run.start : run.stop]
        require_size(len(body), max(len(line.pieces) for line in body))
        rows = [line for line in body if _is_row(line)]
        is_aligned = sum(map(_is_spaced, rows)) + sum(map(_has_rate_and_words, rows)) > len(rows) / 2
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
        if _is_prose(line):
            break
        near.insert(0, line)
    return near


def _opening_section(near: list[Line], body: list[Line]) -> list[Line]:
    """Where lines with no figure head groups of rows, the line above the first row heads the first group."""
    has_sections = any(not _is_row(line) and not line.text[0].islower() for line in body)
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
