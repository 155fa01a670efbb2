"""Reads covers, claims and declared periods as the insured periods of a history, as one insurer may see them."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from datetime import date
from decimal import Decimal
from itertools import groupby

from common.period import Period
from tariffs.engine.arithmetic import EXACT, ONE, ZERO
from tariffs.engine.carrying import BonusMalus
from tariffs.engine.term import DAY
from tariffs.models import Cause

from ..claims.state import cause_before_proof
from ..models import Claim, DeclaredPeriod, Movement
from .holders import CoverWithClaims
from .insured_periods import InsuredPeriod, KnownLoss, Stated, count_days, cut_to


@dataclass
class Past:
    periods: list[InsuredPeriod] = field(default_factory=list)
    stated: list[Stated] = field(default_factory=list)
    # The days on which one object's history was handed to another.
    handovers: list[date] = field(default_factory=list)

    @property
    def first_day(self) -> date | None:
        return min([*(each.starts for each in self.periods), *(each.starts for each in self.stated)], default=None)

    @property
    def edges(self) -> list[date]:
        return sorted({*self.handovers, *(each.starts for each in self.stated)})

    def handed_to(self, own: "Past", day: date) -> "Past":
        """What happened to this object from that day on is not the other's."""
        periods = [
            replace(each, losses=[loss for loss in each.losses if loss.occurred_on < day], inherited=True)
            for each in self.periods
        ]
        return Past([*periods, *own.periods], [*self.stated, *own.stated], [*self.handovers, day])


class PastReader:
    def __init__(self, insurer_id: int, schemes: BonusMalus) -> None:
        self.insurer_id = insurer_id
        self.counting = schemes.counting
        self.by_ratio = any(scheme.kind == "loss_ratio" for scheme in schemes.schemes)

    def past(self, covers: Sequence[CoverWithClaims], declared: Sequence[DeclaredPeriod], before: date) -> Past:
        terms = groupby(sorted(covers, key=lambda each: each[0].term.whole_id), lambda each: each[0].term.whole_id)
        found = [*(self._of_term(list(group), before) for _term, group in terms), *map(_of_declared, declared)]
        # Of two classes declared for one day, the later declaration corrects the earlier.
        stated = [
            Stated(each.starts, each.opening) for each in sorted(declared, key=lambda each: each.pk) if each.opening
        ]
        past = Past([each for each in found if each.days or each.losses], stated)
        past.stated += _imported_class(covers, past)
        return past

    def _of_term(self, own: list[CoverWithClaims], before: date) -> InsuredPeriod:
        covers = sorted((cover for cover, _claims in own), key=lambda cover: cover.starts)
        term = covers[0].term
        # A loss ratio compares money with money. Any other rule compares a claim with the tariff's own figures.
        rate = EXACT.divide(ONE, term.index_value) if term.index_value and not self.by_ratio else ONE
        losses = [self._loss(claim).at_rate(rate) for _cover, claims in own for claim in claims]
        until = min(max(cover.until for cover in covers), before - DAY)
        parts = cut_to((cover.period for cover in covers), Period(covers[0].starts, until))
        booked = Movement.objects.filter(term__in=term.parts()) if self.by_ratio else ()
        premium = sum((movement.premium for movement in booked), ZERO)
        return InsuredPeriod(
            covers[0].starts,
            until,
            count_days(parts),
            premium,
            losses,
            term.issued_at,
            category=covers[-1].category,
            parts=parts,
        )

    def _loss(self, claim: Claim) -> KnownLoss:
        loss = KnownLoss(
            claim.proven_cause,
            claim.first_paid_at is not None,
            claim.paid + claim.reserve,
            number=claim.number if claim.insurer_id == self.insurer_id else "",
            denied=bool(claim.denial),
            unproven=claim.cause != claim.proven_cause,
            known_at=claim.first_paid_at if all(scheme.paid_only for scheme in self.counting) else claim.recorded_at,
            presented_on=claim.notified_on,
            occurred_on=claim.occurred_on,
            answers=claim.answers,
        )
        if loss.cause != Cause.FRAUD or not any(Cause.FRAUD in scheme.causes for scheme in self.counting):
            return loss
        cause, proven_at = cause_before_proof(claim)
        known_at = loss.known_at and max(loss.known_at, proven_at)
        return replace(
            loss, known_at=known_at, before_proof=replace(loss, cause=cause) if cause != loss.cause else None
        )


def _imported_class(covers: Sequence[CoverWithClaims], past: Past) -> list[Stated]:
    """It only opens a history: in the middle of one, it would wash out the claims before it. A declared one wins."""
    if any(each.starts == past.first_day for each in past.stated):
        return []
    first = (cover for cover, _claims in covers if cover.starts == cover.term.starts == past.first_day)
    return [Stated(cover.starts, cover.term.opening) for cover in first if cover.term.opening and cover.days > 0][:1]


def _of_declared(period: DeclaredPeriod) -> InsuredPeriod:
    losses = [
        KnownLoss(
            claim["cause"],
            claim["paid"],
            Decimal(claim["amount"] or 0),
            occurred_on=date.fromisoformat(claim["day"]),
            answers=claim.get("answers", {}),
        )
        for claim in period.claims
    ]
    premium = period.premium or ZERO
    return InsuredPeriod(
        period.starts, period.until, period.days, premium, losses, declared=True, category=period.category
    )
