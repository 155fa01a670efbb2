"""Finds a sheet's headers: the first, and those further down that repeat it, reorder it or bring other columns."""

from bisect import bisect_left, bisect_right
from collections import deque
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import lru_cache
from itertools import chain, islice, zip_longest
from statistics import mode
from typing import Any, NamedTuple

from .blocks import Block, Row
from .cells import fold
from .headers import Known, heading_of, is_unit_row, joined_above, joined_below, may_be_heading, with_units
from .sheet import HEADER_SEARCH_ROWS, Sheet
from .unit_words import is_unit_text, split_heading, unit_in_heading, units_in_note

_ROWS_BELOW = 2  # a second row of headings, and one of units
_MOST_COLUMNS = 512
_MOST_NOTES = 20


class Arrangement(NamedTuple):
    """`columns` gives the table's column for each of the sheet's. `usual_width` counts a text file's blanks too."""

    columns: list[int]
    usual_width: int


class Header(NamedTuple):
    first_row: int
    last_row: int
    arrangement: int


@dataclass
class Layout:
    """`noted_units` are those that titles and notes speak of. It can be stored as JSON."""

    headings: list[str]
    arrangements: list[Arrangement]
    headers: list[Header]
    noted_units: list[str]

    @classmethod
    def restored(cls, stored: dict[str, Any]) -> "Layout":
        arrangements = [Arrangement(*each) for each in stored["arrangements"]]
        headers = [Header(*each) for each in stored["headers"]]
        return cls(stored["headings"], arrangements, headers, stored["noted_units"])

    def sections(self, blocks: Iterable[Block]) -> Iterator[tuple[Block, Arrangement]]:
        """The rows below the first header, cut wherever the arrangement changes."""
        starts = [self.headers[0].last_row + 1]
        arrangements = [self.arrangements[0]]
        for header in self.headers[1:]:
            if self.arrangements[header.arrangement] is not arrangements[-1]:
                starts.append(header.first_row)
                arrangements.append(self.arrangements[header.arrangement])
        for block in blocks:
            place = bisect_left(block.numbers, starts[0])
            while place < len(block):
                following = bisect_right(starts, block.numbers[place])
                end = bisect_left(block.numbers, starts[following], place) if following < len(starts) else len(block)
                yield block.taking(range(place, end)), arrangements[following - 1]
                place = end


class _Line(NamedTuple):
    """A row that could be part of a header. `turn` counts the non-blank rows before it."""

    turn: int
    row: Row
    texts: list[str]

    @classmethod
    def of(cls, turn: int, row: Row) -> "_Line":
        return cls(turn, row, [heading_of(cell) for cell in row.cells])


def find_layout(sheet: Sheet, position: int, known: Known | None, loose: bool = False) -> Layout:
    """`position` is what `find_header` gave. Only a `loose` table has unnamed last columns, or gains columns."""
    return _Finder(sheet, known, loose).layout_from(position)


class _Finder:
    def __init__(self, sheet: Sheet, known: Known | None, loose: bool) -> None:
        self._sheet = sheet
        self._known = lru_cache(4096)(known) if known else None
        self._loose = loose
        self._layout = Layout([], [], [], [])
        # For each column, the folded texts by which a later header may name it.
        self._aliases: list[set[str]] = []
        self._own_texts: set[str] = set()
        self._unitless: list[str] = []

    def layout_from(self, position: int) -> Layout:
        top = [_Line.of(*each) for each in enumerate(islice(self._sheet.rows(), position + HEADER_SEARCH_ROWS))]
        nearby = [line for line in top if all(map(may_be_heading, line.row.cells))]
        lines, headings = self._header_around(top[position], nearby)
        self._add_header(lines, headings, mode(line.row.written_width for line in top[position:]))
        for line in top[: lines[0].turn]:
            self._note(" ".join(line.texts))
        window: deque[_Line | None] = deque([None] * (_ROWS_BELOW + 2), maxlen=_ROWS_BELOW + 2)
        for coming in chain(self._wordy_lines(), [None] * _ROWS_BELOW):
            window.append(coming)
            done = self._layout.headers[-1].last_row
            if (current := window[1]) and current.row.number > done:
                self._consider(current, [each for each in window if each and each.row.number > done])
        return self._layout

    def _wordy_lines(self) -> Iterator[_Line]:
        """The rows that hold no figure, but for one that the header has too. Few columns are read to find them."""
        order = list(range(self._sheet.width))
        turn = 0
        for block in self._sheet.blocks():
            places: Sequence[int] = range(len(block))
            for index in order:
                column = block.column(index)
                passing = {cell for cell in {column[place] for place in places} if may_be_heading(cell)}
                passing |= self._own_texts
                places = [place for place in places if column[place] in passing]
                if not places:
                    order.sort(key=index.__ne__)
                    break
            for place, row in zip(places, block.taking(places).trimmed_rows() if places else (), strict=True):
                yield _Line.of(turn + place, row)
            turn += len(block)

    def _consider(self, line: _Line, nearby: list[_Line]) -> None:
        filled = [text for text in line.texts if text]
        if self._holds_headings(filled):
            self._add_header(*self._header_around(line, nearby))
        elif self._known and self._loose and is_unit_row(self._unitless, line.texts, self._known):
            self._add_header([line], with_units(self._unitless, line.texts))
        elif len(filled) == 1:
            self._note(filled[0])

    def _holds_headings(self, texts: list[str]) -> bool:
        own = set().union(*self._aliases)
        others = [text for text in texts if fold(text) not in own]
        if not (self._known and self._loose):
            return not others and len(texts) == sum(map(bool, self._layout.headings))
        others = [text for text in others if not self._known(text)]
        if len(texts) - len(others) < min(2, sum(map(bool, self._layout.headings))):
            return False
        return 2 * len(others) <= len(texts) and not any(letter.isdigit() for text in others for letter in text)

    def _header_around(self, line: _Line, nearby: list[_Line]) -> tuple[list[_Line], list[str]]:
        lines = [line]
        headings = line.texts
        self._unitless = headings
        if not self._known:
            return lines, headings
        by_turn = {each.turn: each for each in nearby}
        if (above := by_turn.get(line.turn - 1)) and (joined := joined_above(above.texts, headings, self._known)):
            lines = [above, line]
            headings = joined
        for turn in range(line.turn + 1, line.turn + 1 + _ROWS_BELOW):
            if not (below := by_turn.get(turn)) or not (joined := joined_below(headings, below.texts, self._known)):
                break
            lines = [*lines, below]
            headings = joined
        self._unitless = [split_heading(heading)[0] if unit_in_heading(heading) else heading for heading in headings]
        return lines, headings

    def _add_header(self, lines: list[_Line], headings: list[str], usual_width: int = 0) -> None:
        layout = self._layout
        written_width = max(line.row.written_width for line in lines)
        if self._loose:
            # In a text file, a cell beyond the header's last separator has been pushed there.
            width = min(self._sheet.width, written_width) if self._sheet.separator else self._sheet.width
            headings = headings + [""] * (width - len(headings))
        columns: list[int] = []
        repeated = self._repeated_by(headings)
        for index, heading in enumerate(headings):
            column = repeated[index] if index < len(repeated) else self._column_for(heading, columns)
            if column is None:
                if layout.headers and not (self._known and self._loose and len(layout.headings) < _MOST_COLUMNS):
                    break
                column = len(layout.headings)
                layout.headings.append(heading)
                parts = [text for line in lines for text in line.texts[index : index + 1] if not is_unit_text(text)]
                self._aliases.append(set(map(fold, [heading, *self._unitless[index : index + 1], *parts])) - {""})
            columns.append(column)
        self._own_texts.update(cell for line in lines for cell in line.row.cells if isinstance(cell, str))
        columns += repeated[len(columns) :]
        if columns not in (known := [each.columns for each in layout.arrangements]):
            layout.arrangements.append(Arrangement(columns, max(usual_width, written_width)))
            known.append(columns)
        layout.headers.append(Header(lines[0].row.number, lines[-1].row.number, known.index(columns)))

    def _repeated_by(self, headings: list[str]) -> list[int]:
        """The last header's columns, if this is that header again. A new page often repeats it without its units."""
        layout = self._layout
        columns = layout.arrangements[layout.headers[-1].arrangement].columns if layout.headers else []
        pairs = zip_longest(headings, columns)
        is_again = all(
            not text or (column is not None and fold(text) in self._aliases[column]) for text, column in pairs
        )
        return columns if is_again else []

    def _column_for(self, heading: str, taken: list[int]) -> int | None:
        """None for a new column. One in another unit is another column."""
        headings = self._layout.headings
        free = [index for index in range(len(headings)) if index not in taken]
        same = [index for index in free if headings[index].casefold() == heading.casefold()]
        alike = [i for i in free if fold(heading) in self._aliases[i] and not unit_in_heading(headings[i])]
        return next(iter(same + alike), None)

    def _note(self, text: str) -> None:
        noted = self._layout.noted_units
        noted += [unit for unit in units_in_note(text) if unit not in noted][: _MOST_NOTES - len(noted)]
