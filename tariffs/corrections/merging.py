"""Merges two changes of one tariff document: the staff's, and the release's. In a conflict the staff's stands."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field
from decimal import Decimal, InvalidOperation
from typing import Any

Rows = Sequence[dict[str, Any]]
# What names a row within its list.
_NAMES = ("code", "name", "key")
# Its codes are what a request holds, so it is taken whole.
_WHOLE = "request"


@dataclass
class Merge:
    """A value that is absent is None, as a document leaves out what is at its default."""

    conflicts: list[dict[str, Any]] = field(default_factory=list)

    def value(self, base: Any, kept: Any, shipped: Any, path: tuple[str, ...] = ()) -> Any:
        if _same(shipped, base) or _same(shipped, kept):
            return kept
        if _same(kept, base):
            return shipped
        if isinstance(kept, dict) and isinstance(shipped, dict) and not _is_indivisible(path, base, kept, shipped):
            merged = {
                key: self.value((base or {}).get(key), kept.get(key), shipped.get(key), (*path, key))
                for key in kept | shipped
            }
            return {key: value for key, value in merged.items() if value is not None}
        if all(_are_rows(each or []) for each in (base, kept, shipped)):
            return self._rows(base or [], kept or [], shipped or [], path)
        self.conflicts.append({"path": list(path), "kept": kept, "shipped": shipped})
        return kept

    def _rows(self, base: Rows, kept: Rows, shipped: Rows, path: tuple[str, ...]) -> list[dict[str, Any]]:
        shared = {name for rows in (base, kept, shipped) for name, n in Counter(map(_name, rows)).items() if n > 1}
        # Two categories may each have their own question under one code.
        old, own, new = (
            {(_name(row), *(row.get("categories", ()) if _name(row) in shared else ())): row for row in rows}
            for rows in (base, kept, shipped)
        )
        merged = {key: self.value(old.get(key), own.get(key), new.get(key), (*path, key[0])) for key in own | new | old}
        return [merged[key] for key in _order(list(old), list(own), list(new)) if merged[key] is not None]


def _is_indivisible(path: tuple[str, ...], *sides: dict[str, Any] | None) -> bool:
    """Half of a figure and half of a percentage of another cell would be a cell that neither side wrote."""
    if path[-2:-1] == ("cells",):
        return any(
            "share" in cell or "class_name" in cell or cell.get("status") == "impossible" for cell in sides if cell
        )
    return _WHOLE in path[-1:]


def _same(one: Any, other: Any) -> bool:
    """A figure that was saved again as 2.5 is still 2.50."""
    if not (isinstance(one, str) and isinstance(other, str)) or one == other:
        return bool(one == other)
    try:
        return Decimal(one) == Decimal(other)
    except InvalidOperation:
        return False


def _are_rows(value: Any) -> bool:
    return isinstance(value, list) and all(isinstance(row, dict) for row in value)


def _name(row: dict[str, Any]) -> str:
    name = next(row[each] for each in _NAMES if each in row)
    return " | ".join(name) if isinstance(name, list) else str(name)


def _order(base: list[Any], kept: list[Any], shipped: list[Any]) -> list[Any]:
    """The staff's order if they changed it, else the release's. A row of the other side follows its own neighbour."""
    common = set(base) & set(kept)
    has_moved = [key for key in base if key in common] != [key for key in kept if key in common]
    order, other = (list(kept), shipped) if has_moved else (list(shipped), kept)
    place = 0
    for key in other:
        if key not in order:
            order.insert(place, key)
        place = order.index(key) + 1
    return order
