"""Works out how a sheet writes its numbers and dates, and then reads them that way."""

import datetime
import re
from collections import defaultdict
from collections.abc import Iterable, Sequence
from decimal import Decimal

from django.utils.translation import gettext as _

from .blocks import Block
from .cells import Cell, Percentage, cell_text, require_value
from .dates import LONGEST_DATE, ORDERS, DateOrder, date_readings, serial_readings, without_time
from .decimals import MARKS, DecimalMark, is_reasonable, number_readings, shift_point, split_number
from .notation import NumberStyle
from .problems import ValueProblem, shorten
from .records import Records
from .sheet import Row, Sheet

# What a number proves depends on where its marks and zeros are, so a long column holds few kinds of evidence.
_AS_SHAPE = str.maketrans("23456789", "11111111")
_MOST_REMEMBERED = 20_000
_FULL_DATE = re.compile(r"[0-9]{1,2}(?:/[0-9]{1,2}/[0-9]{2}|([-/.])[0-9]{1,2}\1(?:19|20)[0-9]{2})(?: |$)")
_ORDINARY = {
    mark: re.compile(rf"(?:[1-9][0-9]{{0,2}}(?:\{group}[0-9]{{3}}){{1,4}}|[0-9]{{1,15}})(?:\{mark}[0-9]{{1,15}})?")
    for mark, group in (".,", ",.")
}


class Spelling:
    """Columns are indexes into `Row.cells`. With no evidence, it reads only what is unambiguous or stated."""

    def __init__(self, decimal_mark: DecimalMark | None = None, date_order: DateOrder | None = None) -> None:
        if decimal_mark not in (None, *MARKS) or date_order not in (None, *ORDERS):
            raise ValueError(f"decimal_mark must be one of {MARKS} and date_order one of {ORDERS}")
        self._stated_mark = decimal_mark
        self._stated_order = date_order
        self._semicolons = False
        self._style: NumberStyle | None = None
        self._epoch: datetime.date | None = None
        self._whole_columns: frozenset[int] = frozenset()
        # By column: what values such as 0,5 and 28/12/2026 prove.
        self._proven_marks: dict[int, set[DecimalMark]] = defaultdict(set)
        self._proven_orders: dict[int, set[DateOrder]] = defaultdict(set)
        # By column: the decimal mark that makes a value such as 113.580 a whole number.
        self._implied_marks: dict[int, set[DecimalMark]] = defaultdict(set)
        # By column: the marks in values such as 1.234, which could be of either kind.
        self._doubtful_marks: dict[int, set[str]] = defaultdict(set)
        # By column: the one mark that the evidence leaves.
        self._settled_marks: dict[int, DecimalMark] = {}
        self._has_ambiguous_date = False
        self._observed: dict[int, set[str]] = defaultdict(set)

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
        style: NumberStyle | None = None,
    ) -> "Spelling":
        """Gather the evidence. `whole_columns` should hold no fractions, and `style` is that of the file's place."""
        spelling = cls(decimal_mark, date_order)
        spelling._semicolons = sheet.separator == ";"
        spelling._style = style
        spelling._epoch = sheet.epoch
        spelling._whole_columns = frozenset(whole_columns)
        numbers = set() if decimal_mark else {*number_columns, *spelling._whole_columns}
        dates = set() if date_order else set(date_columns)
        # A row with a problem may have its cells in the wrong columns.
        given = [] if isinstance(rows, Records) else [Block.of([row for row in rows if not row.problem])]

        def blocks() -> Iterable[Block]:
            return rows.sound_blocks() if isinstance(rows, Records) else given

        for block in blocks() if numbers or dates else ():
            for column in numbers:
                spelling._observe_numbers(_texts(block, column), column)
            for column in dates:
                spelling._observe_dates(_texts(block, column), column)
        if spelling._has_ambiguous_date and not spelling._proven_orders:
            for block in blocks():
                for column in set(range(block.width)) - dates:
                    spelling._observe_dates(set(filter(_FULL_DATE.match, _texts(block, column))), column)
        spelling._observed.clear()
        for column in numbers:
            if len(marks := spelling._marks_shown_for(column)) == 1:
                spelling._settled_marks[column] = marks.pop()
        return spelling

    def number(self, cell: Cell, column: int) -> Decimal:
        """Read a number exactly. A percentage gives its fraction, as in a spreadsheet: 5% is 0.05."""
        if (number := self.ordinary_number(cell, column)) is not None:
            return number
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

    def ordinary_number(self, cell: Cell, column: int) -> Decimal | None:
        """The quick way for most cells: bare digits, or digits with the marks that the column is known to use."""
        if type(cell) is not str:
            return None
        mark = self._stated_mark or self._settled_marks.get(column)
        if not _ORDINARY[mark or "."].fullmatch(cell) or not (mark or cell.isdigit()):
            return None
        return Decimal(_without_groups(cell, mark))

    def ordinary_numbers(self, texts: Sequence[str], column: int) -> list[Decimal] | None:
        """The same for many at once. None unless every one is ordinary."""
        mark = self._stated_mark or self._settled_marks.get(column)
        if not all(map(_ORDINARY[mark or "."].fullmatch, texts)) or not (mark or "".join(texts).isdigit()):
            return None
        return list(map(Decimal, _without_groups(" ".join(texts), mark).split()))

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
            if self._epoch:
                return self._epoch + datetime.timedelta(days=int(text))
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

    def _new_among(self, texts: set[str], column: int) -> set[str]:
        observed = self._observed[column]
        new = texts - observed
        if len(observed) < _MOST_REMEMBERED:
            observed |= new
        return new

    def _observe_dates(self, texts: set[str], column: int) -> None:
        for text in self._new_among(texts, column):
            readings = self._date_readings(without_time(text))
            if len(readings) == 1:
                self._proven_orders[column].update(readings)
            self._has_ambiguous_date |= len(set(readings.values())) > 1

    def _observe_numbers(self, texts: set[str], column: int) -> None:
        for shape in self._new_among(set("\0".join(texts).translate(_AS_SHAPE).split("\0")), column):
            readings = number_readings(shape)
            # A word beside the number may make a fraction of it sensible: 1,250 million.
            is_whole = bool(readings) and column in self._whole_columns
            # A phrase such as `7.5% of Zone A` may be written with a point in any file.
            if not readings and (parts := split_number(shape)) and not parts[2].startswith("%"):
                readings = number_readings(parts[1])
            if len(set(readings.values())) > 1:
                self._doubtful_marks[column].update(
                    mark for mark in MARKS if mark in (split_number(shape) or ("", shape))[1]
                )
            if len(readings) == 1:
                self._proven_marks[column].update(readings)
            elif is_whole:
                whole = [mark for mark, number in readings.items() if number == number.to_integral_value()]
                if len(whole) == 1:
                    self._implied_marks[column].update(whole)

    def _marks_shown_for(self, column: int) -> set[DecimalMark]:
        proven = self._proven_marks.get(column) or set().union(*self._proven_marks.values())
        return proven | self._implied_marks.get(column, set())

    def _mark_for(self, readings: dict[DecimalMark, Decimal], column: int) -> DecimalMark | None:
        """The decimal mark for a value such as 1.234, or None if the evidence is missing or contradictory."""
        marks = self._marks_shown_for(column)
        if not marks:
            marks = set().union(*self._implied_marks.values())
            # Spreadsheets use semicolons where the comma is the decimal mark, but so may an office that uses the point.
            # A column with both 500,000 and 125.580 was more likely typed by two hands.
            is_mixed = len(self._doubtful_marks[column]) > 1
            if self._semicolons and not is_mixed and (self._style is None or self._style.mark == ","):
                marks.add(",")
            if column in self._whole_columns:  # nobody writes 90 as 90.000 in a column of whole numbers
                marks.add(max(readings, key=lambda mark: readings[mark].copy_abs()))
        return marks.pop() if len(marks) == 1 else None


def _without_groups(text: str, mark: DecimalMark | None) -> str:
    return text.replace(".", "").replace(",", ".") if mark == "," else text.replace(",", "")


def _texts(block: Block, column: int) -> set[str]:
    return {cell for cell in block.column(column) if type(cell) is str}


def _ambiguous_number(text: str, readings: dict[DecimalMark, Decimal]) -> ValueProblem:
    mark = next(character for character in reversed(text.rstrip(".")) if character in MARKS)
    fraction, whole = sorted(readings.values(), key=Decimal.copy_abs)
    if text.endswith("%"):
        fraction = shift_point(fraction, 2)
        whole = shift_point(whole, 2)
    message = _(
        "“%(value)s” could have a thousands separator or decimals, and the file does not settle which. "
        "Write %(whole)s or %(fraction)s, or state the decimal mark."
    )
    return ValueProblem(message % {"value": text, "whole": whole, "fraction": f"{fraction}0".replace(".", mark)})
