"""Makes the demo's market: some policies played act by act and, in a large one, copies of those."""

from collections.abc import Callable, Iterator
from datetime import date, timedelta
from random import Random

from django.db.models import Max
from django.utils import timezone

from accounts.models import Jurisdiction, Notification
from common.acts import NotAllowed
from policies.models import Policy
from policies.money.prices import index_value_on
from quotes.models import Quote
from supervision.summary.folding import catch_up
from tariffs.catalogue import Catalogue, Timeline, tariff_of

from .clock import Story, play
from .copies import PLAYED, copy_policies
from .offices import Office, offices
from .paperwork import loading_story, return_stories
from .risks import Risks
from .stories import PolicyStory

SMALL = 60
MOST_PLAYED = 1000
_COPIES_OF_EACH = 25
_DAYS = 3 * 365
_STILL_NEWS = timedelta(days=70)


def make_market(size: int, seed: int = 1, progress: Callable[[int], None] = lambda _count: None) -> None:
    """Add policies until the demo's insurers have `size`."""
    existing = Policy.objects.filter(insurer__is_demo=True)
    missing = size - existing.count()
    if missing <= 0:
        return
    played = existing.filter(covers__holder_key__range=(PLAYED + "0", PLAYED + "9")).distinct().count()
    to_play = min(max(SMALL, size // _COPIES_OF_EACH), MOST_PLAYED) - played
    if to_play > 0:
        play(_stories(min(to_play, missing), seed))
    copy_policies(size - existing.count(), progress)
    catch_up()
    play(return_stories(offices(), Random(seed)))
    Notification.objects.filter(user__is_demo=True, at__lt=timezone.now() - _STILL_NEWS).update(read=True)


def _stories(count: int, seed: int) -> Iterator[tuple[Jurisdiction, Story]]:
    first = (Quote.objects.aggregate(last=Max("pk"))["last"] or 0) + 1
    random = Random(f"{seed} {first}")
    staff = offices()
    # A small market would have hardly a claim or an endorsement to show.
    haste = 4 if count <= 2 * SMALL else 1
    lines = [line for timeline in Catalogue().listed.values() if (line := _line(timeline, staff, random))]
    # The insurer of the demo's own accounts files no loading, so that its clerk sees the whole band.
    for timeline, _risks, licensed, days in lines:
        for office, day in zip(licensed[1:], (days[0], days[-1]), strict=False):
            yield timeline.decree.jurisdiction, loading_story(timeline, office, day, approved=day == days[0])
    for number in range(count if lines else 0):
        timeline, risks, licensed, days = lines[number % len(lines)]
        office = random.choices(licensed, [each.share for each in licensed])[0]
        story = PolicyStory(f"{PLAYED}{first + number:08d}", office, timeline.decree, risks, random, haste)
        # The market grows: recent days are likelier.
        yield timeline.decree.jurisdiction, story.told_from(days[int(len(days) * random.random() ** 0.85)])


def _line(
    timeline: Timeline, staff: list[Office], random: Random
) -> tuple[Timeline, Risks, list[Office], list[date]] | None:
    """Who can issue on a tariff, and on which of the last years' days."""
    today = timeline.today()
    place = timeline.decree.jurisdiction
    values = list(place.index_values.all())

    def can_issue(day: date) -> bool:
        if (version := timeline.in_force(day)) is None:
            return False
        try:
            index_value_on(version, day, values)
        except NotAllowed:
            return False
        return True

    days = list(filter(can_issue, (today - timedelta(days=ago) for ago in range(_DAYS, 0, -1))))
    licensed = [office for office in staff if office.clerk.employer.may_write_in(place)]
    if not (days and licensed):
        return None
    return timeline, Risks(tariff_of(timeline.nearest(today)), random), licensed, days
