"""Finding the one cell of a table that a risk falls in."""

import sys
from bisect import bisect_left, bisect_right
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from decimal import Decimal
from itertools import product
from math import prod
from typing import Any

from .bands import INFINITY, parse_band
from .messages import Message, Refused, gettext_noop
from .spec import Axis, Cell, Table, Texts

# Past this size, listing a table in advance would slow compiling more than it speeds rating.
MOST_POINTS = 5000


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

    def __str__(self) -> str:
        return f"{self.table.code} [{' | '.join(self.key)}]"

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
                    self.choices.setdefault(sys.intern(code), []).append(key.key)
            self.choices[True] = self.choices.get("yes", [])
            self.choices[False] = self.choices.get("no", [])
        # The edges cut the numbers into slots: below the first edge, on it, between it and the next, and so on.
        self.edges = sorted({edge for band, _ in self.bands for edge in (band.low, band.high)})
        self.slots = self._slots()

    def _slots(self) -> dict[int, str]:
        """The heading of each slot. Where any bands overlap there are none, and every band is tried in turn."""
        slots = {}
        for band, key in self.bands:
            first, last = (bisect_left(self.edges, edge) * 2 + 1 for edge in (band.low, band.high))
            for slot in range(first + (not band.includes_low), last + band.includes_high):
                if slot in slots:
                    return {}
                slots[slot] = key
        return slots

    def matches(self, value: Any) -> Sequence[str]:
        if self.choices:
            return self.choices.get(value, ())
        if key := self.slots.get(bisect_left(self.edges, value) + bisect_right(self.edges, value)):
            return (key,)
        return [key for band, key in self.bands if value in band]

    def points(self) -> dict[object, str]:
        """Each value and its heading, if the headings are all choices or single numbers."""
        if self.choices:
            return {value: keys[0] for value, keys in self.choices.items() if len(keys) == 1}
        if self.slots and all(band.low == band.high for band, _ in self.bands):
            return {band.low: key for band, key in self.bands}
        return {}


class TableIndex:
    def __init__(self, table: Table) -> None:
        self.table = table
        self.axes = [AxisIndex(axis) for axis in table.axes]
        self.cells = {cell.key: cell for cell in table.cells}
        self.points = self._points()
        # The commonest table is one column of bands, where a number's slot is enough.
        only = self.axes[0] if len(self.axes) == 1 else None
        self.edges = [*only.edges, INFINITY] if only else []
        cells = {slot: self.cells.get((key,)) for slot, key in only.slots.items()} if only else {}
        self.slots = {slot: cell for slot, cell in cells.items() if cell and cell.figure is not None}

    def _points(self) -> dict[tuple[object, ...], Cell]:
        """What `find` gives, listed in advance for a table with no band to search."""
        axes = [axis.points() for axis in self.axes]
        if prod(map(len, axes)) > MOST_POINTS:
            return {}
        cells = zip(product(*axes), map(self.cells.get, product(*(axis.values() for axis in axes))), strict=True)
        return {values: cell for values, cell in cells if cell and cell.figure is not None}

    @property
    def label(self) -> Texts | str:
        return self.table.label or self.table.code

    def find(self, values: Sequence[Any], fields: Sequence[str]) -> tuple[Cell, Decimal]:
        """The cell for one value on each axis, and its figure. `fields` names the answer behind each value."""
        keys: tuple[str, ...] = ()
        for number, axis in enumerate(self.axes):
            matches = axis.matches(values[number])
            if len(matches) != 1:
                raise self._no_single_row(axis.axis, values[number], fields[number], several=bool(matches))
            keys += (matches[0],)
        cell = self.cells.get(keys)
        if cell and cell.status == "impossible":
            raise self._ruled_out(cell, fields)
        if cell is None or cell.figure is None:
            template = gettext_noop("The tariff gives no figure for %(cell)s. The authority has to fill in that cell.")
            message = Message(template, cell=CellName(self.table, keys))
            raise Refused("no_rate", next(filter(None, fields), "category"), message, self.table.source)
        return cell, cell.figure

    def _ruled_out(self, cell: Cell, fields: Sequence[str]) -> Refused:
        name = CellName(self.table, cell.key)
        if cell.note:
            message = Message(gettext_noop("The tariff rules out %(cell)s. %(note)s"), cell=name, note=cell.note)
        else:
            message = Message(gettext_noop("The tariff rules out %(cell)s. Check the answers."), cell=name)
        return Refused("invalid", next(filter(None, fields), "category"), message, self.table.source)

    def _no_single_row(self, axis: Axis, value: Any, field: str, several: bool) -> Refused:
        if several:
            template = gettext_noop("More than one heading of the table “%(table)s” matches %(value)s.")
        else:
            template = gettext_noop("The table “%(table)s” has no rate for %(value)s.")
        shown = ("yes" if value else "no") if isinstance(value, bool) else value
        message = Message(template, table=self.label, value=Heading(axis, shown))
        return Refused("no_rate", field or "category", message, self.table.source)


@dataclass(frozen=True, eq=False, slots=True)
class Lookup:
    """One `table(...)` in one step. `fields` names the answer behind each of its values."""

    index: TableIndex
    fields: tuple[str, ...]

    @property
    def reader(self) -> Callable[[list["Read"], tuple[Any, ...]], Decimal | None]:
        """Gives the figure for one value on each axis, and adds the cell to a list of those read."""
        find = self.index.find
        points = self.index.points
        slots = self.index.slots
        edges = self.index.edges

        def at_point(reads: list[Read], values: tuple[Any, ...]) -> Decimal | None:
            cell = points.get(values) or find(values, self.fields)[0]
            reads.append((self, cell, values))
            return cell.figure

        def in_band(reads: list[Read], values: tuple[Any, ...]) -> Decimal | None:
            edge = bisect_left(edges, values[0])
            cell = slots.get(2 * edge + (edges[edge] == values[0])) or find(values, self.fields)[0]
            reads.append((self, cell, values))
            return cell.figure

        return in_band if slots else at_point


# A cell that a lookup found, and the values that led to it.
Read = tuple[Lookup, Cell, tuple[Any, ...]]
