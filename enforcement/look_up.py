"""Answers “is it insured?”, for the page and the API."""

from dataclasses import dataclass, replace
from datetime import date, datetime, time

from django.utils.translation import gettext as _

from accounts.models import Jurisdiction
from audit import log
from common.acts import NotAllowed, snapshot
from policies.timeline.dossier import require_upgraded
from quotes.insured import normalised

from .askers import Asker
from .found_covers import Caveat, FoundCover
from .look_up_log import log_look_up
from .places import Closed, Places, places_for
from .searching import Question, Search, search


class Unclear(NotAllowed):
    """The question may be mistyped, so it gets neither a yes nor a no."""


@dataclass(frozen=True)
class Answer:
    """The day and the times are those of the first cover's jurisdiction, or else of the first that was searched."""

    day: date
    hour: time | None
    checked_at: datetime
    covers: list[FoundCover]
    at_other_hours: list[FoundCover]
    known: bool
    places: Places

    @property
    def insured(self) -> bool:
        return bool(self.covers)


def look_up_cover(question: Question, asker: Asker) -> Answer:
    """An official's look-up is logged, even one that turns out to be unclear."""
    question = replace(question, texts={kind: text.strip() for kind, text in question.texts.items() if text.strip()})
    if not question.texts:
        raise Unclear(_("Enter a plate, a chassis number or a ship's number."), "plate")
    with snapshot():
        require_upgraded()
        places = places_for(asker.official, question.jurisdiction)
        if not places.searched:
            raise Closed() if places.closed else Unclear(_("There is no such jurisdiction."), "jurisdiction")
        searches = [search(jurisdiction, question) for jurisdiction in places.searched]
    answer = _answer(searches, places)
    doubts = _doubts(searches, answer)
    _log(question, asker, answer, is_clear=not doubts)
    if doubts:
        field, message = next(iter(doubts.items()))
        raise Unclear(message, field)
    return answer


def _answer(searches: list[Search], places: Places) -> Answer:
    found = [cover for each in searches for cover in each.covers]
    found.sort(key=lambda cover: (not cover.holds, Caveat.ENDED_LATER in cover.flags, len(cover.flags)))
    leading = next((each for each in searches if found and each.jurisdiction == found[0].jurisdiction), None)
    leading = leading or max(searches, key=lambda each: each.known)
    return Answer(
        day=leading.day,
        hour=leading.hour,
        checked_at=leading.checked_at,
        covers=[cover for cover in found if cover.holds],
        at_other_hours=[cover for cover in found if not cover.holds],
        known=any(each.known for each in searches),
        places=places,
    )


def _doubts(searches: list[Search], answer: Answer) -> dict[str, str]:
    """A number that one register knows is not mistyped for breaking another's format."""
    if answer.insured:
        return {}
    telling = [each for each in searches if each.known or not answer.known]
    return {field: message for each in telling for field, message in each.doubts.items()}


def _log(question: Question, asker: Asker, answer: Answer, is_clear: bool) -> None:
    if asker.official is None:
        return
    own = list(asker.official.jurisdictions_served())
    concerned: list[Jurisdiction | None] = [each for each in answer.places.searched if each in own] or [*own]
    subject = normalised(next(iter(question.texts.values()))) or "?"
    facts = {
        **question.texts,
        "day": answer.day,
        "hour": question.hour,
        "insured": answer.insured if is_clear else None,
    }
    if asker.key:
        facts["key_of"] = asker.official.username
    actor = asker.key or asker.official
    action = log.Action.COVER_LOOKED_UP
    log_look_up([log.entry(action, actor, subject, jurisdiction=place, asked=facts) for place in concerned or [None]])
