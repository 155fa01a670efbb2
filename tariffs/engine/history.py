"""The claims history of a request, and the bonus-malus schemes that turn it into a number."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from decimal import Decimal
from typing import Any, get_args

from .arithmetic import HUNDRED, ONE, ZERO, round_to, to_number
from .messages import Message, Refused, echo, gettext_noop, invalid
from .spec import Cause, Scheme

CAUSES: tuple[str, ...] = get_args(Cause)
MOST_PERIODS = 100
MOST_CLAIMS = 5000


@dataclass(frozen=True, slots=True)
class Claim:
    amount: Decimal | None
    paid: bool
    cause: str


@dataclass(frozen=True, slots=True)
class Period:
    premium: Decimal | None
    claims: tuple[Claim, ...]


def _in_period(number: int, template: str, **values: Any) -> Refused:
    where = gettext_noop("History, period %(number)s: %(problem)s")
    return Refused("invalid", "history", Message(where, number=number, problem=Message(template, **values)))


def _read_object(value: Any, keys: tuple[str, ...], number: int) -> dict[str, Any]:
    if not isinstance(value, dict) or not value.keys() <= set(keys):
        raise _in_period(number, gettext_noop("expected an object with no keys but %(keys)s."), keys=list(keys))
    return {key: item for key, item in value.items() if item is not None}


def _read_amount(value: Any, number: int) -> Decimal | None:
    amount = to_number(value)
    if value is not None and (amount is None or amount < 0):
        raise _in_period(number, gettext_noop("“%(value)s” is not an amount of zero or more."), value=echo(value))
    return amount


def _read_claim(value: Any, number: int) -> Claim:
    claim = _read_object(value, ("amount", "paid", "cause"), number)
    paid, cause = claim.get("paid", True), claim.get("cause", "at_fault")
    if not isinstance(paid, bool):
        raise _in_period(number, gettext_noop("“paid” takes true or false."))
    if cause not in CAUSES:
        raise _in_period(number, gettext_noop("a claim's cause is one of %(causes)s."), causes=list(CAUSES))
    return Claim(_read_amount(claim.get("amount"), number), paid, cause)


def read_history(value: Any) -> tuple[Period, ...]:
    if value is None:
        return ()
    if not isinstance(value, list) or len(value) > MOST_PERIODS:
        raise invalid("history", gettext_noop("The history is a list of up to %(limit)s periods."), limit=MOST_PERIODS)
    periods = []
    for number, item in enumerate(value, 1):
        period = _read_object(item, ("premium", "claims"), number)
        claims = period.get("claims", [])
        if not isinstance(claims, list) or len(claims) > MOST_CLAIMS:
            raise _in_period(number, gettext_noop("its claims are a list of up to %(limit)s."), limit=MOST_CLAIMS)
        premium = _read_amount(period.get("premium"), number)
        periods.append(Period(premium, tuple(_read_claim(claim, number) for claim in claims)))
    return tuple(periods)


def counts(scheme: Scheme, claim: Claim) -> bool:
    return (claim.paid or not scheme.paid_only) and (not scheme.causes or claim.cause in scheme.causes)


def _counted(scheme: Scheme, period: Period) -> list[Claim]:
    return [claim for claim in period.claims if counts(scheme, claim)]


def _rounded(scheme: Scheme, value: Decimal) -> Decimal:
    return round_to(value, scheme.rounding_unit, scheme.rounding_mode) if scheme.rounding_unit else value


def _claim_free_periods(scheme: Scheme, history: Sequence[Period]) -> Decimal:
    run = 0
    for period in history:
        run = 0 if _counted(scheme, period) else run + 1
    return Decimal(run)


def _own_ratio(scheme: Scheme, period: Period, number: int) -> Decimal:
    amounts = [claim.amount for claim in _counted(scheme, period)]
    if not period.premium:
        raise _in_period(number, gettext_noop("its premium has to be above zero."))
    if None in amounts:
        raise _in_period(number, gettext_noop("each claim needs its amount."))
    return _rounded(scheme, sum(filter(None, amounts), ZERO) * HUNDRED / period.premium)


def _loss_ratio(scheme: Scheme, history: Sequence[Period]) -> Decimal:
    """The latest period's ratio, plus the losses carried into it."""
    result, carry, absorbing = ZERO, ZERO, 0
    for number, period in enumerate(history, 1):
        ratio = _own_ratio(scheme, period, number)
        result = ratio + carry
        if scheme.carry_above is not None:
            absorbing = 0 if ratio > scheme.carry_above else absorbing + 1
            carry = max(result - scheme.carry_above, ZERO) if absorbing < scheme.periods else ZERO
    return result


def _carried_coefficient(scheme: Scheme, history: Sequence[Period]) -> Decimal:
    coefficient = ONE if scheme.start is None else scheme.start
    for period in history:
        claims = len(_counted(scheme, period))
        if not claims:
            coefficient = _rounded(scheme, coefficient * (scheme.claim_free_factor or ONE))
        for _ in range(claims):
            coefficient = _rounded(scheme, coefficient * (scheme.claim_factor or ONE))
            if scheme.ceiling is not None:
                coefficient = min(coefficient, scheme.ceiling)
        if scheme.floor is not None:
            coefficient = max(coefficient, scheme.floor)
    return coefficient


def measure(scheme: Scheme, history: Sequence[Period], next_class: Callable[[Decimal, Decimal], Decimal]) -> Decimal:
    match scheme.kind:
        case "claim_count":
            return Decimal(sum(len(_counted(scheme, period)) for period in history[-scheme.periods :]))
        case "claim_free_periods":
            return _claim_free_periods(scheme, history)
        case "loss_ratio":
            return _loss_ratio(scheme, history)
        case "carried_coefficient":
            return _carried_coefficient(scheme, history)
        case "class_matrix":
            current = scheme.start or ZERO
            for period in history:
                current = next_class(current, Decimal(len(_counted(scheme, period))))
            return current
