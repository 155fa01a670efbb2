"""Keeps an import from changing what a spreadsheet cannot carry."""

from collections import defaultdict
from typing import Any

from spreadsheets.cells import tidy

from ..engine.spec import Part


def as_stored(new: Any, old: Any) -> Any:
    """`new`, but spelled as in `old` wherever a spreadsheet cannot tell the two apart: 2.5 and 2.50, or odd spaces."""
    if isinstance(new, Part) and type(new) is type(old):
        values = {name: as_stored(getattr(new, name), getattr(old, name)) for name in type(new).model_fields}
        return new.model_copy(update=values)
    if isinstance(new, tuple) and new and isinstance(new[0], Part):
        olds = defaultdict(list)
        for row in old:
            olds[_identity(row)].append(row)
        return tuple(as_stored(row, olds[_identity(row)].pop(0)) if olds[_identity(row)] else row for row in new)
    if isinstance(new, dict) and isinstance(old, dict):
        return {key: as_stored(value, old.get(key)) for key, value in new.items()}
    return old if new == old or (isinstance(old, str) and new == tidy(old)) else new


def _identity(row: Part) -> Any:
    return next(getattr(row, name) for name in ("code", "name", "key") if name in type(row).model_fields)
