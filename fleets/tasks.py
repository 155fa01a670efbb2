"""Does a fleet file's present stage: at once if it is short, and otherwise in the background."""

from collections.abc import Iterator
from contextlib import contextmanager, suppress

from django.db.models import F
from django.utils import timezone, translation
from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop
from django_tasks import task

from accounts.notifications import notify
from common.acts import NotAllowed, act
from spreadsheets import FileProblem

from .books import running as books
from .checking import check_rows, read_file
from .collecting import collecting_seldom
from .filing import file_rows
from .locks import fleet_lock
from .models import BUSY, FleetFile, Stage
from .progress import Superseded, advance, summary
from .retrying import PASSING_ERRORS, drop_broken_connection, retried

# A file whose worker has died this often, with no row done in between, is given up.
MOST_ATTEMPTS = 3
_WORK = {Stage.READING: read_file, Stage.CHECKING: check_rows, Stage.FILING: file_rows}
# By the stage that was worked on, and the one that it led to.
_NEWS: dict[tuple[str, str], str] = {
    (Stage.READING, Stage.UNREADABLE): gettext_noop("The fleet file %(subject)s could not be read."),
    (Stage.CHECKING, Stage.UNREADABLE): gettext_noop("The fleet file %(subject)s could not be read."),
    (Stage.CHECKING, Stage.MATCHING): gettext_noop("The fleet file %(subject)s has figures for you to confirm."),
    (Stage.CHECKING, Stage.CHECKED): gettext_noop("The fleet file %(subject)s is checked."),
    (Stage.FILING, Stage.CHECKED): gettext_noop("The filing of the fleet file %(subject)s has ended."),
}


@task()
def work_on_fleet(fleet_id: int, run: int, tell: bool = True) -> None:
    job = _Job(fleet_id, run)
    retried(job.work, job.rows_done)
    if tell:
        retried(job.tell)


class _Job:
    """One run of one stage. It can be tried again, as it reads each time how far the file has got."""

    def __init__(self, fleet_id: int, run: int) -> None:
        self._latest = FleetFile.objects.filter(pk=fleet_id, run=run).select_related("jurisdiction")
        self._fleet: FleetFile | None = None
        self._stage = ""
        self._is_counted = False

    def rows_done(self) -> int:
        return self._fleet.done if self._fleet else 0

    def work(self) -> None:
        fleet = self._latest.filter(stage__in=BUSY).first()
        if fleet is None:
            return
        self._fleet = fleet
        self._stage = fleet.stage
        with translation.override(fleet.language), fleet.jurisdiction.writing.numbers_active(), suppress(Superseded):
            if fleet.attempts >= MOST_ATTEMPTS and not self._is_counted:
                _fail(fleet, _why_given_up(fleet))
            else:
                with self._counted(fleet):
                    _attempt(fleet)

    @contextmanager
    def _counted(self, fleet: FleetFile) -> Iterator[None]:
        """A worker that dies can record nothing. So an attempt is counted first, and taken off if it survives."""
        if not self._is_counted:
            with act(fleet_lock(fleet.batch)):
                advance(fleet, attempts=fleet.attempts + 1)
            self._is_counted = True
        try:
            yield
        except Exception:
            with suppress(*PASSING_ERRORS):
                drop_broken_connection()
                self._take_off_attempt(fleet)
            raise
        self._take_off_attempt(fleet)

    def _take_off_attempt(self, fleet: FleetFile) -> None:
        with act(fleet_lock(fleet.batch)):
            FleetFile.objects.filter(pk=fleet.pk, attempts__gt=0).update(attempts=F("attempts") - 1)
        self._is_counted = False

    def tell(self) -> None:
        fleet = self._latest.first()
        if fleet and (news := (books.NEWS if fleet.is_book else _NEWS).get((self._stage, fleet.stage))):
            with act(fleet_lock(fleet.batch)):
                notify([fleet.by], news, fleet, fleet.get_absolute_url())


def _attempt(fleet: FleetFile) -> None:
    try:
        with collecting_seldom():
            (books.WORK if fleet.is_book else _WORK)[Stage(fleet.stage)](fleet)
    except (FileProblem, NotAllowed) as problem:
        _fail(fleet, str(problem))
    except (Superseded, *PASSING_ERRORS):
        # The file is not at fault, and stays as it is for whoever goes on with it.
        raise
    except Exception:
        fault = _("The work stopped because of a fault in the site. What was done is kept.")
        with act(fleet_lock(fleet.batch)):
            FleetFile.objects.filter(pk=fleet.pk, run=fleet.run).update(problem=fault)
        raise


def _fail(fleet: FleetFile, problem: str) -> None:
    if fleet.imported_on:
        books.end_stage(fleet, problem)
        return
    ending = summary(fleet) if fleet.stage == Stage.FILING else {"stage": Stage.UNREADABLE}
    with act(fleet_lock(fleet.batch)):
        advance(fleet, problem=problem, **ending)


def _why_given_up(fleet: FleetFile) -> str:
    if fleet.imported_on:
        return _(
            "The work broke off three times at the same place, and has been stopped. What was done is kept. Tell the "
            "site's administrator."
        )
    if fleet.stage == Stage.FILING:
        return _(
            "The filing broke off three times at the same place, and has been stopped. The quotes that were filed "
            "are kept. Tell the site's administrator before you file the rest."
        )
    return _(
        "The work on this file broke off three times at the same place, and has been stopped. Save it as CSV or "
        "split it into smaller files, and upload it again. If that fails too, tell the site's administrator."
    )


def start_run(fleet: FleetFile, queued: bool = True) -> None:
    """Call it within an act that holds the fleet's lock. Any earlier run stops at its next chunk."""
    fleet.run = fleet.run + 1
    fleet.problem = ""
    fleet.advanced_at = timezone.now()
    fleet.save()
    if queued:
        work_on_fleet.enqueue(fleet.pk, fleet.run)


def run_now(fleet: FleetFile) -> None:
    """The user is not kept waiting for a database error to pass: the worker takes over."""
    try:
        _Job(fleet.pk, fleet.run).work()
    except PASSING_ERRORS:
        drop_broken_connection()
        with act(fleet_lock(fleet.batch)):
            work_on_fleet.enqueue(fleet.pk, fleet.run)
    fleet.refresh_from_db()


def run_to_its_end(fleet: FleetFile) -> None:
    """For a command, which waits for a busy register as the worker does."""
    job = _Job(fleet.pk, fleet.run)
    retried(job.work, job.rows_done)
    fleet.refresh_from_db()


def resume_fleets() -> int:
    """Queue every unfinished file again. It is harmless while another host's worker is busy with one."""
    unfinished = FleetFile.objects.filter(stage__in=BUSY).order_by("pk")
    queued = 0
    for batch in list(unfinished.values_list("batch", flat=True)):
        with act(fleet_lock(batch)):
            if fleet := unfinished.filter(batch=batch).first():
                start_run(fleet)
                queued += 1
    return queued
