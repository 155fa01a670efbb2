"""Works a category's schemes out over a history, period by period, carrying each one's result into the next."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from decimal import Decimal, localcontext
from functools import cached_property
from typing import Any

from .arithmetic import ONE, RATING, ZERO, to_number
from .classes import Standing, among
from .history import HistoryClaim, HistoryPeriod, counts, held_to_limits, in_period, measure
from .messages import Message, Refused, echo, gettext_noop, invalid, with_suggestion
from .questions import Question, read_answers
from .spec import Scheme
from .spec.schemes import YEAR_DAYS
from .tables import AxisIndex, Read

CARRIED = ("class_matrix", "carried_coefficient", "formula")
State = dict[str, Standing]


class ClaimFacts(dict[str, Any]):
    """A claim as a formula reads it. The keys of what every claim has begin with `_`, which no question's can."""

    def __missing__(self, _key: str) -> Any:
        raise invalid("history", gettext_noop("This tariff needs the amount of each claim."))


@dataclass(slots=True)
class Turn:
    """One period, as a scheme's rule sees it."""

    period: HistoryPeriod
    # Those that this scheme counts.
    claims: list[ClaimFacts]
    before: State
    # The schemes above this one, after the period.
    after: State
    measure: Callable[[Scheme], Decimal]
    reads: list[Read]


@dataclass
class Walk:
    """`states` holds where the carried schemes stood before the first period, and after each."""

    history: Sequence[HistoryPeriod]
    states: list[State]
    reads: dict[str, list[Read]]


@dataclass
class BonusMalus:
    schemes: Sequence[Scheme] = ()
    # By a scheme's code: how a period moves it, which claims it counts, its named classes, and where it starts.
    rules: dict[str, Callable[[Turn], Standing]] = field(default_factory=dict)
    conditions: dict[str, Callable[[ClaimFacts], bool]] = field(default_factory=dict)
    classes: dict[str, tuple[str, ...]] = field(default_factory=dict)
    # By a scheme's code: its class here, from its class in the version before.
    moves: dict[str, Callable[[Standing], Standing]] = field(default_factory=dict)
    # By the code of a matrix whose classes are numbers: its rows.
    rows: dict[str, AxisIndex] = field(default_factory=dict)
    questions: dict[str, Question] = field(default_factory=dict)
    # By a scheme's code: what its formulas read of a period and its claims.
    facts_read: dict[str, frozenset[str]] = field(default_factory=dict)
    # What a history may name: the categories, carried schemes and claim questions of the whole tariff.
    known: frozenset[str] = frozenset()

    @cached_property
    def carried(self) -> list[Scheme]:
        return [scheme for scheme in self.schemes if scheme.kind in CARRIED]

    @cached_property
    def shown(self) -> list[Scheme]:
        """The classes and coefficients that a holder is told, and may have declared."""
        return [scheme for scheme in self.carried if not scheme.hidden]

    @cached_property
    def counting(self) -> list[Scheme]:
        """A formula may only work on what other schemes have counted."""
        return [
            each for each in self.schemes if each.kind != "formula" or "claims" in self.facts_read.get(each.code, ())
        ]

    @cached_property
    def first_walked(self) -> Scheme | None:
        return next((scheme for scheme in self.schemes if scheme.kind in CARRIED or scheme.counts_when), None)

    @cached_property
    def goes_by_days(self) -> bool:
        return self.reads("days") or any(scheme.least_days < YEAR_DAYS for scheme in self.schemes)

    def reads(self, fact: str) -> bool:
        return any(fact in facts for facts in self.facts_read.values())

    def start_of(self, scheme: Scheme) -> Standing:
        if classes := self.classes.get(scheme.code):
            return among(classes, scheme.start_class or scheme.start) or classes[0]
        start = scheme.start if scheme.start is not None else to_number(scheme.start_class)
        if scheme.kind not in CARRIED or start is None:
            return ONE if scheme.kind == "carried_coefficient" else ZERO
        return start

    def read_standing(self, scheme: Scheme, written: object) -> Standing:
        """A class or a coefficient as it is written. Raises `Refused` for one that this scheme does not have."""
        about = {"value": echo(written), "scheme": scheme.label or scheme.code}
        if classes := self.classes.get(scheme.code):
            if name := among(classes, written):
                return name
            template = gettext_noop("“%(value)s” is not a class of “%(scheme)s”. Its classes are %(classes)s.")
            raise invalid("history", template, classes=list(classes), **about)
        if (number := to_number(written)) is None:
            raise invalid("history", gettext_noop("“%(scheme)s” is a number, and “%(value)s” is not."), **about)
        if number != held_to_limits(scheme, number) or (number <= 0 and scheme.kind == "carried_coefficient"):
            raise invalid("history", gettext_noop("“%(value)s” lies outside the limits of “%(scheme)s”."), **about)
        return number

    def has_row_for(self, scheme: Scheme, number: Decimal) -> bool:
        return scheme.code not in self.rows or bool(self.rows[scheme.code].matches(number))

    def takes(self, question: str, answer: object) -> bool:
        """Whether an answer that was given under another version still means something."""
        try:
            return question in self.questions and self.questions[question].read(answer) is not None
        except Refused:
            return False

    def counts(self, scheme: Scheme, claim: HistoryClaim) -> bool:
        condition = self.conditions.get(scheme.code)
        return counts(scheme, claim) and (condition is None or condition(self._facts(claim)))

    def _facts(self, claim: HistoryClaim, place: int = 1) -> ClaimFacts:
        facts = ClaimFacts(read_answers(self.questions, claim.answers))
        facts.update(_paid=claim.paid, _cause=claim.cause, _nth=Decimal(place))
        if claim.amount is not None:
            facts["_amount"] = claim.amount
        return facts

    def measured(self, scheme: Scheme, history: Sequence[HistoryPeriod]) -> Decimal:
        if scheme.counts_when:
            history = [replace(p, claims=tuple(c for c in p.claims if self.counts(scheme, c))) for p in history]
        return measure(scheme, history, max)

    def value(self, scheme: Scheme, history: Sequence[HistoryPeriod], walks: list[Walk], reads: list[Read]) -> Standing:
        """Within a rating. `walks` keeps the walk for the next scheme, and `reads` gains the cells that explain it."""
        if not walks:
            walks.append(self._walk(history))
        if scheme.kind not in CARRIED:
            return self.measured(scheme, history)
        reads += walks[0].reads[scheme.code]
        return walks[0].states[-1][scheme.code]

    def states(self, history: Sequence[HistoryPeriod]) -> list[State]:
        """Before the first period and after each. It raises what a rating would stop at."""
        with localcontext(RATING):
            return self._walk(history).states

    def _walk(self, history: Sequence[HistoryPeriod]) -> Walk:
        self._require_known_names(history)
        stated = {count: self._read_state(state) for count, state in getattr(history, "states", {}).items()}
        start = {scheme.code: self.start_of(scheme) for scheme in self.carried}
        # What came before a full statement was judged by other rules, which these may not be able to follow.
        settled = max((count for count, state in stated.items() if state.keys() >= start.keys()), default=0)
        walk = Walk(history, [start | stated.get(0, {})], {code: [] for code in start})
        for count in range(1, len(history) + 1):
            reached = self._after_period(walk, count) if count > settled else {}
            walk.states.append(reached | stated.get(count, {}))
            for code in stated.get(count, ()):
                walk.reads[code] = []
        return walk

    def _after_period(self, walk: Walk, count: int) -> State:
        period = walk.history[count - 1]
        before = walk.states[-1]
        after = State()

        def measured(other: Scheme) -> Decimal:
            return self.measured(other, walk.history[:count])

        for scheme in self.carried:
            counted = (claim for claim in period.claims if self.counts(scheme, claim))
            claims = [self._facts(claim, place) for place, claim in enumerate(counted, 1)]
            sees_days = "days" in self.facts_read.get(scheme.code, ())
            if period.days < scheme.least_days and not (claims or sees_days):
                after[scheme.code] = before[scheme.code]
                continue
            if scheme.kind == "formula":
                walk.reads[scheme.code] = []
            try:
                turn = Turn(period, claims, before, after, measured, walk.reads[scheme.code])
                after[scheme.code] = self.rules[scheme.code](turn)
            except Refused as refused:
                refusal = refused.refusal
                raise Refused(refusal.reason, "history", refusal.message, refusal.source) from None
        return after

    def _read_state(self, written: dict[str, object]) -> State:
        own = (scheme for scheme in self.carried if scheme.code in written)
        return {scheme.code: self.read_standing(scheme, written[scheme.code]) for scheme in own}

    def _require_known_names(self, history: Sequence[HistoryPeriod]) -> None:
        """A misspelt name would otherwise count as its default, and change the price unseen."""
        named = [(count + 1, code) for count, state in getattr(history, "states", {}).items() for code in state]
        for number, period in enumerate(history, 1):
            named += [(number, code) for claim in period.claims for code in claim.answers]
            named += [(number, period.category)] if period.category else []
        for number, name in named:
            if name not in self.known:
                message = Message(gettext_noop("The name “%(name)s” is not known here."), name=echo(name))
                raise in_period(number, "%(problem)s", problem=with_suggestion(message, name, self.known))
        for number, period in enumerate(history, 1):
            try:
                for claim in period.claims:
                    read_answers(self.questions, claim.answers)
            except Refused as refused:
                raise in_period(number, "%(problem)s", problem=refused.refusal.message) from None
