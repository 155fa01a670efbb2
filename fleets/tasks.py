"""Does a fleet file's present stage: at once if it is short, and otherwise in the background."""

from contextlib import suppress

from django.db import InterfaceError, OperationalError
from django.utils import timezone, translation
from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop
from django_tasks import task

from accounts.notifications import notify
from common.acts import NotAllowed, act
from spreadsheets import FileProblem

from .checking import check_rows, read_file
from .collecting import collecting_seldom
from .filing import file_rows
from .models import BUSY, FleetFile, Stage
from .progress import Superseded, advance, summary

_WORK = {Stage.READING: read_file, Stage.CHECKING: check_rows, Stage.FILING: file_rows}
_FINISHED = {
    Stage.CHECKING: gettext_noop("The fleet file %(subject)s is checked."),
    Stage.FILING: gettext_noop("The filing of the fleet file %(subject)s has ended."),
}
_IN_DOUBT = gettext_noop("The fleet file %(subject)s has figures for you to confirm.")


@task()
def work_on_fleet(fleet_id: int, run: int, tell: bool = True) -> None:
    fleet = FleetFile.objects.filter(pk=fleet_id, run=run, stage__in=BUSY).select_related("jurisdiction").first()
    if fleet is None:
        return
    stage = Stage(fleet.stage)
    with translation.override(fleet.language), fleet.jurisdiction.writing.numbers_active(), suppress(Superseded):
        _attempt(fleet, stage)
        if tell and stage in _FINISHED:
            news = _IN_DOUBT if fleet.stage == Stage.MATCHING else _FINISHED[stage]
            with act():
                notify([fleet.by], news, fleet, fleet.get_absolute_url())


def _attempt(fleet: FleetFile, stage: Stage) -> None:
    try:
        with collecting_seldom():
            _WORK[stage](fleet)
    except (FileProblem, NotAllowed) as problem:
        with act():
            ending = summary(fleet) if stage == Stage.FILING else {"stage": Stage.UNREADABLE}
            advance(fleet, problem=str(problem), **ending)
    except (Superseded, OperationalError, InterfaceError):
        # The file is not at fault, and stays as it is for whoever goes on with it.
        raise
    except Exception:
        fault = _("The work stopped because of a fault in the site. What was done is kept.")
        with act():
            FleetFile.objects.filter(pk=fleet.pk, run=fleet.run).update(problem=fault)
        raise


def start_run(fleet: FleetFile, queued: bool = True) -> None:
    """Call it within an act. Any earlier run stops at its next chunk."""
    fleet.run, fleet.problem, fleet.advanced_at = fleet.run + 1, "", timezone.now()
    fleet.save()
    if queued:
        work_on_fleet.enqueue(fleet.pk, fleet.run)


def run_now(fleet: FleetFile) -> None:
    work_on_fleet.call(fleet.pk, fleet.run, tell=False)
    fleet.refresh_from_db()


@act()
def resume_fleets() -> int:
    """Queue every unfinished file again. It is harmless while another host's worker is busy with one."""
    unfinished = list(FleetFile.objects.filter(stage__in=BUSY).order_by("pk"))
    for fleet in unfinished:
        start_run(fleet)
    return len(unfinished)
