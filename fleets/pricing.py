"""Gives many rows their results by the tariff alone: with no insurer's loading, and no history but the file's."""

from collections.abc import Iterable, Iterator, Sequence
from datetime import date
from itertools import islice
from typing import Any, NamedTuple

from quotes.verdicts import assess, assess_rating
from tariffs import engine
from tariffs.catalogue import Catalogue, Outcome, tariff_of
from tariffs.engine.like_risks import LikeRisks
from tariffs.engine.rating import first_day
from tariffs.models import TariffVersion

from .reading import Entry
from .results import Result, ResultWriter, unread

_BATCH = 250


class InForce(NamedTuple):
    """What rates the rows of one first day. `depends_on_insurer` says that a loading or a history may count."""

    version: TariffVersion
    rater: LikeRisks
    day: date
    reference: str
    depends_on_insurer: bool


class Pricer:
    """It asks the catalogue once for each first day, and has no explanation made. Make one for each file."""

    def __init__(self, catalogue: Catalogue) -> None:
        self._catalogue = catalogue
        self._days: dict[str | None, InForce | None] = {}
        self._raters: dict[int, LikeRisks] = {}
        self._may_depend_on_insurer = False
        self.writer = ResultWriter()

    def in_force(self, entry: Entry) -> InForce | None:
        written_day = entry.request.get("date")
        if written_day not in self._days:
            self._days[written_day] = self._look_up({"tariff": entry.request["tariff"], "date": written_day})
        return self._days[written_day]

    def _look_up(self, request: dict[str, Any]) -> InForce | None:
        if (version := self._catalogue.rate(request).version) is None:
            return None
        tariff = tariff_of(version)
        decree = version.decree
        depends_on_insurer = bool(tariff.spec.schemes) or tariff.spec.loading_minimum is not None
        self._may_depend_on_insurer |= depends_on_insurer
        day = first_day(request, decree.jurisdiction.today())
        rater = self._raters.setdefault(version.pk, LikeRisks(tariff))
        return InForce(version, rater, day, decree.reference, depends_on_insurer)

    def results(self, entries: Sequence[Entry]) -> list[Result]:
        """Each step is taken for every row before the next, which a processor does a third faster."""
        days = self._days
        in_force = [None if e.problems else days.get(e.request.get("date")) or self.in_force(e) for e in entries]
        ratings = [
            terms and terms.rater.rate(entry.request, terms.day, entry.premium)
            for entry, terms in zip(entries, in_force, strict=True)
        ]
        of_rated = self.writer.of_rated
        return [
            of_rated(entry, rating, assess_rating(rating, terms.reference, entry.premium, None))
            if terms and type(rating) is engine.Rating
            else self._unrated(entry, terms, rating)
            for entry, terms, rating in zip(entries, in_force, ratings, strict=True)
        ]

    def depending_on_insurer(self, entries: Sequence[Entry]) -> list[int]:
        """Among rows that it has priced, the places of those that a loading or a history may bear on."""
        if not self._may_depend_on_insurer:
            return []
        in_force = [None if entry.problems else self.in_force(entry) for entry in entries]
        return [place for place, terms in enumerate(in_force) if terms and terms.depends_on_insurer]

    def _unrated(self, entry: Entry, in_force: InForce | None, rating: engine.Rating | engine.Refusal | None) -> Result:
        if entry.problems:
            return unread(entry)
        outcome = Outcome(rating, in_force.version) if in_force and rating else self._catalogue.rate(entry.request)
        return self.writer.of_entry(entry, outcome, assess(outcome, entry.premium))


def in_batches(entries: Iterable[Entry]) -> Iterator[list[Entry]]:
    """Few enough at a time that they stay in the processor's cache."""
    remaining = iter(entries)
    while batch := list(islice(remaining, _BATCH)):
        yield batch
