"""Puts the words of a PDF's page back into ruled cells, lines and columns of text."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import groupby, pairwise
from statistics import median

from ..blocks import Area, Block, Grid, Line, Piece, Span, grid_of, raised, visible
from ..figures import is_figure

Box = Sequence[float]
# In heights of the type: the gap that parts two cells, and that under which two words are one.
_CELL_GAP = 0.65
_NO_GAP = 0.1
_LEADER = re.compile(r"[.…·_]{3,}|…+")
_WORDS_OF_PROSE = 6


@dataclass(frozen=True)
class Word:
    text: str
    left: float
    top: float
    right: float
    bottom: float
    is_bold: bool

    @property
    def height(self) -> float:
        return self.bottom - self.top

    def is_in(self, box: Box) -> bool:
        return box[0] <= (self.left + self.right) / 2 < box[2] and box[1] <= (self.top + self.bottom) / 2 < box[3]


def page_blocks(page: int, words: list[Word], tables: list[list[Box]], box: Box) -> list[Block]:
    grids = []
    for cells in tables:
        if grid := _ruled(page, cells, words):
            grids.append(grid)
            area = _area_of(grid)
            words = [word for word in words if not word.is_in((area.left, area.top, area.right, area.bottom))]
    middle = (box[0] + box[2]) / 2
    whole: list[Block] = sorted([*_lines(page, words), *grids], key=lambda block: _area_of(block).top)
    blocks: list[Block] = []
    for crosses, run in groupby(whole, key=lambda block: _crosses(block, middle)):
        band = list(run)
        blocks += band if crosses else _in_reading_order(band, words, middle)
    _mark_gaps(blocks)
    return blocks


def _area_of(block: Block) -> Area:
    area = block.area if isinstance(block, Line) else block.excerpts[0].area
    assert area is not None
    return area


def _crosses(block: Block, middle: float) -> bool:
    spans = block.pieces if isinstance(block, Line) else [_area_of(block)]
    return any(span.left < middle < span.right for span in spans)


def _in_reading_order(band: list[Block], words: list[Word], middle: float) -> list[Block]:
    """Where prose runs down both halves of the page, the left half is read first."""
    lines = [block for block in band if isinstance(block, Line)]
    prose = [piece for line in lines for piece in line.pieces if len(piece.text.split()) >= _WORDS_OF_PROSE]
    on_the_left = sum(piece.left < middle for piece in prose)
    if min(on_the_left, len(prose) - on_the_left) < 2:
        return band
    areas = [_area_of(line) for line in lines]
    top = min(area.top for area in areas)
    bottom = max(area.bottom for area in areas)
    ordered: list[Block] = []
    for left, right in ((float("-inf"), middle), (middle, float("inf"))):
        half = _lines(areas[0].page, [word for word in words if word.is_in((left, top, right, bottom))])
        grids = [block for block in band if isinstance(block, Grid) and left <= _area_of(block).left < right]
        ordered += sorted([*half, *grids], key=lambda block: _area_of(block).top)
    return ordered


def _mark_gaps(blocks: list[Block]) -> None:
    """A line stands apart if the space above it is wider than that below it, or than a line."""
    gaps = [_area_of(after).top - _area_of(before).bottom for before, after in pairwise(blocks)]
    for block, above, below in zip(blocks[1:], gaps, [*gaps[1:], 0], strict=False):
        if isinstance(block, Line):
            height = _area_of(block).bottom - _area_of(block).top
            block.apart = above > max(height, below + height / 3)


def _lines(page: int, words: list[Word]) -> list[Line]:
    rows: list[list[Word]] = []
    for word in sorted(words, key=lambda word: word.top + word.bottom):
        tallest = max(rows[-1], key=lambda each: each.height) if rows else None
        shared = min(tallest.bottom, word.bottom) - max(tallest.top, word.top) if tallest else 0
        if tallest and shared > 0.6 * min(tallest.height, word.height):
            rows[-1].append(word)
        else:
            rows.append([word])
    lines = []
    for row in rows:
        if pieces := list(_pieces(sorted(row, key=lambda word: word.left))):
            top = min(word.top for word in row)
            area = Area(page, pieces[0].left, top, pieces[-1].right, max(word.bottom for word in row))
            printed = "   ".join(piece.text for piece in pieces)
            lines.append(Line(pieces, printed, strong=all(word.is_bold for word in row), area=area))
    return lines


def _without_leaders(row: list[Word]) -> Iterator[Word]:
    for word in row:
        width = (word.right - word.left) / max(len(word.text), 1)
        for part in re.finditer(r"[^\0]+", _LEADER.sub(lambda dots: "\0" * len(dots[0]), word.text)):
            if part[0] != ".":
                left = word.left + part.start() * width
                yield replace(word, text=visible(part[0]), left=left, right=left + len(part[0]) * width)


def _pieces(row: list[Word]) -> Iterator[Piece]:
    height = median(word.height for word in row)
    piece = None
    last = row[0]
    for word in _without_leaders(row):
        is_raised = word.height < last.height and word.bottom < last.bottom - 0.2 * last.height
        text = raised(word.text) if is_raised else word.text
        gap = (word.left - last.right) / (height or 1)
        if piece and gap < _CELL_GAP:
            piece = Piece(piece.text + (" " if gap > _NO_GAP else "") + text, piece.left, word.right)
        else:
            if piece:
                yield piece
            piece = Piece(text, word.left, word.right)
        last = word
    if piece:
        yield piece


def _ruled(page: int, cells: list[Box], words: list[Word]) -> Grid | None:
    """None unless the rules part every figure from the next. Shading and frames also look like rules."""
    xs = sorted({edge for cell in cells for edge in (cell[0], cell[2])})
    ys = sorted({edge for cell in cells for edge in (cell[1], cell[3])})
    words = [word for word in words if word.is_in((xs[0], ys[0], xs[-1], ys[-1]))]
    printed: list[list[Span]] = []
    for top, bottom in pairwise(ys):
        printed.append([])
        across = [cell for cell in cells if cell[1] <= top < cell[3]]
        for left, right in pairwise(xs):
            cell = next((cell for cell in across if cell[0] <= left < cell[2]), (left, top, right, bottom))
            if (cell[0], cell[1]) != (left, top):
                continue
            lines = _lines(page, [word for word in words if word.is_in(cell)])
            pieces = [piece.text for line in lines for piece in line.pieces]
            if sum(map(is_figure, pieces)) > 1:
                return None
            reach = (xs.index(cell[2]) - xs.index(left), ys.index(cell[3]) - ys.index(top))
            printed[-1].append(Span(" ".join(pieces), *reach))
    if len(xs) < 3 or len(ys) < 3 or not any(re.search("[0-9]", span.text) for row in printed[1:] for span in row):
        return None
    return grid_of(printed, area=Area(page, xs[0], ys[0], xs[-1], ys[-1]))
