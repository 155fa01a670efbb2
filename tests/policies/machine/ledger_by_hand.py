"""What a policy should cover and cost, worked out a day at a time. It shares no code with the product."""

import calendar
from dataclasses import dataclass, field
from datetime import date, timedelta
from fractions import Fraction

DAY = timedelta(days=1)


@dataclass(frozen=True)
class Tariff:
    request: dict
    risks: tuple
    # What the decree gives back: "days", "months" (of a monthly premium) or "nothing".
    refund: str
    unit: Fraction
    # The detail that names the object, and the spellings of each of a few objects.
    number: str = "plate"
    objects: tuple = (("AB-100", "ab 1OO", "АВ100"), ("CD-200", "cd200"), ("EF-300",), ("GH-400",))
    claim_forfeits_refund: bool = False
    renews_itself: bool = False
    money_a_unit: int = 1


CENT = Fraction(1, 100)
SHIP = {"covers": ["cargo"], "age_years": 1}
STAFF = {"sum_insured": 10000, "occupation": "ordinary"}
TARIFFS = {
    "gq-2020": Tariff(
        {"category": "2"}, tuple({"fuel": "petrol", "power_cv": cv} for cv in (12, 5, 30)), "nothing", Fraction(1)
    ),
    "es-1964": Tariff(
        {"category": "3"}, tuple({"province": "madrid", "engine_cc": cc} for cc in (125, 60, 500)), "nothing", CENT
    ),
    "cv-maritime": Tariff(
        {"category": "ship"},
        tuple(SHIP | {"gross_tonnage": tons, "instalments": 3} for tons in (2000, 1000, 9000)),
        "days",
        Fraction(1),
        "ship_number",
        (("IMO 9074729", "9074729"), ("IMO 8814275", "8814275"), ("CV-3",), ("CV-4",)),
    ),
    "ve-2003": Tariff(
        {"category": "cargo"},
        tuple({"capacity_t": tons} for tons in (10, 2, 15)),
        "days",
        CENT,
        claim_forfeits_refund=True,
        renews_itself=True,
        money_a_unit=40,
    ),
    "pa-2006": Tariff(
        {"category": "group_life"},
        tuple(STAFF | {"people": people} for people in (100, 50, 200)),
        "months",
        CENT,
        "description",
        (("Staff",),),
    ),
}


def days(first, last):
    return [first + DAY * n for n in range((last - first).days + 1)]


def months_later(day, months):
    year, month = divmod(day.year * 12 + day.month - 1 + months, 12)
    return date(year, month + 1, min(day.day, calendar.monthrange(year, month + 1)[1]))


def year_from(day):
    return months_later(day, 12) - (timedelta(0) if (day.month, day.day) == (2, 29) else DAY)


@dataclass(eq=False)
class Act:
    """`sets` holds any of `risk`, `holder` and `object`. `movement` is the id by which the API undoes it."""

    kind: str
    day: date
    recorded_on: date
    movement: int
    sets: dict = field(default_factory=dict)
    term: "Act | None" = None
    undoes: "Act | None" = None


@dataclass(eq=False)
class Contract:
    number: str
    system: object
    tariff: Tariff
    acts: list = field(default_factory=list)
    # Each standing claim's day and term, by its number.
    claims: dict = field(default_factory=dict)
    # Every day that was ever both covered and over.
    served: set = field(default_factory=set)

    def stands(self, act):
        return not any(later.undoes is act and self.stands(later) for later in self.acts)

    @property
    def terms(self):
        opened = [act for act in self.acts if act.kind in ("issue", "renewal") and self.stands(act)]
        return sorted(opened, key=lambda act: act.day) if self.stands(self.acts[0]) else []

    def term_on(self, day):
        return next((term for term in self.terms if day <= year_from(term.day)), None)

    def standing(self, *kinds):
        return [act for act in self.acts if act.kind in kinds and self.stands(act) and act.term in self.terms]

    @property
    def cancellation(self):
        return next(iter(self.standing("cancellation")), None)

    def changes(self):
        ends = self.cancellation.day if self.cancellation else date.max
        changes = [act for act in self.standing("use", "owner", "object") if act.day < ends]
        return sorted(changes, key=lambda act: act.day)

    def states(self, term):
        """Each day of the term, with the risk, holder and object that it has."""
        state, waiting = dict(self.acts[0].sets), self.changes()
        for day in days(term.day, year_from(term.day)):
            while waiting and waiting[0].day <= day:
                state = state | waiting.pop(0).sets
            yield day, state

    def cover(self):
        ends = self.cancellation.day if self.cancellation else date.max
        return {day: (s["holder"], s["object"]) for term in self.terms for day, s in self.states(term) if day < ends}

    def price(self, term, rate_of):
        """`rate_of` gives a risk's premium for a year, or for a month where the premium is monthly."""
        cancellation, last = self.cancellation, year_from(term.day)
        if cancellation and cancellation.recorded_on <= max(cancellation.day, term.day) == term.day:
            return Fraction(0)
        edges = [months_later(term.day, n) for n in range(12)] + [last + DAY]
        paid_until, total = self._paid_until(term, edges), Fraction(0)
        for day, state in self.states(term):
            month = max(n for n, edge in enumerate(edges) if edge <= day)
            first, end = edges[month : month + 2] if self.tariff.refund == "months" else (term.day, last + DAY)
            if day < paid_until:
                total += rate_of(state["risk"]) / (end - first).days
        return total

    def _paid_until(self, term, edges):
        is_forfeited = self.tariff.claim_forfeits_refund and any(its is term for _day, its in self.claims.values())
        if self.cancellation is None or self.tariff.refund == "nothing" or is_forfeited:
            return date.max
        if self.tariff.refund == "months":
            return next((edge for edge in edges if edge >= self.cancellation.day), date.max)
        return self.cancellation.day
