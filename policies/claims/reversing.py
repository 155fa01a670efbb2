"""Voids a claim, or undoes one of its events. Each is one more event."""

from typing import Any

from django.utils.translation import gettext as _

from accounts.locks import insurers_act
from accounts.models import User
from common.acts import NotAllowed, require_reason
from tariffs.engine.arithmetic import ZERO

from ..documents.notes import issue_claim_note
from ..models import Claim, ClaimEvent, EventKind
from ..timeline.dossier import dossier_of
from ..timeline.recording import follow_claims
from .covers import rules_of
from .events import bring_reserves_to, record_event, release_reserves, require_standing
from .fitting import is_overpaid, is_within_limits, overpaid_mark, own_payments
from .notices import reconsider, require_no_depreciation, require_room_on_its_new_day
from .settling import is_total_loss, require_not_written_off
from .state import derived_claim, derived_reserves, ground_of_denial, standing_events

_MONEY = ("paid", "recourse", "recovered")


@insurers_act
def void_claim(claim: Claim, by: User, reason: str) -> ClaimEvent:
    """For a claim that should not be there, as on the wrong policy. It keeps its number and counts nowhere."""
    require_reason(reason)
    require_standing(claim)
    release_reserves(claim, by)
    amounts: dict[str, Any] = {
        name: -sum((getattr(event, name) for event in claim.events.all()), ZERO) for name in _MONEY
    }
    claim.closed_on = claim.voided_on = claim.jurisdiction.today()
    claim.first_paid_at = None
    claim.notified_late = False
    document = issue_claim_note(claim, None, amounts["paid"], reason, by)
    event = record_event(claim, EventKind.VOID, by, note=reason, document=document, **amounts)
    follow_claims(dossier_of(claim.policy), by, claim.number)
    return event


def can_be_undone(claim: Claim, event: ClaimEvent, events: list[ClaimEvent]) -> bool:
    in_reach = not claim.voided_on or event.kind == EventKind.VOID
    return in_reach and not event.automatic and event in standing_events(events)


@insurers_act
def reverse_event(event: ClaimEvent, by: User, reason: str) -> ClaimEvent:
    """The claim becomes what its other events give. Undoing the notice voids it, and undoing that brings it back."""
    claim = event.claim
    if event.kind == EventKind.NOTICE:
        return void_claim(claim, by, reason)
    require_reason(reason)
    claim.refresh_from_db()
    events = list(claim.events.all())
    if event.kind != EventKind.VOID:
        require_standing(claim)
    if event.automatic or event.reverses_id:
        raise NotAllowed(_("This cannot be undone by itself. Undo the act that it follows from, or record that again."))
    if not can_be_undone(claim, event, events):
        raise NotAllowed(_("This has already been undone."))
    amounts: dict[str, Any] = {name: -getattr(event, name) for name in _MONEY}
    events.append(ClaimEvent(claim=claim, kind=EventKind.REVERSAL, reverses=event, **amounts))
    _require_nothing_rests_on(event, standing_events(events))
    if "formerly_occurred_on" in event.changes:
        require_no_depreciation(claim)
    former_cover = claim.cover_id
    was_overpaid = is_overpaid(claim)
    vars(claim).update(derived_claim(claim, events))
    if event.kind in (EventKind.CHANGE, EventKind.VOID):
        reconsider(claim)
    if claim.cover_id != former_cover:
        require_room_on_its_new_day(claim)
    if event.kind == EventKind.VOID:
        _require_room_to_come_back(claim)
    about: dict[str, Any] = {"damage": event.damage, "third_party": event.third_party, "ground": event.ground}
    about["changes"] = overpaid_mark(claim, was_overpaid)
    document = issue_claim_note(claim, event, amounts["paid"], reason, by)
    reversal = record_event(
        claim, EventKind.REVERSAL, by, note=reason, reverses=event, document=document, **about, **amounts
    )
    is_settled = claim.closed_on or ground_of_denial(claim, rules_of(claim))
    bring_reserves_to(claim, {} if is_settled else derived_reserves(list(claim.events.all())), by)
    follow_claims(dossier_of(claim.policy), by, claim.number)
    return reversal


def _require_room_to_come_back(claim: Claim) -> None:
    """Another claim may have used the term's limits while this one was void."""
    if is_within_limits(claim, alone=True) and not is_within_limits(claim):
        raise NotAllowed(_("Another claim has since used the same limit. Undo its payment first."))
    if any(map(is_total_loss, own_payments(claim))):
        require_not_written_off(claim, ever=True)


def _require_nothing_rests_on(event: ClaimEvent, left: list[ClaimEvent]) -> None:
    paid, recourse, recovered = (sum((getattr(each, name) for each in left), ZERO) for name in _MONEY)
    if recourse > paid:
        raise NotAllowed(_("Recourse was recorded for this payment. Undo the recourse first."))
    if recovered > recourse:
        raise NotAllowed(_("Something was recovered on this recourse. Undo the recovery first."))
    if any(event.pk in each.changes.get("after", ()) for each in left):
        raise NotAllowed(_("A later payment was worked out from this one. Undo that one first."))
    if event.kind == EventKind.THIRD_PARTY and any(each.third_party_id == event.third_party_id for each in left):
        raise NotAllowed(_("This third party has been paid. Undo the payment first."))
