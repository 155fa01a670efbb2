"""What a holder owes on a term or is owed, and what has been paid back to them."""

from decimal import Decimal

from tariffs.engine.arithmetic import ZERO

from ..models import Charge, Fact, PaymentKind, Term
from ..timeline.dossier import Dossier
from .billing import charges_of, left_of


def balance_on(dossier: Dossier, term: Term) -> Decimal:
    """What the holder still owes, less what is owed to them. It needs no charge's state to be up to date."""
    return sum((left_of(each).total for each in charges_of(dossier, term) if not each.voided_by_id), ZERO)


def refunds_since(dossier: Dossier, fact: Fact) -> list[Charge]:
    """The refunds on its term that it booked, and the later ones, into which they may have been merged."""
    first = dossier.booked_by(fact)[0].pk
    return [each for each in charges_of(dossier, fact.term) if each.total < 0 and each.movement_id >= first]


def refunded_since(dossier: Dossier, fact: Fact) -> Decimal:
    payments = (payment for refund in refunds_since(dossier, fact) for payment in refund.standing_payments)
    return sum((-payment.total for payment in payments if payment.kind == PaymentKind.PAYMENT), ZERO)
