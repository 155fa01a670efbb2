"""Which covers answer to a victim on one day, by the rule of `policies.timeline.victims`."""

from collections.abc import Iterable, Sequence
from datetime import date, time

from policies.models import Fact, Policy
from policies.timeline.dossier import dossiers_of
from policies.timeline.state import PolicyTimeline
from policies.timeline.victims import spans_that_answer

from .finding import CoverRow


class DayOfCover:
    """It reads a policy's timeline only where something recorded on that day, or later, may have taken the day away."""

    def __init__(self, day: date, rows: Iterable[CoverRow]) -> None:
        self.day = day
        shortened = {row.policy_id for row in rows if self._was_shortened(row)}
        late_facts = Fact.objects.filter(policy__in=shortened, place__gt=1, recorded_on__gte=day)
        policies = list(Policy.objects.filter(pk__in=late_facts.values("policy")).select_related())
        dossiers = dossiers_of(policies) if policies else []
        self._timelines = {dossier.policy.pk: PolicyTimeline(dossier) for dossier in dossiers}

    def _was_shortened(self, row: CoverRow) -> bool:
        return bool(row.ended) and row.starts <= self.day and row.until < self.day

    def answers(self, rows: Sequence[CoverRow], hour: time | None) -> bool:
        """Whether any of them does. With no hour, at some time of the day."""
        return any(row.holds_at(self.day, hour) or self._held_before(row, hour) for row in rows)

    def _held_before(self, row: CoverRow, hour: time | None) -> bool:
        timeline = self._timelines.get(row.policy_id)
        if timeline is None or not self._was_shortened(row):
            return False
        cover = next(cover for cover in timeline.dossier.covers if cover.pk == row.pk)
        return any(span.is_shown_by(cover) for span in spans_that_answer(timeline, self.day, hour))

    def first_hour(self, rows: Sequence[CoverRow]) -> time | None:
        """None where they answer from the start of the day."""
        if self.answers(rows, time.min):
            return None
        return min((row.hour for row in rows if row.hour and row.starts == self.day), default=None)

    def last_hour(self, rows: Sequence[CoverRow]) -> time | None:
        """None where they answer to the end of the day."""
        if self.answers(rows, time.max):
            return None
        facts = (fact for row in rows for fact in self._timelines[row.policy_id].facts)
        hours = {fact.recorded_hour for fact in facts if fact.recorded_on == self.day}
        return max((hour for hour in hours if self.answers(rows, hour)), default=None)
