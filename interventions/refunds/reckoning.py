"""What a term's holder is owed: its price as it was sold, less its price as it should have been. Nothing is stored."""

from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from functools import cached_property

from policies.models import Fact, MovementKind, PaymentKind, Term
from policies.money.billing import charges_of
from policies.money.ceilings import Errata, at_lawful_price
from policies.money.prices import Price
from policies.money.pricing import PriceStep, amounts_in, errata_booked, errata_carried, price_steps, total_of
from policies.money.refunding import balance_on, refunded_since
from policies.timeline.state import PolicyTimeline, unreversed
from tariffs.engine.arithmetic import ZERO
from tariffs.models import TariffVersion

from ..models import RefundOrder, RefundState


@dataclass(frozen=True)
class Line:
    """One step of the working. `holder` held the policy on its day."""

    label: str
    starts: date
    holder: str
    charged: Decimal
    lawful: Decimal

    @property
    def excess(self) -> Decimal:
        return self.charged - self.lawful


def erratum_of(version: TariffVersion) -> TariffVersion | None:
    """The erratum that stands in its place. One that was withdrawn corrects nothing."""
    latest = version.as_corrected
    return None if latest == version or latest.is_withdrawn else latest


class Reckoning:
    def __init__(self, timeline: PolicyTimeline, term: Term, order: RefundOrder | None) -> None:
        self.timeline = timeline
        self.term = term
        self.order = order
        self.stages = timeline.stages_of(term)
        versions = {stage.quote.version for stage in self.stages}
        self.errata = {version: erratum for version in versions if (erratum := erratum_of(version))}
        self.facts = [
            fact for fact in unreversed(timeline.facts) if fact.kind == MovementKind.OVERCHARGE and fact.term == term
        ]

    @property
    def in_force(self) -> Errata:
        return frozenset((version.pk, erratum.pk) for version, erratum in self.errata.items())

    def _steps(self, errata: Errata) -> list[PriceStep]:
        carried = errata_carried(self.stages[0].fact) if self.stages else frozenset()
        return price_steps(self.timeline, self.term, carried | errata)

    @cached_property
    def _as_sold(self) -> list[PriceStep]:
        return self._steps(frozenset())

    @cached_property
    def _as_corrected(self) -> list[PriceStep]:
        return self._steps(self.in_force)

    @property
    def is_unpriced(self) -> bool:
        """The erratum asks something that this risk was not asked, or refuses it. No figure is guessed."""
        corrected = (stage.quote for stage in self.stages if stage.days and stage.quote.version in self.errata)
        return any(at_lawful_price(quote, self.errata[quote.version]) is None for quote in corrected)

    @cached_property
    def by_errata(self) -> Decimal:
        return max(total_of(self._as_sold).total - total_of(self._as_corrected).total, ZERO)

    @cached_property
    def by_breach(self) -> Price:
        """It was never booked, so no later change or cancellation gave any of it back."""
        if self.order is None:
            return Price()
        return amounts_in(self.order.paid, self.term.currency) - amounts_in(self.order.lawful, self.term.currency)

    @property
    def breach_booked(self) -> Fact | None:
        return next((fact for fact in self.facts if "breach" in fact.details), None)

    @cached_property
    def errata_to_book(self) -> Decimal:
        """What was given back under an earlier erratum counts, and is never asked for again."""
        return max(self.by_errata - self._booked_by_errata, ZERO)

    @cached_property
    def _booked_by_errata(self) -> Decimal:
        return total_of(self._as_sold).total - total_of(self._steps(errata_booked(self.timeline, self.term))).total

    @property
    def owed(self) -> Decimal:
        return self.by_errata + self.by_breach.total

    @property
    def booked(self) -> Decimal:
        return self._booked_by_errata + (self.by_breach.total if self.breach_booked else ZERO)

    @cached_property
    def refunded(self) -> Decimal:
        return min(refunded_since(self.timeline.dossier, self.facts[0]), self.booked) if self.facts else ZERO

    @cached_property
    def to_pay(self) -> Decimal:
        """Of what is booked and not paid back, the part that the holder's own debt on the term does not take."""
        credit = max(-balance_on(self.timeline.dossier, self.term), ZERO)
        return min(self.booked - self.refunded, credit)

    @property
    def set_off(self) -> Decimal:
        return self.booked - self.refunded - self.to_pay

    @property
    def outstanding(self) -> Decimal:
        """An erratum that asks for less than the one before it leaves less to pay."""
        not_settled = max(self.owed - self.refunded - self.set_off, ZERO)
        return min(self._to_book + self.to_pay, not_settled)

    @property
    def _to_book(self) -> Decimal:
        return self.errata_to_book + (ZERO if self.breach_booked else self.by_breach.total)

    @property
    def cash(self) -> Decimal:
        """What recording the refund now would pay out. Money that never came in is not paid back."""
        dossier = self.timeline.dossier
        payments = (payment for charge in charges_of(dossier, self.term) for payment in charge.standing_payments)
        written_off = sum((each.total for each in payments if each.kind == PaymentKind.WRITE_OFF), ZERO)
        credit = self._to_book - min(written_off, self.errata_to_book) - balance_on(dossier, self.term)
        return min(self.outstanding, max(credit, ZERO))

    @property
    def to_set_off(self) -> Decimal:
        """What recording the refund now would set against premium that was not paid."""
        return self.outstanding - self.cash

    @property
    def state(self) -> RefundState | None:
        """None where there is nothing to tell."""
        if self.outstanding > 0:
            return RefundState.DUE
        if self.is_unpriced:
            return RefundState.UNPRICED
        return RefundState.SETTLED if self.owed or self.booked else None

    def holder_on(self, day: date) -> str:
        begun = [stage for stage in self.stages if stage.starts <= day]
        covers = (cover for cover in self.timeline.dossier.covers if cover.term_id == self.term.pk)
        insured = (begun[-1] if begun else next(covers)).insured
        return f"{insured.holder_name} · {insured.holder_id}"

    @cached_property
    def lines(self) -> list[Line]:
        """Their excesses add up to what is owed."""
        lines = self._lines_of_errata() if self.by_errata else []
        if self.order:
            paid, lawful = (amounts_in(each).total for each in (self.order.paid, self.order.lawful))
            quote = self.order.review.quote
            starts = max(quote.starts, self.term.quote.starts)
            lines.append(Line(f"{quote.get_verdict_display()} · {quote}", starts, self.holder_on(starts), paid, lawful))
        return lines

    def _lines_of_errata(self) -> list[Line]:
        """A step can be in one price and not in the other, as where a term would cost less than nothing."""
        amounts: dict[tuple[str, date, int], list[Decimal]] = {}
        for column, steps in enumerate((self._as_sold, self._as_corrected)):
            for step in steps:
                amounts.setdefault((step.kind, step.starts, step.quote.pk), [ZERO, ZERO])[column] += step.price.total
        return [
            Line(self._label(kind), starts, self.holder_on(starts), charged, lawful)
            for (kind, starts, _quote), (charged, lawful) in amounts.items()
        ]

    def _label(self, kind: str) -> str:
        is_handover = kind == MovementKind.CANCELLATION and self.timeline.transfer
        return str(MovementKind(MovementKind.TRANSFER if is_handover else kind).label)

    @property
    def cause(self) -> str:
        errata = sorted(erratum.audit_name for erratum in self.errata.values())
        return " · ".join([*errata, *([self.order.review.quote.number] if self.order else [])])
