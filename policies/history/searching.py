"""One search of the register: whose records make the history, and how they become the periods of a request."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import date
from decimal import DecimalException

from quotes.insured import IDENTIFIERS, History, Insured
from tariffs.engine.arithmetic import ONE
from tariffs.engine.failures import TOO_LARGE
from tariffs.engine.messages import Refused
from tariffs.engine.spec import PolicyRule

from ..models.policies import Identified
from .disclosure import HistoryItem, disclose
from .drivers import covers_driven
from .holders import CoverWithClaims, Found, Holders, is_before
from .insured_periods import InsuredPeriod
from .judging import Judgement, Succession, as_excused, rule_of, schemes_of
from .pooling import PooledLine
from .records import Past, PastReader
from .years import as_periods


class HistorySearch:
    """`instead` holds the holder's covers on one policy, to be read in place of those that are stored for it."""

    def __init__(
        self,
        insurer_id: int,
        succession: Succession,
        category: str,
        starts: date,
        instead: Sequence[CoverWithClaims] = (),
    ) -> None:
        self.succession = succession
        self.version = succession.latest
        self.category = category
        self.starts = starts
        self.instead = instead
        self.schemes = schemes_of(self.version, category)
        self.records = PastReader(insurer_id, self.schemes)

    def of_line(self, line: PooledLine) -> History:
        rate_on = self.succession.rate_on if self.records.by_ratio else lambda _day: ONE
        return self._judged(line.years_before(self.starts, rate_on))

    def of_party(self, parties: Holders, insured: Insured) -> History:
        if rule := rule_of(self.version, self.category, "holder_history"):
            covers, declared = self._under(rule, parties.all_of(insured), self.starts)
            return self._as_history(self.records.past(self._as_they_will_stand(covers), declared, self.starts), True)
        covers, declared = parties.history_of(insured, self.version.decree_id, self.category, self.starts)
        own = self.records.past(self._as_they_will_stand(covers), declared, self.starts)
        return self._as_history(self._with_inheritance(own, parties, insured, self.starts), False)

    def of_driver(self, parties: Holders, number: str) -> History:
        driver = Insured(holder_id=number)
        rule = rule_of(self.version, self.category, "driver_history")
        assert rule is not None
        found = covers_driven(parties.keys(driver), parties.formats), parties.all_of(driver)[1]
        return self._as_history(self.records.past(*self._under(rule, found, self.starts), self.starts), True)

    def _as_they_will_stand(self, covers: list[CoverWithClaims]) -> list[CoverWithClaims]:
        replaced = {cover.policy_id for cover, _claims in self.instead}
        return [*(each for each in covers if each[0].policy_id not in replaced), *self.instead]

    def _under(self, rule: PolicyRule, found: Found, before: date) -> Found:
        """A rule that names some categories joins the histories of those alone."""

        def is_kept(record: Identified) -> bool:
            is_of_the_line = record.decree_id == self.version.decree_id and rule.applies_to_category(record.category)
            return is_of_the_line and is_before(record, before)

        return [each for each in found[0] if is_kept(each[0])], list(filter(is_kept, found[1]))

    def _with_inheritance(self, own: Past, parties: Holders, insured: Insured, before: date) -> Past:
        """An object starts where the party's last one stood on its first day. That one may have inherited too."""
        day = own.first_day or before
        rule = self.succession.rule_on(day, self.category, "inherited_history")
        if rule is None:
            return own
        covers, declared = self._under(rule, parties.all_of(insured), day)
        others = [each for each in (*(cover for cover, _claims in covers), *declared) if each.starts < day]
        if not others:
            return own
        # Of those that were insured until that day, the one that began first.
        other = min(others, key=lambda each: (-min(each.until.toordinal() + 1, day.toordinal()), each.starts, each.pk))
        giver = replace(insured, **{name: getattr(other, name) for name in IDENTIFIERS})
        given = self.records.past(*parties.history_of(giver, self.version.decree_id, other.category, day), day)
        if given.first_day is None or given.first_day >= day:
            return own
        return self._with_inheritance(given, parties, giver, day).handed_to(own, day)

    def _window_on(self, day: date) -> int:
        rule = self.succession.rule_on(day, self.category, "observation_window")
        return int(rule.figure or 0) if rule else 0

    def _as_history(self, past: Past, at_once: bool) -> History:
        today = self.version.decree.jurisdiction.today()
        periods = [as_excused(each, self.succession, self.category) for each in past.periods]
        if self.records.by_ratio:
            periods = [each.at_rate(rate) for each in periods if (rate := self.succession.rate_on(each.starts))]
        years = as_periods(periods, self.schemes, past.edges, at_once, self._window_on, self.starts, today)
        items: list[HistoryItem] = [*past.stated, *years]
        return self._judged(sorted(items, key=lambda item: item.starts))

    def _judged(self, items: Sequence[HistoryItem]) -> History:
        if self.records.by_ratio:
            items = [item for item in items if not isinstance(item, InsuredPeriod) or item.premium > 0]
        if not (items and self.schemes.carried):
            return self._disclosed([item for item in items if isinstance(item, InsuredPeriod)])
        try:
            judgement = Judgement(items, self.succession, self.category)
        except Refused as refused:
            # The request was sound. It is the tariff that has no way on from this history.
            return History([], [], replace(refused.refusal, reason="no_rate", field="history"))
        except DecimalException:
            return History([], [], replace(TOO_LARGE, field="history"))
        return self._disclosed(judgement.items)

    def _disclosed(self, items: Sequence[HistoryItem]) -> History:
        if self.schemes.reads("amount") and not self.records.by_ratio:
            items = [
                item.at_rate(self.succession.rate_on(item.starts) or ONE) if isinstance(item, InsuredPeriod) else item
                for item in items
            ]
        return disclose(items, self.schemes)
