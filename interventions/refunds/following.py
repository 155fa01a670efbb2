"""Keeps the list of overcharges up to each policy, within the act that changes the policy."""

from collections.abc import Iterator, Sequence
from typing import Any

from django.db.models import Exists, OuterRef, QuerySet

from common.acts import at_the_end
from policies.models import Cover, Fact, Payment, Policy, Term
from policies.models.facts import OPENINGS
from policies.timeline.dossier import dossiers_of
from policies.timeline.index import update_row
from policies.timeline.state import PolicyTimeline

from ..models import Overcharge, RefundOrder
from .reckoning import Reckoning


def concerned(policies: QuerySet[Policy]) -> QuerySet[Policy]:
    """Those that are listed already, or were priced on a version that an erratum has replaced."""
    corrected = Cover.objects.filter(policy=OuterRef("pk"), quote__version__withdrawal__replaced_by__isnull=False)
    return policies.filter(Exists(corrected) | Exists(Overcharge.objects.filter(policy=OuterRef("pk"))))


def reckonings_of(policies: Sequence[Policy]) -> Iterator[Reckoning]:
    orders = RefundOrder.objects.filter(term__policy__in=policies).select_related("review__quote")
    by_term = {order.term_id: order for order in orders}
    for dossier in dossiers_of(policies):
        timeline = PolicyTimeline(dossier)
        for term in dossier.terms:
            yield Reckoning(timeline, term, by_term.get(term.pk))


def reckoning_of(term: Term) -> Reckoning:
    """As the register stands now."""
    return next(each for each in reckonings_of([Policy.objects.get(pk=term.policy_id)]) if each.term == term)


def row_of(reckoning: Reckoning) -> dict[str, Any] | None:
    """What the term's row has to hold, if it has one."""
    state = reckoning.state
    if state is None:
        return None
    policy = reckoning.timeline.policy
    holders = [line.holder for line in reckoning.lines if line.excess > 0] or [reckoning.holder_on(policy.until)]
    return {
        **{name: getattr(policy, name) for name in ("insurer_id", "jurisdiction_id")},
        **{name: getattr(reckoning, name) for name in ("cause", "owed", "refunded", "set_off", "outstanding")},
        "policy_id": policy.pk,
        "holder": "; ".join(dict.fromkeys(holders)),
        "state": state,
        "currency": reckoning.term.currency,
    }


def update_overcharges(policies: Sequence[Policy]) -> None:
    """Call it within an act that holds their insurers' locks."""
    rows = {row.term_id: row for row in Overcharge.objects.filter(policy__in=policies)}
    for reckoning in reckonings_of(policies):
        values = row_of(reckoning)
        row = rows.get(reckoning.term.pk)
        if values and row:
            update_row(row, values)
        elif values:
            Overcharge.objects.create(term=reckoning.term, **values)
        elif row:
            row.delete()


def _follow(keys: list[int]) -> None:
    if policies := list(concerned(Policy.objects.filter(pk__in=set(keys))).select_related("insurer", "jurisdiction")):
        update_overcharges(policies)


def follow_fact(instance: Fact, raw: bool = False, **_signal: Any) -> None:
    """A sale is on a version that stands, so it costs no query here."""
    if not raw and (instance.kind not in OPENINGS or "carried" in instance.details):
        at_the_end(_follow, [instance.policy_id])


def follow_payment(instance: Payment, raw: bool = False, **_signal: Any) -> None:
    if not raw:
        at_the_end(_follow, [instance.policy_id])
