"""Reads an uploaded file and checks its rows as its insurer, a thousand at a time."""

from collections.abc import Iterable
from dataclasses import asdict
from decimal import Decimal
from itertools import dropwhile, islice
from operator import attrgetter
from typing import Any, BinaryIO, cast

from django.utils.translation import gettext as _

from common.acts import act
from quotes.filing import Desk, Proposal
from quotes.insured import DETAILS, Insured
from quotes.models import Verdict
from spreadsheets import LooseRecords, Sheet, open_file
from tariffs.catalogue import Catalogue

from .keys import Keys, link_filed
from .models import FleetFile, Stage
from .pricing import Pricer, in_batches
from .progress import advance, summary, vocabulary_of
from .reading import Entry, FleetReader, Matching, Survey, open_table
from .remembering import known_headings, proposed_matching
from .results import Result
from .storing import CheckedRow, store_rows

CHUNK = 1000
PASSING = (Verdict.COMPLIANT, Verdict.RATED)
_LABELS = ("plate", "chassis", "ship_number", "reference", "description", "holder_name")
# By its file's digest and its name. The process that surveys a sheet is usually the one that checks it next.
_last_surveyed: dict[tuple[str, str], Sheet] = {}


def surveyed(fleet: FleetFile, content: BinaryIO) -> dict[str, Any]:
    """The changes that take a file to its matching page."""
    vocabulary = vocabulary_of(fleet)
    table, sheets = open_table(content, vocabulary, known_headings(fleet), fleet.sheet)
    _last_surveyed.clear()
    _last_surveyed[fleet.digest, table.sheet.name] = table.sheet
    survey = Survey.of(table, sheets)
    matching = proposed_matching(fleet, survey, vocabulary)
    survey.doubts = list(map(asdict, FleetReader(table, vocabulary, matching).doubts))
    found = {"survey": asdict(survey), "matching": asdict(matching), "sheet": survey.sheet, "row_count": survey.rows}
    return found | {"stage": Stage.MATCHING}


def read_file(fleet: FleetFile) -> None:
    with fleet.file.open("rb") as stored:
        changes = surveyed(fleet, cast(BinaryIO, stored.file))
    with act():
        advance(fleet, **changes)


def table_of(fleet: FleetFile) -> LooseRecords:
    sheet = _last_surveyed.pop((fleet.digest, fleet.sheet), None) or _stored_sheet(fleet)
    survey = Survey(**fleet.survey)
    return LooseRecords(sheet, survey.position, layout=survey.stored_layout())


def _stored_sheet(fleet: FleetFile) -> Sheet:
    with fleet.file.storage.open(fleet.file.name or "") as stored:
        sheets = open_file(cast(BinaryIO, stored))
    return next(sheet for sheet in sheets if sheet.name == fleet.sheet)


def check_rows(fleet: FleetFile) -> None:
    """It goes on from the last chunk that was saved. Figures that are in doubt send it back to its matching page."""
    table, matching = table_of(fleet), Matching(**fleet.matching)
    reader = FleetReader(table, vocabulary_of(fleet), matching)
    if not fleet.done:
        survey = fleet.survey | {"doubts": list(map(asdict, reader.doubts))}
        with act():
            advance(fleet, survey=survey, stage=Stage.MATCHING if reader.unconfirmed else fleet.stage)
            fleet.rows.all().delete()
        if reader.unconfirmed:
            return
    keys, pricer = Keys(fleet, table.headers, matching.columns), Pricer(Catalogue())
    last_saved = fleet.rows.values_list("row", flat=True).last() or 0
    entries = dropwhile(lambda entry: entry.row <= last_saved, reader.entries())
    while rows := _check_chunk(fleet, islice(entries, CHUNK), pricer, keys):
        link_filed(fleet, rows)
        with act():
            advance(fleet, done=fleet.done + len(rows))
            store_rows(fleet, rows)
    changes = summary(fleet) | {"row_count": fleet.done}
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


def _check_chunk(fleet: FleetFile, entries: Iterable[Entry], pricer: Pricer, keys: Keys) -> list[CheckedRow]:
    """The insurer's desk checks the rows that its loading or the register can bear on, and those with no rate."""
    rows: list[CheckedRow] = []
    for_desk: list[Entry] = []
    for batch in in_batches(entries):
        impersonal: list[Entry] = []
        for entry in batch:
            in_force = None if entry.problems else pricer.in_force(entry)
            (for_desk if in_force and in_force.depends_on_insurer else impersonal).append(entry)
        for entry, result in zip(impersonal, pricer.results(impersonal), strict=True):
            if result.reason == "no_rate":
                for_desk.append(entry)
            else:
                rows.append(_checked(entry, result, keys))
    if for_desk:
        # A desk keeps every holder's record that it reads, so each chunk has its own.
        desk = Desk(fleet.insurer, fleet.by)
        proposals = [proposal_from(entry.request, entry.premium, entry.filing) for entry in for_desk]
        desk.register.preload([proposal.insured for proposal in proposals])
        with desk.register.logging_together():
            for entry, checked in zip(for_desk, map(desk.check, proposals), strict=True):
                rows.append(_checked(entry, pricer.writer.of_entry(entry, checked.outcome, checked.assessment), keys))
    return sorted(rows, key=attrgetter("row"))


def _checked(entry: Entry, result: Result, keys: Keys) -> CheckedRow:
    label = " · ".join([entry.filing[name] for name in _LABELS if name in entry.filing][:2])
    row = CheckedRow(entry.row, result, label[:200])
    if result.verdict not in PASSING:
        return row
    obstacles = list(entry.filing_problems)
    if entry.request.get("history"):
        obstacles.append(_("A filed quote takes its claims history from the register, not from a file."))
    if not obstacles and (key := keys.next_for(entry)):
        row.key = key
        row.proposal = {"request": entry.request, "premium": entry.premium, "filing": entry.filing}
    else:
        reason = " ".join(obstacles) or _("It repeats an earlier row.")
        note = _("This row cannot be filed. %(reason)s") % {"reason": reason}
        row.result = result._replace(notes=f"{result.notes} {note}".strip())
    return row
