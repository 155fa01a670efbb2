"""How each kind of value is read from a sheet's cell and written to one, the same in every language."""

import json
import re
from collections.abc import Iterable
from datetime import date
from decimal import Decimal
from typing import Any

from django.utils.translation import gettext as _
from import_export.widgets import Widget

from spreadsheets import (
    Cell,
    Measure,
    Percentage,
    QuantityColumn,
    Spelling,
    ValueProblem,
    cell_text,
    is_error_cell,
    read_yes_no,
)
from spreadsheets.cells import describe_error, require_value
from spreadsheets.decimals import number_readings
from spreadsheets.problems import shorten

from ..engine.arithmetic import DECIMAL_PLACES, INTEGER_DIGITS, to_number
from ..engine.jsontext import read_json, storable
from ..engine.messages import Refused
from ..engine.syntax import LONGEST_FORMULA
from ..entries import Entry, WrittenShare, worded_entry
from ..wording.words import say
from .bands import ambiguity
from .doubts import doubtful_comma, doubtful_points
from .origin import Origin

_FIGURE = re.compile(r"-?[0-9][0-9., ]*%?")


class SheetWidget(Widget):
    """The library's own widgets follow the active language, accept NaN and truncate, so none of them is used."""

    # Set once the sheet is known.
    spelling = Spelling()
    column = 0
    # Whether its column's numbers are evidence of the sheet's decimal mark.
    shows_spelling = False

    def clean(self, value: Cell, row: Any = None, **kwargs: Any) -> Any:
        if is_error_cell(value):
            raise ValueError(describe_error(value))
        return None if value is None else self.read(value)

    def read(self, value: Cell) -> Any:
        raise NotImplementedError

    def render(self, value: Any, obj: Any = None, **kwargs: Any) -> Any:
        return None if value is None or value == "" else value


class TextWidget(SheetWidget):
    def __init__(self, longest: int | None = None) -> None:
        self.longest = longest

    def read(self, value: Cell) -> str:
        text = cell_text(value)
        if self.longest and len(text) > self.longest:
            raise ValueError(_("Use at most %(limit)s characters.") % {"limit": self.longest})
        return text.replace("\0", "")


class WrittenAsPercent(str):
    """The 20 of a cell that shows 20%."""


class ReadAsThousands(str):
    """The 2100 of a cell that says 2.100 or 2,100."""


class NotationWidget(TextWidget):
    """Text in the tariff's own notation, such as a band. There 30.000 is thirty, which its author may not mean."""

    origin = Origin()

    def clean(self, value: Cell, row: Any = None, **kwargs: Any) -> Any:
        if isinstance(value, str) and self.is_doubtful(value):
            row_code = (row or {}).get("code") or (row or {}).get("table")
            if not self.origin.vouches_for(row_code, value):
                return self.settled(super().clean(value), value)
        return super().clean(value)

    def is_doubtful(self, text: str) -> bool:
        """A figure such as 1.250,50 is not in this notation at all."""
        return bool(doubtful_points(text)) and not (_FIGURE.fullmatch(text) and to_number(text) is None)

    def settled(self, read: str, text: str) -> str:
        """Raises ValueError unless the sheet shows what is meant."""
        for number in doubtful_points(text):
            meant = self._meant(number)
            if meant is not None and meant != Decimal(number) and text == number:
                return ReadAsThousands(meant)
            # Formulas take only the point, so a sheet that uses it elsewhere may still copy 30.000 from its decree.
            if meant != Decimal(number) or (number.endswith("0") and not self.origin.stated_mark):
                raise ValueError(ambiguity(number))
        return read

    def _meant(self, number: str) -> Decimal | None:
        if self.origin.exported and self.origin.stated_mark != ".":
            return None
        try:
            return self.spelling.number(number, self.column)
        except ValueProblem:
            return None


class ConditionWidget(NotationWidget):
    """Any formula. A comma in it separates two arguments, which its author may not mean either."""

    def is_doubtful(self, text: str) -> bool:
        return super().is_doubtful(text) or bool(self._comma(text))

    def settled(self, read: str, text: str) -> str:
        if pair := self._comma(text):
            message = _(
                "“%(value)s” could be one number or two. Write one number like 30000 or 2.5, "
                "and put a space after a comma that separates two."
            )
            raise ValueError(message % {"value": shorten(pair)})
        return super().settled(read, text)

    def _comma(self, text: str) -> str:
        return "" if _FIGURE.fullmatch(text) or len(text) > LONGEST_FORMULA else doubtful_comma(text)


class FormulaWidget(ConditionWidget):
    """A formula that is only a figure is a number in the sheet."""

    @property
    def shows_spelling(self) -> bool:  # type: ignore[override]
        return not self.origin.exported

    def read(self, value: Cell) -> str:
        text = super().read(value)
        if isinstance(value, Percentage) or (text.endswith("%") and _FIGURE.fullmatch(text)):
            return WrittenAsPercent(cell_text(self.spelling.percentage(value, self.column)))
        if _FIGURE.fullmatch(text) and to_number(text) is None:
            number = self.spelling.number(value, self.column)
            has_smaller_reading = any(abs(other) < abs(number) for other in number_readings(text).values())
            return ReadAsThousands(number) if has_smaller_reading else cell_text(number)
        return text

    def render(self, value: Any, obj: Any = None, **kwargs: Any) -> Any:
        number = to_number(value)
        # A workbook does not give trailing zeros back.
        return number if number is not None and format(number.normalize(), "f") == value else super().render(value)


class CodesWidget(SheetWidget):
    def read(self, value: Cell) -> list[str]:
        return [code.strip() for code in cell_text(value).replace(";", ",").split(",") if code.strip()]

    def render(self, value: Any, obj: Any = None, **kwargs: Any) -> Any:
        return ", ".join(map(str, value)) or None


class YesNoWidget(SheetWidget):
    # What an empty cell means, and so what need not be written.
    default = False

    def read(self, value: Cell) -> bool:
        return read_yes_no(value)

    def render(self, value: Any, obj: Any = None, **kwargs: Any) -> Any:
        return None if value is None or value == self.default else "yes" if value else "no"


class DayWidget(SheetWidget):
    def read(self, value: Cell) -> date:
        return self.spelling.date(value, self.column)


class RequestWidget(SheetWidget):
    def read(self, value: Cell) -> Any:
        try:
            return storable(read_json(cell_text(value)))
        except Refused as refused:
            raise ValueError(say(refused.refusal.message)) from None

    def render(self, value: Any, obj: Any = None, **kwargs: Any) -> Any:
        return json.dumps(value, ensure_ascii=False)


class NumberWidget(SheetWidget):
    shows_spelling = True

    def __init__(self, in_percent: bool = False) -> None:
        self.in_percent = in_percent
        self._units: tuple[Measure, str, str, Iterable[str]] | None = None
        self._quantities: QuantityColumn | None = None

    def count_in(self, measure: Measure, heading: str, noted_units: Iterable[str]) -> None:
        """Have the figures converted from whatever unit they are written in."""
        self._units = (measure, heading, "", noted_units)

    def read(self, value: Cell) -> Any:
        require_value(value)
        if not self.in_percent and (isinstance(value, Percentage) or cell_text(value).endswith("%")):
            raise ValueError(_("This is a percentage, but the column does not hold percentages."))
        number = self.number_in(value)
        if to_number(number) is None:
            limits = {"digits": INTEGER_DIGITS, "places": DECIMAL_PLACES}
            raise ValueError(_("A number has at most %(digits)s digits and %(places)s decimals.") % limits)
        return number

    def number_in(self, value: Cell) -> Decimal:
        if self._units is None:
            return (self.spelling.percentage if self.in_percent else self.spelling.number)(value, self.column)
        self._quantities = self._quantities or QuantityColumn(self.spelling, self.column, *self._units)
        return self._quantities.read(value)


class EntryWidget(NumberWidget):
    """A percentage of another cell comes as its number and its words, since only the row says which cell it is."""

    def __init__(self, in_percent: bool = False, of_classes: bool = False) -> None:
        super().__init__(in_percent)
        self.of_classes = of_classes

    def read(self, value: Cell) -> Entry | tuple[Decimal, WrittenShare]:
        entry = worded_entry(value, self.of_classes) if isinstance(value, str) else None
        if not isinstance(entry, WrittenShare):
            return entry or super().read(value)
        readings = set(number_readings(entry.percent).values())
        percent = readings.pop() if len(readings) == 1 else self.spelling.number(entry.percent, self.column)
        return NumberWidget().read(percent), entry
