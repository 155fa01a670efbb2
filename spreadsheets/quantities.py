"""Reads a column of numbers in one unit, whatever unit its heading, its format or its cells give them in."""

import re
from collections.abc import Iterable, Sequence
from decimal import ROUND_HALF_UP, Context, Decimal

from django.utils.translation import gettext as _

from .cells import Cell, Formatted, Percentage, cell_text
from .currencies import is_currency_word
from .decimals import has_long_tail, shift_point, split_number
from .measures import EXACTLY, ONE, Measure
from .problems import ValueProblem, shorten
from .spelling import Spelling
from .unit_words import words_in

# A number with one of these beside it is negative or inexact, and is for `Spelling` to read or refuse.
_SIGN = re.compile(r"[<>≤≥~?+−–±]|(?<![^\W\d])-|-(?![^\W\d])")
_NO_COLUMN = -1
_MOST_PLACES = 10


class QuantityColumn:
    """A cell's own unit comes first, then the `stated` one, then the heading's. A number format has to agree.

    `noted_units` are those that the sheet's titles and notes speak of. They may not be meant for this column.
    With `needs_unit`, a number that nothing gives a unit is refused. So is one under a heading with an unknown
    word in brackets, unless the caller `asks_about_asides` itself.
    """

    def __init__(
        self,
        spelling: Spelling,
        column: int,
        measure: Measure,
        heading: str = "",
        stated: str = "",
        noted_units: Iterable[str] = (),
        needs_unit: bool = False,
        asks_about_asides: bool = False,
    ) -> None:
        self._spelling = spelling
        self._column = column
        self._measure = measure
        self._stated = stated
        self._heading = heading
        self._read_bare = spelling.percentage if measure.unit == "%" else spelling.number
        self._sense = measure.sense_of(stated, heading) if stated else measure.sense_of_heading(heading)
        self._doubt = next(filter(self._would_change, noted_units), "") if not self._sense.says_something else ""
        self._lacks_unit = needs_unit and not self._sense.says_something
        self._unknown_aside = "" if stated or asks_about_asides else measure.unclear_in(heading)
        is_unclear = self._sense.conflicts or self._doubt or self._lacks_unit or self._unknown_aside
        self._takes_bare_numbers = self._sense.factor == ONE and not is_unclear

    def read(self, cell: Cell) -> Decimal:
        if self._takes_bare_numbers and (number := self._spelling.ordinary_number(cell, self._column)) is not None:
            return number
        if isinstance(cell, Formatted):
            return self._read_formatted(cell)
        if isinstance(cell, Percentage) and self._measure.unit != "%":
            raise self._in_another_unit(f"{cell_text(shift_point(cell, 2))}%")
        if isinstance(cell, str) and (parts := split_number(cell)) and (parts[0] or parts[2]):
            return self._read_worded(cell, *parts)
        return self._in_column_unit(self._read_bare(cell, self._column))

    def read_ordinary(self, texts: Sequence[str]) -> list[Decimal] | None:
        """Many at once, or None unless every one is a bare number that needs no conversion."""
        return self._spelling.ordinary_numbers(texts, self._column) if self._takes_bare_numbers else None

    def without_tail(self, amount: Decimal, cell: Cell, rounding_unit: Decimal | None = None) -> Decimal:
        """A calculated amount, rounded as its cell shows it, and never more coarsely than its currency is."""
        if not has_long_tail(amount) and not (isinstance(cell, Decimal) and has_long_tail(cell)):
            return amount
        places = [-int(rounding_unit.as_tuple().exponent)] if rounding_unit else []
        if isinstance(cell, Formatted) and cell.style.places is not None and amount == cell:
            places.append(cell.style.places)
        last_place = ONE.scaleb(-min(max(places, default=_MOST_PLACES), _MOST_PLACES))
        return amount.quantize(last_place, ROUND_HALF_UP, Context(prec=200))

    def _read_worded(self, cell: str, before: str, digits: str, after: str) -> Decimal:
        sense = self._measure.sense_of(f"{before} {after}", self._heading)
        if sense.conflicts:
            raise self._in_another_unit(cell)
        if sense.has_unit and not sense.has_scale and self._sense.has_scale:
            message = _(
                "“%(value)s” has its own unit, in a column that counts in multiples of it. Give the number alone."
            )
            raise ValueProblem(message % {"value": shorten(cell)})
        has_sign = _SIGN.search(f"{before} {after}") or "(" in before
        # The point of `Bs.500` ends the abbreviation.
        digits = digits.removeprefix(".") if before[-1:].isalpha() or before.endswith("/") else digits
        is_plain = not (sense.has_other_words or has_sign)
        # That the column holds whole numbers says nothing of `1,250 million`.
        column = self._column if sense.factor == ONE else _NO_COLUMN
        number = self._read_bare(digits if is_plain and (before + after).strip(" %") else cell, column)
        if not sense.says_something:
            return self._in_column_unit(number)
        if not sense.has_unit and not self._sense.has_scale:
            number = self._in_column_unit(number)
        return _times(number, sense.factor)

    def _read_formatted(self, cell: Formatted) -> Decimal:
        stored = self._read_bare(cell, self._column)
        shown = shift_point(stored, -3 * cell.style.thousands)
        sense = self._measure.sense_of(cell.style.unit, self._heading)
        if sense.conflicts and not self._stated:
            raise self._in_another_unit(f"{cell_text(cell)} {cell.style.unit}")
        # A heading that says thousands describes what is shown.
        by_column = shown if self._sense.factor > ONE else stored
        # A currency format is put on thousands too, so it says nothing of the scale.
        if sense.conflicts or not sense.says_something or (self._measure.is_money and not sense.has_scale):
            return self._in_column_unit(by_column)
        number = _times(shown, sense.factor)
        if self._sense.says_something and number != self._in_column_unit(by_column):
            message = _("The cell is shown in “%(shown)s”, and its column is in another unit. Correct one of them.")
            raise ValueProblem(message % {"shown": cell.style.unit})
        return number

    def _in_column_unit(self, number: Decimal) -> Decimal:
        if self._sense.conflicts:
            message = _("The column is in a unit that does not convert. Give its figures in %(unit)s.")
            if not self._measure.unit:
                message = _("The column is in a unit that does not convert. Give the number alone.")
            raise ValueProblem(message % {"unit": self._measure.unit})
        if self._lacks_unit:
            raise ValueProblem(
                _("The column could be in more than one unit. State its unit, or write it in the heading.")
            )
        if self._unknown_aside:
            message = _("The heading says “%(words)s”, which may be a unit. Write a known unit there, or take it out.")
            raise ValueProblem(message % {"words": shorten(self._unknown_aside)})
        if self._doubt:
            message = _("A note in the file says “%(note)s”. State this column's unit, or write it in the heading.")
            raise ValueProblem(message % {"note": self._doubt})
        return _times(number, self._sense.factor)

    def _would_change(self, noted: str) -> bool:
        sense = self._measure.sense_of(noted)
        if self._measure.is_money:
            return sense.has_scale or (sense.conflicts and any(map(is_currency_word, words_in(noted))))
        return sense.has_unit and sense.factor != ONE

    def _in_another_unit(self, written: str) -> ValueProblem:
        message = _("“%(value)s” is in another unit. Give it in %(unit)s.")
        if not self._measure.unit:
            message = _("“%(value)s” is in another unit. Give the number alone.")
        return ValueProblem(message % {"value": shorten(written), "unit": self._measure.unit})


def _times(number: Decimal, factor: Decimal) -> Decimal:
    if factor == ONE:
        return number
    return Decimal(format(EXACTLY.multiply(number, factor).normalize(EXACTLY), "f"))
