"""Reads a file of earlier policies: one row for each period, repeated for each further claim in it."""

from collections.abc import Callable, Iterable
from datetime import date
from decimal import Decimal
from functools import partial
from itertools import filterfalse
from typing import Any

from django.conf import settings
from django.utils import translation
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from quotes.insured import DETAILS, IDENTIFIERS, IDENTIFIERS_OF, normalised
from spreadsheets import (
    Cell,
    FileProblem,
    Limits,
    Measure,
    QuantityColumn,
    Records,
    Row,
    Spelling,
    ValueProblem,
    best_sheet,
    cell_text,
    column_letter,
    fold,
    open_file,
    read_yes_no,
)
from spreadsheets.notation import style_of
from spreadsheets.remarks import is_bare_total, is_note
from spreadsheets.unit_words import split_heading
from tariffs.catalogue import Catalogue, tariff_of
from tariffs.engine.arithmetic import LARGEST_INPUT, plain
from tariffs.engine.choices import with_choices
from tariffs.engine.messages import Message, gettext_noop
from tariffs.engine.request import Risk
from tariffs.engine.term import DAY, last_day_of_year_from
from tariffs.models import Cause, Decree
from tariffs.wording.words import say

from ..models import DeclaredPeriod
from ..models.declared import DeclaredClaim
from .declared_classes import QUESTION, SCHEME, own_columns, read_answer, read_standing, scheme_meant, schemes_on

LIMITS = Limits(max_rows=50_000, max_bytes=20 * 1024 * 1024)
MOST_PROBLEMS = 100
COLUMNS = {
    **{name: DETAILS[name][0] for name in ("holder_id", *IDENTIFIERS)},
    "category": gettext_lazy("Category"),
    "date": gettext_lazy("First day of cover"),
    "until": gettext_lazy("Last day of cover"),
    "premium": gettext_lazy("Premium"),
    "claim_date": gettext_lazy("Day of the accident"),
    "claim_amount": gettext_lazy("Amount of the claim"),
    "paid": gettext_lazy("Paid"),
    "cause": gettext_lazy("Cause"),
    "class": gettext_lazy("Class or coefficient on the first day"),
}
NEEDED = ("holder_id", "category", "date")
_OF_A_PERIOD = ("until", "premium", "claim_date")
_OF_ANY_OBJECT = ("pooled_history", "holder_history", "driver_history")


class Unreadable(Exception):
    def __init__(self, problems: list[FileProblem]) -> None:
        self.problems = problems[:MOST_PROBLEMS]


def _by_any_name(labelled: Iterable[tuple[str, object]]) -> dict[str, str]:
    labelled = list(labelled)
    names = dict[str, str]()
    for language, _name in settings.LANGUAGES:
        with translation.override(language):
            names |= {fold(str(label)): code for code, label in labelled}
    return names | {fold(code): code for code, _label in labelled}


def read_declared(content: bytes, decree: Decree) -> list[DeclaredPeriod]:
    try:
        return _Reader(content, decree).periods()
    except FileProblem as problem:
        raise Unreadable([problem]) from None


class _Reader:
    def __init__(self, content: bytes, decree: Decree) -> None:
        self.decree = decree
        self.timeline = Catalogue().timeline(decree.code)
        own = reversed(list(own_columns(self.timeline)))
        headings = {fold(text): name for name, label in own for text in (name.partition(":")[2], *label.values())}
        headings |= _by_any_name(COLUMNS.items())

        def name_of(heading: str) -> str | None:
            return headings.get(fold(heading)) or headings.get(fold(split_heading(heading)[0]))

        def known(heading: str) -> bool:
            return name_of(heading) is not None

        self.records = Records(best_sheet(open_file(content, LIMITS), known), known)
        self.columns: dict[str, int] = {}
        for index, text in enumerate(self.records.headers):
            if (name := name_of(text)) and (first := self.columns.setdefault(name, index)) != index:
                message = _("The heading “%(heading)s” is also in column %(other)s. Rename or delete one of the two.")
                raise FileProblem(message % {"heading": text[:60], "other": column_letter(first)})
        if absent := [str(COLUMNS[name]) for name in NEEDED if name not in self.columns]:
            raise FileProblem(_("These columns are missing: %(names)s.") % {"names": ", ".join(absent)})
        self.classes = [name for name in self.columns if name == "class" or name.startswith(SCHEME)]
        numbers = [self.columns[name] for name in ("premium", "claim_amount") if name in self.columns]
        days = [self.columns[name] for name in ("date", "until", "claim_date") if name in self.columns]
        figures = [*numbers, *map(self.columns.__getitem__, self.classes)]
        style = style_of(decree.jurisdiction.number_locale)
        self.spelling = Spelling.infer(self.records.sheet, self.records, figures, days, style=style)
        self.tariff = tariff_of(self.timeline.versions[-1])
        money = Measure(self.tariff.spec.currency, indexed=self.tariff.spec.indexed)
        headers = self.records.headers
        noted = self.records.layout.noted_units
        self.amounts = {n: QuantityColumn(self.spelling, n, money, headers[n], noted_units=noted) for n in numbers}
        categories = [each.category for each in self.tariff.categories.values()]
        labels = [(category.code, label) for category in categories for label in category.label.values()]
        self.categories = _by_any_name([*labels, *((category.code, category.code) for category in categories)])
        self.causes = _by_any_name((cause.value, cause.label) for cause in Cause)
        self.today = decree.jurisdiction.today()

    def periods(self) -> list[DeclaredPeriod]:
        found: dict[tuple[object, ...], DeclaredPeriod] = {}
        problems = []
        for row in filterfalse(self._is_remark, self.records):
            try:
                period = self._period(row)
                key = (
                    period.holder_key,
                    period.plate,
                    period.chassis,
                    period.ship_number,
                    period.category,
                    period.starts,
                    period.days > 0,
                )
                first = found.setdefault(key, period)
                again = (period.until, period.premium or first.premium, period.opening or first.opening)
                if (first.until, first.premium, first.opening) != again:
                    raise FileProblem(
                        _("This period differs from itself in row %(row)s.") % {"row": first.row}, row=row.number
                    )
                first.claims += self._claims(row, first)
            except FileProblem as problem:
                problems.append(problem)
                if len(problems) >= MOST_PROBLEMS:
                    break
        if problems or not found:
            raise Unreadable(problems or [FileProblem(_("The file has no rows below its headings."))])
        return list(found.values())

    def _is_remark(self, row: Row) -> bool:
        """A total or a note, which has no first day."""
        label = next((cell_text(cell) for cell in row.cells if cell is not None), "")
        return (is_bare_total(label) or is_note(label)) and row.cells[self.columns["date"]] in (None, label)

    def _read(self, row: Row, name: str, read: Callable[[Cell, int], Any], needed: bool = False) -> Any:
        column = self.columns.get(name)
        cell = None if column is None else row.cells[column]
        try:
            if cell is None and needed:
                raise ValueProblem(_("“%(question)s” needs an answer.") % {"question": COLUMNS[name]})
            return None if cell is None or column is None else read(cell, column)
        except ValueProblem as problem:
            letter = None if column is None else column_letter(column)
            raise FileProblem(str(problem), self.records.sheet.name, row.number, letter) from None

    def _amount(self, cell: Cell, column: int) -> Decimal:
        amounts = self.amounts[column]
        amount = amounts.without_tail(amounts.read(cell), cell, self.tariff.spec.rounding_unit)
        if not 0 <= amount < LARGEST_INPUT or amount != round(amount, 10):
            raise ValueProblem(_("“%(value)s” is not an amount of zero or more.") % {"value": cell_text(cell)[:60]})
        return amount

    def _day(self, first: date, last: date, cell: Cell, column: int) -> date:
        day = self.spelling.date(cell, column)
        if not first <= day <= last:
            raise ValueProblem(_("Choose a day from %(first)s to %(last)s.") % {"first": first, "last": last})
        return day

    def _period(self, row: Row) -> DeclaredPeriod:
        if row.problem:
            raise FileProblem(row.problem, self.records.sheet.name, row.number)
        category = self._read(row, "category", partial(_choice, self.categories), needed=True)
        compiled = self.tariff.categories[category]
        names = IDENTIFIERS_OF[compiled.category.object_kind]
        identifiers = {name: key for name in names if (key := self._read(row, name, _key))}
        if names and not identifiers and not any(map(compiled.has_rule, _OF_ANY_OBJECT)):
            self._read(row, names[0], _key, needed=True)
        starts = self._read(row, "date", partial(self._day, date(1800, 1, 1), self.today), needed=True)
        opening = self._opening(row, starts, category)
        year_end = last_day_of_year_from(starts)
        until = self._read(row, "until", partial(self._day, starts, max(year_end, compiled.lengths.latest_day(starts))))
        is_only_a_class = opening and not any(self._read(row, name, lambda *_cell: True) for name in _OF_A_PERIOD)
        return DeclaredPeriod(
            decree=self.decree,
            row=row.number,
            category=category,
            holder_key=self._read(row, "holder_id", _key, needed=True),
            starts=starts,
            until=starts - DAY if is_only_a_class else until or year_end,
            premium=self._read(row, "premium", self._amount, needed=self._by_ratio(category) and not is_only_a_class),
            opening=opening,
            **identifiers,
        )

    def _opening(self, row: Row, starts: date, category: str) -> dict[str, str]:
        schemes = schemes_on(self.timeline, starts, category)

        def read(name: str, cell: Cell, column: int) -> tuple[str, str]:
            scheme = scheme_meant(schemes, name)
            return scheme.code, read_standing(schemes, scheme, self.spelling, cell, column)

        return dict(filter(None, (self._read(row, name, partial(read, name)) for name in self.classes)))

    def _answers(self, row: Row, period: DeclaredPeriod) -> Risk:
        """The version of its time judges the claim, and the latest may count it too."""
        questions = self.tariff.categories[period.category].program.bonus_malus.questions
        questions = questions | schemes_on(self.timeline, period.starts, period.category).questions
        read = {code: partial(read_answer, question, self.spelling) for code, question in questions.items()}
        answers = {code: self._read(row, QUESTION + code, reader) for code, reader in read.items()}
        return {code: answer for code, answer in answers.items() if answer is not None}

    def _by_ratio(self, category: str) -> bool:
        return any(rule.kind == "loss_ratio" for rule in self.tariff.categories[category].program.rules)

    def _needs_amounts(self, period: DeclaredPeriod) -> bool:
        latest = self.tariff.categories[period.category].program.bonus_malus
        then = schemes_on(self.timeline, period.starts, period.category)
        return self._by_ratio(period.category) or latest.reads("amount") or then.reads("amount")

    def _claims(self, row: Row, period: DeclaredPeriod) -> list[DeclaredClaim]:
        cause = self._read(row, "cause", partial(_choice, self.causes))
        paid = self._read(row, "paid", lambda cell, _column: read_yes_no(cell))
        amount = self._read(row, "claim_amount", self._amount)
        answers = self._answers(row, period)
        is_a_claim = bool(cause or amount or paid or any(answer is True for answer in answers.values()))
        day = self._read(row, "claim_date", partial(self._day, period.starts, period.until), needed=is_a_claim)
        if day is None:
            return []
        self._read(row, "claim_amount", self._amount, needed=self._needs_amounts(period))
        claim: DeclaredClaim = {
            "day": day.isoformat(),
            "amount": None if amount is None else plain(amount),
            "paid": paid is not False,
            "cause": cause or "at_fault",
        }
        return [claim | {"answers": answers} if answers else claim]


def _key(cell: Cell, _column: int) -> str:
    if not (key := normalised(cell_text(cell))):
        raise ValueProblem(_("This needs at least one letter or digit."))
    return key


def _choice(known: dict[str, str], cell: Cell, _column: int) -> str:
    text = cell_text(cell)
    if text not in known.values() and fold(text) not in known:
        message = Message(gettext_noop("“%(name)s” is not one of the choices."), name=text[:60])
        raise ValueProblem(say(with_choices(message, text, list(dict.fromkeys(known.values())))))
    return text if text in known.values() else known[fold(text)]
