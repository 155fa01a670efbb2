"""The deadlines that a claim's decree sets."""

from dataclasses import dataclass
from datetime import date

from quotes.replay import Rules, cited
from tariffs.engine.term import add_months
from tariffs.models import Cause

from ..models import Claim, EventKind


@dataclass(frozen=True)
class Deadline:
    label: str
    day: date
    late: bool


def deadlines(claim: Claim) -> list[Deadline]:
    if claim.voided_on:
        return []
    rules = Rules(claim.cover.quote)
    today = claim.jurisdiction.today()
    found = []
    notice = (claim.cause == Cause.THEFT and rules.one("theft_notice")) or rules.one("accident_notice")
    if notice and claim.notice_due:
        found.append(Deadline(cited(notice), claim.notice_due, claim.notified_late))
    if (payment := rules.one("joint_declaration_days")) and claim.payment_due:
        found.append(Deadline(cited(payment), claim.payment_due, claim.payment_overdue))
    last_payment = claim.events.filter(kind=EventKind.PAYMENT, reversal=None).order_by("day").last()
    first_recourse = claim.events.filter(kind=EventKind.RECOURSE, reversal=None).first()
    for kind, since, done_on in (
        ("claim_lapse", claim.occurred_on, claim.notified_on),
        ("recourse_lapse", last_payment and last_payment.day, first_recourse and first_recourse.day),
        ("judgment_lapse", claim.judgment_on, claim.judgment_lodged_on),
    ):
        if (rule := rules.one(kind)) and since:
            day = add_months(since, int(rules.figure_of(rule) or 0))
            found.append(Deadline(cited(rule), day, (done_on or today) > day))
    return found
