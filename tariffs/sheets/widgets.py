"""How each kind of value is read from a sheet's cell and written to one, the same in every language."""

import json
import re
from datetime import date
from decimal import Decimal
from typing import Any

from django.utils.translation import gettext as _
from import_export.widgets import Widget

from spreadsheets import Cell, Percentage, Spelling, cell_text, is_error_cell, read_yes_no
from spreadsheets.cells import describe_error, require_value

from ..cells import MISSING, Entry
from ..engine.arithmetic import DECIMAL_PLACES, INTEGER_DIGITS, to_number
from ..engine.jsontext import read_json, storable
from ..engine.messages import Refused
from ..wording import say

_FIGURE = re.compile(r"-?[0-9][0-9., ]*%?")


class SheetWidget(Widget):
    """The library's own widgets follow the active language, accept NaN and truncate, so none of them is used."""

    # Set once the sheet is known.
    spelling = Spelling()
    column = 0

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


class FormulaWidget(TextWidget):
    """A formula that is only a figure is a number in the sheet."""

    def read(self, value: Cell) -> str:
        text = super().read(value)
        if isinstance(value, Percentage) or (text.endswith("%") and _FIGURE.fullmatch(text)):
            return WrittenAsPercent(cell_text(self.spelling.percentage(value, self.column)))
        if _FIGURE.fullmatch(text) and to_number(text) is None:
            return cell_text(self.spelling.number(value, self.column))
        return text

    def render(self, value: Any, obj: Any = None, **kwargs: Any) -> Any:
        number = to_number(value)
        # A workbook does not give trailing zeros back.
        return number if number is not None and format(number.normalize(), "f") == value else super().render(value)


class CodesWidget(SheetWidget):
    def read(self, value: Cell) -> list[str]:
        return [code.strip() for code in cell_text(value).replace(";", ",").split(",") if code.strip()]

    def render(self, value: Any, obj: Any = None, **kwargs: Any) -> Any:
        return ", ".join(value) or None


class YesNoWidget(SheetWidget):
    def read(self, value: Cell) -> bool:
        return read_yes_no(value)

    def render(self, value: Any, obj: Any = None, **kwargs: Any) -> Any:
        return "yes" if value else None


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
    def __init__(self, in_percent: bool = False) -> None:
        self.in_percent = in_percent

    def read(self, value: Cell) -> Any:
        require_value(value)
        if not self.in_percent and (isinstance(value, Percentage) or cell_text(value).endswith("%")):
            raise ValueError(_("This is a percentage, but the column does not hold percentages."))
        number: Decimal = (self.spelling.percentage if self.in_percent else self.spelling.number)(value, self.column)
        if to_number(number) is None:
            limits = {"digits": INTEGER_DIGITS, "places": DECIMAL_PLACES}
            raise ValueError(_("A number has at most %(digits)s digits and %(places)s decimals.") % limits)
        return number


class EntryWidget(NumberWidget):
    def read(self, value: Cell) -> Entry:
        return MISSING if value == MISSING else super().read(value)
