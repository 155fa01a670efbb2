"""Plays stories through the real acts, on days that are past."""

import heapq
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from datetime import date, datetime, time, timedelta
from unittest.mock import patch
from zoneinfo import ZoneInfo

from django.test import override_settings
from django.utils import timezone

from accounts.models import Jurisdiction
from common.acts import act
from common.locks import REGISTER

# A story yields the day on which it goes on.
Story = Iterator[date]
_OPENING = time(10)


class _Clock:
    """Stands in for `datetime` within `django.utils.timezone`, which is where the whole register reads the time."""

    moment: datetime

    def now(self, tz: ZoneInfo | None = None) -> datetime:
        self.moment += timedelta(milliseconds=1)
        return self.moment.astimezone(tz)


@contextmanager
def _clock_set_back() -> Iterator[_Clock]:
    clock = _Clock()
    no_mail = "django.core.mail.backends.dummy.EmailBackend"
    with patch.object(timezone, "datetime", clock), override_settings(EMAIL_BACKEND=no_mail), act(REGISTER):
        yield clock


def play(stories: Iterable[tuple[Jurisdiction, Story]]) -> None:
    """Play every story up to yesterday, day by day, as one act. It moves the clock of the whole process."""
    waiting = [
        (day, number, place.today(), ZoneInfo(place.time_zone), story)
        for number, (place, story) in enumerate(stories)
        if (day := next(story, None))
    ]
    heapq.heapify(waiting)
    with _clock_set_back() as clock:
        while waiting:
            day, number, today, zone, story = heapq.heappop(waiting)
            if day >= today:
                continue
            clock.moment = datetime.combine(day, _OPENING, zone) + timedelta(seconds=number * 7)
            if following := next(story, None):
                heapq.heappush(waiting, (max(following, day), number, today, zone, story))
