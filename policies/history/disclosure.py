"""Cuts a history down to what a tariff's schemes need. An insurer learns no more of another's business than that."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from datetime import date, datetime
from decimal import Decimal
from typing import Any

from quotes.insured import History
from tariffs.engine import history as engine
from tariffs.engine.arithmetic import ZERO, plain, tidy
from tariffs.engine.carrying import Carried
from tariffs.engine.failures import STOPS
from tariffs.engine.spec import Scheme


@dataclass(frozen=True, eq=False)
class Loss:
    """A claim, or `count` like ones. Only the asking insurer's own claims have their `number`."""

    cause: str
    paid: bool
    amount: Decimal
    count: int = 1
    number: str = ""
    denied: bool = False
    unproven: bool = False
    late: bool = False
    known_at: datetime | None = None
    presented_on: date | None = None
    # For a fraud that was proven later: the claim as it counted until then.
    before_proof: "Loss | None" = None

    def at_rate(self, rate: Decimal) -> "Loss":
        return self if rate == 1 else replace(self, amount=tidy(round(self.amount * rate, 10)))


@dataclass
class Stretch:
    starts: date
    until: date
    days: int
    premium: Decimal
    losses: list[Loss] = field(default_factory=list)
    priced_at: datetime | None = None
    declared: bool = False
    pooled: bool = False

    def joined(self, later: "Stretch") -> "Stretch":
        return replace(
            self,
            until=later.until,
            days=self.days + later.days,
            premium=self.premium + later.premium,
            losses=[*self.losses, *later.losses],
            declared=self.declared or later.declared,
        )


def disclose(years: list[Stretch], schemes: Sequence[Scheme], carried: Sequence[Carried] = ()) -> History:
    if any(scheme.kind == "loss_ratio" for scheme in schemes):
        years = [year for year in years if year.premium > 0]
    years = years[-engine.MOST_PERIODS :]
    if schemes and all(scheme.kind == "claim_count" for scheme in schemes):
        years = years[-_periods_needed([_period(year, schemes) for year in years], schemes, carried) :]
    return History([_period(year, schemes) for year in years], [_note(year, schemes) for year in years])


def _periods_needed(periods: list[dict[str, Any]], schemes: Sequence[Scheme], carried: Sequence[Carried]) -> int:
    """Those that are counted, and as many more as a formula needs to give the same result."""
    history = engine.read_history(periods)
    needed = max(scheme.periods for scheme in schemes)
    try:
        while any(formula(history[-needed:], []) != formula(history, []) for formula in carried):
            needed += 1
    except STOPS:
        return len(history)
    return needed


def counts(loss: Loss, schemes: Sequence[Scheme]) -> bool:
    claim = engine.Claim(loss.amount, loss.paid, loss.cause)
    return not loss.denied and any(engine.counts(scheme, claim) for scheme in schemes)


def _period(year: Stretch, schemes: Sequence[Scheme]) -> dict[str, Any]:
    by_cause, by_payment = any(s.causes for s in schemes), any(s.paid_only for s in schemes)
    kinds: dict[tuple[str, bool], list[Loss]] = {}
    for loss in year.losses:
        if counts(loss, schemes):
            kinds.setdefault((loss.cause if by_cause else "at_fault", loss.paid or not by_payment), []).append(loss)
    ratios = [scheme.kind == "loss_ratio" for scheme in schemes]
    claims = []
    for (cause, paid), losses in kinds.items():
        count = 1 if all(ratios) else min(sum(loss.count for loss in losses), engine.MOST_CLAIMS // len(kinds))
        # Only the period's total is needed, so the first claim of its kind carries it all.
        amounts = [sum((loss.amount for loss in losses), ZERO), *[ZERO] * (count - 1)]
        claims += [{"cause": cause, "paid": paid} | ({"amount": plain(a)} if any(ratios) else {}) for a in amounts]
    return {"claims": claims} | (
        {"premium": plain(year.premium if year.premium == (kept := round(year.premium, 10)) else kept)}
        if any(ratios)
        else {}
    )


def _note(year: Stretch, schemes: Sequence[Scheme]) -> dict[str, Any]:
    by_cause, claims, others = any(scheme.causes for scheme in schemes), [], dict[tuple[str, str], int]()
    for loss in year.losses:
        why, cause = _why(loss, schemes, by_cause), loss.cause if by_cause else ""
        if loss.number:
            claims.append({"number": loss.number, "count": 1, "why": why, "cause": cause})
        elif counts(loss, schemes):
            others[why, cause] = others.get((why, cause), 0) + loss.count
    claims += [{"count": count, "why": why, "cause": cause} for (why, cause), count in others.items()]
    days = {"starts": year.starts.isoformat(), "until": year.until.isoformat()}
    return {**days, "declared": year.declared, "pooled": year.pooled, "claims": claims}


def _why(loss: Loss, schemes: Sequence[Scheme], by_cause: bool) -> str:
    if loss.denied:
        return "denied"
    if not counts(loss, schemes):
        return "unpaid" if counts(replace(loss, paid=True), schemes) else "exempt"
    return "unproven" if loss.unproven and by_cause else "late" if loss.late else "counted"
