"""Writes an act on a policy: its movement, what it makes due, and its entry in the log."""

from datetime import date
from typing import Any

from accounts import audit
from accounts.models import User
from quotes.replay import Rules
from tariffs.engine.term import add_months

from . import line_totals
from .models import Charge, Cover, Movement, MovementKind
from .prices import Price, instalments, is_monthly, money_unit, months_of

MOST_INSTALMENTS = 12
_LOGGED_AS = {
    MovementKind.ISSUE: audit.Action.POLICY_ISSUED,
    MovementKind.RENEWAL: audit.Action.POLICY_RENEWED,
    MovementKind.NOTICE: audit.Action.NOTICE_GIVEN,
    MovementKind.CANCELLATION: audit.Action.POLICY_CANCELLED,
}


def record_movement(
    cover: Cover,
    kind: MovementKind,
    price: Price,
    by: User | None,
    starts: date | None = None,
    reason: str = "",
    **details: Any,
) -> Movement:
    movement = Movement.objects.create(
        **{name: getattr(cover, name) for name in ("insurer", "jurisdiction", "policy", "term", "quote", "decree")},
        **price.values(),
        category=cover.category,
        currency=cover.term.currency,
        kind=kind,
        starts=starts or cover.starts,
        until=cover.term.until,
        booked_on=cover.jurisdiction.today(),
        by=by,
        reason=reason,
        details=details,
    )
    line_totals.add([(line_totals.Key(cover.decree_id, cover.category, cover.term.starts), movement.premium, 1)])
    action = _LOGGED_AS.get(kind, audit.Action.POLICY_ENDORSED)
    audit.record(action, by, cover.policy, reason=reason, kind=kind, movement=movement.pk, seal=audit.seal(movement))
    return movement


def charge(movement: Movement, price: Price, count: int = 1) -> None:
    """Make `price` due, in instalments spread evenly over the term."""
    if not price:
        return
    months, owners = months_of(movement.quote), {"insurer": movement.insurer, "jurisdiction": movement.jurisdiction}
    Charge.objects.bulk_create(
        Charge(
            **owners,
            **share.values(),
            currency=movement.currency,
            policy=movement.policy,
            movement=movement,
            position=index + 1,
            count=count,
            due_on=add_months(movement.starts, index * months // count),
        )
        for index, share in enumerate(instalments(price, count, money_unit(movement.term)))
    )


def instalment_count(movement: Movement) -> int:
    quote = movement.quote
    count = months_of(quote) if is_monthly(quote) else int(Rules(quote).figure("instalments") or 1)
    return min(max(count, 1), MOST_INSTALMENTS)
