from datetime import date

from django.utils.translation import gettext as _

from accounts import audit
from accounts.models import User
from common.acts import NotAllowed, act

from .documents.issuing import issue_receipt
from .models import Charge, ChargeState, Document


@act()
def record_payment(charge: Charge, paid_on: date, by: User, method: str = "") -> Document:
    """Record an instalment or a refund as paid, and give its receipt. Recording it again gives the same receipt."""
    charge.refresh_from_db()
    if charge.state == ChargeState.PAID:
        return charge.receipt
    if charge.state == ChargeState.VOID:
        raise NotAllowed(_("This amount is no longer due."))
    if paid_on > charge.jurisdiction.today():
        raise NotAllowed(_("That day is still to come."), "paid_on")
    charge.state, charge.paid_on, charge.method = ChargeState.PAID, paid_on, method
    charge.save()
    audit.record(audit.Action.PREMIUM_PAID, by, charge.policy, charge=charge.pk, seal=audit.seal(charge))
    return issue_receipt(charge, by)
