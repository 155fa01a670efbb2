"""Reads an uploaded file and checks its rows as its insurer, a thousand at a time."""

from dataclasses import asdict
from decimal import Decimal
from itertools import islice
from typing import Any, BinaryIO, cast

from django.utils.translation import gettext as _

from common.acts import act
from quotes.filing import Desk, Proposal
from quotes.insured import DETAILS, Insured
from quotes.models import Verdict
from spreadsheets import LooseRecords, open_file
from tariffs.engine.jsontext import storable

from .keys import Keys, link_filed
from .models import FleetFile, FleetRow, Stage
from .progress import advance, summary, vocabulary_of
from .reading import Entry, Matching, Survey, open_table, read_entries
from .remembering import known_headings, proposed_matching
from .results import notes_on, result_of, unread

CHUNK = 1000
PASSING = (Verdict.COMPLIANT, Verdict.RATED)
_LABELS = ("plate", "chassis", "ship_number", "reference", "description", "holder_name")


def surveyed(fleet: FleetFile, content: BinaryIO) -> dict[str, Any]:
    """The changes that take a file to its matching page."""
    vocabulary = vocabulary_of(fleet)
    survey = Survey.of(*open_table(content, vocabulary, known_headings(fleet), fleet.sheet))
    matching = proposed_matching(fleet, survey, vocabulary)
    found = {"survey": asdict(survey), "matching": asdict(matching), "sheet": survey.sheet, "row_count": survey.rows}
    return found | {"stage": Stage.MATCHING}


def read_file(fleet: FleetFile) -> None:
    with fleet.file.open("rb") as stored:
        changes = surveyed(fleet, cast(BinaryIO, stored.file))
    with act():
        advance(fleet, **changes)


def table_of(fleet: FleetFile) -> LooseRecords:
    with fleet.file.storage.open(fleet.file.name or "") as stored:
        sheets = open_file(cast(BinaryIO, stored))
    return LooseRecords(next(sheet for sheet in sheets if sheet.name == fleet.sheet), fleet.survey["position"])


def check_rows(fleet: FleetFile) -> None:
    """It goes on from the last chunk that was saved."""
    if not fleet.done:
        with act():
            advance(fleet)
            fleet.rows.all().delete()
    table, matching = table_of(fleet), Matching(**fleet.matching)
    keys = Keys(fleet, table.headers, matching.columns)
    entries = read_entries(table, vocabulary_of(fleet), matching, skip=fleet.done)
    while chunk := list(islice(entries, CHUNK)):
        # A desk keeps every holder's record that it reads, so each chunk has its own.
        desk = Desk(fleet.insurer, fleet.by)
        proposals = [proposal_from(entry.request, entry.premium, entry.filing) for entry in chunk]
        desk.register.preload([proposal.insured for proposal in proposals])
        with desk.register.logging_together():
            rows = [_checked(fleet, desk, keys, *pair) for pair in zip(chunk, proposals, strict=True)]
        link_filed(fleet, rows)
        with act():
            advance(fleet, done=fleet.done + len(rows))
            FleetRow.objects.bulk_create(rows)
    changes = summary(fleet)
    with act():
        advance(fleet, **changes)


def proposal_from(
    request: dict[str, Any], premium: Any, filing: dict[str, Any], key: str = "", batch: str = ""
) -> Proposal:
    """Its amounts may be decimals, or the text that they are stored as."""
    offer: dict[str, Any] = {
        name: value if name == "reference" else Decimal(value) for name, value in filing.items() if name not in DETAILS
    }
    offered = None if premium is None else Decimal(premium)
    return Proposal(request, offered, Insured.among(filing), key=key, batch=batch, **offer)


def _checked(fleet: FleetFile, desk: Desk, keys: Keys, entry: Entry, proposal: Proposal) -> FleetRow:
    label = " · ".join([entry.filing[name] for name in _LABELS if name in entry.filing][:2])
    row = FleetRow(fleet_id=fleet.pk, label=label[:200])
    if entry.problems:
        row.take(unread(entry))
        return row
    checked, notes = desk.check(proposal), [notes_on(entry)]
    if checked.assessment.verdict in PASSING:
        obstacles = list(entry.filing_problems)
        if entry.request.get("history"):
            obstacles.append(_("A filed quote takes its claims history from the register, not from a file."))
        if not obstacles and (key := keys.next_for(entry, proposal)):
            row.key = key
            row.proposal = storable({"request": entry.request, "premium": entry.premium, "filing": entry.filing})
        else:
            reason = " ".join(obstacles) or _("It repeats an earlier row.")
            notes.append(_("This row cannot be filed. %(reason)s") % {"reason": reason})
    row.take(result_of(entry.row, checked.outcome, checked.assessment, " ".join(filter(None, notes))))
    return row
