"""Books a movement: its row, its share of the line's totals, and its entry in the log."""

from datetime import date
from typing import Any

from accounts.models import User
from audit import log
from common.batches import add

from ..history import line_totals
from ..models import Cover, Movement, MovementKind
from .prices import Price

_LOGGED_AS = {
    MovementKind.ISSUE: log.Action.POLICY_ISSUED,
    MovementKind.RENEWAL: log.Action.POLICY_RENEWED,
    MovementKind.NOTICE: log.Action.NOTICE_GIVEN,
    MovementKind.THEFT: log.Action.THEFT_REPORTED,
    MovementKind.CANCELLATION: log.Action.POLICY_CANCELLED,
    MovementKind.TRANSFER: log.Action.POLICY_TRANSFERRED,
    MovementKind.TAKEOVER: log.Action.POLICY_TRANSFERRED,
    MovementKind.REVERSAL: log.Action.ACT_REVERSED,
    MovementKind.REINSTATEMENT: log.Action.ACT_REVERSED,
    MovementKind.VOID: log.Action.ACT_REVERSED,
}


def record_movement(
    cover: Cover,
    kind: MovementKind,
    price: Price,
    by: User | None,
    starts: date | None = None,
    reason: str = "",
    *,
    fact_seal: str = "",
    steps: list[dict[str, Any]] | None = None,
    **details: Any,
) -> Movement:
    """`steps` are the term's whole price after it. They take the place of the term's earlier ones in the totals."""
    before = [] if steps is None else list(line_totals.of_movements(cover.term.movements.all()))
    movement = Movement(
        **{name: getattr(cover, name) for name in ("insurer", "jurisdiction", "policy", "term", "quote", "decree_id")},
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
        fact_seal=fact_seal,
        steps=steps,
    )
    add(movement)
    line_totals.add([*line_totals.taken_out(before), *line_totals.of_movement(movement)], cover.insurer_id)
    action = _LOGGED_AS.get(kind, log.Action.POLICY_ENDORSED)
    log.record(action, by, cover.policy, reason=reason, kind=kind, movement=movement.pk, seal=log.seal(movement))
    return movement
