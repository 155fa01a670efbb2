"""What a run of movements, claim events and quotes adds to the summary."""

import json
from collections import defaultdict
from collections.abc import Iterable, Sequence
from datetime import date
from decimal import Decimal
from typing import Any
from zoneinfo import ZoneInfo

from django.db.models import F, QuerySet, TextField
from django.db.models.functions import Cast

from policies.models import Claim, ClaimEvent, Cover, Movement, MovementKind
from quotes.models import Quote, Verdict
from tariffs.models import Damage

from ..models import BrokerTotal, CellTotal, ClaimTally, FactorTotal, MarketTotal, QuoteTotal
from .adding import Additions, Sums, add_into, sums_of
from .earning import changes
from .profiles import Profile, Profiles

_LINE = ("insurer_id", "jurisdiction_id", "decree_id", "currency", "category")
_OPENING = (MovementKind.ISSUE, MovementKind.RENEWAL)
_BY_FACTOR = frozenset(sums_of(FactorTotal))
# The only rows to take from a range, whose other keys are folded already or were not committed when it was listed.
Keys = Sequence[int] | None


def _risk(quote: str) -> dict[str, Any]:
    return {"version": F(f"{quote}__version"), "request": Cast(f"{quote}__request", TextField())}


def _rows(model: Any, after: int, last: int, keys: Keys) -> QuerySet[Any]:
    rows: QuerySet[Any] = model.objects.filter(pk__gt=after, pk__lte=last)
    return rows if keys is None or len(keys) == last - after else rows.filter(pk__in=keys)


def _movements(rows: QuerySet[Movement]) -> list[Any]:
    joined = {**_risk("quote"), "broker": F("policy__broker"), "assigned": F("policy__fee_assigned")}
    own = ("id", "term_id", "kind", "starts", "until", "premium", "levies", "commission", "steps", *_LINE)
    return list(rows.annotate(**joined).values_list(*own, *joined, named=True))


def _steps(terms: Iterable[list[Any]]) -> list[list[Any]]:
    """Each term's price, step by step: as its last movement states it, or else as its movements themselves."""
    terms = [movements for movements in terms if movements]
    numbers = {step["quote"] for movements in terms for step in movements[-1].steps or ()}
    quotes = Quote.objects.filter(number__in=numbers).annotate(text=Cast("request", TextField())).order_by()
    risks = {
        number: {"version": pk, "request": text} for number, pk, text in quotes.values_list("number", "version", "text")
    }

    def as_row(last: Any, step: dict[str, Any]) -> Any:
        amounts = {name: Decimal(step.get(name, 0)) for name in ("premium", "levies", "commission")}
        days = {"kind": step["kind"], "category": step["category"], "starts": date.fromisoformat(step["starts"])}
        return last._replace(**amounts, **days, **risks[step["quote"]])

    return [rows if rows[-1].steps is None else [as_row(rows[-1], step) for step in rows[-1].steps] for rows in terms]


def _claim_sums(tally: ClaimTally, events: list[Any]) -> Sums:
    sums: Sums = {"claims": int(tally.counted), "late_claims": int(tally.late)}
    for event in events:
        cost = event.paid + event.reserve
        add_into(sums, {"incurred": cost - event.recovered, "paid": event.paid, "recovered": event.recovered})
        if event.damage in (Damage.BODILY, Damage.PROPERTY):
            add_into(sums, {f"{event.damage}_claims": cost})
    return sums


class Batch:
    """It writes nothing before `store`. It needs each term's movements and each claim's events in order."""

    def __init__(self, profiles: Profiles) -> None:
        self.profiles = profiles
        self.brokers = Additions(BrokerTotal)
        self.quotes = Additions(QuoteTotal)
        self.cells = Additions(CellTotal)
        self.by_day: dict[tuple[Any, ...], Sums] = defaultdict(dict)
        self.by_profile: dict[tuple[Any, ...], Sums] = defaultdict(dict)
        self.tallies: dict[int, ClaimTally] = {}

    def _profile(self, row: Any) -> Profile:
        return self.profiles.of(row.version, row.category, row.request)

    def _add(self, row: Any, day: date, sums: Sums) -> None:
        add_into(self.by_day[row.decree_id, day, row.currency, row.category, row.insurer_id, row.jurisdiction_id], sums)
        if not _BY_FACTOR.isdisjoint(sums):
            key = (row.decree_id, row.category, day.replace(day=1), row.currency, self._profile(row))
            add_into(self.by_profile[key], sums)

    def take_movements(self, after: int, last: int, keys: Keys = None) -> None:
        """A term that goes on from an earlier batch is taken out as it was, and put in again as it is."""
        new = _movements(_rows(Movement, after, last, keys))
        first_new = {row.term_id: row.id for row in reversed(new)}
        going_on = {row.term_id for row in new if row.kind not in _OPENING}
        terms: dict[int, list[Any]] = defaultdict(list)
        # Not narrowed by key in the query, so that the database has only the index of terms to choose.
        for row in _movements(Movement.objects.filter(term__in=going_on or [0]).order_by("term", "pk")):
            if row.id < first_new[row.term_id]:
                terms[row.term_id].append(row)
        self._count(_steps(terms.values()), sign=-1)
        for row in new:
            terms[row.term_id].append(row)
        self._count(_steps(terms.values()), sign=1)

    def _count(self, terms: list[list[Any]], sign: int) -> None:
        for steps in terms:
            for number, row in enumerate(steps):
                self._write(row, sign, opens_term=number == 0 and row.kind != MovementKind.TAKEOVER)
            for change in changes(steps, sign):
                self._add(*change)

    def _write(self, row: Any, sign: int, opens_term: bool) -> None:
        premium = sign * row.premium
        sums = {"terms": sign * opens_term, "written": premium, "commission": sign * row.commission}
        if row.broker or row.commission:
            month = row.starts.replace(day=1)
            owners = (row.insurer_id, row.jurisdiction_id)
            self.brokers.add((row.decree_id, month, row.currency, row.broker, row.assigned, *owners), sums)
        if (share := self._profile(row).bodily_share) is not None:
            sums |= {"split": premium, "bodily_premium": premium * share / 100}
        self._add(row, row.starts, sums | {"levies": sign * row.levies})

    def take_events(self, after: int, last: int, keys: Keys = None) -> None:
        """A claim is taken out as it was counted, and put in again as it is: its day or its cover may have changed."""
        new = list(_rows(ClaimEvent, after, last, keys).order_by("pk").values_list("claim", "pk"))
        counted_until = {claim: pk - 1 for claim, pk in reversed(new)}
        taken_until = dict(new)
        events = defaultdict(list)
        columns = ("id", "claim_id", "damage", "reserve", "paid", "recovered")
        for event in ClaimEvent.objects.filter(claim__in=taken_until).order_by().values_list(*columns, named=True):
            events[event.claim_id].append(event)
        stored = ClaimTally.objects.in_bulk(list(events))
        before = [tally for claim in events if (tally := self.tallies.get(claim) or stored.get(claim))]
        states = Claim.objects.filter(pk__in=events).values_list(
            "pk", "denial", "notified_late", "voided_on", "occurred_on", "cover"
        )
        now = [
            ClaimTally(pk, not denial and not voided, late, bool(voided), day, cover)
            for pk, denial, late, voided, day, cover in states
        ]
        covers = Cover.objects.filter(pk__in={tally.cover for tally in (*before, *now)})
        covers = covers.annotate(currency=F("term__currency"), **_risk("quote"))
        lines = {row.id: row for row in covers.values_list("id", *_LINE, "version", "request", named=True)}
        for tallies, sign, until in ((before, -1, counted_until), (now, 1, taken_until)):
            for tally in (each for each in tallies if not each.void):
                sums = _claim_sums(tally, [event for event in events[tally.claim] if event.id <= until[tally.claim]])
                self._add(lines[tally.cover], tally.day, {name: sign * value for name, value in sums.items()})  # type: ignore[arg-type]
        self.tallies |= {tally.claim: tally for tally in now}

    def take_quotes(self, after: int, last: int, keys: Keys = None) -> None:
        read = ("version__decree", "filed_at", "jurisdiction__time_zone", "verdict", "answer__warnings")
        quotes = _rows(Quote, after, last, keys).exclude(verdict=Verdict.IMPORTED).order_by()
        for decree, at, zone, verdict, warnings, *owners in quotes.values_list(*read, "insurer", "jurisdiction"):
            month = at.astimezone(ZoneInfo(zone)).date().replace(day=1)
            self.quotes.add((decree, month, verdict, *owners), {"quotes": 1})
            for warning in warnings or ():
                if warning["kind"] == "doubtful":
                    cell = json.dumps(warning["cell"])
                    self.cells.add((decree, month, warning["table"], cell, *owners), {"quotes": 1})

    def store(self) -> None:
        market = Additions(MarketTotal)
        factors = Additions(FactorTotal)
        for (decree, day, *line), sums in self.by_day.items():
            market.add((decree, False, day, *line), sums)
            market.add((decree, True, day.replace(day=1), *line), sums)
        for (*line, profile), sums in self.by_profile.items():
            for level in profile.levels:
                factors.add((*line, *level), sums)
        for additions in (market, factors, self.brokers, self.quotes, self.cells):
            additions.store()
        ClaimTally.objects.bulk_create(
            self.tallies.values(),
            update_conflicts=True,
            update_fields=["counted", "late", "void", "day", "cover"],
            unique_fields=["claim"],
        )
