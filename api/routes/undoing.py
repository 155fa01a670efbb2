"""Undoing an act on a policy, and what is owed on it. Each takes a reason."""

from collections.abc import Callable
from typing import Any

from django.utils.translation import gettext_noop

from accounts.access import SignedIn
from accounts.locks import locks_of
from common.acts import rehearsal
from policies import models
from policies.access import policy_for
from policies.money import paying
from policies.timeline import reversing
from policies.timeline.cancelling import agree_refund
from policies.timeline.voiding import request_void

from ..routing import Operations, nth_or_404
from ..schemas import policy_acts as sent
from ..schemas.policies import Estimate, Policy, priced

router = Operations(tags=[gettext_noop("Policies")])
_POLICY = "policies/{slug:number}"


def _estimate(policy: models.Policy, perform: Callable[[], object]) -> dict[str, Any]:
    with rehearsal(*locks_of(policy)):
        before = policy.movements.count()
        perform()
        movements = list(policy.movements.select_related("term")[before:])
    return {"periods": [priced(movement.term, movement.starts, movement) for movement in movements]}


@router.answers(
    "POST", _POLICY + "/movements/{int:id}/reversal/check", Estimate, gettext_noop("See what undoing an act would book")
)
def check_reversal(request: SignedIn, number: str, id: int, body: sent.Reason) -> dict[str, Any]:
    policy = policy_for(request, number)
    movement = nth_or_404(policy.movements.all(), id)
    return _estimate(policy, lambda: reversing.reverse_movement(movement, request.user, body.reason))


@router.acts(
    _POLICY + "/movements/{int:id}/reversal",
    Policy,
    gettext_noop("Undo an act"),
    description=gettext_noop("An issue or a renewal whose first day is past needs a request to the authority instead."),
)
def reverse_movement(request: SignedIn, number: str, id: int, body: sent.Reason) -> models.Policy:
    movement = nth_or_404(policy_for(request, number).movements.all(), id)
    reversing.reverse_movement(movement, request.user, body.reason)
    return policy_for(request, number)


@router.answers("POST", _POLICY + "/reinstatement/check", Estimate, gettext_noop("See what a reinstatement would book"))
def check_reinstatement(request: SignedIn, number: str, body: sent.Reason) -> dict[str, Any]:
    policy = policy_for(request, number)
    return _estimate(policy, lambda: reversing.reinstate_policy(policy, request.user, body.reason))


@router.acts(_POLICY + "/reinstatement", Policy, gettext_noop("Reinstate the policy"))
def reinstate_policy(request: SignedIn, number: str, body: sent.Reason) -> models.Policy:
    reversing.reinstate_policy(policy_for(request, number), request.user, body.reason)
    return policy_for(request, number)


@router.acts(_POLICY + "/void-request", Policy, gettext_noop("Ask the authority to void it"))
def ask_to_void(request: SignedIn, number: str, body: sent.VoidRequest) -> models.Policy:
    policy = policy_for(request, number)
    request_void(policy, request.user, body.reason, nth_or_404(policy.movements.all(), body.movement))
    return policy


@router.acts(_POLICY + "/settlement", Policy, gettext_noop("Settle the wrong booking"))
def settle_misbooking(request: SignedIn, number: str, body: sent.Reason) -> models.Policy:
    reversing.settle_misbooking(policy_for(request, number), request.user, body.reason)
    return policy_for(request, number)


@router.acts(_POLICY + "/refund", Policy, gettext_noop("Record an agreed refund"))
def record_agreed_refund(request: SignedIn, number: str, body: sent.AgreedRefund) -> models.Policy:
    agree_refund(policy_for(request, number), body.amount, request.user, body.reason)
    return policy_for(request, number)


@router.acts(_POLICY + "/charges/{int:id}/payment/reversal", Policy, gettext_noop("Undo a payment or a write-off"))
def reverse_payment(request: SignedIn, number: str, id: int, body: sent.PaymentReversal) -> models.Policy:
    charge = nth_or_404(policy_for(request, number).charges.all(), id)
    payment = nth_or_404(charge.payments.all(), body.payment) if body.payment else None
    paying.reverse_payment(charge, request.user, body.reason, payment)
    return policy_for(request, number)


@router.acts(_POLICY + "/charges/{int:id}/write-off", Policy, gettext_noop("Write the debt off"))
def write_off(request: SignedIn, number: str, id: int, body: sent.WriteOff) -> models.Policy:
    paying.write_off(nth_or_404(policy_for(request, number).charges.all(), id), request.user, body.reason, body.amount)
    return policy_for(request, number)
