"""Gives many rows their results by the tariff alone: with no insurer's loading, and no history but the file's."""

from datetime import date
from typing import Any, NamedTuple

from quotes.verdicts import assess, assess_rating
from tariffs import engine
from tariffs.catalogue import Catalogue, Outcome, tariff_of
from tariffs.engine.rating import first_day
from tariffs.models import TariffVersion

from .reading import Entry
from .results import Result, ResultWriter, notes_on, unread


class InForce(NamedTuple):
    """What rates the rows of one first day. `depends_on_insurer` says that a loading or a history may count."""

    version: TariffVersion
    tariff: engine.Tariff
    day: date
    reference: str
    depends_on_insurer: bool


class Pricer:
    """It asks the catalogue once for each first day, and has no explanation made. Make one for each file."""

    def __init__(self, catalogue: Catalogue) -> None:
        self._catalogue = catalogue
        self._days: dict[str | None, InForce | None] = {}
        self.writer = ResultWriter()

    def in_force(self, entry: Entry) -> InForce | None:
        written_day = entry.request.get("date")
        if written_day not in self._days:
            self._days[written_day] = self._look_up({"tariff": entry.request["tariff"], "date": written_day})
        return self._days[written_day]

    def _look_up(self, request: dict[str, Any]) -> InForce | None:
        if (version := self._catalogue.rate(request).version) is None:
            return None
        tariff, decree = tariff_of(version), version.decree
        depends_on_insurer = bool(tariff.spec.schemes) or tariff.spec.loading_minimum is not None
        day = first_day(request, decree.jurisdiction.today())
        return InForce(version, tariff, day, decree.reference, depends_on_insurer)

    def result(self, entry: Entry) -> Result:
        if entry.problems:
            return unread(entry)
        notes = notes_on(entry) if entry.unasked or entry.hidden else ""
        if in_force := self._days.get(entry.request.get("date")) or self.in_force(entry):
            rating = engine.rate(in_force.tariff, entry.request, in_force.day, entry.premium)
            if isinstance(rating, engine.Rating):
                assessment = assess_rating(rating, in_force.reference, entry.premium, None)
                return self.writer.rated(entry.row, rating, assessment, self.writer.warned(entry, rating, notes))
            outcome = Outcome(rating, in_force.version)
        else:
            outcome = self._catalogue.rate(entry.request, entry.premium)
        return self.writer.of(entry.row, outcome, assess(outcome, entry.premium), notes)
