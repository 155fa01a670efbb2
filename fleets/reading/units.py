"""Release 0.1.0's names for units, for the programs that use them. `spreadsheets` now reads units for every import."""

from decimal import Decimal

import spreadsheets
from spreadsheets import Cell, QuantityColumn, Spelling
from spreadsheets.decimals import shift_point, split_number
from spreadsheets.unit_words import split_heading

__all__ = ["Measure", "bare_number", "converted", "split_heading"]


def bare_number(cell: Cell) -> Cell:
    """The digits alone."""
    parts = split_number(cell) if isinstance(cell, str) else None
    return parts[1] if parts and parts[2] else cell


class Measure(spreadsheets.Measure):
    def power_of(self, written: str) -> int | None:
        """The power of ten that turns the written unit into this one. None if none does."""
        sense = self.sense_of(written)
        is_known = sense.says_something and not sense.conflicts
        return sense.factor.adjusted() if is_known and sense.factor.normalize().as_tuple().digits == (1,) else None

    def conflicts_with(self, written: str) -> bool:
        """Whether it is plainly another measure or another currency."""
        return self.sense_of(written).conflicts

    def take_off(self, cell: Cell, heading_power: int) -> tuple[Cell, int]:
        """The number without its unit, and the power of ten to apply to it."""
        if not (parts := split_number(cell) if isinstance(cell, str) else None):
            return cell, heading_power
        before, digits, after = parts
        if self.conflicts_with(f"{before} {after}"):
            QuantityColumn(Spelling(), 0, self).read(cell)  # which raises the refusal
        power = None if before else self.power_of(after)
        return (cell, heading_power) if power is None else (digits, power)


def converted(number: Decimal, power: int) -> Decimal:
    return shift_point(number, power) if power else number
