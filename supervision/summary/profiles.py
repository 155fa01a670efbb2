"""The levels of a quoted risk's rating factors, under which its premium and claims are counted."""

import json
from collections.abc import Iterator
from dataclasses import dataclass
from decimal import Decimal
from typing import Any

from tariffs.catalogue import rate_on, tariff_of
from tariffs.engine import Rating, Spec
from tariffs.engine.bands import Band, parse_band
from tariffs.engine.kinds import result_name
from tariffs.engine.questions import read_answers
from tariffs.engine.spec import Axis, Step
from tariffs.models import TariffVersion

_MOST_REMEMBERED = 5000


@dataclass(frozen=True, eq=False)
class Profile:
    levels: tuple[tuple[str, str], ...]
    bodily_share: Decimal | None


def axes_of(spec: Spec, category: str) -> dict[str, Axis]:
    """The first axis of each name among the tables that a category's steps read."""
    formulas = " ".join(step.amount for step in spec.steps if step.applies_to_category(category))
    tables = [table for table in reversed(spec.tables) if f'"{table.code}"' in formulas]
    return {axis.name: axis for table in tables for axis in table.axes}


def _round_band(number: Decimal, whole: bool) -> str:
    """For a number that no table bands: units up to ten, tens up to a hundred, then 100, 200, 500, 1000 and so on."""
    if number < 0:
        return "<0"
    if number < 10:
        return str(int(number)) if whole and number == int(number) else f">={int(number)} <{int(number) + 1}"
    if number < 100:
        return f">={int(number) // 10 * 10} <{int(number) // 10 * 10 + 10}"
    power = 10 ** number.adjusted()
    low, high = next(edges for edges in ((1, 2), (2, 5), (5, 10)) if number < edges[1] * power)
    return f">={low * power} <{high * power}"


class Profiles:
    def __init__(self) -> None:
        self._versions: dict[int, TariffVersion] = {}
        self._bands: dict[tuple[int, str], dict[str, list[tuple[Band | None, str]]]] = {}
        self._known: dict[tuple[int, str, str], Profile] = {}

    def of(self, version: int, category: str, request: str) -> Profile:
        """`request` is the quote's, as JSON."""
        if len(self._known) > _MOST_REMEMBERED:
            self._known.clear()
        if (key := (version, category, request)) not in self._known:
            self._known[key] = self._read(version, category, json.loads(request))
        return self._known[key]

    def _read(self, pk: int, category: str, request: dict[str, Any]) -> Profile:
        if not self._versions:
            self._versions = TariffVersion.objects.defer("document").in_bulk()
        version = self._versions.get(pk) or TariffVersion.objects.get(pk=pk)
        tariff = tariff_of(version)
        if (pk, category) not in self._bands:
            self._bands[pk, category] = {
                name: [(parse_band(key.key), key.key) for key in axis.keys]
                for name, axis in axes_of(tariff.spec, category).items()
            }
        compiled = tariff.categories[category]
        rating = rate_on(version, request).result
        answers = read_answers(compiled.questions, request.get("risk") or {})
        values = {code: value for code, value in answers.items() if compiled.questions[code].applies(answers)}
        terms = {}
        if isinstance(rating, Rating):
            terms = {name: line.figure for name, line in rating.terms.items()}
            for line in rating.lines:
                if line.role == "value":
                    values[result_name(line.rule) if isinstance(line.rule, Step) else line.rule.code] = line.figure
        bands = self._bands[pk, category]
        measured = {code for code, question in compiled.questions.items() if question.factor.kind == "number"}
        levels = [
            (code, level[:60])
            for code, value in values.items()
            for level in _levels(value, bands.get(code, []), whole=code not in measured)
        ]
        split = next((rule for rule in compiled.rules_for(answers) if rule.kind == "bodily_share"), None)
        share = {**terms, **answers}.get(split.figure_from, split.figure) if split else None
        return Profile(tuple(levels), share)


def _levels(value: Any, bands: list[tuple[Band | None, str]], whole: bool) -> Iterator[str]:
    """A list is counted under each of its items. A repeated group has no one level, and is left out."""
    if isinstance(value, bool):
        yield "yes" if value else "no"
    elif isinstance(value, Decimal):
        yield next((key for band, key in bands if band and value in band), None) or _round_band(value, whole)
    elif isinstance(value, str):
        yield value
    elif isinstance(value, list):
        yield from (item for item in value if isinstance(item, str))
