"""The published tariffs that the site offers to a reader."""

from typing import Any

from django.contrib.auth.models import AnonymousUser
from django.http import Http404, HttpRequest
from django.urls import reverse

from accounts.models import User

from ..catalogue import Catalogue, Timeline
from ..models import Decree


def is_open_to(reader: User | AnonymousUser | None, decree: Decree) -> bool:
    """A hidden tariff still opens for those who work under it, whose policies link to it."""
    return not decree.hidden or (isinstance(reader, User) and reader.workplaces().contains(decree.jurisdiction))


def published_timeline(code: str, reader: User | AnonymousUser | None = None) -> Timeline:
    timeline = Catalogue().timelines.get(code)
    if timeline is None or not is_open_to(reader, timeline.decree):
        raise Http404
    return timeline


def new_quote_url(user: User) -> str:
    """The form itself for someone who works under one tariff, or else the list to choose from."""
    codes = list(Catalogue().listed_in(user.workplaces()))
    return reverse("quote_form", args=codes) if len(codes) == 1 else reverse("tariffs")


def tariff_cards(request: HttpRequest) -> list[dict[str, Any]]:
    """The published tariffs, with those where the reader works first."""
    own = set(request.user.workplaces()) if request.user.is_authenticated else set()
    timelines = sorted(Catalogue().listed.values(), key=lambda timeline: timeline.decree.jurisdiction not in own)
    return [{"decree": timeline.decree, "version": timeline.nearest(timeline.today())} for timeline in timelines]
