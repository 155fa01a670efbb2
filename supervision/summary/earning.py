"""How the steps of one term's price become days of cover and earned premium."""

from collections.abc import Iterator, Sequence
from datetime import date
from decimal import Decimal
from typing import Any

from common.period import Period
from policies.models import MovementKind
from tariffs.engine.arithmetic import ZERO
from tariffs.engine.term import DAY

from .adding import Sums

# So fine that the error over a whole national register stays far below the smallest coin.
_RATE_PLACES = Decimal("1e-26")
_WITHOUT_COVER = (
    MovementKind.TRIP,
    MovementKind.NOTICE,
    MovementKind.THEFT,
    MovementKind.CANCELLATION,
    MovementKind.REFUND,
    MovementKind.ADJUSTMENT,
    MovementKind.MISBOOKING,
)


def changes(movements: Sequence[Any], sign: int = 1) -> Iterator[tuple[Any, date, Sums]]:
    """The days on which cover and earning change, each with the movement whose risk it is counted under.

    Each movement's premium is earned evenly over its own days, under whichever risk is covered on the day. What is
    kept of a cancelled term, and not yet earned, is earned on the first day without cover.
    """
    covering = [each for each in movements if each.kind not in _WITHOUT_COVER]
    if not covering:
        return
    cancelled = next((each for each in movements if each.kind == MovementKind.CANCELLATION), None)
    end = cancelled.starts if cancelled else covering[0].until + DAY
    rate = ZERO
    earned = ZERO
    for movement, following in zip(covering, [*covering[1:], None], strict=True):
        rate += (movement.premium / Period(movement.starts, movement.until).days).quantize(_RATE_PLACES)
        stops = min(following.starts, end) if following else end
        if movement.starts < stops:
            earned += rate * (stops - movement.starts).days
            yield from _stretch(movement, movement.starts, stops, sign, sign * rate)
    if cancelled:
        kept = sum((each.premium for each in movements), ZERO) - earned
        yield from _stretch(cancelled, end, end + DAY, 0, sign * kept)
    elif rest := sum((each.premium for each in movements if each.kind in _WITHOUT_COVER), ZERO):
        yield from _stretch(covering[-1], end - DAY, end, 0, sign * rest)


def _stretch(movement: Any, starts: date, stops: date, covers: int, rate: Decimal) -> Iterator[tuple[Any, date, Sums]]:
    for day, count, daily in ((starts, covers, rate), (stops, -covers, -rate)):
        at = day.toordinal()
        yield movement, day, {"covers": count, "covers_at": count * at, "rate": daily, "rate_at": daily * at}
