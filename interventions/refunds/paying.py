"""The insurer books an overcharge on the policy, and pays it back as any other refund."""

from datetime import date
from decimal import Decimal

from django.utils.translation import gettext as _

from accounts.locks import insurers_act
from accounts.models import User
from common.acts import NotAllowed
from common.language import show_money
from policies.models import Fact, Movement, MovementKind, PaymentKind
from policies.money.billing import charge_on
from policies.money.ceilings import stored_errata
from policies.money.paying import add_payment, record_payment
from policies.money.refunding import refunds_since
from policies.timeline.orders import ORDERED
from policies.timeline.planning import new_fact, plan_fact
from policies.timeline.recording import record_plan

from ..models import Overcharge
from .following import reckoning_of
from .reckoning import Reckoning


def _fact(reckoning: Reckoning, by: User) -> Fact:
    term = reckoning.term
    starts = max(term.quote.starts, reckoning.timeline.policy.starts)
    return new_fact(reckoning.timeline, MovementKind.OVERCHARGE, term, starts, by, reason=reckoning.cause)


def _book_errata(reckoning: Reckoning, by: User) -> None:
    """From now on the term is priced no higher than they allow, so a later change or cancellation is too."""
    fact = _fact(reckoning, by)
    fact.details = {"errata": stored_errata(reckoning.in_force)}
    record_plan(plan_fact(reckoning.timeline, fact))


def _book_breach(reckoning: Reckoning, by: User) -> None:
    """The excess is entered as collected and as owed back. The premium that is booked was right, and stays."""
    fact = _fact(reckoning, by)
    dossier = reckoning.timeline.dossier
    excess = reckoning.by_breach
    fact.details = {**ORDERED, "breach": True}

    def bill(movement: Movement) -> None:
        (collected,) = charge_on(movement, excess, [fact.recorded_on])
        add_payment(collected, PaymentKind.PAYMENT, excess, by)
        dossier.charges += [collected, *charge_on(movement, -excess, [fact.recorded_on])]

    record_plan(plan_fact(reckoning.timeline, fact), billing=bill)


@insurers_act
def refund_overcharge(overcharge: Overcharge, amount: Decimal, paid_on: date, by: User, method: str = "") -> Decimal:
    """`amount` is what was shown as outstanding. Gives what is paid out: the rest is set against the holder's debt."""
    term = overcharge.term
    reckoning = reckoning_of(term)
    if not reckoning.outstanding:
        raise NotAllowed(_("This amount is no longer due."))
    if amount != reckoning.outstanding:
        message = _("What is owed has changed to %(amount)s. Check it before you send this again.")
        raise NotAllowed(message % {"amount": show_money(reckoning.outstanding, term.currency)})
    if reckoning.errata_to_book:
        _book_errata(reckoning, by)
        reckoning = reckoning_of(term)
    if reckoning.order and not reckoning.breach_booked:
        _book_breach(reckoning, by)
        reckoning = reckoning_of(term)
    paid_out = left = reckoning.outstanding
    for refund in refunds_since(reckoning.timeline.dossier, reckoning.facts[0]):
        if part := min(left, -refund.outstanding):
            record_payment(refund, paid_on, by, method, part)
            left -= part
    return paid_out - left
