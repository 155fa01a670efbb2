"""Reads a policy off its facts: which of them stand, and who and what is covered when. It stores nothing."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from datetime import date, time
from functools import cached_property

from common.period import Period
from quotes.insured import Insured
from quotes.models import Quote
from tariffs.engine.term import DAY

from ..identity.details import OBJECT, PARTIES
from ..models import Cover, Ending, Fact, MovementKind, Term
from ..models.facts import CHANGES, OPENINGS
from .dossier import Dossier

_RATED = (
    MovementKind.RENEWAL,
    MovementKind.USE,
    MovementKind.OBJECT,
    MovementKind.REVISION,
    MovementKind.AUTHORISATION,
)


@dataclass(frozen=True)
class Span:
    """Days of a term with one holder, object and risk. It has none if the next begins on the same day."""

    fact: Fact
    starts: date
    until: date
    hour: time | None
    quote: Quote
    details: dict[str, str]
    particulars: dict[str, str] = field(default_factory=dict)
    # The places of the facts that brought this holder and this object. A correction names them.
    holder_from: int = 0
    object_from: int = 0
    route: str = ""
    ended: str = ""
    # For each particular that a change has set, that change's place. A correction names these too.
    particulars_from: dict[str, int] = field(default_factory=dict)

    @property
    def term(self) -> Term:
        return self.fact.term

    @property
    def insured(self) -> Insured:
        return Insured(**self.details)

    @property
    def period(self) -> Period:
        return Period(self.starts, self.until)

    @property
    def days(self) -> int:
        return self.period.days

    def holds_at(self, day: date, hour: time | None = None) -> bool:
        too_early = day == self.starts and hour is not None and self.hour is not None and hour < self.hour
        return day in self.period and not too_early and not self.route

    def is_shown_by(self, cover: Cover) -> bool:
        """Whether that row's certificate says what this is. Its last day may have changed since."""
        own = (self.term.pk, self.starts, self.hour, self.quote.pk, self.route, self.details, self.particulars)
        return own == (
            cover.term_id,
            cover.starts,
            cover.hour,
            cover.quote_id,
            cover.route,
            cover.details,
            cover.particulars,
        )


# Gives the quote for a fact, from the spans before it, where the timeline has none on record.
QuoteFinder = Callable[["PolicyTimeline", Fact, Sequence[Span]], Quote]


class NotRated(LookupError):
    pass


def rating_key(fact: Fact, before: Quote, owners: Sequence[int]) -> str:
    """A fact's quote depends on the quote before it, and a renewal's also on the sales that came before."""
    return " ".join([str(fact.place), before.number, *map(str, owners if fact.kind == MovementKind.RENEWAL else ())])


def unreversed(facts: Sequence[Fact]) -> list[Fact]:
    """A fact stands unless one that stands reverses it. Reversals themselves are left out."""
    undone: set[int] = set()
    for fact in reversed(facts):
        if fact.reverses and fact.place not in undone:
            undone.add(fact.reverses)
    return [fact for fact in facts if fact.place not in undone and not fact.reverses]


def in_order_of_effect(facts: Sequence[Fact]) -> list[Fact]:
    return sorted(facts, key=lambda fact: (fact.starts, fact.kind not in OPENINGS, fact.place))


def changed(details: dict[str, str], changes: dict[str, str]) -> dict[str, str]:
    return Insured.among(details | changes).as_json()


def _with(particulars: dict[str, str], changes: dict[str, str]) -> dict[str, str]:
    return {code: text for code, text in (particulars | changes).items() if text}


class PolicyTimeline:
    """The policy that some facts give: by default, all that its dossier holds."""

    def __init__(self, dossier: Dossier, facts: Sequence[Fact] | None = None, rater: QuoteFinder | None = None) -> None:
        self.dossier = dossier
        self.policy = dossier.policy
        self._rater = rater
        self.facts = list(dossier.facts if facts is None else facts)
        kept = unreversed(self.facts)
        is_issued = bool(kept) and kept[0].kind == MovementKind.ISSUE
        self.openings = in_order_of_effect([fact for fact in kept if fact.kind in OPENINGS and is_issued])
        self.terms = [opening.term for opening in self.openings]
        # What happened within a term goes with it when the term is undone.
        self.standing = [fact for fact in kept if fact.term in self.terms]
        self.transfer = next(iter(self.of_kind(MovementKind.TRANSFER)), None)
        # A transfer ends the policy as a cancellation does. Its other days go to a policy of the new insurer.
        self.cancellation = next(iter(self.of_kind(MovementKind.CANCELLATION)), self.transfer)
        self._rated: list[tuple[Fact, Quote, list[int], Quote]] = []

    def of_kind(self, kind: MovementKind) -> list[Fact]:
        return [fact for fact in self.standing if fact.kind == kind]

    def reversal_of(self, fact: Fact) -> Fact | None:
        """The reversal that keeps it undone, if one does."""
        reversals = (later for later in self.facts[fact.place :] if later.reverses == fact.place)
        return next((later for later in reversals if not self.reversal_of(later)), None)

    def first_cause(self, fact: Fact) -> Fact:
        """The fact itself or, for a reversal, the one at the start of its chain."""
        while fact.reverses:
            fact = self.facts[fact.reverses - 1]
        return fact

    def holds(self, fact: Fact) -> bool:
        """Whether it still has its effect."""
        return any(each is fact for each in self.standing) or bool(fact.reverses and not self.reversal_of(fact))

    @cached_property
    def stages(self) -> list[Span]:
        """A span for each opening and each change, in order of effect, also where it has no days."""
        stages: list[Span] = []
        for fact in in_order_of_effect([fact for fact in self.standing if self._opens_a_span(fact)]):
            stages.append(self._following(fact, stages))
        ends = [*stages[1:], None] if stages else []
        return [self._corrected(self._cut(stage, following)) for stage, following in zip(stages, ends, strict=True)]

    @cached_property
    def spans(self) -> list[Span]:
        """Those with days, and then the trips."""
        covered = [stage for stage in self.stages if stage.days]
        return [*covered, *self._trips(covered)]

    def new_ratings(self) -> list[tuple[Fact, Quote, list[int], Quote]]:
        """What the rater gave: each fact, the quote before it, the sales before it, and its own quote."""
        return self._rated if self.stages else []

    def stages_of(self, term: Term) -> list[Span]:
        return [stage for stage in self.stages if stage.term == term]

    def span_at(self, day: date, hour: time | None = None) -> Span | None:
        return next((span for span in self.spans if span.holds_at(day, hour)), None)

    @property
    def last_span(self) -> Span | None:
        return next((stage for stage in reversed(self.stages) if stage.days), next(iter(self.stages), None))

    def _opens_a_span(self, fact: Fact) -> bool:
        if fact.kind in OPENINGS:
            return True
        too_late = self.cancellation and fact.starts >= self.cancellation.starts
        return fact.kind in CHANGES and "corrects" not in fact.details and not too_late

    def _following(self, fact: Fact, earlier: list[Span]) -> Span:
        last = earlier[-1] if earlier else Span(fact, fact.starts, fact.starts, None, fact.term.quote, {})
        is_issue = fact.kind == MovementKind.ISSUE
        particulars = fact.details.get("particulars", {})
        return Span(
            fact,
            fact.starts,
            fact.term.until,
            last.hour if last.hour and last.starts == fact.starts else fact.hour,
            self._quote(fact, earlier) if fact.kind in _RATED or "risk" in fact.details else last.quote,
            changed(last.details, fact.changes),
            _with(last.particulars, particulars),
            fact.place if is_issue or fact.kind == MovementKind.OWNER else last.holder_from,
            fact.place if is_issue or fact.kind == MovementKind.OBJECT else last.object_from,
            particulars_from=last.particulars_from | dict.fromkeys(() if is_issue else particulars, fact.place),
        )

    @cached_property
    def _ratings(self) -> dict[str, str]:
        return {key: number for fact in self.dossier.facts for key, number in fact.ratings.items()}

    def _quote(self, fact: Fact, earlier: list[Span]) -> Quote:
        before = earlier[-1].quote
        owners = [span.fact.place for span in earlier if span.fact.kind == MovementKind.OWNER]
        if before.pk and (number := self._ratings.get(rating_key(fact, before, owners))):
            return self.dossier.quotes[number]
        if self._rater is None:
            raise NotRated(str(fact))
        quote = self._rater(self, fact, [self._corrected(span) for span in earlier])
        self._rated.append((fact, before, owners, quote))
        return quote

    def _cut(self, stage: Span, following: Span | None) -> Span:
        if following and following.term == stage.term:
            return replace(stage, until=following.starts - DAY, ended=Ending.REPLACED)
        if self.cancellation and self.cancellation.starts <= stage.until:
            return replace(stage, until=max(self.cancellation.starts, stage.starts) - DAY, ended=Ending.CANCELLED)
        return stage

    def _corrected(self, span: Span) -> Span:
        """A correction reaches the holder and the object that it named, whatever was recorded before or after."""
        for fact in self.of_kind(MovementKind.CORRECTION):
            holder_from, object_from = fact.details.get("corrects", (None, None))
            if fact.starts > span.term.until:
                continue
            names = [*(PARTIES if holder_from == span.holder_from else ())]
            if object_from == span.object_from:
                names += OBJECT
            origins = fact.details.get("particulars_from", {})
            reached = (code for code, origin in origins.items() if span.particulars_from.get(code, 0) == origin)
            particulars = _with(span.particulars, {code: fact.details["particulars"][code] for code in reached})
            corrections = {name: text for name, text in fact.changes.items() if name in names}
            span = replace(span, details=changed(span.details, corrections), particulars=particulars)
        return span

    def _trips(self, covered: list[Span]) -> Iterator[Span]:
        for fact in self.of_kind(MovementKind.TRIP):
            if under := next((span for span in covered if span.holds_at(fact.starts)), None):
                days = {"starts": fact.starts, "until": fact.starts, "hour": fact.hour, "ended": ""}
                details = changed(under.details, fact.changes)
                yield replace(under, fact=fact, details=details, route=fact.details["route"], **days)  # type: ignore[arg-type]
