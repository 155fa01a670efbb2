"""Reads an uploaded file and checks its rows as its insurer, a chunk at a time."""

from collections.abc import Iterable
from dataclasses import asdict, replace
from decimal import Decimal
from itertools import compress, dropwhile, islice
from typing import Any, BinaryIO, cast

from django.utils.translation import gettext as _

from common.acts import act
from quotes.filing import Proposal, QuoteChecker
from quotes.insured import DETAILS, Insured
from quotes.models import Verdict
from spreadsheets import LooseRecords, Sheet, open_file
from tariffs.catalogue import Catalogue
from tariffs.engine.request import unchecked_request

from .keys import Fileable, Keys, filed_before
from .listing import quote_numbers
from .locks import fleet_lock
from .models import FleetFile, FleetPack, Stage
from .packing import mark_filed, pack_rows
from .pricing import Pricer, in_batches
from .progress import advance, summary, vocabulary_of
from .reading import Entry, FleetReader, Matching, Survey, open_table
from .remembering import known_headings, proposed_matching
from .results import Result
from .storing import discard_results

CHUNK = 5000
PASSING = (Verdict.COMPLIANT, Verdict.RATED)
# By its file's digest and its name. The process that surveys a sheet is usually the one that checks it next.
_last_surveyed: dict[tuple[str, str], FleetReader] = {}


def surveyed(fleet: FleetFile, content: BinaryIO) -> dict[str, Any]:
    """The changes that take a file to its matching page."""
    vocabulary = vocabulary_of(fleet)
    table, sheets = open_table(content, vocabulary, known_headings(fleet), fleet.sheet)
    _last_surveyed.clear()
    survey = Survey.of(table, sheets)
    matching = proposed_matching(fleet, survey, vocabulary)
    reader = FleetReader(table, vocabulary, matching)
    survey.doubts = list(map(asdict, reader.doubts))
    _last_surveyed[fleet.digest, survey.sheet] = reader
    found = {"survey": asdict(survey), "matching": asdict(matching), "sheet": survey.sheet, "row_count": survey.rows}
    return found | {"stage": Stage.MATCHING}


def read_file(fleet: FleetFile) -> None:
    with fleet.file.open("rb") as stored:
        changes = surveyed(fleet, cast(BinaryIO, stored.file))
    with act(fleet_lock(fleet.batch)):
        advance(fleet, **changes)


def table_of(fleet: FleetFile) -> LooseRecords:
    reader = _last_surveyed.pop((fleet.digest, fleet.sheet), None)
    sheet = reader.sources.table.sheet if reader else _stored_sheet(fleet)
    survey = Survey(**fleet.survey)
    return LooseRecords(sheet, survey.position, layout=survey.stored_layout())


def _stored_sheet(fleet: FleetFile) -> Sheet:
    with fleet.file.storage.open(fleet.file.name or "") as stored:
        sheets = open_file(cast(BinaryIO, stored))
    return next(sheet for sheet in sheets if sheet.name == fleet.sheet)


def _reader_of(fleet: FleetFile) -> FleetReader:
    """The survey's own, if the user confirmed what it proposed: it has already judged the spelling and the figures."""
    earlier = _last_surveyed.get((fleet.digest, fleet.sheet))
    table = table_of(fleet)
    vocabulary = vocabulary_of(fleet)
    matching = Matching(**fleet.matching)
    if earlier:
        sources = earlier.sources
        is_same = _in_full(sources.matching) == _in_full(matching) and sources.table.layout == table.layout
        if is_same and sources.vocabulary is vocabulary:
            return earlier
    return FleetReader(table, vocabulary, matching)


def _in_full(matching: Matching) -> Matching:
    """The matching page also lists the units and the translations that were left empty."""
    units = list(map(matching.unit_of, range(len(matching.columns))))
    translations = {code: words for code, words in matching.translations.items() if words}
    return replace(matching, units=units, translations=translations)


def begin_check(fleet: FleetFile) -> FleetReader | None:
    """None if figures are in doubt, which sends the file back to its matching page."""
    reader = _reader_of(fleet)
    if not fleet.done:
        discard_results(fleet)
        survey = fleet.survey | {"doubts": list(map(asdict, reader.doubts))}
        with act(fleet_lock(fleet.batch)):
            advance(fleet, survey=survey, stage=Stage.MATCHING if reader.unconfirmed else fleet.stage)
        if reader.unconfirmed:
            return None
    return reader


def check_rows(fleet: FleetFile) -> None:
    """It goes on from the last chunk that was saved."""
    reader = begin_check(fleet)
    if reader is None:
        return
    # A check that is resumed looks back at its earlier rows, which unpacks them.
    keys = Keys(fleet, reader.sources.table.headers, reader.sources.matching.columns)
    pricer = Pricer(Catalogue())
    entries = reader.entries()
    if last_saved := fleet.rows.values_list("row", flat=True).last():
        entries = dropwhile(lambda entry: entry.row <= last_saved, entries)
    while packs := _check_chunk(fleet, islice(entries, CHUNK), pricer, keys):
        with act(fleet_lock(fleet.batch)):
            advance(fleet, done=fleet.done + sum(pack.verdicts.total() for pack in packs))
            FleetPack.objects.bulk_create(packs)
    changes = summary(fleet) | {"row_count": fleet.done}
    with act(fleet_lock(fleet.batch)):
        advance(fleet, **changes)


def proposal_from(
    request: dict[str, Any], premium: Any, filing: dict[str, Any], key: str = "", batch: str = ""
) -> Proposal:
    """Its amounts may be decimals, or the text that they are stored as."""
    offer: dict[str, Any] = {
        name: value if name == "reference" else Decimal(value) for name, value in filing.items() if name not in DETAILS
    }
    offered = None if premium is None else Decimal(premium)
    return Proposal(unchecked_request(request), offered, Insured.among(filing), key=key, batch=batch, **offer)


def _check_chunk(fleet: FleetFile, entries: Iterable[Entry], pricer: Pricer, keys: Keys) -> list[FleetPack]:
    packs: list[FleetPack] = []
    fileable = Fileable([], [], [])
    for batch in in_batches(entries):
        results = pricer.results(batch)
        _check_at_desk(fleet, batch, results, pricer)
        own_keys = _keys_of_fileable(batch, results, keys)
        packs.append(pack_rows(fleet, batch, results, own_keys))
        keyed = list(compress(batch, own_keys))
        fileable.numbers.extend([entry.row for entry in keyed])
        fileable.keys.extend(filter(None, own_keys))
        fileable.first_days.extend([entry.request.get("date") for entry in keyed])
    if quotes := filed_before(fleet, fileable):
        numbers = quote_numbers(quotes.values())
        for pack in packs:
            mark_filed(pack, quotes, numbers)
    return packs


def _check_at_desk(fleet: FleetFile, entries: list[Entry], results: list[Result], pricer: Pricer) -> None:
    """Replaces the results of the rows that the insurer's loading or the register can bear on, or that have no rate."""
    without_rate = [place for place, result in enumerate(results) if result.reason == "no_rate"]
    places = sorted({*without_rate, *pricer.depending_on_insurer(entries)})
    if not places:
        return
    # A checker keeps every holder's record that it reads, so each batch has its own.
    checker = QuoteChecker(fleet.insurer, fleet.by)
    proposals = [proposal_from(entries[at].request, entries[at].premium, entries[at].filing) for at in places]
    checker.register.preload([proposal.insured for proposal in proposals])
    with checker.register.logging_together():
        for place, checked in zip(places, map(checker.check, proposals), strict=True):
            results[place] = pricer.writer.of_entry(entries[place], checked.outcome, checked.assessment)


def _keys_of_fileable(entries: list[Entry], results: list[Result], keys: Keys) -> list[str]:
    """Each row's key, or "" if it cannot be filed. The result of one that passes all the same is made to say why."""
    passing = [place for place, result in enumerate(results) if result.verdict in PASSING]
    free = [at for at in passing if not (entries[at].filing_problems or entries[at].request.get("history"))]
    found = [""] * len(entries)
    for place, key in zip(free, keys.next_for_each([entries[place] for place in free]), strict=True):
        found[place] = key or ""
    for place in passing:
        if not found[place]:
            note = _("This row cannot be filed. %(reason)s") % {"reason": _obstacles(entries[place])}
            results[place] = results[place]._replace(notes=f"{results[place].notes} {note}".strip())
    return found


def _obstacles(entry: Entry) -> str:
    obstacles = list(entry.filing_problems)
    if entry.request.get("history"):
        obstacles.append(_("A filed quote takes its claims history from the register, not from a file."))
    return " ".join(obstacles) or _("It repeats an earlier row.")
