"""What an act on many policies books, or would book, and what it leaves out."""

from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal
from typing import NamedTuple

from common.money import Money, totals_by_currency

from ..models import Policy


@dataclass(frozen=True)
class BulkLine:
    """One payment that is due on `day`, or one term from `day` to `until`."""

    policy: Policy
    amount: Decimal
    currency: str
    day: date
    until: date | None = None
    notes: tuple[str, ...] = ()
    # All that the line's confirmation needs, as JSON.
    order: tuple[object, ...] = ()


class LeftOut(NamedTuple):
    policy: Policy
    reason: str


@dataclass
class BulkOutcome:
    lines: list[BulkLine] = field(default_factory=list)
    left_out: list[LeftOut] = field(default_factory=list)

    def leave_out(self, policy: Policy, reason: object) -> None:
        self.left_out.append(LeftOut(policy, str(reason)))

    @property
    def totals(self) -> list[tuple[str, Decimal]]:
        """One for each currency."""
        totals = totals_by_currency(Money(line.amount, line.currency) for line in self.lines)
        return sorted((total.currency, total.amount) for total in totals)

    @property
    def orders(self) -> list[tuple[object, ...]]:
        return [line.order for line in self.lines]
