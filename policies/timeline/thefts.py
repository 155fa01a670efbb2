"""A theft that is reported with no accident. The policy goes on, and the report counts in no history."""

from datetime import date

from django.utils.translation import gettext as _

from accounts.calendar import Calendar
from accounts.locks import insurers_act
from accounts.models import User
from common.acts import NotAllowed
from quotes.replay import Rules

from ..models import Claim, Fact, Movement, MovementKind, Policy
from .conditions import choose_a_day
from .dossier import dossier_of, dossiers_of
from .planning import new_fact, plan_fact
from .recording import record_plan
from .state import PolicyTimeline


@insurers_act
def report_theft(
    policy: Policy,
    stolen_on: date,
    by: User,
    report: str,
    known_on: date | None = None,
    notified_on: date | None = None,
) -> Movement:
    """`report` names the report to the police."""
    timeline = PolicyTimeline(dossier_of(policy))
    today = policy.jurisdiction.today()
    span = timeline.span_at(stolen_on)
    if stolen_on > today:
        raise NotAllowed(_("That day is still to come."), "stolen_on")
    if span is None:
        raise NotAllowed(_("The policy gives no cover on that day."), "stolen_on")
    days = Rules(span.quote).figure("theft_notice")
    if days is None:
        raise NotAllowed(_("This tariff has no rule on reporting a theft."))
    if any(fact.starts == stolen_on for fact in timeline.of_kind(MovementKind.THEFT)):
        raise NotAllowed(_("A theft on that day is already recorded."), "stolen_on")
    known_on = known_on or stolen_on
    notified_on = notified_on or today
    for name, day, first in (("known_on", known_on, stolen_on), ("notified_on", notified_on, known_on)):
        if not first <= day <= today:
            raise choose_a_day(first, today, name)
    due = Calendar(policy.jurisdiction).business_days_after(known_on, int(days))
    days_told = {"known_on": known_on, "notified_on": notified_on, "notice_due": due}
    details = {name: day.isoformat() for name, day in days_told.items()} | {"late": notified_on > due}
    fact = new_fact(timeline, MovementKind.THEFT, span.term, stolen_on, by, reason=report)
    return record_plan(plan_fact(timeline, fact), details=details)[0]


def theft_before(claim: Claim) -> Fact | None:
    """The last one reported in the claim's term, up to its day."""
    thefts = PolicyTimeline(dossiers_of([claim.policy])[0]).of_kind(MovementKind.THEFT)
    earlier = (fact for fact in thefts if fact.term_id == claim.cover.term_id and fact.starts <= claim.occurred_on)
    return max(earlier, key=lambda fact: fact.starts, default=None)
