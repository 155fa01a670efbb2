"""Voids a term that never should have existed. The insurer asks, and only the authority can agree."""

from django.urls import reverse
from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from accounts.locks import insurers_act
from accounts.models import User
from accounts.notifications import inspectors_of, managers_of, notify
from audit import log
from common.acts import NotAllowed, require_reason
from quotes.models import Approval

from ..models import Fact, Movement, MovementKind, Policy, Term, VoidRequest
from .dossier import dossier_of
from .flags import update_flags
from .planning import Plan, new_fact, plan_fact
from .recording import record_plan
from .reversing import require_last_term
from .state import PolicyTimeline


def _opening(timeline: PolicyTimeline, term: Term) -> Fact:
    return next(fact for fact in timeline.facts if fact.term == term)


def _plan(timeline: PolicyTimeline, term: Term, by: User, reason: str) -> Plan:
    """Voiding the first term voids the policy. A term that the insurer undid can be voided too, to lift its hours."""
    opening = _opening(timeline, term)
    if any(fact.kind == MovementKind.VOID and fact.term == term and timeline.holds(fact) for fact in timeline.facts):
        raise NotAllowed(_("This has already been undone."))
    require_last_term(timeline, opening)
    for claim in timeline.dossier.standing_claims:
        if opening.kind == MovementKind.ISSUE or claim.cover.term == term:
            raise NotAllowed(_("Claim %(number)s stands on this cover. Void the claim first.") % {"number": claim})
    fact = new_fact(timeline, MovementKind.VOID, term, opening.starts, by, reverses=opening.place, reason=reason)
    return plan_fact(timeline, fact)


@insurers_act
def request_void(policy: Policy, by: User, reason: str, movement: Movement | None = None) -> VoidRequest:
    """For the whole policy, or for the term of `movement`. Nothing changes until the authority agrees."""
    require_reason(reason)
    timeline = PolicyTimeline(dossier_of(policy))
    term = timeline.dossier.fact_of(movement).term if movement else timeline.facts[0].term
    _plan(timeline, term, by, reason)
    if policy.void_requests.filter(status=Approval.FILED).exists():
        raise NotAllowed(_("The authority has already been asked, and has not decided yet."))
    owners = {"insurer": policy.insurer, "jurisdiction": policy.jurisdiction}
    request = VoidRequest.objects.create(**owners, policy=policy, term=term, reason=reason, filed_by=by)
    update_flags(timeline)
    log.record(log.Action.VOID_REQUESTED, by, policy, reason=reason)
    template = gettext_noop("An insurer asks for policy %(subject)s to be voided.")
    notify(inspectors_of(policy.jurisdiction_id), template, policy, reverse("void_requests"))
    return request


@insurers_act
def decide_void(request: VoidRequest, by: User, status: str, comment: str = "") -> None:
    request.refresh_from_db()
    policy = request.policy
    if request.status != Approval.FILED:
        raise NotAllowed(_("This has already been decided."))
    if status == Approval.REJECTED and not comment:
        raise NotAllowed(_("Say why it is rejected."), "comment")
    request.status = status
    request.comment = comment
    request.save()
    timeline = PolicyTimeline(dossier_of(policy))
    if status == Approval.APPROVED:
        record_plan(_plan(timeline, _opening(timeline, request.term).term, by, request.reason))
    else:
        update_flags(timeline)
    log.record(log.Action.VOID_DECIDED, by, policy, reason=comment, status=status, **log.sealed(request))
    template = gettext_noop("The authority has decided on voiding policy %(subject)s.")
    notify([*managers_of(policy.insurer_id), request.filed_by], template, policy, policy.get_absolute_url())
