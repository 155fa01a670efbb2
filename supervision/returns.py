"""The life of a return: submitted and frozen, then accepted, or queried and answered."""

from collections.abc import Mapping
from dataclasses import replace
from datetime import date
from decimal import Decimal

from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from accounts.models import User
from accounts.notifications import inspectors_of, managers_of, notify
from audit import log
from common.acts import NotAllowed, act
from common.models import take_numbers
from tariffs.engine.arithmetic import ZERO
from tariffs.models import Decree

from .models import Return, ReturnCalendar, ReturnStatus
from .return_lines import digest_of, draw_lines
from .return_periods import returns_owed
from .summary.folding import require_caught_up

_NEWS = {
    ReturnStatus.SUBMITTED: gettext_noop("Return %(subject)s awaits your decision."),
    ReturnStatus.ANSWERED: gettext_noop("The insurer has answered the query on return %(subject)s."),
    ReturnStatus.QUERIED: gettext_noop("The authority queries return %(subject)s, and awaits your answer."),
    ReturnStatus.ACCEPTED: gettext_noop("The authority has accepted return %(subject)s."),
}
_BY_INSURER = (ReturnStatus.SUBMITTED, ReturnStatus.ANSWERED)


@act()
def submit_return(
    by: User, decree: Decree, until: date, expenses: Mapping[str, Decimal | None], seen: str = "", note: str = ""
) -> Return:
    """`expenses` go by each line's key. `seen` is the digest of the lines that the insurer read."""
    if submitted := Return.objects.filter(insurer=by.employer, decree=decree, until=until).first():
        raise NotAllowed(_("The return for this period is already submitted, as %(number)s.") % {"number": submitted})
    require_caught_up()
    owed = next((each for each in returns_owed(by) if each.timeline.decree == decree), None)
    period = next((each for each in owed.choices if each.until == until), None) if owed else None
    if owed is None or period is None:
        raise NotAllowed(_("No return is owed for that period. Returns follow one another, each once it has ended."))
    lines = draw_lines(owed, period)
    if seen and seen != digest_of(lines):
        raise NotAllowed(_("The register changed after you opened this page. Check the figures and submit again."))
    completed = [replace(line, expenses=expenses.get(line.key) or ZERO) for line in lines]
    submitted = Return.objects.create(
        insurer=owed.insurer,
        jurisdiction=decree.jurisdiction,
        number=take_numbers(owed.insurer.series("E", decree.jurisdiction))[0],
        decree=decree,
        starts=period.starts,
        until=period.until,
        due_on=owed.due_on(period),
        submitted_on=decree.jurisdiction.today(),
        lines=[line.as_json() for line in completed if line.figures or line.expenses],
    )
    log.record(log.Action.RETURN_SUBMITTED, by, submitted, reason=note, **log.sealed(submitted))
    _say(submitted, ReturnStatus.SUBMITTED, by, note)
    return submitted


def next_steps(subject: Return, by: User) -> list[ReturnStatus]:
    status = subject.thread.latest("pk").status
    if by.insurer_id:
        return [ReturnStatus.ANSWERED] if status == ReturnStatus.QUERIED else []
    if status == ReturnStatus.ACCEPTED:
        return []
    return [ReturnStatus.ACCEPTED, *([ReturnStatus.QUERIED] if status in _BY_INSURER else [])]


@act()
def move_return(subject: Return, by: User, step: str, text: str = "") -> None:
    """The authority accepts or queries it, and the insurer answers. Its figures never change."""
    if step not in next_steps(subject, by):
        raise NotAllowed(_("This return has moved on. Read its latest step."))
    if step != ReturnStatus.ACCEPTED and not text:
        raise NotAllowed(_("Write your query or answer."), "text")
    _say(subject, ReturnStatus(step), by, text)


def _say(subject: Return, status: ReturnStatus, by: User, text: str) -> None:
    message = subject.thread.create(by=by, status=status, text=text)
    if status != ReturnStatus.SUBMITTED:
        action = log.Action.RETURN_SUBMITTED if status in _BY_INSURER else log.Action.RETURN_DECIDED
        log.record(action, by, subject, reason=text, status=status, **log.sealed(message))
    readers = inspectors_of(subject.jurisdiction_id) if status in _BY_INSURER else managers_of(subject.insurer_id)
    notify(readers, _NEWS[status], subject, subject.get_absolute_url())


@act()
def set_calendar(decree: Decree, by: User, months: int, days_to_submit: int) -> None:
    terms = {"months": months, "days_to_submit": days_to_submit}
    calendar, _is_new = ReturnCalendar.objects.update_or_create(decree=decree, defaults=terms)
    log.record(log.Action.SETTING_CHANGED, by, calendar, jurisdiction=decree.jurisdiction, **terms)
