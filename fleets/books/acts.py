"""What is done with a book beyond what is done with any fleet file."""

from dataclasses import asdict

from django.core.files import File
from django.utils.translation import gettext as _

from accounts.models import Insurer, User
from common.acts import NotAllowed, act, require_reason
from policies.timeline.imports import TIME_TO_TAKE_BACK, may_still_be_taken_back
from quotes.filing import require_licence
from tariffs.models import Decree

from .. import acts
from ..acts import enter_stage, new_file
from ..locks import fleet_lock
from ..models import FleetFile, Stage
from ..reading import Matching, Survey
from ..tasks import run_now, start_run
from .models import Outcome
from .running import UNDONE_AN_ACT


def store_for_checking(file: File, decree: Decree, insurer: Insurer, survey: Survey, matching: Matching) -> FleetFile:
    """For a command, which has matched the columns itself, and does the work too."""
    book = new_file(file, decree, insurer, is_book=True)
    read = {"survey": asdict(survey), "matching": asdict(matching), "sheet": survey.sheet, "row_count": survey.rows}
    enter_stage(book, Stage.CHECKING, None, total=survey.rows, **read)
    book.file.save(book.name, file, save=False)
    with act(fleet_lock(book.batch)):
        start_run(book, queued=False)
    return book


def begin_import(book: FleetFile, by: User | None, run_seen: int, queued: bool) -> bool:
    """`run_seen` names the check that was shown. False if the import had begun already."""
    with act(fleet_lock(book.batch)):
        book.refresh_from_db()
        if book.imported_on:
            return False
        if book.stage != Stage.CHECKED or book.run != run_seen:
            raise NotAllowed(_("The file has been checked again meanwhile. Read the result before you confirm."))
        require_licence(book.insurer, book.jurisdiction)
        enter_stage(book, Stage.IMPORTING, by, total=ready_rows(book), imported_on=book.jurisdiction.today())
        start_run(book, queued)
    return True


def ready_rows(book: FleetFile) -> int:
    return int(book.counts.get("outcomes", {}).get(Outcome.READY, 0))


def import_book(book: FleetFile, by: User, run_seen: int) -> None:
    is_short = ready_rows(book) <= acts.ROWS_FILED_AT_ONCE
    if begin_import(book, by, run_seen, queued=not is_short) and is_short:
        run_now(book)


def rows_to_take_back(book: FleetFile, by: User) -> int:
    """The authority can also void what the insurer has undone."""
    if book.stage not in (Stage.IMPORTED, Stage.UNDONE):
        return 0
    outcomes = book.counts["outcomes"]
    is_voided = book.by is not None and not book.by.insurer_id
    return int(
        outcomes.get(Outcome.IMPORTED, 0) + (0 if by.insurer_id or is_voided else outcomes.get(Outcome.UNDONE, 0))
    )


def take_back_book(book: FleetFile, by: User, reason: str) -> None:
    require_reason(reason)
    with act(fleet_lock(book.batch)):
        book.refresh_from_db()
        total = rows_to_take_back(book, by)
        if not (total and book.imported_on):
            raise NotAllowed(_("This import has no policy left to take back."))
        if by.insurer_id and not may_still_be_taken_back(book.imported_on, book.jurisdiction.today()):
            message = _("An insurer can take an import back for %(days)s days. Ask the authority to void it.")
            raise NotAllowed(message % {"days": TIME_TO_TAKE_BACK.days})
        enter_stage(book, Stage.UNDOING, by, total=total, reason=reason)
        start_run(book, queued=total > UNDONE_AN_ACT)
    if total <= UNDONE_AN_ACT:
        run_now(book)
