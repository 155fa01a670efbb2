"""A table of figures, made once and shown as a page, a spreadsheet or a PDF."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal
from typing import Any, NamedTuple

from django.utils.translation import gettext as _

from common.language import show_day, show_number


class Cell(NamedTuple):
    """`remark` goes beside the value. `exported` stands for it in a spreadsheet."""

    value: Any
    url: str = ""
    remark: str = ""
    exported: Any = None

    @property
    def is_number(self) -> bool:
        return not isinstance(self.value, str)

    @property
    def shown(self) -> Any:
        if isinstance(self.value, Decimal | int):
            return show_number(self.value)
        return show_day(self.value) if isinstance(self.value, date) else "—" if self.value is None else self.value


class ShownDay(str):
    """A day in the reader's words, which a workbook holds as a date."""

    day: date

    def __new__(cls, day: date) -> "ShownDay":
        shown = super().__new__(cls, show_day(day))
        shown.day = day
        return shown


def exported_facts(facts: Sequence[tuple[str, str]]) -> list[list[Any]]:
    return [[label, text.day if isinstance(text, ShownDay) else text] for label, text in facts]


def linked(count: Decimal | int, url: str) -> Cell:
    """A figure that leads to its records, if it has any."""
    return Cell(count, url if count else "")


def _cells(row: Sequence[Any]) -> list[Cell]:
    return [value if isinstance(value, Cell) else Cell(value) for value in row]


@dataclass
class Table:
    """The first cell of a row names it. `charts` is called only for a page."""

    title: str
    headings: list[str]
    rows: list[list[Any]]
    total: list[Any] = field(default_factory=list)
    currency: str = ""
    note: str = ""
    empty: str = ""
    charts: Callable[[], list[str]] = list

    @property
    def body(self) -> list[list[Cell]]:
        return [_cells(row) for row in self.rows]

    @property
    def foot(self) -> list[Cell]:
        return _cells(self.total)

    @property
    def head(self) -> list[tuple[str, bool]]:
        return [(heading, cell.is_number) for heading, cell in zip(self.headings, _cells(self.rows[0]), strict=True)]

    def exported(self) -> Iterator[list[Any]]:
        """Numbers stay numbers, so the currency and any remark get columns of their own."""
        rows = [*self.body, *([self.foot] if self.total and self.rows else [])]
        remarked = any(cell.remark for row in rows for cell in row)
        yield [*self.headings, *[_("Currency")] * bool(self.currency), *[_("Remark")] * remarked]
        for row in rows:
            remarks = [" ".join(cell.remark for cell in row if cell.remark)] * remarked
            yield [*(cell.exported or cell.value for cell in row), *[self.currency] * bool(self.currency), *remarks]
