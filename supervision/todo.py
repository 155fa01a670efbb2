"""What awaits each role. Nothing is counted past a hundred, so that a home page costs the same in any register."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import timedelta
from typing import Any
from urllib.parse import urlencode

from django.db.models import QuerySet
from django.urls import reverse
from django.utils.translation import gettext as _

from accounts.licences import LicenceStatus, status_of, withdrawal_of
from accounts.models import Licence, Role, User
from common.language import show_day
from policies.access import today_for
from policies.models import Charge, Claim, Declaration, Flag, FlagKind, Policy, VoidRequest
from policies.money.paying import in_arrears
from policies.timeline.due import falling_due
from quotes.in_use import timelines_in_use
from quotes.models import Approval, LoadingFiling, Review, ReviewStatus, Tender
from tariffs.checks.timing import last_day_notice
from tariffs.models import Decree, Status, TariffVersion

from .market import last_twelve_months
from .models import Return, ReturnStatus
from .return_periods import returns_owed

MOST_COUNTED = 99
_RENEWAL_DAYS = timedelta(days=30)


@dataclass(frozen=True)
class Task:
    label: str
    count: int
    url: str

    @property
    def shown(self) -> str:
        return f"{MOST_COUNTED}+" if self.count > MOST_COUNTED else str(self.count)


def _task(label: str, rows: QuerySet[Any] | list[Any], page: str, **query: object) -> Task:
    count = len(rows) if isinstance(rows, list) else rows.order_by().values("pk")[: MOST_COUNTED + 1].count()
    return Task(label, count, reverse(page) + (f"?{urlencode(query)}" if query else ""))


def tasks_of(user: User) -> list[Task]:
    tasks = _insurer_tasks(user) if user.insurer_id else _authority_tasks(user)
    return [task for task in tasks if task.count]


def _late_claims(user: User) -> Task:
    today = today_for(user)
    since = last_twelve_months(today).starts
    late = Claim.objects.visible_to(user).late(today).filter(occurred_on__gte=since)
    return _task(_("Late claims of the last twelve months"), late, "claims", state="late", since=since)


def _misbooked(user: User) -> Task:
    flags = Flag.objects.visible_to(user).filter(kind=FlagKind.MISBOOKED, undone=False)
    return _task(_("Wrong bookings to settle"), flags, "flags", kind=FlagKind.MISBOOKED.value, undone="false")


def _insurer_tasks(user: User) -> Iterator[Task]:
    today = today_for(user)
    objections = Review.objects.visible_to(user).filter(status=ReviewStatus.OBJECTED)
    yield _task(_("Objections to answer"), objections, "reviews", status="objected")
    window = {"since": today - _RENEWAL_DAYS, "until": today + _RENEWAL_DAYS}
    due = falling_due(Policy.objects.visible_to(user), window["until"]).filter(until__gte=window["since"])
    yield _task(_("Policies to renew"), due, "renewals", **window)
    yield _task(_("Open claims"), Claim.objects.visible_to(user).filter(closed_on=None), "claims", state="open")
    yield _late_claims(user)
    yield _task(_("Amounts in arrears"), in_arrears(Charge.objects.visible_to(user), today), "arrears")
    yield _misbooked(user)
    if user.has_role(Role.MANAGER):
        yield _task(_("Returns to submit"), returns_owed(user), "returns")
        queried = Return.objects.visible_to(user).with_status().filter(status=ReturnStatus.QUERIED)
        yield _task(_("Queried returns to answer"), queried, "returns", status="queried")
        calls = Tender.objects.filter(jurisdiction__in=user.workplaces(), review__status=ReviewStatus.TENDER)
        yield _task(_("Open calls for offers"), calls.filter(closes__gte=today), "tenders")


def _authority_tasks(user: User) -> Iterator[Task]:
    if user.has_role(Role.INSPECTOR):
        for label, status in (
            (_("Quotes to review"), ReviewStatus.WAITING),
            (_("Answers to decide on"), ReviewStatus.ANSWERED),
        ):
            yield _task(label, Review.objects.visible_to(user).filter(status=status), "reviews", status=status.value)
        calls = Tender.objects.filter(jurisdiction__in=user.workplaces(), review__status=ReviewStatus.TENDER)
        yield _task(_("Closed calls for offers to award"), calls.filter(closes__lt=today_for(user)), "tenders")
        returns = Return.objects.visible_to(user).with_status()
        undecided = returns.filter(status__in=[ReturnStatus.SUBMITTED, ReturnStatus.ANSWERED])
        yield _task(_("Returns to accept or query"), undecided, "returns", status="open")
        yield _task(_("Returns overdue"), [each for each in returns_owed(user) if each.overdue], "returns")
        yield _misbooked(user)
        yield _late_claims(user)
    if user.has_role(Role.INSPECTOR, Role.APPROVER):
        for label, model, page in (
            (_("Expense loadings to decide on"), LoadingFiling, "loadings"),
            (_("Declared histories to decide on"), Declaration, "declarations"),
            (_("Requests to void a policy"), VoidRequest, "void_requests"),
        ):
            yield _task(label, model.objects.visible_to(user).filter(status=Approval.FILED), page)


def versions_in_hand(user: User) -> list[TariffVersion]:
    """An editor's drafts, and the versions that await an approver."""
    if not user.has_role(Role.EDITOR, Role.APPROVER):
        return []
    statuses = [Status.IN_REVIEW, *([Status.DRAFT] if user.has_role(Role.EDITOR) else [])]
    versions = TariffVersion.objects.filter(status__in=statuses, decree__jurisdiction__in=user.workplaces())
    shown = versions.filter(decree__hidden=False).select_related("decree")
    return list(shown.defer("document").order_by("valid_from", "pk"))


def tariffs_running_out(user: User) -> list[tuple[Decree, str]]:
    own = timelines_in_use(user).values()
    return [(timeline.decree, notice) for timeline in own if (notice := last_day_notice(timeline))]


def licence_notices(user: User) -> list[str]:
    """One for each jurisdiction where the user's insurer may not sell."""
    if not user.insurer_id:
        return []
    stopped = Licence.objects.filter(insurer=user.insurer_id, suspended=True).order_by("jurisdiction__code")
    return [_licence_notice(licence) for licence in stopped.select_related("jurisdiction", "withdrawal")]


def _licence_notice(licence: Licence) -> str:
    withdrawal = withdrawal_of(licence)
    if withdrawal is None:
        return _("%(place)s: your licence is suspended.") % {"place": licence.jurisdiction}
    facts = {"place": licence.jurisdiction, "day": show_day(withdrawal.day)}
    if status_of(licence) == LicenceStatus.WITHDRAWN:
        return _("%(place)s: your licence was withdrawn on %(day)s.") % facts
    return _("%(place)s: your licence is suspended, and will be withdrawn on %(day)s.") % facts
