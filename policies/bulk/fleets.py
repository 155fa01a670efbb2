"""Begins, stops and resumes the issuing of a fleet."""

from django.db.models import QuerySet
from django.utils import timezone
from django.utils.translation import gettext as _

from accounts.locks import insurers_act, locks_of
from accounts.models import User
from common.acts import NotAllowed, act
from common.language import language
from common.locks import Busy, insurer_lock

from ..models import FleetIssue
from ..outlets.finding import sold_through
from ..timeline.issuing import Contract
from .fleet_work import FleetRun, end_run, fleet_quotes, work_on_issue

# A larger fleet is issued in the background.
FLEET_AT_ONCE = 500


def issue_fleet(batch: str, shared: Contract, by: User) -> FleetIssue:
    """Issue the batch's quotes that have no policy yet. `shared` is used where a quote says nothing."""
    insurer = by.employer
    with act(insurer_lock(insurer.pk)):
        quotes = fleet_quotes(insurer.pk, batch)
        place = {"jurisdiction_id": quotes.values_list("jurisdiction", flat=True)[0], "by": by}
        issue = FleetIssue.objects.get_or_create(insurer=insurer, batch=batch, defaults=place)[0]
        if issue.is_running:
            raise NotAllowed(_("This fleet is already being issued."))
        broker, branch = sold_through(insurer.pk, by, shared.broker, shared.branch)
        issue.by = by
        issue.language = language()
        issue.holder = shared.insured.as_json()
        issue.particulars = dict(shared.particulars)
        issue.broker = broker
        issue.branch = branch.name if branch else ""
        issue.total = quotes.filter(term=None).count()
        issue.done = issue.last_quote = issue.attempts = 0
        is_small = issue.total <= FLEET_AT_ONCE
        _start_run(issue, is_queued=not is_small)
    if is_small:
        try:
            FleetRun(issue.pk, issue.run, is_attended=True).work()
        except Busy:
            resume_issue(issue)
        issue.refresh_from_db()
    return issue


def _start_run(issue: FleetIssue, is_queued: bool = True) -> None:
    issue.run += 1
    issue.is_running = True
    issue.problem = ""
    issue.advanced_at = timezone.now()
    issue.save()
    if is_queued:
        work_on_issue.enqueue(issue.pk, issue.run)


def _if_running(issue: FleetIssue) -> QuerySet[FleetIssue]:
    return FleetIssue.objects.filter(pk=issue.pk, is_running=True)


@insurers_act
def stop_issue(issue: FleetIssue, by: User) -> None:
    """No policy is issued after this. Those that were issued stay."""
    end_run(_if_running(issue), _("%(person)s stopped the issuing.") % {"person": by})


def resume_issue(issue: FleetIssue) -> None:
    with act(*locks_of(issue)):
        if current := _if_running(issue).first():
            _start_run(current)


def resume_issues() -> None:
    """Queue every unfinished fleet again. It is harmless while another worker is busy with one."""
    for issue in list(FleetIssue.objects.filter(is_running=True)):
        resume_issue(issue)
