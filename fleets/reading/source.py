"""Where a row finds one field's value: in one or more columns, or else in the value set for the whole file."""

from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from operator import itemgetter
from typing import Any

from django.utils.translation import gettext as _

from spreadsheets import Cell, ValueProblem
from spreadsheets.blocks import Block
from tariffs.engine.spec import Factor

from . import values
from .fields import Field
from .quantities import with_unit

REMEMBERED_CELLS = 4096
_TEXT_OR_BLANK = frozenset({str, type(None)})


class Known(dict[Any, Any]):
    """Values by the cells that gave them, read as they are first met."""

    def __init__(self, read: Callable[[Any], Any]) -> None:
        self._read = read

    def __missing__(self, cells: Any) -> Any:
        value = self._read(cells)
        # Numbers that are equal may differ in their format, and 1 is equal to true.
        if len(self) < REMEMBERED_CELLS and _TEXT_OR_BLANK.issuperset(map(type, _as_tuple(cells))):
            self[cells] = value
        return value


@dataclass(slots=True)
class Source:
    """`known[cells_in(row)]` is the same as `value(row)`, and quicker. `unit_columns` give each row's unit."""

    target: Field
    columns: list[tuple[int, str, values.Read]]
    set_value: Cell
    read_set: values.Read
    factor: Factor | None = None
    unit_columns: dict[int, int] = field(default_factory=dict)
    read_plain: values.ReadPlain | None = None
    indexes: list[int] = field(init=False)
    cells_in: Callable[[Sequence[Cell]], Any] = field(init=False)
    known: Known = field(init=False)

    def __post_init__(self) -> None:
        indexes = self.indexes = [*(index for index, _header, _read in self.columns), *self.unit_columns.values()]
        self.cells_in = itemgetter(*indexes) if indexes else lambda _cells: ()
        if len(indexes) == 1:
            self.known = Known(self._value_of_one)
        else:
            self.known = Known(lambda cells: self.value(dict(zip(indexes, cells, strict=True))))

    def value(self, cells: Sequence[Cell] | dict[int, Cell]) -> Any:
        """Columns that hold the same field have to agree, but those of a list add up."""
        found = None
        found_in = ""
        for index, header, read in self.columns:
            if (cell := cells[index]) is None:
                continue
            if index in self.unit_columns:
                cell = with_unit(cell, cells[self.unit_columns[index]], self.target.measure)
            try:
                value = read(cell)
            except ValueProblem as problem:
                raise _in_column(header, problem) from problem
            if found is None:
                found = value
                found_in = header
            elif value is not None and self.target.kind in ("list", "categories"):
                found = found + value
            elif value is not None and value != found:
                message = _("Columns “%(first)s” and “%(second)s” disagree. Correct one, or use only one of them.")
                raise ValueProblem(message % {"first": found_in, "second": header})
        return self._set_value() if found is None else found

    def values_in(self, block: Block, problems: list[list[str]]) -> Sequence[Any]:
        """Each row's value. A row that has a fault gets None, and the fault is added to its `problems`."""
        columns = list(map(block.column, self.indexes))
        if len(columns) == 1 and (plain := self._plain_values(columns[0])):
            return plain
        rows = columns[0] if len(columns) == 1 else list(zip(*columns, strict=True)) or [()] * len(block)
        with suppress(ValueProblem):
            return list(map(self.known.__getitem__, rows))
        return list(map(self._value_or_none, rows, problems))

    def _plain_values(self, cells: Sequence[Any]) -> Sequence[Any] | None:
        """For a column whose cells seldom repeat, such as plates or premiums."""
        if self.read_plain is None or not _TEXT_OR_BLANK.issuperset(map(type, cells)):
            return None
        if None not in cells:
            return self.read_plain(cells)
        texts = list(filter(None, cells))
        found = self.read_plain(texts) if texts and self.set_value is None else None
        return found and list(map(dict(zip(texts, found, strict=True)).get, cells))

    def _value_or_none(self, cells: Any, problems: list[str]) -> Any:
        try:
            return self.known[cells]
        except ValueProblem as problem:
            problems.append(str(problem))
            return None

    def _value_of_one(self, cell: Cell) -> Any:
        _index, header, read = self.columns[0]
        try:
            found = None if cell is None else read(cell)
        except ValueProblem as problem:
            raise _in_column(header, problem) from problem
        return self._set_value() if found is None else found

    def _set_value(self) -> Any:
        try:
            return None if self.set_value is None else self.read_set(self.set_value)
        except ValueProblem as problem:
            message = _("The value set for “%(field)s”: %(problem)s")
            raise ValueProblem(message % {"field": self.target.label, "problem": problem}) from problem


def _as_tuple(cells: Any) -> tuple[Any, ...]:
    return cells if type(cells) is tuple else (cells,)


def _in_column(header: str, problem: ValueProblem) -> ValueProblem:
    return ValueProblem(_("Column “%(column)s”: %(problem)s") % {"column": header, "problem": problem})
