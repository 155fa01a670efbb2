"""What a column of a fleet file can hold under one decree, and the names that it goes by."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date
from functools import cached_property, lru_cache
from typing import Any, Self

from django.conf import settings
from django.utils import translation
from django.utils.translation import gettext_lazy as _

from common.language import pick
from quotes.insured import DETAILS
from spreadsheets.notation import NumberStyle, style_of
from spreadsheets.unit_words import UNITS, split_heading, words_in
from tariffs.catalogue import Timeline, tariff_of
from tariffs.engine import Tariff
from tariffs.engine.lengths import UP_TO_A_YEAR
from tariffs.engine.questions import Question
from tariffs.engine.spec import LANGUAGES, Category, Choice, Factor

from . import everyday
from .everyday import listed
from .headings import BY_WORDS, IN_ANOTHER_UNIT, Headings
from .lengths import LENGTH
from .names import EVERYDAY, LABEL, LOOSE, SYNONYM, Names, name_key, synonyms_in
from .units import Measure

NUMERIC = ("whole", "number", "amount", "percent")

# Each one's kind, label and synonyms.
COVER = {
    "category": ("category", _("Category"), "categoría, cat, tariff category, categoría tarifaria, ramo"),
    "date": (
        "date",
        _("First day of cover"),
        "start, start date, effective date, first day, inicio, fecha de inicio, fecha inicio, "
        "fecha de efecto, fecha efecto, data de início, data início, desde, vigencia desde, inicio de vigencia",
    ),
    "until": (
        "date",
        _("Last day of cover"),
        "hasta, até, end date, last day, fin, fim, fecha de fin, fecha fin, data de fim, data fim, vigencia hasta",
    ),
    LENGTH: ("length", _("Length of cover"), ""),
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
FILING = {name: ("text", label, _DETAIL_SYNONYMS[name]) for name, (label, _length) in DETAILS.items()} | _OFFER
# The headings that the site's own lists download with.
_AS_EXPORTED = {
    "date": _("First day"),
    "until": _("Last day"),
    "premium": _("Premium"),
    "holder_name": _("Policyholder"),
    "description": _("Insured object"),
    "reference": _("Reference"),
}
_BARE_DATES = frozenset(map(name_key, listed(everyday.BARE_DATE)))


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

    def unclear_in(self, heading: str) -> str:
        """What a heading of its column says that may be a unit, under every wording of the question."""
        asides = [measure.unclear_in(heading) for measure in list(map(measure_of, self.factors)) or [self.measure]]
        return asides[0] if all(asides) else ""

    def asked_in(self, category: str) -> bool:
        return not self.factors or any(factor.applies_to_category(category) for factor in self.factors)


def measure_of(factor: Factor) -> Measure:
    labels = list(factor.label.values())
    return Measure(factor.unit, [*labels, *synonyms_in(factor.synonyms)], labels=labels)


def is_bare_date(heading: str) -> bool:
    """`Fecha` may be the day of anything. `date`, written just so, is the field's code."""
    return heading != "date" and name_key(heading) in _BARE_DATES


class Vocabulary:
    """The fields of some versions of one decree, the latest first. `tariff_on` gives the one that reads a row.

    `style` is how the jurisdiction writes its numbers, and `today` is its day.
    """

    cover: Mapping[str, tuple[str, Any, str]] = COVER
    filing: Mapping[str, tuple[str, Any, str]] = FILING

    def __init__(
        self,
        code: str,
        tariffs: Sequence[Tariff],
        tariff_on: Callable[[date | None], Tariff] | None = None,
        in_force: Callable[[date], object] | None = None,
        style: NumberStyle | None = None,
        today: date | None = None,
    ) -> None:
        self.code = code
        self.latest = tariffs[0]
        self.style = style
        self.today = today or date.today()
        self.tariff_on = tariff_on or (lambda _day: self.latest)
        self.in_force = in_force or (lambda _day: True)
        self.fields: dict[str, Field] = {}
        self.headings = Headings()
        self._candidates = lru_cache(4096)(self._find_candidates)
        self.categories = {c.code: c for tariff in reversed(tariffs) for c in tariff.spec.categories}
        for name, described in self.cover.items():
            if name != "also" or any(tariff.spec.several_uses_source for tariff in tariffs):
                self._add_own(name, "cover", *described)
        for tariff in tariffs:
            for category in tariff.categories.values():
                for question in category.questions.values():
                    self._add_question(question)
        for name, described in self.filing.items():
            self._add_own(name, "filing", *described)
        self.headings.add_names("date", EVERYDAY, _BARE_DATES)
        self.headings.add_names(LENGTH, EVERYDAY, listed(f"{everyday.LENGTH_OF_COVER}, {everyday.DURATION}"))
        if any(each.lengths is not UP_TO_A_YEAR for tariff in tariffs for each in tariff.categories.values()):
            self.headings.add_names(LENGTH, EVERYDAY + 1, listed(everyday.BARE_LENGTH))
        if not any(step.kind == "levy" for tariff in tariffs for step in tariff.spec.steps):
            self.headings.add_names("premium", BY_WORDS + EVERYDAY + 1, listed(everyday.TOTAL_PREMIUM))

    @classmethod
    def of(cls, timeline: Timeline) -> Self:
        """Every published version. A row is read by the one in force on its day."""
        today = timeline.today()
        tariffs = [tariff_of(version) for version in reversed(timeline.versions)]
        style = style_of(timeline.decree.jurisdiction.number_locale)

        def tariff_on(day: date | None) -> Tariff:
            return tariff_of(timeline.nearest(day or today))

        return cls(timeline.decree.code, tariffs, tariff_on, timeline.in_force, style, today)

    def candidates(self, heading: str) -> dict[str, int]:
        """The fields that a heading can name, each with its rank. One in a unit that does not convert ranks last."""
        return self._candidates(heading)

    def _find_candidates(self, heading: str) -> dict[str, int]:
        if found := self.headings.ranks(heading):
            return found | ({"date": BY_WORDS + EVERYDAY + 1} if is_bare_date(heading) else {})
        found = self.headings.loosely(heading, self.latest.spec.currency)
        return {code: rank + IN_ANOTHER_UNIT * self._conflicts(code, heading) for code, rank in found.items()}

    def _conflicts(self, code: str, heading: str) -> bool:
        target = self.fields[code]
        if target.kind not in NUMERIC:
            return False
        return target.measure.sense_of_heading(heading).conflicts or bool(target.unclear_in(heading))

    def _add_own(self, name: str, group: str, kind: str, label: Any, synonyms: str) -> None:
        # A question may have the same code, and a question's code cannot hold a hyphen.
        code = f"filing-{name}" if name in self.fields else name
        added = self.fields[code] = Field(code, kind, group, label)
        if kind in ("category", "categories"):
            added.options = dict(self.categories)
        elif kind == "amount":
            added.measure = Measure(self.latest.spec.currency, indexed=self.latest.spec.indexed)
        elif kind == "percent":
            added.measure = Measure("%")
        self.headings.kinds[code] = kind
        self.headings.add(code, [name, *_in_every_language(label)], synonyms.split(","))
        self.headings.add_names(code, LOOSE, _in_every_language(_AS_EXPORTED.get(name, "")))
        self.headings.add_names(code, EVERYDAY, listed(everyday.COLUMNS.get(name, "")))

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
                for language in dict.fromkeys([*LANGUAGES, *parent.label, *labels])
            }
        if code not in self.fields:
            self.fields[code] = Field(code, factor.kind, "risk", lambda: pick(labels, code), measure=measure_of(factor))
        target = self.fields[code]
        if not any(factor is known for known in target.factors):
            target.factors.append(factor)
            target.options |= {choice.code: choice for choice in factor.choices if choice.code not in target.options}
            self.headings.kinds[code] = factor.kind
            self.headings.add(code, labels.values(), synonyms_in(factor.synonyms) if number < 2 else [])
            # `weight_kg` is also `weight`.
            self.headings.add_names(code, LOOSE, [split_heading(code)[0]])
            self._add_everyday_words(
                code, [*labels.values(), *(synonyms_in(factor.synonyms) if number < 2 else [])], factor
            )

    def _add_everyday_words(self, code: str, names: list[str], factor: Factor) -> None:
        measures = UNITS.get("".join(words_in(factor.unit)), {})
        for term in everyday.terms_for(everyday.QUESTIONS, names, measures):
            self.headings.add_names(code, EVERYDAY, listed(term.names))
            self.headings.add_names(code, LABEL if term.precise else EVERYDAY, listed(term.words))

    def _add_tick(self, factor: Factor, choice: Choice) -> None:
        """A list can also come as one yes-or-no column for each of its choices."""
        code = f"{factor.code}.{choice.code}"

        def label() -> str:
            return f"{pick(factor.label, factor.code)}: {pick(choice.label, choice.code)}"

        self.fields.setdefault(code, Field(code, "tick", "risk", label)).factors.append(factor)
        self.headings.add(code, [f"{words} {choice.label.get(key, '')}" for key, words in factor.label.items()], [])
        self.headings.add_names(code, SYNONYM, [choice.code, *choice.label.values()])


def _in_every_language(label: Any) -> Iterator[str]:
    for language, _name in settings.LANGUAGES:
        with translation.override(language):
            text = str(label)
        yield text
