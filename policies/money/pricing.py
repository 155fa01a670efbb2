"""Prices a term as its timeline now stands. No act works out money of its own: each books the change in this price."""

from dataclasses import dataclass, replace
from datetime import date
from decimal import Decimal
from fractions import Fraction
from itertools import pairwise
from typing import Any

from django.db import models
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from common.period import Period
from quotes.models import Quote
from quotes.replay import Rules, cited
from tariffs.engine.arithmetic import ZERO, plain
from tariffs.engine.term import DAY, add_months

from ..models import Fact, MovementKind, Term
from ..models.ledger import AMOUNTS
from ..timeline.state import PolicyTimeline, Span
from .ceilings import Errata, price_under, read_errata
from .prices import (
    Price,
    billing_unit,
    count_of_instalments,
    instalments,
    is_convertible,
    is_monthly,
    money_unit,
    months_of,
    settled,
)


class Ground(models.TextChoices):
    """Why a policy is cancelled."""

    REQUEST = "request", gettext_lazy("At the holder's request, or by agreement")
    RISK_CEASED = "risk_ceased", gettext_lazy("The risk has ceased")
    UNPAID = "unpaid", gettext_lazy("The premium is unpaid")
    MISTAKE = "mistake", gettext_lazy("Issued by mistake")


@dataclass(frozen=True)
class PriceStep:
    """What one fact adds to its term's price, from `starts` to the term's end. Each step is rounded on its own."""

    kind: str
    starts: date
    quote: Quote
    price: Price
    why: str = ""
    # For a cancellation under a decree that is silent: the most that the insurer may agree to give back.
    negotiable: Price | None = None

    def as_json(self) -> dict[str, Any]:
        names = {"kind": str(self.kind), "quote": self.quote.number, "category": self.quote.category}
        return {**names, "starts": self.starts.isoformat(), **stored_amounts(self.price)}


def stored_amounts(price: Price) -> dict[str, str]:
    return {name: plain(amount) for name, amount in price.values().items() if amount}


def amounts_in(stored: dict[str, Any], currency: str = "") -> Price:
    return Price(**{name: Decimal(stored.get(name, 0)) for name in AMOUNTS}, currency=currency)


def total_of(steps: list[PriceStep]) -> Price:
    return Price.sum(step.price for step in steps)


def errata_carried(opening: Fact) -> Errata:
    """Those that an earlier insurer had already taken off the premium that it handed over."""
    return read_errata(opening.details.get("errata", ()))


def errata_booked(timeline: PolicyTimeline, term: Term) -> Errata:
    """The errata that this term's price has been brought down to."""
    facts = (fact for fact in timeline.standing if fact.term == term)
    return read_errata(pair for fact in facts for pair in fact.details.get("errata", ()))


def price_steps(timeline: PolicyTimeline, term: Term, errata: Errata | None = None) -> list[PriceStep]:
    """In order of effect, and by default under the errata that are booked. A term that was undone has none."""
    stages = timeline.stages_of(term)
    if not stages:
        return []
    errata = errata_booked(timeline, term) if errata is None else errata
    first = stages[0]
    last = stages[-1]
    steps = [_opening(stages[0], errata)]
    for earlier, stage in pairwise(stages):
        if stage.quote != earlier.quote and is_convertible(stage.quote, term) and is_convertible(earlier.quote, term):
            difference = price_under(errata, stage.quote, term) - price_under(errata, earlier.quote, term)
            steps.append(PriceStep(stage.fact.kind, stage.starts, stage.quote, _for_the_rest(difference, stage)))
    if timeline.transfer and timeline.transfer.starts <= term.until:
        steps.append(_handover(timeline.transfer, last, steps))
    elif (cancellation := timeline.cancellation) and cancellation.starts <= term.until:
        steps.append(_cancellation(timeline, cancellation, last, steps))
        steps += _agreed_refunds(timeline, term, steps[-1])
    if shortfall := total_of(steps).each(lambda amount: max(-amount, ZERO)):
        why = _("A term never costs less than nothing.")
        steps.append(PriceStep(MovementKind.ADJUSTMENT, steps[-1].starts, steps[-1].quote, shortfall, why))
    wrong = (fact for fact in timeline.of_kind(MovementKind.MISBOOKING) if fact.term == term)
    return steps + [PriceStep(each.kind, first.starts, first.quote, amounts_in(each.details)) for each in wrong]


def _for_the_rest(price: Price, stage: Span) -> Price:
    """A whole term's price, for the time from that span's first day."""
    term = stage.term
    return settled(_share(price, _time_left(term, stage.starts) / _time_left(term, term.starts)), term)


def _takeover(stage: Span, errata: Errata) -> PriceStep:
    """What the earlier insurer handed over, and whatever has changed the price of its quote since."""
    term = stage.term
    price = amounts_in(stage.fact.details["carried"], term.currency)
    if is_convertible(stage.quote, term):
        then = price_under(errata_carried(stage.fact), term.quote, term)
        # Each is rounded as the handover was, so that the two insurers' refunds add up to the whole term's.
        price += _for_the_rest(price_under(errata, stage.quote, term), stage) - _for_the_rest(then, stage)
    return PriceStep(MovementKind.TAKEOVER, stage.starts, stage.quote, price)


def _opening(stage: Span, errata: Errata) -> PriceStep:
    if "carried" in stage.fact.details:
        return _takeover(stage, errata)
    term = stage.term
    earlier_premium = stage.fact.details.get("earlier_premium")
    price = price_under(errata, term.quote, term)
    if stage.quote != term.quote and is_convertible(stage.quote, term):
        price = replace(price_under(errata, stage.quote, term), fees=price.fees)
    if earlier_premium is not None:
        rise = replace(price, premium=max(price.premium - Decimal(earlier_premium), ZERO))
        price = settled(rise.for_days(_days_left(term, stage.starts), term.days), term)
    return PriceStep(stage.fact.kind, stage.starts, stage.quote, price)


def _share(price: Price, share: Fraction) -> Price:
    return price.for_days(share.numerator, share.denominator)


def _days_left(term: Term, day: date) -> int:
    return Period(day, term.until).days


def month_starts(term: Term) -> list[date]:
    return [add_months(term.starts, number) for number in range(months_of(term.quote))]


def _time_left(term: Term, day: date) -> Fraction:
    """From that day on: in days or, where the premium is monthly, in months and the part of one."""
    if not is_monthly(term.quote):
        return Fraction(_days_left(term, day))
    months = (Period(first, following - DAY) for first, following in pairwise([*month_starts(term), term.until + DAY]))
    return sum((Fraction(month.from_day(day).days, month.days) for month in months), Fraction(0))


def _unused_days(term: Term, steps: list[PriceStep], starts: date) -> Price:
    return Price.sum(step.price.for_days(_days_left(term, starts), _days_left(term, step.starts)) for step in steps)


def _began_elsewhere(term: Term, opening: PriceStep) -> bool:
    return opening.kind == MovementKind.TAKEOVER and opening.starts > term.quote.starts


def _handover(transfer: Fact, last: Span, steps: list[PriceStep]) -> PriceStep:
    """The premium of the time to come goes with it, whatever the decree says on refunds."""
    term = last.term
    starts = max(transfer.starts, steps[0].starts)
    if starts == steps[0].starts:
        unexpired = total_of(steps)
    else:
        shares = (_share(step.price, _time_left(term, starts) / _time_left(term, step.starts)) for step in steps)
        unexpired = settled(Price.sum(shares), term)
    why = _("The premium of the days to come goes to the new insurer.")
    return PriceStep(MovementKind.CANCELLATION, starts, last.quote, -unexpired, why)


def _unused_months(term: Term, steps: list[PriceStep], starts: date) -> Price:
    opening, *changes = steps
    later = sum(first >= starts for first in month_starts(term))
    if _began_elsewhere(term, opening):
        return settled(Price.sum(_share(step.price, later / _time_left(term, step.starts)) for step in steps), term)
    billed = instalments(opening.price, count_of_instalments(term.quote), money_unit(term))
    changed = Price.sum(_share(step.price, later / _time_left(term, step.starts)) for step in changes)
    return replace(Price.sum(billed[len(billed) - later :]), fees=ZERO) + settled(changed, term)


def has_had_a_claim(timeline: PolicyTimeline, term: Term) -> bool:
    """One that was covered: under this insurer, or under an earlier one by the time of the transfer."""
    claims = (claim for claim in timeline.dossier.standing_claims if claim.cover.term_id == term.pk)
    opening = timeline.stages_of(term)[0].fact
    return any(not claim.denial for claim in claims) or "had_claim" in opening.details


def _cancellation(timeline: PolicyTimeline, fact: Fact, last: Span, steps: list[PriceStep]) -> PriceStep:
    term = last.term
    rules = Rules(last.quote)
    starts = max(fact.starts, steps[0].starts)
    step = PriceStep(MovementKind.CANCELLATION, starts, last.quote, Price(currency=term.currency))
    is_mistake = fact.details["ground"] == Ground.MISTAKE
    claims = [claim for claim in timeline.dossier.standing_claims if claim.cover.term_id == term.pk]
    is_first_day = starts == steps[0].starts and not _began_elsewhere(term, steps[0])
    if is_first_day and (is_mistake or fact.recorded_on <= starts) and not claims:
        if fact.recorded_on <= starts:
            why = _("The cover never began, so all is returned.")
        else:
            why = _("It was issued by mistake, and cancelled on the day of its issue, so all is returned.")
        return replace(step, price=-total_of(steps), why=why)
    if (rule := rules.one("no_refund_after_claim")) and has_had_a_claim(timeline, term):
        return replace(step, why=cited(rule))
    pro_rata = settled(-_unused_days(term, steps, starts), term)
    if rule := rules.one("refund"):
        return replace(step, price=pro_rata, why=cited(rule))
    if is_monthly(last.quote):
        why = _("The months that have not begun are not owed.")
        return replace(step, price=-_unused_months(term, steps, starts), why=why)
    return replace(step, why=_("The decree gives no refund."), negotiable=-pro_rata)


def _agreed_refunds(timeline: PolicyTimeline, term: Term, cancellation: PriceStep) -> list[PriceStep]:
    """They go with the cancellation that they were agreed for, and never pass pro rata."""
    assert timeline.cancellation is not None
    most = cancellation.negotiable
    place = timeline.cancellation.place
    facts = [fact for fact in timeline.of_kind(MovementKind.REFUND) if fact.term == term]
    agreed = sum((Decimal(fact.details["amount"]) for fact in facts if fact.details["cancellation"] == place), ZERO)
    if not (most and most.total > 0 and agreed):
        return []
    refund = most.part(min(agreed, most.total), billing_unit(term))
    return [PriceStep(MovementKind.REFUND, cancellation.starts, cancellation.quote, -refund)]
