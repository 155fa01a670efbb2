"""Takes back the policies of a whole file. The insurer undoes them, and the authority voids them."""

from collections.abc import Sequence

from django.utils.translation import gettext as _

from accounts.models import User
from common.acts import NotAllowed, act
from common.locks import Lock, decree_lock, insurer_lock

from ..models import MovementKind, Overlap, Policy
from ..timeline.dossier import dossier_of
from ..timeline.imports import WITH_ITS_FILE, is_untouched
from ..timeline.planning import new_fact, plan_fact
from ..timeline.recording import record_plan
from ..timeline.state import PolicyTimeline


def locks_to_take_back(policies: Sequence[Policy]) -> list[Lock]:
    rivals = Overlap.objects.filter(policy__in=policies).values_list("other_term__policy__insurer", flat=True)
    insurers = {*rivals, *(policy.insurer_id for policy in policies)}
    return [*map(insurer_lock, insurers), *{decree_lock(policy.decree_id).shared for policy in policies}]


def take_back(policy: Policy, by: User, reason: str) -> None:
    """Only the authority's act takes away the cover that victims have had. Raises `NotAllowed` for one that stays."""
    with act(insurer_lock(policy.insurer_id)):
        timeline = PolicyTimeline(dossier_of(policy))
        opening = timeline.facts[0]
        if len(timeline.terms) > 1 or timeline.transfer:
            raise NotAllowed(_("It stays, because it has been renewed or transferred since its import."))
        if by.insurer_id and timeline.terms and not is_untouched(timeline):
            raise NotAllowed(_("It stays, because it has been changed, paid, renewed or claimed on since its import."))
        is_void = any(fact.kind == MovementKind.VOID and timeline.holds(fact) for fact in timeline.facts)
        if is_void or (by.insurer_id and not timeline.terms):
            return
        if claim := next(iter(timeline.dossier.standing_claims), None):
            raise NotAllowed(_("Claim %(number)s stands on this cover. Void the claim first.") % {"number": claim})
        kind = MovementKind.REVERSAL if by.insurer_id else MovementKind.VOID
        fact = new_fact(timeline, kind, opening.term, opening.starts, by, reverses=opening.place, reason=reason)
        fact.details = dict(WITH_ITS_FILE)
        record_plan(plan_fact(timeline, fact))
