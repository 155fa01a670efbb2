"""What a column of a fleet file can hold under one decree, and the names that it goes by."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from datetime import date
from functools import cached_property
from typing import Any

from django.utils import translation
from django.utils.translation import gettext_lazy as _

from common.language import pick
from quotes.insured import DETAILS
from tariffs.catalogue import Timeline, tariff_of
from tariffs.engine import Tariff
from tariffs.engine.questions import Question
from tariffs.engine.spec import LANGUAGES, Category, Choice, Factor

from .names import LOOSE, SYNONYM, Names, synonyms_in
from .units import Measure, split_heading

# Each one's kind, label and synonyms.
_COVER = {
    "category": ("category", _("Category"), "categoría, cat, tariff category, categoría tarifaria, ramo"),
    "date": (
        "date",
        _("First day of cover"),
        "fecha, data, start, start date, effective date, first day, inicio, fecha de inicio, fecha inicio, "
        "fecha de efecto, fecha efecto, data de início, data início, desde, vigencia desde, inicio de vigencia",
    ),
    "until": (
        "date",
        _("Last day of cover"),
        "hasta, até, end date, last day, fin, fim, fecha de fin, fecha fin, data de fim, data fim, vigencia hasta",
    ),
    "premium": (
        "amount",
        _("Premium offered"),
        "prima, prémio, prima ofrecida, prima ofertada, prima cotizada, prémio proposto, prémio oferecido",
    ),
    "also": ("categories", _("Other uses"), "other categories, otros usos, otras categorías, outras categorias"),
    "history": (
        "history",
        _("Claims history"),
        "historial, histórico, historial de siniestros, histórico de sinistros",
    ),
}
_DETAIL_SYNONYMS = {
    "holder_name": "holder, policyholder, insured, owner, tomador, titular, asegurado, segurado, propietario",
    "holder_id": "tax number, tax id, NIF, DNI, CIF, RIF, RUC, DIP, cédula, contribuinte",
    "holder_address": "address, dirección, domicilio, morada, endereço",
    "plate": "matrícula, placa, registration, licence plate, license plate, number plate",
    "chassis": "VIN, bastidor, chasis, chassi, número de bastidor, número de chasis",
    "ship_number": "IMO, OMI, IMO number, número IMO, número OMI",
    "description": "descripción, descrição",
}
_OFFER = {
    "reference": ("text", _("Your reference"), "ref, referencia"),
    "extra_cover": ("amount", _("Premium for extra cover"), ""),
    "fees": ("amount", _("Fees"), ""),
    "commission_percent": ("percent", _("Commission, % of the premium"), ""),
}
_FILING = {name: ("text", label, _DETAIL_SYNONYMS[name]) for name, (label, _length) in DETAILS.items()} | _OFFER


@dataclass
class Field:
    """`group` is `cover`, `risk` or `filing`. A question can differ by category, so it has several `factors`."""

    code: str
    kind: str
    group: str
    title: Any
    factors: list[Factor] = field(default_factory=list)
    options: dict[str, Choice | Category] = field(default_factory=dict)
    measure: Measure = field(default_factory=lambda: Measure(""))

    @property
    def label(self) -> str:
        return str(self.title() if callable(self.title) else self.title)

    @cached_property
    def names(self) -> Names:
        return Names.of([choice for factor in self.factors for choice in factor.choices] or self.options.values())

    def asked_in(self, category: str) -> bool:
        return not self.factors or any(factor.applies_to_category(category) for factor in self.factors)


def measure_of(factor: Factor) -> Measure:
    return Measure(factor.unit, [*factor.label.values(), *synonyms_in(factor.synonyms)])


class Vocabulary:
    """The fields of some versions of one decree, the latest first. `tariff_on` gives the one that reads a row."""

    def __init__(
        self, code: str, tariffs: Sequence[Tariff], tariff_on: Callable[[date | None], Tariff] | None = None
    ) -> None:
        self.code, self.latest = code, tariffs[0]
        self.tariff_on = tariff_on or (lambda _day: self.latest)
        self.fields: dict[str, Field] = {}
        self.headings = Names()
        self.categories = {c.code: c for tariff in reversed(tariffs) for c in tariff.spec.categories}
        for name, described in _COVER.items():
            if name != "also" or any(tariff.spec.several_uses_source for tariff in tariffs):
                self._add_own(name, "cover", *described)
        for tariff in tariffs:
            for category in tariff.categories.values():
                for question in category.questions.values():
                    self._add_question(question)
        for name, described in _FILING.items():
            self._add_own(name, "filing", *described)

    @classmethod
    def of(cls, timeline: Timeline) -> "Vocabulary":
        """Every published version. A row is read by the one in force on its day."""
        today = timeline.today()
        tariffs = [tariff_of(version) for version in reversed(timeline.versions)]
        return cls(timeline.decree.code, tariffs, lambda day: tariff_of(timeline.nearest(day or today)))

    def candidates(self, heading: str) -> dict[str, int]:
        """The fields that a heading can name, each with its rank. One in a unit that does not convert names none."""
        if found := self.headings.ranks(heading):
            return found
        name, unit = split_heading(heading)
        found = self.headings.ranks(name) if unit else {}
        return {code: LOOSE + 1 + rank for code, rank in found.items() if self._takes_unit(self.fields[code], unit)}

    def _takes_unit(self, target: Field, unit: str) -> bool:
        return target.kind not in ("whole", "number", "amount") or not target.measure.conflicts_with(unit)

    def _add_own(self, name: str, group: str, kind: str, label: Any, synonyms: str) -> None:
        # A question may have the same code, and a question's code cannot hold a hyphen.
        code = f"filing-{name}" if name in self.fields else name
        added = self.fields[code] = Field(code, kind, group, label)
        if kind in ("category", "categories"):
            added.options = dict(self.categories)
        elif kind == "amount":
            added.measure = Measure(self.latest.spec.currency, indexed=self.latest.spec.indexed)
        self.headings.add(code, [name, *_in_every_language(label)], synonyms.split(","))

    def _add_question(self, question: Question) -> None:
        factor = question.factor
        if factor.kind == "records":
            for number in range(1, question.most_records + 1):
                for part in question.fields.values():
                    self._add_factor(f"{factor.code}.{number}.{part.factor.code}", part.factor, factor, number)
            return
        self._add_factor(factor.code, factor)
        for choice in factor.choices if factor.kind == "list" else ():
            self._add_tick(factor, choice)

    def _add_factor(self, code: str, factor: Factor, parent: Factor | None = None, number: int = 0) -> None:
        labels = dict(factor.label)
        if parent:
            labels = {
                language: f"{parent.label.get(language, parent.code)} {number}: {labels.get(language, factor.code)}"
                for language in LANGUAGES
            }
        if code not in self.fields:
            self.fields[code] = Field(code, factor.kind, "risk", lambda: pick(labels, code), measure=measure_of(factor))
        target = self.fields[code]
        if not any(factor is known for known in target.factors):
            target.factors.append(factor)
            target.options |= {choice.code: choice for choice in factor.choices if choice.code not in target.options}
            self.headings.add(code, labels.values(), synonyms_in(factor.synonyms) if number < 2 else [])
            # `weight_kg` is also `weight`.
            self.headings.add_names(code, LOOSE, [split_heading(code)[0]])

    def _add_tick(self, factor: Factor, choice: Choice) -> None:
        """A list can also come as one yes-or-no column for each of its choices."""
        code = f"{factor.code}.{choice.code}"

        def label() -> str:
            return f"{pick(factor.label, factor.code)}: {pick(choice.label, choice.code)}"

        self.fields.setdefault(code, Field(code, "tick", "risk", label)).factors.append(factor)
        self.headings.add(code, [f"{words} {choice.label.get(key, '')}" for key, words in factor.label.items()], [])
        self.headings.add_names(code, SYNONYM, [choice.code, *choice.label.values()])


def _in_every_language(label: Any) -> Iterator[str]:
    for language in LANGUAGES:
        with translation.override(language):
            text = str(label)
        yield text
