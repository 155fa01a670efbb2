"""What the checking and the importing of a book share."""

from collections import Counter
from collections.abc import Sequence
from typing import Any

from django.db.models import Count, Min
from django.utils.translation import gettext as _

from common.sums import ExactSum
from policies.importing.entering import Importer, ImportResult
from policies.importing.findings import OFF_PRICE, Finding, FindingKind
from policies.importing.suspicion import Arrival
from policies.money.prices import price_of
from tariffs.engine.arithmetic import plain

from ..models import FleetFile, Stage
from .models import BookRow, Outcome

ENTERING = (Outcome.READY, Outcome.IMPORTED, Outcome.UNDONE)


def importer_of(book: FleetFile) -> Importer:
    today = book.jurisdiction.today()
    earlier = FleetFile.objects.filter(insurer=book.insurer_id, decree=book.decree_id, filed_count__gt=0)
    # An insurer that took its file back begins afresh. One whose file the authority voided does not.
    counted = earlier.exclude(stage=Stage.UNDONE, by__insurer__isnull=False)
    first_import = counted.aggregate(day=Min("imported_on"))["day"] or today
    return Importer(
        book.insurer, book.decree, Arrival.of(book.insurer_id, book.decree_id, first_import, today), book.by
    )


def note_findings(row: BookRow, findings: Sequence[Finding]) -> None:
    row.findings = list(findings)
    kinds = sorted({finding["kind"] for finding in findings})
    row.kinds = f" {' '.join(kinds)} " if kinds else ""


def take_result(row: BookRow, result: ImportResult) -> None:
    policy = row.policy = result.policy
    row.message = result.refusal
    note_findings(row, result.findings)
    if result.term:
        row.outcome = Outcome.IMPORTED if policy else Outcome.READY
        row.premium = price_of(result.term.quote, result.term).premium
        row.currency = result.term.currency
    else:
        row.outcome = Outcome.KNOWN if result.is_known else Outcome.REFUSED
    if result.is_known and policy and policy.until < policy.starts:
        row.message = _("It was imported before, and then undone. If that was wrong, reinstate the policy.")
    if row.outcome != Outcome.READY:
        row.sold = None


def counts_of(book: FleetFile) -> dict[str, Any]:
    """Rows by outcome and by finding, and the premiums of those that enter."""
    outcomes: Counter[str] = Counter()
    findings: Counter[str] = Counter()
    reported = 0
    undercut = 0
    for outcome, kinds, count in book.book_rows.order_by().values_list("outcome", "kinds").annotate(Count("pk")):
        outcomes[outcome] += count
        findings.update(dict.fromkeys(kinds.split(), count))
        reported += count if kinds else 0
        undercut += count if FindingKind.NEW_BUSINESS in kinds and any(kind in kinds for kind in OFF_PRICE) else 0
    entering = book.book_rows.filter(outcome__in=(Outcome.READY, Outcome.IMPORTED)).order_by()
    premiums = {
        currency: plain(total)
        for currency, total in entering.values_list("currency").annotate(total=ExactSum("premium"))
    }
    return {
        "outcomes": outcomes,
        "findings": findings,
        "reported": reported,
        "undercut": undercut,
        "premiums": premiums,
    }
