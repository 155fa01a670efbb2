"""A row's result, and the table of results that the command prints and the site gives to download."""

import re
from collections.abc import Iterable, Iterator, Sequence
from decimal import Decimal
from functools import cache, partial
from typing import NamedTuple

from django.db import models
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from common.language import show_money, show_number
from quotes.models import Verdict
from quotes.verdicts import Assessment, assess
from spreadsheets import Cell, column_letter, fold
from tariffs.catalogue import Catalogue, Outcome
from tariffs.engine import Rating, Refusal
from tariffs.engine.arithmetic import LARGEST_INPUT, ONE, ZERO, plain, tidy
from tariffs.engine.compiler import CompiledCategory
from tariffs.wording.plausibility import has_range, implausible_answers
from tariffs.wording.words import say

from .reading import Entry, Survey

AMOUNTS = ("minimum", "maximum", "offered", "difference", "levies")


class NoRisk(models.TextChoices):
    """The verdict that only a file's row can have."""

    SKIPPED = "skipped", gettext_lazy("Skipped")

    @property
    def tone(self) -> str:
        return ""


ROW_VERDICTS: dict[str, Verdict | NoRisk] = {each.value: each for each in [*Verdict, NoRisk.SKIPPED]}


class Result(NamedTuple):
    """Its fields are the columns of the results, in order."""

    row: int
    verdict: str
    minimum: Decimal | None = None
    maximum: Decimal | None = None
    offered: Decimal | None = None
    difference: Decimal | None = None
    levies: Decimal | None = None
    currency: str = ""
    message: str = ""
    reason: str = ""
    source: str = ""
    notes: str = ""

    def findings(self) -> dict[str, str]:
        """All but the row and the verdict, as text to store."""
        named = zip(_FINDINGS, self[2:], strict=True)
        return {name: str(value) for name, value in named if value or type(value) is Decimal}

    @classmethod
    def restored(cls, row: int, verdict: str, findings: dict[str, str]) -> "Result":
        amounts = [text and Decimal(text) for text in map(findings.get, AMOUNTS)]
        return _result((row, verdict, *amounts, *map(findings.get, _WORDS, _NO_WORDS)))


_FINDINGS = Result._fields[2:]
_WORDS = _FINDINGS[len(AMOUNTS) :]
_NO_WORDS = [""] * len(_WORDS)
# The quick way to make one of all its fields.
_result = partial(tuple.__new__, Result)


def check_entry(entry: Entry, catalogue: Catalogue) -> Result:
    """One row by the tariff alone. `pricing.Pricer` does the same for many."""
    if entry.problems:
        return unread(entry)
    outcome = catalogue.rate(entry.request, entry.premium)
    return ResultWriter().of_entry(entry, outcome, assess(outcome, entry.premium))


def unread(entry: Entry) -> Result:
    message = " ".join(entry.problems)
    if entry.skipped:
        return Result(entry.row, NoRisk.SKIPPED.value, message=message)
    return Result(entry.row, Verdict.REFUSED.value, message=message, reason="invalid", notes=_hidden_note(entry))


def notes_on(entry: Entry) -> str:
    unused = _("Not used in this category: %(columns)s.") % {"columns": ", ".join(entry.unasked)}
    return f"{_hidden_note(entry)} {unused if entry.unasked else ''}".strip()


def _hidden_note(entry: Entry) -> str:
    return _("This row is hidden in the file.") if entry.hidden else ""


def hidden_rows_notice(survey: Survey) -> str:
    if not survey.hidden_count:
        return ""
    rows = ", ".join(map(str, survey.hidden_rows)) + (", …" if survey.hidden_count > len(survey.hidden_rows) else "")
    message = _("Rows that the file hides: %(count)s (%(rows)s). They are checked, and can be filed, like the others.")
    return message % {"count": show_number(survey.hidden_count), "rows": rows}


def result_of(row: int, outcome: Outcome, assessment: Assessment, notes: str) -> Result:
    return ResultWriter().of(row, outcome, assessment, notes)


class ResultWriter:
    """Words results in the language that is active when it is made. It keeps what many rows have in common."""

    def __init__(self) -> None:
        self._faults = {
            Verdict.BELOW_MINIMUM: _("The premium is %(amount)s below the minimum."),
            Verdict.ABOVE_MAXIMUM: _("The premium is %(amount)s above the maximum."),
            Verdict.BETWEEN: _(
                "The premium is %(amount)s above the minimum. Only the minimum or the maximum may be charged."
            ),
        }
        self._codes = {verdict: verdict.value for verdict in Verdict}
        self._fault_pattern = cache(self._make_fault_pattern)
        self._ranges_in = cache(_ranges_in)

    def of_entry(self, entry: Entry, outcome: Outcome, assessment: Assessment) -> Result:
        if isinstance(outcome.result, Rating):
            return self.of_rated(entry, outcome.result, assessment)
        return self.of(entry.row, outcome, assessment, notes_on(entry))

    def of_rated(self, entry: Entry, rating: Rating, assessment: Assessment) -> Result:
        notes = notes_on(entry) if entry.unasked or entry.hidden else ""
        risk = entry.request["risk"]
        for code, lowest, highest in self._ranges_in(rating.category):
            if (value := risk.get(code)) and (type(value) is list or not lowest <= value <= highest):
                notes = " ".join([*(warning["message"] for warning in implausible_answers(rating)), notes]).strip()
                break
        return self._rated(entry.row, rating, assessment, notes)

    def of(self, row: int, outcome: Outcome, assessment: Assessment, notes: str) -> Result:
        """A referral has no premium to check, so in a file it is a refusal whose reason says so."""
        rating = outcome.result
        if isinstance(rating, Refusal):
            refused = Result(row, Verdict.REFUSED.value, reason=rating.reason, source=rating.source, notes=notes)
            return refused._replace(message=say(rating.message))
        return self._rated(row, rating, assessment, notes)

    def _rated(self, row: int, rating: Rating, assessment: Assessment, notes: str) -> Result:
        currency = rating.tariff.spec.currency
        offered = difference = None
        message = ""
        if (premium := assessment.premium) is not None:
            offered = premium if premium.same_quantum(ONE) else tidy(premium)
            difference = assessment.difference or ZERO
            if not difference.same_quantum(ONE):
                difference = tidy(difference)
            if assessment.verdict in self._faults:
                whole, _point, fraction = plain(difference).lstrip("-").partition(".")
                pattern = self._fault_pattern(assessment.verdict, currency, len(whole), len(fraction))
                message = pattern % tuple(whole + fraction)
        verdict = self._codes[assessment.verdict]
        minimum = assessment.minimum
        maximum = assessment.maximum
        levies = rating.levies
        source = assessment.source
        return _result(
            (row, verdict, minimum, maximum, offered, difference, levies, currency, message, "", source, notes)
        )

    def _make_fault_pattern(self, verdict: Verdict, currency: str, digits: int, decimals: int) -> str:
        """With a place for each digit. Amounts with as many are shown alike, and showing one is slow."""
        amount = show_money(f"{'1' * digits}.{'1' * decimals}".rstrip("."), currency)
        message = self._faults[verdict] % {"amount": amount.replace("1", "\0")}
        return message.replace("%", "%%").replace("\0", "%s")


def _ranges_in(category: CompiledCategory) -> list[tuple[str, Decimal, Decimal]]:
    """For a quick first look: the questions that may have an implausible answer, and the answers that are not."""
    factors = [question.factor for question in category.questions.values()]
    return [
        (
            factor.code,
            factor.plausible_from or ZERO,
            LARGEST_INPUT if factor.plausible_to is None else factor.plausible_to,
        )
        for factor in factors
        if has_range(factor) or factor.kind == "records"
    ]


def is_result_column(header: str) -> bool:
    """Whether it comes from results that were downloaded, corrected and uploaded again."""
    return re.sub(r" \([A-Z]+\)", "", header) in (*Result._fields, "quote")


def result_table(
    own: Sequence[str], headers: Sequence[str], rows: Iterable[Sequence[Cell | int]]
) -> Iterator[Sequence[Cell | int]]:
    """Our columns, then the file's. One of the file's that has the name of ours gets its letter added."""
    ours = set(map(fold, own))
    taken = set(headers)
    header = list(own)
    for index, name in enumerate(headers):
        if fold(name) in ours:
            while name in taken:
                name = f"{name} ({column_letter(index)})"
            taken.add(name)
        header.append(name)
    yield header
    yield from rows
