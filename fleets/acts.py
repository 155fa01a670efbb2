"""What an insurer's people do with a fleet file."""

from contextlib import suppress
from dataclasses import asdict
from functools import partial
from typing import Any, BinaryIO, cast

from django.core.files import File
from django.db import transaction
from django.utils.translation import gettext as _

from accounts.models import Insurer, User
from common.acts import NotAllowed, act
from common.digests import file_sha256
from common.language import language
from common.locks import Busy
from quotes.filing import require_licence
from quotes.models import Verdict
from spreadsheets import FileProblem, Limits
from tariffs.models import Decree

from .books.vocabulary import require_columns
from .checking import surveyed
from .locks import fleet_lock
from .models import FleetFile, Stage
from .packing import csv_separator
from .progress import Superseded, vocabulary_of
from .reading import Matching, Survey
from .remembering import keep, to_remember
from .storing import discard_results
from .tasks import run_now, start_run

# Up to these sizes the work is done while the user waits, with no worker.
BYTES_AT_ONCE = 200_000
ROWS_CHECKED_AT_ONCE = 500
ROWS_FILED_AT_ONCE = 100
ROWS_UNPACKED_AT_ONCE = 10_000


def new_file(file: File, decree: Decree, insurer: Insurer, is_book: bool) -> FleetFile:
    """Not stored."""
    if file.size > Limits().max_bytes:
        raise NotAllowed(Limits().too_large(), "file")
    if is_book:
        require_licence(insurer, decree.jurisdiction)
    fleet = FleetFile(insurer=insurer, jurisdiction=decree.jurisdiction, decree=decree, is_book=is_book)
    fleet.digest = file_sha256(file)
    fleet.name = "".join(filter(str.isprintable, file.name or ""))[:255]
    return fleet


def upload_fleet(file: File, decree: Decree, by: User, is_book: bool = False) -> FleetFile:
    fleet = new_file(file, decree, by.employer, is_book)
    enter_stage(fleet, Stage.READING, by)
    if file.size <= BYTES_AT_ONCE:
        try:
            _change(fleet, surveyed(fleet, cast(BinaryIO, file)))
        except FileProblem as problem:
            raise NotAllowed(problem, "file") from problem
    fleet.file.save(fleet.name, file, save=False)
    try:
        with act(fleet_lock(fleet.batch)):
            start_run(fleet, queued=fleet.busy)
    except Busy:
        fleet.file.delete(save=False)
        raise
    return fleet


def choose_sheet(fleet: FleetFile, sheet: str, by: User) -> None:
    short = fleet.file.size <= BYTES_AT_ONCE
    with act(fleet_lock(fleet.batch)):
        _require_changeable(fleet)
        enter_stage(fleet, Stage.READING, by, sheet=sheet)
        start_run(fleet, queued=not short)
    if short:
        run_now(fleet)


def check_fleet(fleet: FleetFile, matching: Matching, by: User) -> None:
    """Confirm how the columns are read, remember it for the insurer, and check every row."""
    if fleet.is_book:
        require_columns(matching, vocabulary_of(fleet))
    survey = Survey(**fleet.survey)
    short = survey.rows <= ROWS_CHECKED_AT_ONCE and fleet.file.size <= BYTES_AT_ONCE
    remembered = to_remember(fleet, survey, vocabulary_of(fleet), matching)
    with act(fleet_lock(fleet.batch)):
        _require_changeable(fleet)
        if fleet.stage == Stage.READING or fleet.sheet != survey.sheet:
            raise NotAllowed(_("Another sheet has been chosen meanwhile. Open the file again."))
        keep(remembered)
        enter_stage(fleet, Stage.CHECKING, by, matching=asdict(matching), total=survey.rows, counts={})
        fleet.separator = csv_separator()
        start_run(fleet, queued=not short)
    if short:
        run_now(fleet)


def file_fleet(fleet: FleetFile, by: User, with_rated: bool = False) -> None:
    """File the compliant rows and, if asked, those with no premium at the lowest that may be charged."""
    with act(fleet_lock(fleet.batch)):
        fleet.refresh_from_db()
        if fleet.stage == Stage.FILING:
            return
        if fleet.stage != Stage.CHECKED:
            raise NotAllowed(_("The rows have to be checked before they are filed."))
        require_licence(fleet.insurer, fleet.jurisdiction)
        enter_stage(fleet, Stage.FILING, by, with_rated=with_rated)
        fileable = fleet.counts["fileable"]
        fleet.total = fileable.get(Verdict.COMPLIANT, 0) + (fileable.get(Verdict.RATED, 0) if with_rated else 0)
        short = fleet.total <= ROWS_FILED_AT_ONCE and (fleet.row_count or 0) <= ROWS_UNPACKED_AT_ONCE
        start_run(fleet, queued=not short)
    if short:
        run_now(fleet)


def resume_fleet(fleet: FleetFile) -> None:
    with act(fleet_lock(fleet.batch)):
        fleet.refresh_from_db()
        if fleet.stalled:
            start_run(fleet)


def delete_fleet(fleet: FleetFile) -> None:
    """A long file's results go a part at a time. If that is cut short, it is left as a file not yet checked."""
    with act(fleet_lock(fleet.batch)):
        _require_changeable(fleet)
        if fleet.stage in (Stage.CHECKING, Stage.CHECKED):
            enter_stage(fleet, Stage.MATCHING, fleet.by, counts={})
            start_run(fleet, queued=False)
    with suppress(Superseded):
        discard_results(fleet)
    with act(fleet_lock(fleet.batch)):
        _require_changeable(fleet)
        transaction.on_commit(partial(fleet.file.storage.delete, fleet.file.name or ""))
        fleet.delete()


def _require_changeable(fleet: FleetFile) -> None:
    fleet.refresh_from_db()
    if fleet.imported_on:
        raise NotAllowed(_("This file has been imported, so it stays as it is. Upload a corrected copy."))
    if not fleet.changeable:
        raise NotAllowed(_("Quotes have been filed from this file, so it stays as it is. Upload a corrected copy."))


def enter_stage(fleet: FleetFile, stage: Stage, by: User | None, **changes: Any) -> None:
    afresh = {"done": 0, "total": 0, "attempts": 0}
    _change(fleet, {"stage": stage, "by": by, "language": language()} | afresh | changes)


def _change(fleet: FleetFile, changes: dict[str, Any]) -> None:
    for name, value in changes.items():
        setattr(fleet, name, value)
