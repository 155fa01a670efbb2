"""Issues a fleet's quotes, some to an act. Each act stores its policies, its refusals and the progress together."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace

from django.db import InterfaceError, OperationalError
from django.db.models import F, Prefetch, QuerySet
from django.utils import timezone, translation
from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop
from django_tasks import task

from accounts.locks import locks_of
from accounts.notifications import notify
from common.acts import NotAllowed, act, give_way
from common.locks import Busy
from quotes.insured import Insured
from quotes.models import Quote, Verdict
from quotes.replay import Rules
from tariffs.models import TariffVersion

from ..models import FleetIssue, FleetRefusal
from ..timeline import opening
from ..timeline.completeness import require_complete
from ..timeline.issuing import Contract, issue_policies

# A run whose worker has died this often, with no quote done in between, is given up.
MOST_ATTEMPTS = 3


def fleet_quotes(insurer_id: int, batch: str) -> QuerySet[Quote]:
    # The index of batches leaves the empty one out, and is used only by a query that does so too.
    return Quote.objects.filter(insurer=insurer_id, batch=batch, verdict=Verdict.COMPLIANT).exclude(batch="")


def end_run(running: QuerySet[FleetIssue], problem: str = "") -> None:
    running.update(is_running=False, problem=problem, holder={}, particulars={})


@task()
def work_on_issue(issue_id: int, run: int) -> None:
    FleetRun(issue_id, run, is_attended=False).work()


class FleetRun:
    """It reads at each step how far the fleet has got, and does nothing once it is stopped or queued again."""

    def __init__(self, issue_id: int, run: int, is_attended: bool) -> None:
        self._current = FleetIssue.objects.filter(pk=issue_id, run=run, is_running=True)
        self._is_attended = is_attended
        self._is_counted = False

    def work(self) -> None:
        """A worker waits for a busy register. For somebody who is waiting for the page, it raises `Busy`."""
        while issue := self._current.select_related("jurisdiction").first():
            with (
                translation.override(issue.language),
                issue.jurisdiction.writing.numbers_active(),
                suppress(*(() if self._is_attended else (Busy,))),
            ):
                self._attempt(issue)

    def _attempt(self, issue: FleetIssue) -> None:
        try:
            if self._is_counted:
                self._issue_some(issue)
            else:
                self._count_attempt(issue)
        except (Busy, OperationalError, InterfaceError):
            # The fleet is not at fault, and stays as it is for whoever goes on with it.
            raise
        except Exception:
            self._end(issue, _("The work stopped because of a fault in the site. What was done is kept."))
            raise

    def _count_attempt(self, issue: FleetIssue) -> None:
        """A worker that dies can record nothing, so its attempt is counted beforehand."""
        if issue.attempts >= MOST_ATTEMPTS:
            problem = _("The work broke off three times at the same place. Tell the site's administrator.")
            self._end(issue, problem)
            return
        with act(*locks_of(issue)):
            self._current.update(attempts=F("attempts") + 1)
        self._is_counted = True

    def _issue_some(self, issue: FleetIssue) -> None:
        quotes = _next_quotes(issue)
        with act(*locks_of(issue), *{lock for quote in quotes for lock in locks_of(quote)}):
            current = self._current.filter(last_quote=issue.last_quote).select_related("by").first()
            if current is None:
                return
            if not quotes:
                self._end(current)
            elif not (current.by.is_active and current.by.insurer_id == current.insurer_id):
                self._end(current, _("The person who began this no longer works for this insurer."))
            else:
                _keep_refusals(current, quotes, _issue(current, quotes))
                progress = {"last_quote": quotes[-1].pk, "done": current.done + len(quotes), "attempts": 0}
                self._current.update(advanced_at=timezone.now(), **progress)
        if len(quotes) == opening.TERMS_AN_ACT:
            give_way()

    def _end(self, issue: FleetIssue, problem: str = "") -> None:
        with act(*locks_of(issue)):
            if not self._is_attended and self._current.exists():
                news = gettext_noop("The issuing of the fleet %(subject)s has ended.")
                notify([issue.by], news, issue, issue.get_absolute_url())
            end_run(self._current, problem)


def _next_quotes(issue: FleetIssue) -> list[Quote]:
    """They share one instance of whatever they have in common, so that nothing is read for each."""
    versions = TariffVersion.objects.select_related("decree__jurisdiction", "withdrawal").defer("document")
    waiting = fleet_quotes(issue.insurer_id, issue.batch).filter(term=None, pk__gt=issue.last_quote).order_by("pk")
    related = waiting.prefetch_related("insurer", "jurisdiction", Prefetch("version", versions))
    return list(related[: opening.TERMS_AN_ACT])


def _issue(issue: FleetIssue, quotes: Sequence[Quote]) -> dict[Quote, NotAllowed]:
    """Gives the refusals."""
    refusals = {}
    orders = []
    for quote in quotes:
        insured = replace(Insured.among(issue.holder), **quote.insured)
        try:
            require_complete(Rules(quote), insured, issue.particulars)
        except NotAllowed as refusal:
            refusals[quote] = refusal
        else:
            orders.append((quote, Contract(insured, issue.particulars, issue.broker, branch=issue.branch)))
    for (quote, _contract), outcome in zip(orders, issue_policies(orders, issue.by), strict=True):
        if isinstance(outcome, opening.NotNow):
            # The act is taken back whole, and tried again.
            raise Busy
        if isinstance(outcome, NotAllowed):
            refusals[quote] = outcome
    return refusals


def _keep_refusals(issue: FleetIssue, tried: Sequence[Quote], refusals: dict[Quote, NotAllowed]) -> None:
    FleetRefusal.objects.filter(quote__in=tried).delete()
    FleetRefusal.objects.bulk_create(
        FleetRefusal(issue=issue, quote=quote, reason=str(refusal)) for quote, refusal in refusals.items()
    )
