"""Tells the rows that are not risks: totals, notes, and headings that come again."""

import re
from collections.abc import Iterable, Sequence
from decimal import Decimal
from functools import cache
from typing import Any

from django.utils.translation import gettext as _

from quotes.insured import IDENTIFIERS
from spreadsheets import Cell, ValueProblem
from spreadsheets.blocks import Block
from spreadsheets.remarks import is_bare_total, is_note, is_prose, is_total

from .fields import NUMERIC
from .matching import WORDED
from .sources import Sources

# A plate or a chassis number that is nothing else: it has letters and digits, and no word.
_is_plain_identifier = re.compile(
    r"(?=[^0-9]*+[0-9])(?=[^A-Za-z]*+[A-Za-z])(?!.*[A-Za-z]{5})(?![A-Za-z]{4}\b|(?i:pag|obs|sum)\b)[A-Za-z0-9 .-]+"
).fullmatch
_AS_SHAPE = str.maketrans("023456789", "111111111")
_LONGEST_COUNT = 3
_DATE = re.compile(r"[0-9]{1,4}([-/.])[0-9]{1,2}\1[0-9]{4}|[0-9]{1,2}/[0-9]{1,2}/[0-9]{2}")


def _are_plain_identifiers(cells: Sequence[Any]) -> bool:
    """Which digits one has makes no difference, so a column holds far fewer kinds than cells."""
    if set(map(type, cells)) != {str}:
        return False
    shapes = "\0".join(cells).translate(_AS_SHAPE).split("\0")
    return len(shapes) == len(cells) and all(map(_is_plain_identifier, set(shapes)))


class Skipping:
    """A row is skipped only if it shows no sign of being a risk, since a holder may well be called Total."""

    def __init__(self, sources: Sources) -> None:
        self._sources = sources
        self._table = sources.table
        matched = sources.matched
        self._identifiers = [i for i, target in matched.items() if target.code.removeprefix("filing-") in IDENTIFIERS]
        self._categories = [i for i, target in matched.items() if target.kind == "category"]
        self._worded = [i for i, target in matched.items() if target.kind in (*WORDED, "date")]
        self._numbers = [i for i, target in matched.items() if target.kind in NUMERIC]
        # The columns that say which risk a row is.
        self._describing = [i for i, target in matched.items() if target.kind not in ("amount", "percent", "text")]
        self._describing += self._identifiers
        self._names = [i for i, target in matched.items() if target.kind == "text"]
        self._summing_rows = cache(self._find_summing_rows)
        self._heading = _("This row holds headings or units, and is not a risk.")
        self._total = _("This row is a total, and is not a risk.")
        self._note = _("This row is a title or a note, and is not a risk.")

    def reasons_in(self, block: Block) -> dict[int, str]:
        """Why each row that is skipped is no risk, by its number."""
        places: Iterable[int] = range(len(block))
        for column in map(block.column, self._identifiers):
            if _are_plain_identifiers(column):
                places = ()
            places = [at for at in places if not (type(cell := column[at]) is str and _is_plain_identifier(cell))]
        reasons = {block.numbers[at]: self._reason(block.numbers[at], block.cells_at(at)) for at in places}
        reasons |= dict.fromkeys(self._table.heading_rows.intersection(block.numbers), self._heading)
        return {number: reason for number, reason in reasons.items() if reason}

    def _reason(self, number: int, cells: Sequence[Cell]) -> str:
        if self._is_labelled_total(cells):
            return self._total
        filled = [index for index, cell in enumerate(cells) if cell is not None]
        if not filled or self._has_sound_word(cells, self._worded):
            return ""
        first = cells[filled[0]]
        if (
            isinstance(first, str)
            and not self._has_identifier(cells)
            and (is_note(first) or self._is_lone(first, filled))
        ):
            return self._note
        if self._describing and self._sources.matched.keys().isdisjoint(filled):
            return self._note
        if self._holds_only_numbers(cells) and any(
            number in self._summing_rows(i) for i in self._numbers if i in filled
        ):
            return self._total
        return ""

    def _is_labelled_total(self, cells: Sequence[Cell]) -> bool:
        for index, cell in enumerate(cells):
            if type(cell) is not str or not is_total(cell):
                continue
            if index in self._describing or index in self._numbers:
                if not self._has_sound_word(cells, [index]) and not self._is_answer(index, cells):
                    return True
                continue
            # A subtotal names its category, and may count its vehicles in the plates' column.
            telling = [i for i in self._worded if i not in self._categories or not is_bare_total(cell)]
            if not self._has_sound_word(cells, telling) and (is_bare_total(cell) or not self._has_identifier(cells)):
                return True
        return False

    def _is_answer(self, index: int, cells: Sequence[Cell]) -> bool:
        """`Total` may be a wrong answer, in a row that is plainly a risk."""
        if index in self._identifiers:
            return False
        others = [other for other in self._worded if other != index and other not in self._categories]
        is_identified = any(_is_plain_identifier(str(cells[other] or "")) for other in self._identifiers)
        return is_identified or self._has_sound_word(cells, others)

    def _is_lone(self, text: str, filled: list[int]) -> bool:
        """Whether a row's only cell is a title, and not all that is known of a risk."""
        if len(filled) > 1:
            return False
        if filled[0] in self._identifiers:
            return not text.isdigit()
        if filled[0] in self._describing:
            return is_prose(text) or (len(self._sources.matched) > 2 and not any(map(str.isdigit, text)))
        return bool(self._describing) and not text[0].isdigit()

    def _has_identifier(self, cells: Sequence[Cell]) -> bool:
        texts = [str(cells[index]) for index in self._identifiers if cells[index] is not None]
        texts = [text for text in texts if len(text) > _LONGEST_COUNT or not text.isdigit()]
        return any(
            any(map(str.isdigit, text)) and not (is_prose(text) or is_note(text) or is_total(text) or _DATE.match(text))
            for text in texts
        )

    def _has_sound_word(self, cells: Sequence[Cell], columns: Iterable[int]) -> bool:
        """A date alone is no sign of a risk, as notes are dated too."""
        worded = (i for i in columns if cells[i] is not None and self._sources.matched[i].kind in WORDED)
        return any(self._read(index, cells[index]) is not None for index in worded)

    def _holds_only_numbers(self, cells: Sequence[Cell]) -> bool:
        others = {*self._worded, *self._names}
        return bool(others) and all(cells[index] is None for index in others)

    def _find_summing_rows(self, column: int) -> set[int]:
        """The unnamed rows whose number is the sum of all those above, or of those since the last total."""
        found = set()
        earlier = part_sum = Decimal(0)
        part_rows = 0
        for row in self._table:
            number = None if row.cells[column] is None else self._read(column, row.cells[column])
            if not isinstance(number, Decimal):
                continue
            is_sum = (number == part_sum and part_rows > 1) or (earlier > 0 and number == earlier + part_sum)
            if is_sum and self._holds_only_numbers(row.cells):
                found.add(row.number)
            elif not self._is_labelled_total(row.cells):
                part_rows += 1
                part_sum += number
                continue
            earlier += part_sum
            part_sum = Decimal(0)
            part_rows = 0
        return found

    def _read(self, index: int, cell: Cell) -> object:
        try:
            return self._sources.read_column(index)(cell)
        except ValueProblem:
            return None
