"""What an act changes, in words: the policy's position before it, beside its position after."""

from collections.abc import Iterable
from dataclasses import dataclass

from django.utils.translation import gettext as _

from common.language import money_words, show_day, show_money
from common.money import totals_by_currency
from quotes.replay import explanation

from ..identity.details import object_label
from ..models import Claim, Policy
from .dossier import Dossier, dossier_of
from .state import PolicyTimeline, Span

# A label, and the lines of text that stand under it.
Position = dict[str, list[str]]


@dataclass(frozen=True)
class Effect:
    label: str
    before: list[str]
    after: list[str]


def span_words(span: Span) -> str:
    who = [span.insured.holder_name, span.insured.holder_id, object_label(span.insured), span.route]
    return " · ".join(
        filter(None, [f"{show_day(span.starts)} – {show_day(span.until)}", *who, span.quote.category_label])
    )


def answer_words(spans: Iterable[Span]) -> list[str]:
    """A line for each different risk among them."""
    quotes = dict.fromkeys(span.quote for span in spans)
    risks = (explanation(quote).get("answers", ()) for quote in quotes)
    lines = (" · ".join(f"{each['label']}: {each['value']}" for each in answers) for answers in risks)
    return [line for line in dict.fromkeys(lines) if line]


def _of_claim(claim: Claim) -> Position:
    state = _("Void") if claim.voided_on else _("Closed") if claim.closed_on else _("Open")
    values = {
        _("Status"): state,
        _("Day of the accident"): show_day(claim.occurred_on),
        _("Cause"): claim.get_proven_cause_display(),
        _("Policyholder"): claim.cover.insured.holder_name,
        _("Reserve"): show_money(claim.reserve, claim.currency),
        _("Paid"): show_money(claim.paid, claim.currency),
        _("Recovered"): show_money(claim.recovered, claim.currency),
    }
    return {f"{claim} · {label}": [text] for label, text in values.items()}


def balance_of(dossier: Dossier) -> Position:
    """Charges and refunds that are still due, set against each other in each currency."""
    balances = totals_by_currency(charge.money_outstanding for charge in dossier.charges)
    return {
        _("Owed by the holder"): [money_words(balance) for balance in balances if balance.amount > 0],
        _("Owed to the holder"): [money_words(-balance) for balance in balances if balance.amount < 0],
    }


def position_of(policy: Policy) -> Position:
    dossier = dossier_of(policy)
    booked = totals_by_currency(movement.money for movement in dossier.movements)
    booked.sort(key=lambda total: total.currency)
    spans = PolicyTimeline(dossier).spans
    position = {
        _("Status"): [str(policy.standing.label)],
        _("Cover"): [span_words(span) for span in spans],
        _("Answers"): answer_words(spans),
        _("Notice of non-renewal"): [show_day(policy.notice_on)] if policy.notice_on else [],
        _("Total charged on the policy"): [money_words(total) for total in booked],
        **balance_of(dossier),
    }
    for claim in dossier.claims:
        position |= _of_claim(claim)
    return position


def effects_between(before: Position, after: Position) -> list[Effect]:
    return [Effect(label, before.get(label, []), lines) for label, lines in after.items() if lines != before.get(label)]
