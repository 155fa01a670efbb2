"""Moves one policy: it ends with the day before, and a policy of the receiving insurer has all its other days."""

from datetime import date
from functools import partial
from typing import Any

from django.utils.translation import gettext as _

from common.models import take_numbers
from policies.models import Cover, Fact, Identifier, Movement, MovementKind, Policy, Term
from policies.money.ceilings import stored_errata
from policies.money.pricing import errata_booked, has_had_a_claim, stored_amounts
from policies.timeline.covers import rows_for
from policies.timeline.dossier import Dossier, dossier_of
from policies.timeline.orders import ORDERED
from policies.timeline.planning import Plan, new_fact, plan_fact
from policies.timeline.recording import record_plan
from policies.timeline.state import PolicyTimeline, Span

from ..models import Transfer
from .copies import copy_term
from .money import Handover, hand_over, take_over
from .obstacles import spans_from

_OF_THE_POLICY = ("jurisdiction", "decree_id", "category", "holder_name", "until", "broker", "fee_assigned")
# What rates a renewal again when a change comes in before it.
_OF_A_RENEWAL = ("years", "restated", "premium")


def plan_handover(timeline: PolicyTimeline, transfer: Transfer, day: date) -> Plan:
    """Its fact starts on the first day that moves, which is later where the cover has not begun."""
    first = spans_from(timeline, day)[0]
    details = {**ORDERED, "insurer": transfer.receiver.name}
    reason = f"{transfer.receiver}: {transfer.reason}"
    starts = max(day, first.starts)
    fact = new_fact(timeline, MovementKind.TRANSFER, first.term, starts, transfer.by, reason=reason, details=details)
    return plan_fact(timeline, fact)


def move_policy(plan: Plan, transfer: Transfer) -> tuple[Policy, list[Handover]]:
    """Call it within an act that holds both insurers' locks, for a policy with no obstacle."""
    before = plan.before
    starts = plan.fact.starts
    spans = spans_from(before, starts)
    cover = next(row for span, row in rows_for(before)[0] if row and span is spans[0])
    handovers: dict[Term, Handover] = {}

    def bill(movement: Movement) -> None:
        handovers[movement.term] = hand_over(plan.after, movement)

    record_plan(plan, billing=bill)
    successor = Policy.objects.create(
        **{name: getattr(before.policy, name) for name in _OF_THE_POLICY},
        insurer=transfer.receiver,
        number=take_numbers(transfer.receiver.series("P", transfer.jurisdiction))[0],
        starts=starts,
        origin_id=before.policy.contract_id,
    )
    for span in spans:
        dossier = Dossier(successor) if span is spans[0] else dossier_of(successor)
        _open_term(dossier, before, span, handovers[span.term], transfer)
    _keep_records(cover, successor)
    for notice in before.of_kind(MovementKind.NOTICE)[:1]:
        _carry_notice(notice, successor, transfer)
    return successor, list(handovers.values())


def _carried(before: PolicyTimeline, span: Span, handover: Handover) -> dict[str, Any]:
    opening = before.stages_of(span.term)[0].fact
    details = {name: opening.details[name] for name in _OF_A_RENEWAL if name in opening.details}
    details["carried"] = stored_amounts(handover.price)
    if errata := errata_booked(before, span.term):
        details["errata"] = stored_errata(errata)
    if has_had_a_claim(before, span.term):
        details["had_claim"] = True
    return details


def _open_term(dossier: Dossier, before: PolicyTimeline, span: Span, handover: Handover, transfer: Transfer) -> None:
    successor = dossier.policy
    term = copy_term(span, successor, transfer.by)
    dossier.terms.append(term)
    timeline = PolicyTimeline(dossier)
    fact = new_fact(timeline, MovementKind.RENEWAL, term, max(successor.starts, span.starts), transfer.by)
    fact.details = _carried(before, span, handover)
    if not dossier.facts:
        fact.kind = MovementKind.ISSUE
        fact.changes = dict(span.details)
        fact.details |= {**ORDERED, "particulars": span.particulars}
    with transfer.jurisdiction.writing.active():
        fact.reason = _("It was policy %(number)s of %(insurer)s.") % {
            "number": before.policy.number,
            "insurer": transfer.source,
        }
    record_plan(plan_fact(timeline, fact), MovementKind.TAKEOVER, billing=partial(take_over, dossier, handover))


def _keep_records(old: Cover, successor: Policy) -> None:
    """A look-up by number may find another record, as where the authority has set two apart."""
    new = successor.covers.all()[0]
    for role in ("holder_id", "owner_id", "insured_object_id"):
        found = getattr(new, role)
        kept = getattr(old, role)
        if found and kept and found != kept:
            successor.covers.update(**{role: kept})
            Identifier.objects.filter(policy=successor, identity=found).update(identity=kept)
            Policy.objects.filter(pk=successor.pk, insured_object=found).update(insured_object=kept)


def _carry_notice(notice: Fact, successor: Policy, transfer: Transfer) -> None:
    """A policy that was to end is not renewed by its new insurer."""
    timeline = PolicyTimeline(dossier_of(successor))
    party = {name: text for name, text in notice.details.items() if name == "party"}
    fact = new_fact(timeline, MovementKind.NOTICE, timeline.terms[-1], notice.starts, transfer.by)
    fact.details = {**party, "carried": {}}
    record_plan(plan_fact(timeline, fact), details={**party, "given_on": notice.starts.isoformat()})
