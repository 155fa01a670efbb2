"""When a category, question, table or reading gets a new code, what refers to it follows."""

import re
from collections.abc import Callable
from functools import partial
from typing import Any

from ..engine.covers import FIGURES
from ..engine.tables import key_choices
from ..entries import Keys, moved
from ..models import (
    Axis,
    BonusMalusScheme,
    Category,
    Coverage,
    Factor,
    Particular,
    PolicyRule,
    RateTable,
    Reading,
    Step,
    TariffVersion,
    VersionPart,
    WorkedExample,
)
from ..models.parts import ScopedPart
from ..storage import PARTS, cells_of, write_cells

_FORMULAS: dict[type[VersionPart], tuple[str, ...]] = {
    Factor: ("when",),
    Step: ("when", "amount", "applies_to"),
    BonusMalusScheme: ("formula", "counts_when"),
    Coverage: ("when", *FIGURES),
    Particular: ("when",),
    PolicyRule: ("when",),
}
_QUOTED = r"""["'“][^"'”]*["'”]"""


def follow_rename(row: VersionPart, old: str) -> None:
    """Call it within an act, once the row is saved under its new code."""
    version = row.version
    new = row.code
    if isinstance(row, Category):
        _category(version, old, new)
    elif isinstance(row, RateTable):
        _in_formulas(version, rf"(?i:table)\s*\(\s*{_QUOTED}", lambda call: _requoted(call, old, new))
        BonusMalusScheme.objects.filter(version=version, table=old).update(table=new)
        BonusMalusScheme.objects.filter(version=version, moves=old).update(moves=new)
    elif isinstance(row, Reading):
        Step.objects.filter(version=version, reading=old).update(reading=new)
    # While another category's question keeps the old code, references to it may well mean that one.
    elif isinstance(row, Factor) and not Factor.objects.filter(version=version, code=old).exists():
        _question(version, old, new)


def _requoted(text: str, old: str, new: str) -> str:
    return re.sub(_QUOTED, lambda quoted: f'"{new}"' if quoted[0][1:-1] == old else quoted[0], text)


def _rewrite(model: Any, version: TariffVersion, field: str, change: Callable[[Any], Any]) -> None:
    for row in model.objects.filter(version=version):
        if (changed := change(getattr(row, field))) != getattr(row, field):
            model.objects.filter(pk=row.pk).update(**{field: changed})


def _in_formulas(version: TariffVersion, pattern: str, change: Callable[[str], str]) -> None:
    for model, fields in _FORMULAS.items():
        for field in fields:
            _rewrite(model, version, field, lambda formula: re.sub(pattern, lambda found: change(found[0]), formula))


def _category(version: TariffVersion, old: str, new: str) -> None:
    def renamed(codes: Any) -> Any:
        return [renamed(code) for code in codes] if isinstance(codes, list) else new if codes == old else codes

    def heading(key: str) -> str:
        return ",".join(renamed(key_choices(key))) if old in key_choices(key) else key

    def cell_key(place: int, key: Keys) -> Keys:
        return tuple(heading(each) if number == place else each for number, each in enumerate(key))

    for model in PARTS.values():
        if issubclass(model, ScopedPart):
            _rewrite(model, version, "categories", renamed)
    comparison = rf"\b(?i:category)\s*(?:==?|<>|!=|(?:not\s+)?in\b)\s*(?:[(\[][^)\]]*|{_QUOTED})"
    _in_formulas(version, comparison, lambda text: _requoted(text, old, new))
    _rewrite(
        WorkedExample,
        version,
        "request",
        lambda request: request | {key: renamed(request[key]) for key in ("category", "also") if key in request},
    )
    for axis in Axis.objects.filter(table__version=version, name="category"):
        place = list(axis.table.axes.all()).index(axis)
        cells = [moved(cell, partial(cell_key, place)) for cell in cells_of(axis.table)]
        axis.keys = [key | {"key": heading(key["key"])} for key in axis.keys]
        axis.save()
        write_cells(axis.table, cells)


def _question(version: TariffVersion, old: str, new: str) -> None:
    def answers(value: Any) -> Any:
        if isinstance(value, dict):
            return {new if key == old else key: answers(item) for key, item in value.items()}
        return [answers(item) for item in value] if isinstance(value, list) else value

    # A word before a bracket is a function, and one within quotes is a choice.
    _in_formulas(version, rf"{_QUOTED}|\b\w+\b(?!\s*\()", lambda word: new if word.lower() == old else word)
    for model, field in (
        (Step, "field"),
        (Step, "each"),
        (Coverage, "each"),
        (Factor, "parent"),
        (PolicyRule, "figure_from"),
    ):
        _rewrite(model, version, field, lambda code: new if code == old else code)
    Axis.objects.filter(table__version=version, name=old).update(name=new)
    _rewrite(
        WorkedExample,
        version,
        "request",
        lambda request: request | {"risk": answers(request["risk"])} if "risk" in request else request,
    )
