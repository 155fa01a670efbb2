"""The covers that a batch's objects have already, read with one query."""

from collections import defaultdict
from collections.abc import Iterable
from typing import NamedTuple

from common.period import Period
from quotes.insured import Insured

from ..identity.linking import Linker
from ..identity.vacancies import Name, bearing, names_of, names_on
from ..models import Cover


class Rival(NamedTuple):
    """Another policy's term, and the days that it shares."""

    cover: Cover
    shared: Period


class Rivals:
    """By the same rule as `timeline.occupancy`: a number typed alike counts, whatever its record."""

    def __init__(self, linker: Linker, decree_id: int, batch: Iterable[Insured]) -> None:
        self._linker = linker
        self._covers: dict[Name, list[Cover]] = defaultdict(list)
        numbers = {number for insured in batch for number in linker.formats.of_object(insured)}
        covers = Cover.objects.filter(bearing(names_of(numbers, linker.directory.sharing(numbers))))
        for cover in covers.select_related("policy").defer("details", "particulars").order_by():
            if cover.decree_id == decree_id and cover.days > 0:
                self.note(cover)

    def note(self, cover: Cover) -> None:
        for name in names_on(cover):
            self._covers[name].append(cover)

    def of(self, insured: Insured, period: Period) -> list[Rival]:
        numbers = self._linker.formats.of_object(insured)
        names = names_of(numbers, self._linker.directory.find(numbers))
        by_term: dict[int, list[Cover]] = defaultdict(list)
        for cover in (cover for name in names for cover in self._covers.get(name, ())):
            if cover.period.overlaps(period):
                by_term[cover.term_id].append(cover)
        return [Rival(covers[0], _extent(covers).intersection(period)) for _term, covers in sorted(by_term.items())]


def _extent(covers: list[Cover]) -> Period:
    return Period(min(each.starts for each in covers), max(each.until for each in covers))
