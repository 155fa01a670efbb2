"""Tables with no rules, whose columns are told by where their words stand."""

from functools import cache
from itertools import groupby, pairwise
from statistics import median

from .blocks import Line, Piece, Row, enumeration, tidy
from .figures import is_currency, is_figure, stands_for_figure
from .run_in import run_in, split_headings

# What it costs, in columns, to leave a column under no heading of a row.
_UNCOVERED = 0.4


def cells_of(line: Line) -> list[Piece]:
    """Signs and enumerators join their neighbours, and figures that ran together are parted."""
    pieces: list[Piece] = []
    for piece in line.pieces:
        last = pieces[-1] if pieces else None
        leads = last and len(pieces) == 1 and not enumeration(last.text)[1] and not is_figure(piece.text)
        prices = last and len(pieces) > 1 and is_currency(last.text) and is_figure(piece.text)
        if last and (leads or prices or (piece.text in ("%", "‰", "€") and is_figure(last.text))):
            pieces[-1] = Piece(f"{last.text} {piece.text}", last.left, piece.right)
        else:
            pieces.append(piece)
    return [part for piece in pieces for part in _parted(piece, is_alone=len(pieces) == 1)]


def _parted(piece: Piece, is_alone: bool) -> list[Piece]:
    row = run_in(piece.text)
    if is_figure(piece.text) or not row.figures or (row.label and not is_alone):
        return [piece]
    width = (piece.right - piece.left) / len(piece.text)
    parts = []
    end = 0
    for text in filter(None, (row.label, *row.figures)):
        start = max(piece.text.find(text, end), end)
        end = start + len(text)
        parts.append(Piece(text, piece.left + start * width, piece.left + end * width))
    return parts


def _has_figures(pieces: list[Piece]) -> bool:
    return any(stands_for_figure(piece.text) for piece in pieces[1:]) or is_figure(pieces[0].text)


def _overlap(piece: Piece, column: Piece) -> float:
    """Below zero, it is the distance between them."""
    return min(piece.right, column.right) - max(piece.left, column.left)


def _nearest(piece: Piece, columns: list[Piece]) -> int:
    return max(range(len(columns)), key=lambda number: _overlap(piece, columns[number]))


def _columns(rows: list[list[Piece]], most_headings: int) -> list[Piece]:
    """Those of the fullest rows, and any other that a shorter row fills and they leave blank."""
    count = max(map(len, rows))
    columns = [
        Piece("", median(piece.left for piece in pieces), median(piece.right for piece in pieces))
        for pieces in zip(*(row for row in rows if len(row) == count), strict=True)
    ]
    if all(len(row) == count for row in rows) and most_headings <= count:
        return columns
    for row in rows:
        for piece in row[1:]:
            if len(columns) < most_headings and all(_overlap(piece, column) < 0 for column in columns):
                columns.append(piece)
    return sorted(columns, key=lambda column: column.left)


def _row(line: Line, pieces: list[Piece], columns: list[Piece], first_figure: int) -> Row:
    labels = columns[:first_figure] or columns[:1]
    places = list(range(len(pieces)))
    if len(pieces) != len(columns):
        places = [_nearest(piece, columns) for piece in pieces]
        if pieces[0].left < labels[-1].right and not is_figure(pieces[0].text):
            places[0] = min(range(len(labels)), key=lambda number: abs(labels[number].left - pieces[0].left))
    cells = [""] * len(columns)
    for place, piece in zip(places, pieces, strict=True):
        cells[place] = tidy(f"{cells[place]} {piece.text}")
    strays = len(pieces) < len(columns) and any(
        is_figure(piece.text) and _overlap(piece, columns[place]) < 0
        for place, piece in zip(places, pieces, strict=True)
    )
    is_unsure = strays or len(set(places)) < len(places)
    return Row(cells, line.strong or line.apart, is_unsure=is_unsure, indent=round(pieces[0].left))


def aligned_rows(head: list[Line], body: list[Line]) -> list[Row]:
    """A heading that spans several columns is repeated in each."""
    cells = [cells_of(line) for line in body]
    filled = [pieces for pieces in cells if _has_figures(pieces)]
    columns = _columns(filled, max((len(line.pieces) + 1 for line in head), default=0))
    figures = [_nearest(piece, columns) for pieces in filled for piece in pieces if is_figure(piece.text)]
    first = min((place for place in figures if place), default=len(columns) - 1)
    rows = [_row(line, pieces, columns, first) for line, pieces in zip(body, cells, strict=True)]
    below = next((row.cells[first:] for row in rows if not row.cells[0] and all(row.cells[first:])), [])
    for line in reversed(head):
        row = _heading_row(line, columns, first, below)
        below = row.cells[first:] if sum(map(bool, row.cells[first:])) > 1 else below
        rows.insert(0, row)
    return rows


def _heading_row(line: Line, columns: list[Piece], first: int, below: list[str]) -> Row:
    count = len(columns) - first
    if len(line.pieces) == 1 and all((split := split_headings(line.text, count))[1:]):
        return Row([split[0], *[""] * (first - 1), *split[1:]])
    if len(line.pieces) == len(columns):
        return Row([tidy(piece.text) for piece in line.pieces])
    edge = (columns[first - 1].right + columns[first].left) / 2
    over = [piece for piece in line.pieces if piece.middle > edge]
    labels = [""] * first
    for piece in line.pieces[: len(line.pieces) - len(over)]:
        place = _nearest(piece, columns[:first]) if first else 0
        labels[place : place + 1] = [tidy(" ".join([*labels[place : place + 1], piece.text]))]
    return Row([*labels, *_spanned(over, columns[first:], below)], line.strong, indent=round(line.pieces[0].left))


def _spanned(pieces: list[Piece], columns: list[Piece], below: list[str]) -> list[str]:
    cells = [""] * len(columns)
    if len(pieces) > len(columns):
        for piece in pieces:
            cells[_nearest(piece, columns)] += f" {piece.text}"
        return [tidy(cell) for cell in cells]
    spans = repetitions(below)
    if len(spans) != len(pieces) or len(spans) < 2:
        spans = _best_spans(pieces, columns)
    for piece, span in zip(pieces, spans, strict=True):
        cells[span.start : span.stop] = [tidy(piece.text)] * len(span)
    return cells


def repetitions(headings: list[str]) -> list[range]:
    """The stretches that each start again from the first heading, as in: monthly, annual; monthly, annual."""
    starts = []
    place = 0
    for heading, run in groupby(headings):
        if heading == headings[0]:
            starts.append(place)
        place += len(list(run))
    spans = [range(*ends) for ends in pairwise([*starts, len(headings)])]
    if len(spans) > 1 and headings[starts[-1] :][: len(spans[0])] == headings[: len(spans[0])]:
        spans[-1] = spans[-1][: len(spans[0])]
    return spans


def _best_spans(pieces: list[Piece], columns: list[Piece]) -> list[range]:
    """The columns under each heading, such that each is as near as can be to centred on them, or flush left."""
    pitch = (columns[-1].right - columns[0].left) / len(columns) or 1

    def misfit(piece: Piece, span: range) -> float:
        left = columns[span[0]].left
        centred = abs(piece.middle - (left + columns[span[-1]].right) / 2)
        return min(centred, abs(piece.left - left) + pitch / 4) / pitch

    @cache
    def best(number: int, start: int) -> tuple[float, tuple[range, ...]]:
        if number == len(pieces):
            return (len(columns) - start) * _UNCOVERED, ()
        last = len(columns) - (len(pieces) - number - 1)
        ways = []
        for span in (range(begin, end) for begin in range(start, last) for end in range(begin + 1, last + 1)):
            cost, spans = best(number + 1, span.stop)
            ways.append((cost + (span.start - start) * _UNCOVERED + misfit(pieces[number], span), (span, *spans)))
        return min(ways, key=lambda way: way[0])

    return list(best(0, 0)[1])
