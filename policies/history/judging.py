"""Each past period is judged by the version of the tariff that was in force on its first day."""

from collections.abc import Sequence
from datetime import date
from decimal import Decimal
from functools import cached_property
from typing import Any

from tariffs.catalogue import tariff_of
from tariffs.engine.arithmetic import EXACT, ONE
from tariffs.engine.carrying import BonusMalus, State
from tariffs.engine.history import MOST_PERIODS, read_history
from tariffs.engine.spec import PolicyRule
from tariffs.engine.succession import moved, reaches, written
from tariffs.models import TariffVersion

from ..money.currencies import rate_through
from .disclosure import Item, entries_of
from .stretches import Stated, Stretch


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


class Judgement:
    """`items` are the history in the latest version's terms. Making it raises what a rating would stop at."""

    def __init__(self, items: Sequence[Item], succession: Succession, category: str) -> None:
        self.items: list[Item] = []
        # By each period's first day: where it left the holder, and which version said so.
        self.remarks: dict[date, dict[str, Any]] = {}
        categories = [category, *(each.category for each in reversed(items) if isinstance(each, Stretch))]
        state: State = {}
        for place, version in enumerate(succession.versions):
            schemes = schemes_of(version, *categories)
            if self.items:
                state = moved(state, schemes, succession.versions[place - 1].valid_from, version.valid_from)
                self._enter(version, schemes, state)
            self.items += [each for each in items if succession.place_of(each.starts) == place]
            if self.items:
                state = self._judge(schemes, {} if version is succession.latest else {"version": version.number})

    def _enter(self, version: TariffVersion, schemes: BonusMalus, state: State) -> None:
        """The state is only said where this version would not come to it by itself."""
        self.items = self.items[-MOST_PERIODS:]
        if not reaches(schemes, entries_of(self.items, schemes), state):
            stated = Stated(version.valid_from, {code: written(each) for code, each in state.items()}, declared=False)
            self.items = [*(each for each in self.items if isinstance(each, Stretch)), stated]

    def _judge(self, schemes: BonusMalus, remark: dict[str, Any]) -> State:
        self.items = self.items[-MOST_PERIODS:]
        states = schemes.states(read_history(entries_of(self.items, schemes)))
        years = [each for each in self.items if isinstance(each, Stretch)]
        for year, state in zip(years, states[1:], strict=True):
            if schemes.shown and state and year.starts not in self.remarks:
                self.remarks[year.starts] = remark | {"reached": [written(state[each.code]) for each in schemes.shown]}
        return states[-1]
