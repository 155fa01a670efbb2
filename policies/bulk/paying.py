"""Records what many holders have paid, each at the amount that was shown."""

from collections import defaultdict
from collections.abc import Sequence
from datetime import date
from typing import Any

from django.db.models import Count, QuerySet
from django.utils.translation import gettext as _

from accounts.locks import locks_of
from accounts.models import User
from common.acts import NotAllowed, act, give_way
from common.locks import Busy
from tariffs.engine.arithmetic import plain

from ..models import Charge, Policy
from ..money.paying import record_payment
from .outcomes import BulkLine, BulkOutcome

_PAID_BETWEEN_PAUSES = 25


def _charges_for(user: User) -> QuerySet[Charge]:
    charges = Charge.objects.visible_to(user).select_related("policy__jurisdiction", "jurisdiction")
    return charges.annotate(payment_count=Count("payments")).order_by("policy_id", "due_on", "pk")


def _line(charge: Any) -> BulkLine:
    """Its amount is less any refund that is due on the same term, as in the list of arrears."""
    notes = []
    if charge.count > 1:
        notes.append(_("Instalment %(position)s of %(count)s") % {"position": charge.position, "count": charge.count})
    if charge.due_on > charge.jurisdiction.today():
        notes.append(_("Not yet due"))
    if charge.unpaid != charge.total:
        notes.append(_("What is left after earlier payments and refunds"))
    order = (charge.pk, charge.payment_count, plain(charge.unpaid))
    return BulkLine(charge.policy, charge.unpaid, charge.currency, charge.due_on, notes=tuple(notes), order=order)


def plan_payments(policies: Sequence[Policy], by: User) -> BulkOutcome:
    """Of each policy, all that is due by today. If nothing is, its next instalment."""
    owed = defaultdict(list)
    for charge in _charges_for(by).filter(policy__in=policies, unpaid__isnull=False):
        owed[charge.policy_id].append(charge)
    plan = BulkOutcome()
    for policy in policies:
        due = [charge for charge in owed[policy.pk] if charge.due_on <= policy.jurisdiction.today()]
        plan.lines += map(_line, due or owed[policy.pk][:1])
        if not owed[policy.pk]:
            plan.leave_out(policy, _("The holder owes nothing."))
    return plan


def plan_payments_of(charge_keys: Sequence[int], by: User) -> BulkOutcome:
    plan = BulkOutcome()
    for charge in _charges_for(by).filter(pk__in=charge_keys):
        if charge.unpaid is None:
            plan.leave_out(charge.policy, _("This amount is no longer due."))
        else:
            plan.lines.append(_line(charge))
    return plan


def pay_as_shown(orders: Sequence[Sequence[Any]], by: User, paid_on: date, method: str) -> BulkOutcome:
    """Each payment is an act of its own, so a refusal stops no other."""
    shown = {order[0]: tuple(order) for order in orders}
    charges = list(_charges_for(by).filter(pk__in=shown))
    outcome = BulkOutcome()
    for place, charge in enumerate(charges):
        try:
            outcome.lines.append(_pay(charge, shown[charge.pk], by, paid_on, method))
        except NotAllowed as refusal:
            outcome.leave_out(charge.policy, refusal)
        except Busy:
            for untried in charges[place:]:
                outcome.leave_out(untried.policy, _("The register was too busy for this one. Try it again."))
            break
        if (place + 1) % _PAID_BETWEEN_PAUSES == 0:
            give_way()
    return outcome


def _pay(charge: Charge, shown: tuple[Any, ...], by: User, paid_on: date, method: str) -> BulkLine:
    with act(*locks_of(charge.policy)):
        current = _charges_for(by).get(pk=charge.pk)
        if current.unpaid is None:
            raise NotAllowed(_("It is already paid, or no longer due. Nothing more was recorded."))
        line = _line(current)
        if line.order != shown:
            raise NotAllowed(_("What is owed has changed since it was shown. Select it again."))
        record_payment(current, paid_on, by, method, None if line.amount == current.outstanding else line.amount)
    return line
