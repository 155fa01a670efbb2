"""An import skips the checks on price and date, so it could be used to get round them. This says where it may have."""

from dataclasses import dataclass
from datetime import date, timedelta

from ..models import Fact, Policy
from .drafting import Draft
from .findings import OFF_PRICE
from .known import KnownNumbers
from .sold import SoldPolicy

# A cover that began within this many days could have been made up after the event.
RECENT_DAYS = 14


@dataclass(frozen=True)
class Arrival:
    """When an insurer came to the register under one tariff: with its first import, and with either that or a sale."""

    today: date
    first_import: date
    joined: date

    @classmethod
    def of(cls, insurer_id: int, decree_id: int, first_import: date, today: date) -> "Arrival":
        sold_here = Policy.objects.filter(insurer=insurer_id, decree=decree_id, own_number="", origin=None)
        first_sale = Fact.objects.filter(policy=sold_here.order_by("pk").first(), place=1).first()
        return cls(today, first_import, min(first_import, first_sale.recorded_on) if first_sale else first_import)

    def _is_recent(self, starts: date) -> bool:
        return starts >= self.today - timedelta(RECENT_DAYS)

    def looks_new(self, draft: Draft) -> bool:
        starts = draft.sold.starts
        is_off_price = any(finding["kind"] in OFF_PRICE for finding in draft.findings)
        return starts > self.joined or starts >= self.today or (is_off_price and self._is_recent(starts))

    def suspect_from(self, sold: SoldPolicy, known: KnownNumbers) -> date | None:
        """The first day on which an accident before the import is flagged.

        That is so where the cover had only just begun, the authority had voided it, or it was missing from the book
        that the insurer had brought in.
        """
        if self._is_recent(sold.starts) or known.was_voided(sold):
            return sold.starts
        return self.first_import if self.first_import < self.today and not known.is_correction(sold) else None
