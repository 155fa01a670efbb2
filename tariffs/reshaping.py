"""Keeps a table's figures when its axes or headings change."""

from collections.abc import Sequence
from difflib import SequenceMatcher

from .engine.spec import Axis, Cell, Table


def _follow(old: Axis, new: Axis) -> dict[str, str]:
    """Where each heading went. One that is gone, with a new one in its place, was reworded."""
    before, after = [key.key for key in old.keys], [key.key for key in new.keys]
    kept = set(before) & set(after)
    moves = {key: key for key in kept}
    for _verb, start, end, new_start, new_end in SequenceMatcher(None, before, after, autojunk=False).get_opcodes():
        gone = [key for key in before[start:end] if key not in kept]
        moves |= zip(gone, [key for key in after[new_start:new_end] if key not in kept], strict=False)
    return moves


def reshape(table: Table, axes: Sequence[tuple[int | None, Axis]]) -> tuple[list[Cell], list[Cell]]:
    """The cells under the new axes, and those left with no place. Each axis comes with its old number, if any.

    Under a new axis, the figures go to its first heading. Of a removed axis, those of its first heading stay.
    """
    moves = {old: _follow(table.axes[old], axis) for old, axis in axes if old is not None}
    removed = {number: axis.keys[0].key for number, axis in enumerate(table.axes) if number not in moves and axis.keys}
    kept, lost = [], []
    for cell in table.cells:
        key = tuple(axis.keys[0].key if old is None else moves[old].get(cell.key[old]) for old, axis in axes)
        if None in key or any(cell.key[number] != first for number, first in removed.items()):
            lost.append(cell)
        else:
            kept.append(cell.model_copy(update={"key": key}))
    return kept, lost
