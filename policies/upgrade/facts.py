"""Reads the facts of a released policy off its movements and covers, which it leaves as they are."""

from collections.abc import Sequence
from datetime import date
from decimal import Decimal
from typing import Any

from common.period import Period
from quotes.models import Quote
from quotes.replay import Rules
from tariffs.engine.arithmetic import plain, tidy

from ..models import Cover, Fact, FlagKind, Movement, MovementKind
from ..models.facts import ENDORSEMENTS
from ..money.prices import Price, price_of
from ..money.pricing import Ground, price_steps, total_of
from ..timeline.dossier import Dossier
from ..timeline.endorsing import REPLACED
from ..timeline.flags import dating_flags
from ..timeline.rating import RISK
from ..timeline.state import PolicyTimeline, Span, rating_key

_WITHOUT_COVER = (MovementKind.NOTICE, MovementKind.CANCELLATION)
_WITHOUT_CHANGE = (MovementKind.NOTICE, MovementKind.TRIP)


def _difference(before: dict[str, str], after: dict[str, str], whole: Sequence[str] = ()) -> dict[str, str]:
    names = [*whole, *(name for name in before | after if before.get(name) != after.get(name))]
    return {name: after.get(name, "") for name in names}


def _agreed(quote: Quote) -> dict[str, str]:
    return {"premium": plain(quote.premium)} if quote.premium and quote.premium != quote.minimum else {}


class ReleasedPolicy:
    """Fills a dossier's facts. They are not stored."""

    def __init__(self, dossier: Dossier) -> None:
        self.dossier = dossier
        self.facts = dossier.facts
        # Release 0.1.0 opened one cover for each movement that was not a notice or a cancellation.
        self._covers = iter(dossier.covers)
        # The cover that each fact gave, by its place. A renewal's is the last that replaced it from its first day.
        self._given: dict[int, Cover] = {}

    def read(self) -> None:
        for movements in self._acts():
            first, *further = movements
            timeline = self._rated()
            fact = self._add(timeline, first)
            for movement in further:
                self._carry_on(fact, movement)
        self._keep_covers_as_issued()
        self._note_misbookings()

    def _acts(self) -> list[list[Movement]]:
        """An act wrote a movement on each term that it reached, one after the other."""
        acts: list[list[Movement]] = []
        for movement in self.dossier.movements:
            last = acts[-1][-1] if acts else None
            reaches_on = movement.kind in (*ENDORSEMENTS, MovementKind.CANCELLATION)
            if last and reaches_on and last.kind == movement.kind and last.term.starts < movement.term.starts:
                acts[-1].append(movement)
            else:
                acts.append([movement])
        return acts

    def _rated(self) -> PolicyTimeline:
        """The timeline so far. The quotes that it needs go on record with its last fact."""
        timeline = PolicyTimeline(self.dossier, rater=lambda _timeline, fact, _earlier: self._given[fact.place].quote)
        for fact, before, owners, quote in timeline.new_ratings():
            self.facts[-1].ratings[rating_key(fact, before, owners)] = quote.number
        return timeline

    def _add(self, timeline: PolicyTimeline, movement: Movement) -> Fact:
        fact = Fact(
            policy=self.dossier.policy,
            place=len(self.facts) + 1,
            kind=movement.kind if self.facts else MovementKind.ISSUE,
            term=movement.term,
            starts=movement.starts,
            recorded_on=movement.booked_on,
            recorded_at=movement.at,
            by_id=movement.by_id,
            reason=movement.reason,
            movements=[self.dossier.movements.index(movement) + 1],
        )
        if movement.kind in _WITHOUT_COVER:
            self._read_ending(timeline, fact, movement)
        else:
            self._given[fact.place] = next(self._covers)
            self._read_cover(timeline.span_at(fact.starts), fact, movement)
        fact.flags = [*map(str, dating_flags(timeline, fact)), *fact.flags]
        self.facts.append(fact)
        return fact

    def _read_cover(self, before: Span | None, fact: Fact, movement: Movement) -> None:
        cover = self._given[fact.place]
        if fact.kind == MovementKind.ISSUE:
            fact.changes = dict(cover.details)
            fact.details = {"particulars": self.dossier.policy.particulars}
            fact.details |= _earlier_contract(movement) if movement.kind == MovementKind.REVISION else {}
        elif fact.kind == MovementKind.RENEWAL:
            fact.details = _agreed(cover.quote)
        elif fact.kind == MovementKind.TRIP:
            fact.changes = _difference(before.details if before else {}, cover.details)
            fact.details = {"route": cover.route}
        else:
            whole = REPLACED.get(MovementKind(fact.kind), ())
            fact.changes = _difference(before.details if before else {}, cover.details, whole)
            if before is None or before.quote != cover.quote:
                risk = {key: cover.quote.request.get(key) for key in RISK}
                fact.details = _agreed(cover.quote) | ({} if fact.kind == MovementKind.REVISION else {"risk": risk})

    def _read_ending(self, timeline: PolicyTimeline, fact: Fact, movement: Movement) -> None:
        if fact.kind == MovementKind.NOTICE:
            fact.starts = date.fromisoformat(movement.details["given_on"])
            fact.details = {"party": movement.details["party"]}
            return
        ground = movement.details["ground"]
        opening = timeline.openings[-1]
        fact.details = {"ground": ground}
        is_free = not Rules(opening.term.quote).one("automatic_renewal") and fact.recorded_on < fact.starts
        takes_renewal_back = ground == Ground.MISTAKE or (ground == Ground.REQUEST and is_free)
        if opening.kind == MovementKind.RENEWAL and opening.starts == fact.starts and takes_renewal_back:
            fact.kind = MovementKind.REVERSAL
            fact.reverses = opening.place
        elif fact.term.until < fact.recorded_on and movement.total:
            # It refunded a term that had already been served.
            fact.flags = [FlagKind.MISBOOKED.value]

    def _carry_on(self, fact: Fact, movement: Movement) -> None:
        """A change reached a renewed term. Where that term had changes of its own, it took effect from the last."""
        in_term = [each for each in self.facts if each.term == movement.term and each.kind not in _WITHOUT_CHANGE]
        if movement.kind != MovementKind.CANCELLATION and len(in_term) > 1:
            self._add(self._rated(), movement)
            return
        fact.movements.append(self.dossier.movements.index(movement) + 1)
        if movement.kind != MovementKind.CANCELLATION:
            self._given[in_term[0].place] = next(self._covers)

    def _keep_covers_as_issued(self) -> None:
        """A change skipped the covers that had been replaced, and now it would flow on through them."""
        for position, fact in enumerate(stage.fact for stage in self._rated().stages):
            if position:
                details = PolicyTimeline(self.dossier).stages[position].details
                fact.changes |= _difference(details, self._given[fact.place].details)

    def _note_misbookings(self) -> None:
        """The difference stays booked, as a fact of its own, until someone settles it."""
        timeline = PolicyTimeline(self.dossier)
        last = self.facts[-1]
        for opening in timeline.openings:
            term = opening.term
            if wrong := Price.total_of(self.dossier.movements_of(term)) - total_of(price_steps(timeline, term)):
                self.facts.append(
                    Fact(
                        policy=timeline.policy,
                        place=len(self.facts) + 1,
                        kind=MovementKind.MISBOOKING,
                        term=term,
                        starts=opening.starts,
                        recorded_on=last.recorded_on,
                        recorded_at=last.recorded_at,
                        details={name: plain(amount) for name, amount in wrong.values().items() if amount},
                        flags=[FlagKind.MISBOOKED.value],
                    )
                )


def _earlier_contract(movement: Movement) -> dict[str, Any]:
    """The declared premium was not kept. This is the one that gives the amount booked."""
    term = movement.term
    days = Period(movement.starts, movement.until).days
    declared: Decimal = price_of(term.quote, term).premium - movement.premium * term.days / days
    return {"earlier_starts": term.starts.isoformat(), "earlier_premium": plain(tidy(round(declared, 4)))}
