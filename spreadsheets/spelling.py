"""Works out how a sheet writes its numbers and dates, and then reads them that way."""

import datetime
from collections import defaultdict
from collections.abc import Iterable
from decimal import Decimal

from django.utils.translation import gettext as _

from .cells import Cell, Percentage, cell_text, require_value
from .dates import LONGEST_DATE, ORDERS, DateOrder, date_readings, serial_readings
from .decimals import MARKS, DecimalMark, is_reasonable, number_readings, shift_point
from .problems import ValueProblem, shorten
from .sheet import Row, Sheet


class Spelling:
    """Columns are indexes into `Row.cells`. With no evidence, it reads only what is unambiguous or stated."""

    def __init__(self, decimal_mark: DecimalMark | None = None, date_order: DateOrder | None = None) -> None:
        if decimal_mark not in (None, *MARKS) or date_order not in (None, *ORDERS):
            raise ValueError(f"decimal_mark must be one of {MARKS} and date_order one of {ORDERS}")
        self._stated_mark = decimal_mark
        self._stated_order = date_order
        self._semicolons = False
        self._whole_columns: frozenset[int] = frozenset()
        # By column: what values such as 0,5 and 28/12/2026 prove.
        self._proven_marks: dict[int, set[DecimalMark]] = defaultdict(set)
        self._proven_orders: dict[int, set[DateOrder]] = defaultdict(set)
        # By column: the decimal mark that makes a value such as 113.580 a whole number.
        self._implied_marks: dict[int, set[DecimalMark]] = defaultdict(set)

    @classmethod
    def infer(
        cls,
        sheet: Sheet,
        rows: Iterable[Row],
        number_columns: Iterable[int] = (),
        date_columns: Iterable[int] = (),
        whole_columns: Iterable[int] = (),
        decimal_mark: DecimalMark | None = None,
        date_order: DateOrder | None = None,
    ) -> "Spelling":
        """Gather the evidence in one pass. `whole_columns` are number columns that should hold no fractions."""
        spelling = cls(decimal_mark, date_order)
        spelling._semicolons = sheet.separator == ";"
        spelling._whole_columns = frozenset(whole_columns)
        numbers = set() if decimal_mark else {*number_columns, *spelling._whole_columns}
        dates = set() if date_order else set(date_columns)
        for row in rows if numbers or dates else ():
            if row.problem:  # its cells may be in the wrong columns
                continue
            for column, cell in enumerate(row.cells):
                if column in numbers and isinstance(cell, str) and not cell.isdigit():
                    spelling._observe_number(cell, column)
                if column in dates and isinstance(cell, str):
                    spelling._observe_date(cell, column)
        return spelling

    def number(self, cell: Cell, column: int) -> Decimal:
        """Read a number exactly. A percentage gives its fraction, as in a spreadsheet: 5% is 0.05."""
        require_value(cell)
        if isinstance(cell, Decimal) and is_reasonable(cell):
            return Decimal(cell)
        readings = number_readings(cell) if isinstance(cell, str) else {}
        if not readings:
            text = str(cell) if isinstance(cell, Decimal) else cell_text(cell)
            raise ValueProblem(_("“%(value)s” is not a number.") % {"value": shorten(text)})
        if self._stated_mark:
            if self._stated_mark not in readings:
                message = _("“%(value)s” is not a number with “%(mark)s” as its decimal mark.")
                raise ValueProblem(message % {"value": cell, "mark": self._stated_mark})
            return readings[self._stated_mark]
        if len(set(readings.values())) == 1:
            return next(iter(readings.values()))
        mark = self._mark_for(readings, column)
        if mark is None:
            raise _ambiguous_number(cell_text(cell), readings)
        return readings[mark]

    def percentage(self, cell: Cell, column: int) -> Decimal:
        """Read a column that counts in percent: 5, "5%" and a workbook cell shown as 5% all give 5."""
        number = self.number(cell, column)
        if isinstance(cell, Percentage) or cell_text(cell).endswith("%"):
            return shift_point(number, 2)
        return number

    def date(self, cell: Cell, column: int) -> datetime.date:
        require_value(cell)
        if isinstance(cell, datetime.date):
            return cell
        text = cell_text(cell)
        readings = self._date_readings(text)
        if days_meant := serial_readings(text):
            message = _(
                "“%(value)s” is a spreadsheet's count of days, which is %(first)s or %(second)s by the program's "
                "settings. Format the column as dates, and save the file again."
            )
            raise ValueProblem(message % {"value": text, "first": days_meant[0], "second": days_meant[1]})
        if not readings:
            message = _("“%(value)s” is not a date. Write it as year-month-day with no time, such as 2026-12-31.")
            raise ValueProblem(message % {"value": shorten(text)})
        if self._stated_order:
            orders = {self._stated_order}
        else:
            orders = self._proven_orders.get(column) or set().union(*self._proven_orders.values())
        days = {day for order, day in readings.items() if not orders or order in orders}
        if not days and not self._stated_order:  # the value proves its own order
            days = set(readings.values())
        if len(days) == 1:
            return days.pop()
        if not days:
            message = _("“%(value)s” is not a date in the order chosen for day, month and year.")
            raise ValueProblem(message % {"value": text})
        message = _(
            "“%(value)s” could be %(first)s or %(second)s, and the file does not settle which. "
            "Write it as year-month-day, or state the order of day and month."
        )
        raise ValueProblem(message % {"value": text, "first": readings["dmy"], "second": readings["mdy"]})

    def _date_readings(self, text: str) -> dict[DateOrder, datetime.date]:
        readings = date_readings(text) if len(text) <= LONGEST_DATE else {}
        # Nearly any d/m/yy also fits yy/m/d, so that order counts only when it is stated.
        return {order: day for order, day in readings.items() if order != "ymd" or self._stated_order == "ymd"}

    def _observe_date(self, text: str, column: int) -> None:
        readings = self._date_readings(text)
        if len(readings) == 1:
            self._proven_orders[column].update(readings)

    def _observe_number(self, text: str, column: int) -> None:
        readings = number_readings(text)
        if len(readings) == 1:
            self._proven_marks[column].update(readings)
        elif column in self._whole_columns:
            whole = [mark for mark, number in readings.items() if number == number.to_integral_value()]
            if len(whole) == 1:
                self._implied_marks[column].update(whole)

    def _mark_for(self, readings: dict[DecimalMark, Decimal], column: int) -> DecimalMark | None:
        """The decimal mark for a value such as 1.234, or None if the evidence is missing or contradictory."""
        marks = self._proven_marks.get(column) or set().union(*self._proven_marks.values())
        marks = marks | self._implied_marks.get(column, set())
        if not marks:
            marks = set().union(*self._implied_marks.values())
            if self._semicolons:  # spreadsheets use semicolons where the comma is the decimal mark
                marks.add(",")
            if column in self._whole_columns:  # nobody writes 90 as 90.000 in a column of whole numbers
                marks.add(max(readings, key=lambda mark: readings[mark].copy_abs()))
        return marks.pop() if len(marks) == 1 else None


def _ambiguous_number(text: str, readings: dict[DecimalMark, Decimal]) -> ValueProblem:
    mark = next(character for character in reversed(text.rstrip(".")) if character in MARKS)
    fraction, whole = sorted(readings.values(), key=Decimal.copy_abs)
    if text.endswith("%"):
        fraction, whole = shift_point(fraction, 2), shift_point(whole, 2)
    message = _(
        "“%(value)s” could have a thousands separator or decimals, and the file does not settle which. "
        "Write %(whole)s or %(fraction)s, or state the decimal mark."
    )
    return ValueProblem(message % {"value": text, "whole": whole, "fraction": f"{fraction}0".replace(".", mark)})
