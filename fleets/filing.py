"""Files a checked fleet's compliant rows, a chunk to an act, so that nobody else waits long."""

from decimal import Decimal
from typing import NamedTuple

from django.db.models import QuerySet
from django.utils.translation import gettext as _

from accounts.locks import locks_of
from common.acts import NotAllowed, act
from common.locks import Busy
from quotes.filing import Proposal, QuoteChecker, file_quotes
from quotes.models import Verdict

from .checking import PASSING, proposal_from
from .keys import link_filed
from .locks import fleet_lock
from .models import FleetFile, FleetRow
from .progress import advance, summary
from .results import Result, ResultWriter

CHUNK = 50


class _Rechecked(NamedTuple):
    """`changed` is the row's new result, if its price is no longer that of the check."""

    proposal: Proposal
    passes: bool
    minimum: Decimal | None
    changed: Result | None


def waiting_rows(fleet: FleetFile) -> QuerySet[FleetRow]:
    rows = fleet.rows.filter(proposal__isnull=False, quote=None)
    return rows if fleet.with_rated else rows.exclude(verdict=Verdict.RATED)


def file_rows(fleet: FleetFile) -> None:
    if not (fleet.by and fleet.by.is_active and fleet.by.insurer_id == fleet.insurer_id):
        raise NotAllowed(_("The person who began the filing no longer works for this insurer. File the rest again."))
    last = 0
    while rows := list(waiting_rows(fleet).filter(row__gt=last)[:CHUNK]):
        link_filed(fleet, rows)
        rechecked = _recheck(fleet, [row for row in rows if row.quote_id is None])
        with act(fleet_lock(fleet.batch), *locks_of(fleet)):
            advance(fleet)
            filed = _file(fleet, rows, rechecked)
            advance(fleet, done=fleet.done + len(rows), filed_count=fleet.filed_count + filed)
        last = rows[-1].row
    changes = summary(fleet)
    with act(fleet_lock(fleet.batch)):
        advance(fleet, **changes)


def _recheck(fleet: FleetFile, rows: list[FleetRow]) -> dict[FleetRow, _Rechecked]:
    """A new version, loading or claim may have come since the check."""
    checker = QuoteChecker(fleet.insurer, fleet.by)
    writer = ResultWriter()
    proposals = {row: proposal_from(**row.proposal, key=row.key, batch=fleet.batch) for row in rows if row.proposal}
    checker.register.preload([proposal.insured for proposal in proposals.values()])
    rechecked = {}
    with checker.register.logging_together():
        for row, proposal in proposals.items():
            checked = checker.check(proposal)
            before = row.result
            result = writer.of(row.row, checked.outcome, checked.assessment, before.notes)
            changed = None
            if (result.verdict, result.minimum, result.maximum) != (before.verdict, before.minimum, before.maximum):
                note = _("The price changed between the check and the filing.")
                changed = result._replace(notes=f"{result.notes} {note}".strip())
            rechecked[row] = _Rechecked(proposal, checked.assessment.verdict in PASSING, result.minimum, changed)
    return rechecked


def _file(fleet: FleetFile, rows: list[FleetRow], rechecked: dict[FleetRow, _Rechecked]) -> int:
    """A row that no longer passes is left unfiled."""
    # A copy of the file may have been filed since the last look.
    link_filed(fleet, rows)
    unfiled = {row: found for row, found in rechecked.items() if row.quote_id is None}
    for row, found in unfiled.items():
        if not found.passes:
            row.proposal = None
        if found.changed:
            row.take(found.changed)
            row.save()
    passing = {row: found for row, found in unfiled.items() if found.passes}
    assert fleet.by is not None
    quotes = file_quotes([found.proposal for found in passing.values()], fleet.by)
    for (row, found), quote in zip(passing.items(), quotes, strict=True):
        if quote.verdict != Verdict.COMPLIANT or quote.minimum != found.minimum:
            # The price moved just before the locks were taken. The chunk is taken back, and tried again.
            raise Busy
        row.quote = quote
    FleetRow.stored.bulk_update(rows, ["quote"])
    return len(passing)
