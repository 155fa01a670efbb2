"""Keeps a table's figures when its axes or headings change."""

from collections.abc import Sequence
from difflib import SequenceMatcher

from ..engine.shares import by_key, rests_on
from ..engine.spec import Axis, Cell, Table
from ..entries import Keys, moved


def _follow(old: Axis, new: Axis) -> dict[str, str]:
    """Where each heading went. One that is gone, with a new one in its place, was reworded."""
    before = [key.key for key in old.keys]
    after = [key.key for key in new.keys]
    kept = set(before) & set(after)
    moves = {key: key for key in kept}
    for _verb, start, end, new_start, new_end in SequenceMatcher(None, before, after, autojunk=False).get_opcodes():
        gone = [key for key in before[start:end] if key not in kept]
        moves |= zip(gone, [key for key in after[new_start:new_end] if key not in kept], strict=False)
    return moves


def reshape(table: Table, axes: Sequence[tuple[int | None, Axis]]) -> tuple[list[Cell], list[Cell]]:
    """The cells under the new axes, and those left with no place. Each axis comes with its old number, if any.

    Under a new axis, the figures go to its first heading. Of a removed axis, those of its first heading stay.
    A percentage of a cell that is lost goes with it.
    """
    moves = {old: _follow(table.axes[old], axis) for old, axis in axes if old is not None}
    removed = {number: axis.keys[0].key for number, axis in enumerate(table.axes) if number not in moves and axis.keys}
    cells = by_key(table)

    def has_place(key: Keys) -> bool:
        headed = all(key[old] in headings for old, headings in moves.items())
        return headed and all(key[number] == first for number, first in removed.items())

    def new_key(key: Keys) -> Keys:
        return tuple(axis.keys[0].key if old is None else moves[old][key[old]] for old, axis in axes)

    kept = []
    lost = []
    for cell in table.cells:
        if all(has_place(each.key) for each in (cell, *rests_on(cell, cells))):
            kept.append(moved(cell, new_key))
        else:
            lost.append(cell)
    return kept, lost
