"""Pays a claim: a net amount that has to fit the limits, or a gross loss that is worked down to one."""

from datetime import date
from decimal import Decimal
from typing import Any

from django.utils.translation import gettext as _

from accounts.locks import insurers_act
from accounts.models import User
from common.acts import NotAllowed
from quotes.replay import cited
from tariffs.engine.arithmetic import HUNDRED, ZERO
from tariffs.models import Damage

from ..models import Basis, Claim, ClaimEvent, EventKind, ThirdParty
from ..money.prices import as_money
from ..timeline.dossier import dossier_of
from ..timeline.recording import follow_claims
from .covers import covers_of, covers_that_pay, rules_of
from .events import record_event, require_above_zero, require_covered, require_open, require_past, reserves_by_damage
from .limits import ClaimLimits
from .settling import Loss, Settlement, settle


def _require_payable(claim: Claim, damage: str, day: date, party: ThirdParty | None, code: str, basis: str) -> None:
    require_open(claim)
    rules = rules_of(claim)
    require_past(claim, day, "day")
    require_covered(claim, rules)
    if party and party not in claim.standing_third_parties:
        raise NotAllowed(_("The claim has no such third party. Add it first."), "third_party")
    report = rules.one("official_report")
    if report and (claim.injuries or claim.state_vehicle or damage == Damage.BODILY) and not claim.official_report:
        raise NotAllowed(_("Record the authorities' report first: %(rule)s") % {"rule": cited(report)})
    if basis == Basis.JOINT_DECLARATION and not claim.joint_declaration_on:
        raise NotAllowed(_("Record first the day on which the joint declaration was handed in."), "basis")
    if basis == Basis.JUDGMENT and not claim.judgment_on and rules.one("judgment_lapse"):
        raise NotAllowed(_("Record first the day of the court's judgment."), "basis")
    cover = claim.cover
    paying = covers_that_pay(covers_of(rules), damage, party, code, cover.holder_key)[0]
    if paying.coverage.payee == "holder" and claim.occurred_on not in cover.period:
        raise NotAllowed(_("The cover for that day was taken away afterwards. It now answers only to victims."))


def _record(
    claim: Claim, by: User, damage: str, amount: Decimal, day: date, changes: dict[str, Any], **facts: Any
) -> ClaimEvent:
    released = min(amount, reserves_by_damage(claim).get(damage, ZERO))
    changes = {name: value for name, value in changes.items() if value}
    payment = record_event(
        claim, EventKind.PAYMENT, by, day, damage=damage, paid=amount, reserve=-released, changes=changes, **facts
    )
    follow_claims(dossier_of(claim.policy), by, claim.number)
    return payment


@insurers_act
def pay_claim(
    claim: Claim,
    by: User,
    damage: str,
    amount: Decimal,
    day: date,
    third_party: ThirdParty | None,
    note: str = "",
    cover: str = "",
    basis: str = "",
) -> ClaimEvent:
    """Record a payment on a claim.

    `amount` is net. Where fault cannot be placed it is the whole damage, and this policy pays its share of it.
    """
    require_above_zero(amount)
    _require_payable(claim, damage, day, third_party, cover, basis)
    limits = ClaimLimits.as_paid(claim)
    changes = {"cover": cover, "basis": basis}
    if share := limits.rules.figure("shared_fault") if claim.shared_fault else None:
        changes |= {"share": str(share), "assessed": str(amount)}
        amount = as_money(amount * share / HUNDRED, claim.cover.term)
    limits.require_room(damage, third_party, cover, amount)
    return _record(claim, by, damage, amount, day, changes, third_party=third_party, note=note)


def plan_settlement(
    claim: Claim, damage: str, loss: Loss, day: date, party: ThirdParty | None, cover: str = "", basis: str = ""
) -> Settlement:
    require_above_zero(loss.amount)
    _require_payable(claim, damage, day, party, cover, basis)
    return settle(claim, loss, damage, party, cover)


@insurers_act
def settle_loss(
    claim: Claim,
    by: User,
    damage: str,
    loss: Loss,
    day: date,
    third_party: ThirdParty | None,
    note: str = "",
    cover: str = "",
    basis: str = "",
) -> ClaimEvent:
    """Take the decree's deductions off a loss, and pay the rest.

    A loss that lies within the deductible is recorded too, and pays nothing.
    """
    settlement = plan_settlement(claim, damage, loss, day, third_party, cover, basis)
    changes = settlement.as_json() | {"basis": basis}
    return _record(claim, by, damage, settlement.net, day, changes, third_party=third_party, note=note)
