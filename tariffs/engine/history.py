"""The claims history of a request, and the bonus-malus schemes that turn it into a number."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from decimal import Decimal
from typing import Final, get_args

from .arithmetic import HUNDRED, ONE, ZERO, round_to, to_number
from .messages import Message, Refused, echo, gettext_noop, invalid
from .request import Risk
from .spec import Cause, Scheme
from .spec.schemes import YEAR_DAYS

CAUSES: tuple[str, ...] = get_args(Cause)
MOST_PERIODS = 100
MOST_CLAIMS = 5000
# From a class and a number of claims, the class of the next period.
NextClass = Callable[[Decimal, Decimal], Decimal]
_PERIOD_KEYS = frozenset({"premium", "claims", "days", "category"})
_CLAIM_KEYS = frozenset({"amount", "paid", "cause", "answers"})
STATE: Final = "state"


@dataclass(slots=True)
class HistoryClaim:
    amount: Decimal | None
    paid: bool
    cause: str
    # To the tariff's own questions about a claim.
    answers: Risk = field(default_factory=dict)


@dataclass(slots=True)
class HistoryPeriod:
    premium: Decimal | None
    claims: tuple[HistoryClaim, ...]
    days: int = YEAR_DAYS
    category: str = ""


class StatedHistory(tuple[HistoryPeriod, ...]):
    """A history that also says where some schemes stood, by the number of periods that had passed by then."""

    states: dict[int, dict[str, object]]

    def __bool__(self) -> bool:
        return True


def in_period(number: int, template: str, **values: object) -> Refused:
    where = gettext_noop("History, period %(number)s: %(problem)s")
    return Refused("invalid", "history", Message(where, number=number, problem=Message(template, **values)))


def _wrong_keys(keys: frozenset[str], number: int) -> Refused:
    return in_period(number, gettext_noop("expected an object with no keys but %(keys)s."), keys=sorted(keys))


def _wrong_amount(value: object, number: int) -> Refused:
    return in_period(number, gettext_noop("“%(value)s” is not an amount of zero or more."), value=echo(value))


def _read_claim(claim: object, number: int) -> HistoryClaim:
    if not (isinstance(claim, dict) and _CLAIM_KEYS.issuperset(claim)):
        raise _wrong_keys(_CLAIM_KEYS, number)
    paid = True if claim.get("paid") is None else claim["paid"]
    cause = "at_fault" if claim.get("cause") is None else claim["cause"]
    if not isinstance(paid, bool):
        raise in_period(number, gettext_noop("“paid” takes true or false."))
    if cause not in CAUSES:
        raise in_period(number, gettext_noop("a claim's cause is one of %(causes)s."), causes=list(CAUSES))
    amount = claim.get("amount")
    if amount is not None and ((amount := to_number(amount)) is None or amount < ZERO):
        raise _wrong_amount(claim["amount"], number)
    answers = {} if claim.get("answers") is None else claim["answers"]
    if not isinstance(answers, dict):
        raise in_period(number, gettext_noop("a claim's answers are an object, with a key for each question."))
    return HistoryClaim(amount, paid, cause, answers)


def _read_claims(claims: object, number: int) -> tuple[HistoryClaim, ...]:
    if not isinstance(claims, list) or len(claims) > MOST_CLAIMS:
        raise in_period(number, gettext_noop("its claims are a list of up to %(limit)s."), limit=MOST_CLAIMS)
    return tuple([_read_claim(claim, number) for claim in claims])


def _read_period(period: object, number: int) -> HistoryPeriod:
    if not (isinstance(period, dict) and _PERIOD_KEYS.issuperset(period)):
        raise _wrong_keys(_PERIOD_KEYS, number)
    premium = period.get("premium")
    claims = period.get("claims")
    if premium is not None and ((premium := to_number(premium)) is None or premium < ZERO):
        raise _wrong_amount(period["premium"], number)
    read = HistoryPeriod(premium, () if claims is None or claims == [] else _read_claims(claims, number))
    if period.get("days") is not None:
        days = to_number(period["days"])
        if days is None or days not in range(YEAR_DAYS + 2):
            raise in_period(number, gettext_noop("its insured days are a whole number from 0 to 366."))
        read.days = int(days)
    if period.get("category") is not None:
        read.category = echo(period["category"])
    return read


def _read_state(entry: dict[str, object], number: int) -> dict[str, object]:
    state = entry[STATE]
    if not isinstance(state, dict) or any(value for key, value in entry.items() if key != STATE):
        raise in_period(number, gettext_noop("“state” goes in an entry of its own, with a key for each scheme."))
    return dict(state)


def read_history(value: object) -> tuple[HistoryPeriod, ...]:
    if value is None:
        return ()
    if not isinstance(value, list) or len(value) > MOST_PERIODS:
        raise invalid("history", gettext_noop("The history is a list of up to %(limit)s periods."), limit=MOST_PERIODS)
    periods: list[HistoryPeriod] = []
    states: dict[int, dict[str, object]] = {}
    for number, entry in enumerate(value, 1):
        if isinstance(entry, dict) and STATE in entry:
            states[len(periods)] = states.get(len(periods), {}) | _read_state(entry, number)
        else:
            periods.append(_read_period(entry, number))
    if not states:
        return tuple(periods)
    history = StatedHistory(periods)
    history.states = states
    return history


def counts(scheme: Scheme, claim: HistoryClaim) -> bool:
    return (claim.paid or not scheme.paid_only) and (not scheme.causes or claim.cause in scheme.causes)


def _counted(scheme: Scheme, period: HistoryPeriod) -> list[HistoryClaim]:
    return [claim for claim in period.claims if counts(scheme, claim)]


def rounded(scheme: Scheme, value: Decimal) -> Decimal:
    return round_to(value, scheme.rounding_unit, scheme.rounding_mode) if scheme.rounding_unit else value


def _claim_count(scheme: Scheme, history: Sequence[HistoryPeriod], _: NextClass) -> Decimal:
    return Decimal(sum(len(_counted(scheme, period)) for period in history[-scheme.periods :]))


def _claim_free_periods(scheme: Scheme, history: Sequence[HistoryPeriod], _: NextClass) -> Decimal:
    run = 0
    for period in reversed(history):
        if period.claims and _counted(scheme, period):
            break
        run += period.days >= scheme.least_days
    return Decimal(run)


def _own_ratio(scheme: Scheme, period: HistoryPeriod, number: int) -> Decimal:
    amounts = [claim.amount for claim in _counted(scheme, period)]
    if not period.premium:
        raise in_period(number, gettext_noop("its premium has to be above zero."))
    if None in amounts:
        raise in_period(number, gettext_noop("each claim needs its amount."))
    return rounded(scheme, sum(filter(None, amounts), ZERO) * HUNDRED / period.premium)


def _loss_ratio(scheme: Scheme, history: Sequence[HistoryPeriod], _: NextClass) -> Decimal:
    """The latest period's ratio, plus the losses carried into it."""
    result = ZERO
    carry = ZERO
    absorbing = 0
    for number, period in enumerate(history, 1):
        ratio = _own_ratio(scheme, period, number)
        result = ratio + carry
        if scheme.carry_above is not None:
            absorbing = 0 if ratio > scheme.carry_above else absorbing + 1
            carry = max(result - scheme.carry_above, ZERO) if absorbing < scheme.periods else ZERO
    return result


def held_to_limits(scheme: Scheme, value: Decimal) -> Decimal:
    if scheme.kind not in ("carried_coefficient", "formula"):
        return value
    if scheme.ceiling is not None:
        value = min(value, scheme.ceiling)
    return value if scheme.floor is None else max(value, scheme.floor)


def settled_by(scheme: Scheme, value: Decimal) -> Decimal:
    return held_to_limits(scheme, rounded(scheme, value))


def next_coefficient(scheme: Scheme, coefficient: Decimal, claims: int) -> Decimal:
    for factor in [scheme.claim_factor] * claims or [scheme.claim_free_factor]:
        coefficient *= factor or ONE
        # Held to the ceiling on the way, so that many claims cannot overflow it.
        if not scheme.round_once or (scheme.ceiling is not None and coefficient > scheme.ceiling):
            coefficient = settled_by(scheme, coefficient)
    return settled_by(scheme, coefficient) if scheme.round_once else coefficient


def _carried_coefficient(scheme: Scheme, history: Sequence[HistoryPeriod], _: NextClass) -> Decimal:
    coefficient = ONE if scheme.start is None else scheme.start
    for period in history:
        coefficient = next_coefficient(scheme, coefficient, len(_counted(scheme, period)))
    return coefficient


def _class(scheme: Scheme, history: Sequence[HistoryPeriod], next_class: NextClass) -> Decimal:
    current = scheme.start or ZERO
    for period in history:
        current = next_class(current, Decimal(len(_counted(scheme, period))))
    return current


MEASURES: dict[str, Callable[[Scheme, Sequence[HistoryPeriod], NextClass], Decimal]] = {
    "claim_count": _claim_count,
    "claim_free_periods": _claim_free_periods,
    "loss_ratio": _loss_ratio,
    "carried_coefficient": _carried_coefficient,
    "class_matrix": _class,
}


def measure(scheme: Scheme, history: Sequence[HistoryPeriod], next_class: NextClass) -> Decimal:
    return MEASURES[scheme.kind](scheme, history, next_class)


# As release 0.1.0 named them.
Period = HistoryPeriod
Claim = HistoryClaim
