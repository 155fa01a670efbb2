"""What a run of movements, claim events and quotes adds to the summary."""

import json
from collections import defaultdict
from datetime import date
from decimal import Decimal
from typing import Any
from zoneinfo import ZoneInfo

from django.db.models import F, QuerySet, TextField
from django.db.models.functions import Cast

from policies.models import ClaimEvent, Movement, MovementKind
from quotes.models import Quote
from tariffs.models import Damage

from ..models import BrokerTotal, CellTotal, ClaimTally, FactorTotal, MarketTotal, QuoteTotal
from .adding import Additions, Sums, add_into, sums_of
from .earning import changes
from .profiles import Profile, Profiles

_LINE = ("insurer_id", "jurisdiction_id", "decree_id", "currency", "category")
_OPENING = (MovementKind.ISSUE, MovementKind.RENEWAL)
_BY_FACTOR = frozenset(sums_of(FactorTotal))


def _risk(quote: str) -> dict[str, Any]:
    return {"version": F(f"{quote}__version"), "request": Cast(f"{quote}__request", TextField())}


def _movements(rows: QuerySet[Movement]) -> list[Any]:
    joined = {**_risk("quote"), "broker": F("policy__broker"), "assigned": F("policy__fee_assigned")}
    own = ("id", "term_id", "kind", "starts", "until", "premium", "levies", "commission", *_LINE)
    return list(rows.annotate(**joined).values_list(*own, *joined, named=True))


class Batch:
    def __init__(self, profiles: Profiles) -> None:
        self.profiles = profiles
        self.brokers, self.quotes, self.cells = Additions(BrokerTotal), Additions(QuoteTotal), Additions(CellTotal)
        self.by_day: dict[tuple[Any, ...], Sums] = defaultdict(dict)
        self.by_profile: dict[tuple[Any, ...], Sums] = defaultdict(dict)

    def _profile(self, row: Any) -> Profile:
        return self.profiles.of(row.version, row.category, row.request)

    def _add(self, row: Any, day: date, sums: Sums) -> None:
        add_into(self.by_day[row.decree_id, day, row.currency, row.category, row.insurer_id, row.jurisdiction_id], sums)
        if not _BY_FACTOR.isdisjoint(sums):
            key = (row.decree_id, row.category, day.replace(day=1), row.currency, self._profile(row))
            add_into(self.by_profile[key], sums)

    def take_movements(self, after: int, last: int) -> None:
        """A term that goes on from an earlier batch is taken out as it was, and put in again as it is."""
        new = _movements(Movement.objects.filter(pk__gt=after, pk__lte=last))
        going_on = {row.term_id for row in new if row.kind not in _OPENING}
        terms: dict[int, list[Any]] = defaultdict(list)
        # Not narrowed by key in the query, so that the database has only the index of terms to choose.
        for row in _movements(Movement.objects.filter(term__in=going_on or [0]).order_by("term", "pk")):
            if row.id <= after:
                terms[row.term_id].append(row)
        for movements in terms.values():
            for change in changes(movements, sign=-1):
                self._add(*change)
        for row in new:
            self._write(row, opens_term=not terms[row.term_id])
            terms[row.term_id].append(row)
        for movements in terms.values():
            for change in changes(movements):
                self._add(*change)

    def _write(self, row: Any, opens_term: bool) -> None:
        sums = {"terms": int(opens_term), "written": row.premium, "commission": row.commission}
        if row.broker or row.commission:
            month, owners = row.starts.replace(day=1), (row.insurer_id, row.jurisdiction_id)
            self.brokers.add((row.decree_id, month, row.currency, row.broker, row.assigned, *owners), sums)
        if (share := self._profile(row).bodily_share) is not None:
            sums |= {"split": row.premium, "bodily_premium": row.premium * share / 100}
        self._add(row, row.starts, sums | {"levies": row.levies})

    def take_events(self, after: int, last: int) -> None:
        of_claim = {name: F(f"claim__{name}") for name in (*_LINE, "occurred_on", "denial", "notified_late")}
        joined = of_claim | _risk("claim__cover__quote")
        events = ClaimEvent.objects.filter(pk__gt=after, pk__lte=last).annotate(**joined)
        claims = {}
        for row in events.values_list("claim_id", "damage", "reserve", "paid", "recovered", *joined, named=True):
            claims[row.claim_id], cost = row, row.paid + row.reserve
            sums = {"incurred": cost - row.recovered, "paid": row.paid, "recovered": row.recovered}
            sums["bodily_claims"] = cost if row.damage == Damage.BODILY else Decimal(0)
            sums["property_claims"] = cost if row.damage == Damage.PROPERTY else Decimal(0)
            self._add(row, row.occurred_on, sums)
        tallied, tallies = {each.claim: each for each in ClaimTally.objects.filter(pk__in=claims)}, []
        for pk, row in claims.items():
            was, now = (
                tallied.get(pk) or ClaimTally(pk, False, False),
                ClaimTally(pk, not row.denial, row.notified_late),
            )
            self._add(row, row.occurred_on, {"claims": now.counted - was.counted, "late_claims": now.late - was.late})
            tallies.append(now)
        ClaimTally.objects.bulk_create(
            tallies, update_conflicts=True, update_fields=["counted", "late"], unique_fields=["claim"]
        )

    def take_quotes(self, after: int, last: int) -> None:
        read = ("version__decree", "filed_at", "jurisdiction__time_zone", "verdict", "answer__warnings")
        quotes = Quote.objects.filter(pk__gt=after, pk__lte=last).order_by()
        for decree, at, zone, verdict, warnings, *owners in quotes.values_list(*read, "insurer", "jurisdiction"):
            month = at.astimezone(ZoneInfo(zone)).date().replace(day=1)
            self.quotes.add((decree, month, verdict, *owners), {"quotes": 1})
            for warning in warnings or ():
                if warning["kind"] == "doubtful":
                    cell = json.dumps(warning["cell"])
                    self.cells.add((decree, month, warning["table"], cell, *owners), {"quotes": 1})

    def store(self) -> None:
        market, factors = Additions(MarketTotal), Additions(FactorTotal)
        for (decree, day, *line), sums in self.by_day.items():
            market.add((decree, False, day, *line), sums)
            market.add((decree, True, day.replace(day=1), *line), sums)
        for (*line, profile), sums in self.by_profile.items():
            for level in profile.levels:
                factors.add((*line, *level), sums)
        for additions in (market, factors, self.brokers, self.quotes, self.cells):
            additions.store()
