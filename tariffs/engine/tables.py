"""Finding the one cell of a table that a risk falls in."""

from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal
from typing import Any

from .bands import parse_band
from .messages import Message, Refused, gettext_noop
from .spec import Axis, Cell, Table, Texts


def key_choices(key: str) -> list[str]:
    return [code.strip() for code in key.split(",")]


@dataclass(frozen=True)
class Heading:
    """A row or column heading, or a value that fell outside the headings, for a message to put into words."""

    axis: Axis
    key: str | Decimal


@dataclass(frozen=True)
class CellName:
    table: Table
    key: tuple[str, ...]

    @property
    def headings(self) -> list[Heading]:
        return [Heading(axis, key) for axis, key in zip(self.table.axes, self.key, strict=False)]


class AxisIndex:
    def __init__(self, axis: Axis) -> None:
        self.axis = axis
        self.bands = [(band, key.key) for key in axis.keys if axis.kind == "bands" and (band := parse_band(key.key))]
        self.choices: dict[object, list[str]] = {}
        if axis.kind == "choices":
            for key in axis.keys:
                for code in key_choices(key.key):
                    self.choices.setdefault(code, []).append(key.key)
            self.choices[True], self.choices[False] = self.choices.get("yes", []), self.choices.get("no", [])

    def matches(self, value: Any) -> Sequence[str]:
        if self.choices:
            return self.choices.get(value, ())
        return [key for band, key in self.bands if value in band]


class TableIndex:
    def __init__(self, table: Table) -> None:
        self.table = table
        self.axes = [AxisIndex(axis) for axis in table.axes]
        self.cells = {cell.key: cell for cell in table.cells}

    @property
    def label(self) -> Texts | str:
        return self.table.label or self.table.code

    def find(self, values: Sequence[Any], fields: Sequence[str]) -> tuple[Cell, Decimal]:
        """The cell for one value on each axis, and its figure. `fields` names the answer behind each value."""
        keys = []
        for axis, value, field in zip(self.axes, values, fields, strict=True):
            matches = axis.matches(value)
            if len(matches) != 1:
                raise self._no_single_row(axis.axis, value, field, several=bool(matches))
            keys.append(matches[0])
        cell = self.cells.get(tuple(keys))
        if cell is None or cell.figure is None:
            template = gettext_noop("The tariff gives no figure for %(cell)s. The authority has to fill in that cell.")
            message = Message(template, cell=CellName(self.table, tuple(keys)))
            raise Refused("no_rate", next(filter(None, fields), "category"), message, self.table.source)
        return cell, cell.figure

    def _no_single_row(self, axis: Axis, value: Any, field: str, several: bool) -> Refused:
        if several:
            template = gettext_noop("More than one heading of the table “%(table)s” matches %(value)s.")
        else:
            template = gettext_noop("The table “%(table)s” has no rate for %(value)s.")
        shown = ("yes" if value else "no") if isinstance(value, bool) else value
        message = Message(template, table=self.label, value=Heading(axis, shown))
        return Refused("no_rate", field or "category", message, self.table.source)
