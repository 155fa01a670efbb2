"""What calamine leaves out of an Excel workbook, for each format's own small scanner to fill in.

Calamine gives every value. It reads an error or an uncalculated formula as a blank, tells nothing of number formats
or hidden rows, and lays a whole sheet out in memory before any limit could be checked.
"""

from array import array
from collections import defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from datetime import date

from openpyxl.styles.numbers import BUILTIN_FORMATS

from ..cells import Cell, NumberStyle, column_letter
from ..dates import EPOCH_1900
from ..limits import Limits
from ..problems import damaged_workbook
from .values import number_style

ERROR_NAMES = {0: "#NULL!", 7: "#DIV/0!", 15: "#VALUE!", 23: "#REF!", 29: "#NAME?", 36: "#NUM!", 42: "#N/A"}
_LAST_ROW = 1_048_576
_MOST_STYLES = 65_535


class SheetMarks:
    """Rows are counted from 1 and columns from 0. `cells` take the place of what calamine gives."""

    def __init__(self, name: str, limits: Limits) -> None:
        self.cells: dict[int, dict[int, Cell]] = defaultdict(dict)
        self.hidden_rows: set[int] = set()
        self.merges: list[tuple[int, int, int]] = []  # the column, the first row and the last
        # By column and row: the place of the cell's style in the workbook's, plus one.
        self.styles: dict[int, array[int]] = defaultdict(lambda: array("H"))
        self._name = name
        self._limits = limits
        self._height = self._width = 0

    def require_room(self, row: int, column: int) -> None:
        """Call it for each filled cell, since calamine will lay out the whole rectangle that holds them."""
        if 0 < row <= self._height and column < self._width:
            return
        if column >= self._limits.max_columns:
            raise self._limits.too_many_columns(self._name, row, column_letter(column))
        if not 0 < row <= _LAST_ROW:
            raise damaged_workbook()
        self._height = max(self._height, row)
        self._width = max(self._width, column + 1)
        if self._height * self._width > self._limits.max_cells:
            raise self._limits.too_many_cells(self._name, row)

    def note_style(self, row: int, column: int, style: int) -> None:
        styles = self.styles[column]
        if row >= len(styles):
            styles.frombytes(bytes(2 * (row + 1 - len(styles))))
        styles[row] = style + 1


@dataclass
class Marks:
    """`sheets` are by their place in the workbook, and `styles` are those that say something of a number."""

    sheets: dict[int, SheetMarks] = field(default_factory=dict)
    styles: dict[int, NumberStyle] = field(default_factory=dict)
    epoch: date = EPOCH_1900

    def take_styles(self, format_ids: Iterable[int], own_formats: Mapping[int, str]) -> None:
        """A built-in currency format shows the sign of whoever opens the file, so it names none."""
        formats = {key: code.replace('"$"', "").replace("$", "") for key, code in BUILTIN_FORMATS.items()}
        formats |= own_formats
        for place, format_id in zip(range(_MOST_STYLES), format_ids, strict=False):
            if (style := number_style(formats.get(format_id, ""))) != NumberStyle():
                self.styles[place] = style
