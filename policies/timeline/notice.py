"""Notice, by the holder or the insurer, that a policy is not to be renewed."""

from datetime import date
from itertools import pairwise

from django.utils.translation import gettext as _

from accounts.locks import insurers_act
from accounts.models import User
from common.acts import NotAllowed
from common.language import show_day
from quotes.replay import Rules
from tariffs.engine.term import add_months

from ..models import Cover, Fact, Movement, MovementKind, Policy, Term
from .conditions import require_within_limits
from .dossier import dossier_of
from .planning import new_fact, plan_fact
from .recording import record_plan
from .reversing import NeedsAuthority, plan_reversal
from .state import PolicyTimeline


def _deadline(term: Term, rules: Rules) -> date | None:
    months = rules.figure("automatic_renewal")
    return None if months is None else add_months(term.until, -int(months))


def last_day_for_notice(cover: Cover) -> date | None:
    return _deadline(cover.term, Rules(cover.quote))


def renewal_stopped_by(timeline: PolicyTimeline, given_on: date) -> Fact | None:
    """An automatic renewal that was recorded early, and that a notice on that day is in time to stop."""
    for earlier, renewal in pairwise(timeline.openings):
        deadline = _deadline(earlier.term, Rules(earlier.term.quote))
        if deadline and given_on <= deadline:
            return renewal
    return None


@insurers_act
def give_notice(policy: Policy, given_on: date, party: str, by: User, reason: str = "") -> Movement:
    timeline = PolicyTimeline(dossier_of(policy))
    today = policy.jurisdiction.today()
    if policy.notice_on or not policy.renewable:
        raise NotAllowed(_("This policy is not going to be renewed anyway."))
    if given_on > today:
        raise NotAllowed(_("That day is still to come."), "given_on")
    if given_on < min(policy.starts, timeline.facts[0].recorded_on):
        raise NotAllowed(_("That day is before the policy existed."), "given_on")
    if renewal := renewal_stopped_by(timeline, given_on):
        _undo_renewal(timeline, renewal, by, reason)
        timeline = PolicyTimeline(dossier_of(policy))
    deadline = last_day_for_notice(policy.latest_cover())
    if deadline and given_on > deadline:
        message = _("Notice had to be given by %(day)s, so the policy renews.")
        raise NotAllowed(message % {"day": show_day(deadline)}, "given_on")
    fact = new_fact(
        timeline, MovementKind.NOTICE, timeline.terms[-1], given_on, by, reason=reason, details={"party": party}
    )
    return record_plan(plan_fact(timeline, fact), details={"party": party, "given_on": given_on.isoformat()})[0]


def _undo_renewal(timeline: PolicyTimeline, renewal: Fact, by: User, reason: str) -> None:
    """If its term has begun, the act is flagged, and victims stay covered until now."""
    jurisdiction = timeline.policy.jurisdiction
    if renewal.term.until < jurisdiction.today():
        raise NeedsAuthority(_("This cover has already begun. Ask the authority to void it."), "given_on")
    if renewal.starts < jurisdiction.today():
        require_within_limits(jurisdiction, renewal.starts, "given_on")
    record_plan(plan_reversal(timeline, renewal, by, reason or str(MovementKind.NOTICE.label)))
