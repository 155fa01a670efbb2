"""Each past period is judged by the version of the tariff that was in force on its first day."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import date
from decimal import Decimal
from functools import cached_property

from tariffs.catalogue import tariff_of
from tariffs.engine.arithmetic import EXACT, ONE
from tariffs.engine.carrying import BonusMalus, State
from tariffs.engine.failures import STOPS
from tariffs.engine.history import MOST_PERIODS, read_history
from tariffs.engine.spec import PolicyRule
from tariffs.engine.succession import moved, written
from tariffs.models import TariffVersion

from ..money.currencies import rate_through
from .disclosure import HistoryItem, counts, entries_of, note_of, why
from .insured_periods import InsuredPeriod, Stated


class Succession:
    """A version, and those that stood before it. The first also answers for the days before the tariff."""

    def __init__(self, version: TariffVersion) -> None:
        self.latest = version

    @cached_property
    def versions(self) -> list[TariffVersion]:
        earlier = self.latest.decree.versions.standing().filter(valid_from__lt=self.latest.valid_from)
        return [*earlier.defer("document").order_by("valid_from"), self.latest]

    def place_of(self, day: date) -> int:
        return max(sum(each.valid_from <= day for each in self.versions) - 1, 0)

    def rate_on(self, day: date) -> Decimal | None:
        """What one unit of that day's money is worth in the latest version's, where the tariff says."""
        rate = rate_through(self.versions[self.place_of(day) :])
        return rate and EXACT.divide(ONE, rate)

    def rule_on(self, day: date, category: str, kind: str) -> PolicyRule | None:
        if day >= self.latest.valid_from:
            return rule_of(self.latest, category, kind)
        return rule_of(self.versions[self.place_of(day)], category, kind)


def rule_of(version: TariffVersion, category: str, kind: str) -> PolicyRule | None:
    rules = tariff_of(version).spec.policy_rules
    return next((rule for rule in rules if rule.kind == kind and rule.applies_to_category(category)), None)


def schemes_of(version: TariffVersion, *categories: str) -> BonusMalus:
    """Those of the first of these categories that the version has."""
    known = tariff_of(version).categories
    return next((known[code].program.bonus_malus for code in categories if code in known), BonusMalus())


def as_excused(period: InsuredPeriod, succession: Succession, category: str) -> InsuredPeriod:
    """With the claims that an earlier version left out marked so. A later one does not start counting them."""
    if not period.losses or period.starts >= succession.latest.valid_from:
        return period
    version = succession.versions[succession.place_of(period.starts)]
    schemes = schemes_of(version, category, period.category)
    if version is succession.latest or not schemes.counting:
        return period
    losses = [loss if counts(loss, schemes) else replace(loss, excused=why(loss, schemes)) for loss in period.losses]
    return replace(period, losses=losses)


class Judgement:
    """`items` are the history in the latest version's terms. Making it raises what a rating would stop at."""

    def __init__(self, items: Sequence[HistoryItem], succession: Succession, category: str) -> None:
        self.items: list[HistoryItem] = []
        self._states: list[State] = []
        categories = [category, *(each.category for each in reversed(items) if isinstance(each, InsuredPeriod))]
        for place, version in enumerate(succession.versions):
            schemes = schemes_of(version, *categories)
            if self.items:
                self._enter(version, succession.versions[place - 1], schemes)
            self.items += [each for each in items if succession.place_of(each.starts) == place]
            if self.items:
                self._judge(schemes, None if version is succession.latest else version.number)

    def _enter(self, version: TariffVersion, earlier: TariffVersion, schemes: BonusMalus) -> None:
        """The state is only said where this version would not have gone the same way by itself."""
        state = moved(self._states[-1], schemes, earlier.valid_from, version.valid_from)
        is_moved = any(standing != self._states[-1][code] for code, standing in state.items())
        if is_moved or not self._goes_the_same_way(schemes):
            standings = {code: written(standing) for code, standing in state.items()}
            stated = Stated(
                version.valid_from, standings, declared=False, moved_by=version.number if is_moved else None
            )
            self.items = [*(each for each in self.items if isinstance(each, InsuredPeriod)), stated]

    def _goes_the_same_way(self, schemes: BonusMalus) -> bool:
        try:
            again = schemes.states(read_history(entries_of(self.items, schemes)))
        except STOPS:
            return False
        pairs = zip(self._states, again, strict=True)
        return all(now[code] == standing for was, now in pairs for code, standing in was.items() if code in now)

    def _judge(self, schemes: BonusMalus, earlier_number: int | None) -> None:
        self.items = self.items[-MOST_PERIODS:]
        self._states = schemes.states(read_history(entries_of(self.items, schemes)))
        years = [each for each in self.items if isinstance(each, InsuredPeriod)]
        for year, state in zip(years, self._states[1:], strict=True):
            if schemes.shown and state and not year.remarks:
                year.remarks = {"reached": [written(state[each.code]) for each in schemes.shown]}
                if earlier_number:
                    year.remarks |= {"version": earlier_number, "claims": note_of(year, schemes)["claims"]}
