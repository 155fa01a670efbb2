"""Files a checked fleet's compliant rows, a chunk to an act, so that nobody else waits long."""

from django.db.models import QuerySet
from django.utils.translation import gettext as _

from common.acts import NotAllowed, act
from quotes.filing import Desk, file_quotes
from quotes.models import Verdict

from .checking import PASSING, proposal_from
from .keys import link_filed
from .models import FleetFile, FleetRow
from .progress import advance, summary
from .results import ResultWriter

CHUNK = 200


def waiting_rows(fleet: FleetFile) -> QuerySet[FleetRow]:
    rows = fleet.rows.filter(proposal__isnull=False, quote=None)
    return rows if fleet.with_rated else rows.exclude(verdict=Verdict.RATED)


def file_rows(fleet: FleetFile) -> None:
    if not (fleet.by.is_active and fleet.by.insurer_id == fleet.insurer_id):
        raise NotAllowed(_("The person who began the filing no longer works for this insurer. File the rest again."))
    last = 0
    while rows := list(waiting_rows(fleet).filter(row__gt=last)[:CHUNK]):
        with act():
            advance(fleet)
            filed = _file(fleet, rows)
            advance(fleet, done=fleet.done + len(rows), filed_count=fleet.filed_count + filed)
        last = rows[-1].row
    changes = summary(fleet)
    with act():
        advance(fleet, **changes)


def _file(fleet: FleetFile, rows: list[FleetRow]) -> int:
    """A new version, loading or claim may have come since the check. A row that no longer passes is left unfiled."""
    link_filed(fleet, rows)
    desk, passing = Desk(fleet.insurer, fleet.by), {}
    proposals = {
        row: proposal_from(**row.proposal, key=row.key, batch=fleet.batch)
        for row in rows
        if row.proposal and row.quote_id is None
    }
    writer = ResultWriter()
    desk.register.preload([proposal.insured for proposal in proposals.values()])
    with desk.register.logging_together():
        for row, proposal in proposals.items():
            checked, before = desk.check(proposal), row.result
            result = writer.of(row.row, checked.outcome, checked.assessment, before.notes)
            if checked.assessment.verdict in PASSING:
                passing[row] = proposal
            else:
                row.proposal = None
            if (result.verdict, result.minimum, result.maximum) != (before.verdict, before.minimum, before.maximum):
                changed = _("The price changed between the check and the filing.")
                row.take(result._replace(notes=f"{result.notes} {changed}".strip()))
                row.save()
    for row, quote in zip(passing, file_quotes(list(passing.values()), fleet.by), strict=True):
        row.quote = quote
    FleetRow.objects.bulk_update(rows, ["quote"])
    return len(passing)
