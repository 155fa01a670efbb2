"""Reads a file of earlier policies: one row for each period, repeated for each further claim in it."""

from collections.abc import Callable, Iterable
from datetime import date
from decimal import Decimal
from functools import partial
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
from tariffs.catalogue import Catalogue, tariff_of
from tariffs.engine.arithmetic import LARGEST_INPUT, plain
from tariffs.engine.term import last_day_of_year_from
from tariffs.models import Cause, Decree

from ..models import DeclaredPeriod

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
}
NEEDED = ("holder_id", "category", "date")


class Unreadable(Exception):
    def __init__(self, problems: list[FileProblem]) -> None:
        self.problems = problems[:MOST_PROBLEMS]


def _by_any_name(labelled: Iterable[tuple[str, Any]]) -> dict[str, str]:
    labelled, names = list(labelled), dict[str, str]()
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
        headings, self.decree = _by_any_name(COLUMNS.items()), decree

        def known(heading: str) -> bool:
            return fold(heading) in headings

        self.records = Records(best_sheet(open_file(content, LIMITS), known), known)
        self.columns = {headings[fold(text)]: n for n, text in enumerate(self.records.headers) if known(text)}
        if absent := [str(COLUMNS[name]) for name in NEEDED if name not in self.columns]:
            raise FileProblem(_("These columns are missing: %(names)s.") % {"names": ", ".join(absent)})
        numbers = [self.columns[name] for name in ("premium", "claim_amount") if name in self.columns]
        days = [self.columns[name] for name in ("date", "until", "claim_date") if name in self.columns]
        self.spelling = Spelling.infer(self.records.sheet, self.records, numbers, days)
        self.tariff = tariff_of(Catalogue().timeline(decree.code).versions[-1])
        categories = [each.category for each in self.tariff.categories.values()]
        labels = [(category.code, label) for category in categories for label in category.label.values()]
        self.categories = _by_any_name([*labels, *((category.code, category.code) for category in categories)])
        self.causes = _by_any_name((cause.value, cause.label) for cause in Cause)
        self.today = decree.jurisdiction.today()

    def periods(self) -> list[DeclaredPeriod]:
        found: dict[tuple[Any, ...], DeclaredPeriod] = {}
        problems = []
        for row in self.records:
            try:
                period = self._period(row)
                key = (
                    period.holder_key,
                    period.plate,
                    period.chassis,
                    period.ship_number,
                    period.category,
                    period.starts,
                )
                first = found.setdefault(key, period)
                if (first.until, first.premium) != (period.until, period.premium or first.premium):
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
        amount = self.spelling.number(cell, column)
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
        pooled = any(rule.kind == "pooled_history" for rule, _condition in compiled.policy_rules)
        if names and not identifiers and not pooled:
            self._read(row, names[0], _key, needed=True)
        starts = self._read(row, "date", partial(self._day, date(1800, 1, 1), self.today), needed=True)
        year_end = last_day_of_year_from(starts)
        return DeclaredPeriod(
            decree=self.decree,
            row=row.number,
            category=category,
            holder_key=self._read(row, "holder_id", _key, needed=True),
            starts=starts,
            until=self._read(row, "until", partial(self._day, starts, year_end)) or year_end,
            premium=self._read(row, "premium", self._amount, needed=self._by_ratio(category)),
            **identifiers,
        )

    def _by_ratio(self, category: str) -> bool:
        return any(rule.kind == "loss_ratio" for rule in self.tariff.categories[category].program.rules)

    def _claims(self, row: Row, period: DeclaredPeriod) -> list[dict[str, Any]]:
        cause = self._read(row, "cause", partial(_choice, self.causes))
        paid = self._read(row, "paid", lambda cell, _column: read_yes_no(cell))
        amount = self._read(row, "claim_amount", self._amount)
        day = self._read(
            row, "claim_date", partial(self._day, period.starts, period.until), needed=bool(cause or amount or paid)
        )
        if day is None:
            return []
        self._read(row, "claim_amount", self._amount, needed=self._by_ratio(period.category))
        return [
            {
                "day": day.isoformat(),
                "amount": None if amount is None else plain(amount),
                "paid": paid is not False,
                "cause": cause or "at_fault",
            }
        ]


def _key(cell: Cell, _column: int) -> str:
    if not (key := normalised(cell_text(cell))):
        raise ValueProblem(_("This needs at least one letter or digit."))
    return key


def _choice(known: dict[str, str], cell: Cell, _column: int) -> str:
    text = cell_text(cell)
    if text not in known.values() and fold(text) not in known:
        raise ValueProblem(_("“%(name)s” is not one of the choices.") % {"name": text[:60]})
    return text if text in known.values() else known[fold(text)]
