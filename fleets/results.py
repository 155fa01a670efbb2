"""A row's result, and the table of results that the command prints and the site gives to download."""

import re
from collections.abc import Iterable, Iterator, Sequence
from decimal import Decimal
from typing import Any, NamedTuple

from django.utils.translation import gettext as _

from common.language import show_money
from quotes.models import Verdict
from quotes.verdicts import Assessment, assess
from spreadsheets import Cell, column_letter, fold
from tariffs.catalogue import Catalogue, Outcome
from tariffs.engine import Refusal
from tariffs.engine.arithmetic import tidy
from tariffs.wording import say

from .reading import Entry

AMOUNTS = ("minimum", "maximum", "offered", "difference", "levies")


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
        named = zip(self._fields[2:], self[2:], strict=True)
        return {name: str(value) for name, value in named if value is not None and value != ""}

    @classmethod
    def restored(cls, row: int, verdict: str, findings: dict[str, str]) -> "Result":
        found: dict[str, Any] = {name: Decimal(text) if name in AMOUNTS else text for name, text in findings.items()}
        return cls(row, verdict, **found)


def check_entry(entry: Entry, catalogue: Catalogue) -> Result:
    """By the tariff alone: with no insurer's loading, and no history but the file's."""
    if entry.problems:
        return unread(entry)
    outcome = catalogue.rate(entry.request, entry.premium)
    return result_of(entry.row, outcome, assess(outcome, entry.premium), notes_on(entry))


def unread(entry: Entry) -> Result:
    return Result(entry.row, Verdict.REFUSED.value, message=" ".join(entry.problems), reason="invalid")


def notes_on(entry: Entry) -> str:
    if not entry.unasked:
        return ""
    return _("Not used in this category: %(columns)s.") % {"columns": ", ".join(entry.unasked)}


def result_of(row: int, outcome: Outcome, assessment: Assessment, notes: str) -> Result:
    """A referral has no premium to check, so in a file it is a refusal whose reason says so."""
    rating = outcome.result
    if isinstance(rating, Refusal):
        refused = Result(row, Verdict.REFUSED.value, reason=rating.reason, source=rating.source, notes=notes)
        return refused._replace(message=say(rating.message))
    currency, message = rating.tariff.spec.currency, ""
    if assessment.verdict == Verdict.BELOW_MINIMUM:
        message = _("The premium is %(amount)s below the minimum.")
    elif assessment.verdict == Verdict.ABOVE_MAXIMUM:
        message = _("The premium is %(amount)s above the maximum.")
    elif assessment.verdict == Verdict.BETWEEN:
        message = _("The premium is %(amount)s above the minimum. Only the minimum or the maximum may be charged.")
    if message:
        message %= {"amount": show_money(tidy(assessment.difference.copy_abs()), currency)}
    offered = difference = None
    if assessment.premium is not None:
        offered, difference = tidy(assessment.premium), tidy(assessment.difference)
    amounts = (assessment.minimum, assessment.maximum, offered, difference, rating.levies)
    return Result(row, assessment.verdict.value, *amounts, currency, message, "", assessment.source, notes)


def is_result_column(header: str) -> bool:
    """Whether it comes from results that were downloaded, corrected and uploaded again."""
    return re.sub(r" \([A-Z]+\)", "", header) in (*Result._fields, "quote")


def result_table(
    own: Sequence[str], headers: Sequence[str], rows: Iterable[Sequence[Cell | int]]
) -> Iterator[Sequence[Cell | int]]:
    """Our columns, then the file's. One of the file's that has the name of ours gets its letter added."""
    ours, taken = set(map(fold, own)), set(headers)
    header = list(own)
    for index, name in enumerate(headers):
        if fold(name) in ours:
            while name in taken:
                name = f"{name} ({column_letter(index)})"
            taken.add(name)
        header.append(name)
    yield header
    yield from rows
