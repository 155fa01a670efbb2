"""A book's results in words, for its page, its download and the command."""

from collections.abc import Iterator
from decimal import Decimal
from typing import Any, NamedTuple

from django.db.models import QuerySet
from django.utils.translation import gettext as _

from common.language import show_money
from policies.importing.findings import FindingKind, words_of

from ..models import FleetFile
from .models import BookRow, Outcome
from .rows import ENTERING

REPORTED = "reported"


class Tab(NamedTuple):
    code: str
    label: str
    rows: int


class Report:
    """The authority sees the rows that entered the register, and no others."""

    def __init__(self, book: FleetFile, for_authority: bool = False) -> None:
        self._book = book
        self._for_authority = for_authority
        self._outcomes = ENTERING[1:] if for_authority else tuple(Outcome)

    def _label(self, outcome: Outcome) -> str:
        is_left_out = outcome == Outcome.READY and self._book.imported_on
        return _("Not imported") if is_left_out else str(outcome.label)

    @property
    def outcomes(self) -> list[Tab]:
        counts = self._book.counts["outcomes"]
        return [Tab(each.value, self._label(each), counts[each]) for each in self._outcomes if counts.get(each)]

    @property
    def findings(self) -> list[Tab]:
        counts = self._book.counts["findings"]
        return [Tab(each.value, str(each.label), counts[each]) for each in FindingKind if counts.get(each)]

    @property
    def premiums(self) -> str:
        totals = self._book.counts["premiums"]
        return " + ".join(show_money(Decimal(total), currency) for currency, total in totals.items())

    @property
    def unread_columns(self) -> list[str]:
        """Until the import, which deletes what is known of the file."""
        columns = zip(self._book.survey.get("headings", ()), self._book.matching.get("columns", ()), strict=False)
        return [heading for heading, code in columns if heading and not code]

    def rows(self, shown: str = "") -> QuerySet[BookRow]:
        """`shown` is an outcome, a kind of finding, `REPORTED`, or nothing for all."""
        rows = self._book.book_rows.filter(outcome__in=self._outcomes).select_related("policy").defer("sold")
        if shown in Outcome.values:
            return rows.filter(outcome=shown)
        if shown in FindingKind.values:
            return rows.filter(kinds__contains=f" {shown} ")
        return rows.exclude(kinds="") if shown == REPORTED else rows

    def outcome_of(self, row: BookRow) -> str:
        return self._label(Outcome(row.outcome))

    def remarks_on(self, row: BookRow) -> list[str]:
        return list(filter(None, [row.message, *(words_of(each, self._for_authority) for each in row.findings)]))

    def table(self, shown: str = "") -> Iterator[list[Any]]:
        headings = [_("Row"), _("The insurer's own number"), _("Insured object"), _("Result"), _("Policy")]
        yield [*headings, _("Premium"), _("Currency"), _("Details")]
        for row in self.rows(shown).iterator(2000):
            named = [row.row, row.own_number, row.label, self.outcome_of(row), row.policy.number if row.policy else ""]
            yield [*named, row.premium, row.currency, " ".join(self.remarks_on(row))]
