"""How a run records its progress: in the same transaction as its rows, and only while it is the latest run."""

from collections import Counter
from typing import Any

from django.db.models import Count, Q
from django.utils import timezone

from common.acts import snapshot
from common.language import language
from quotes.models import Quote
from tariffs.catalogue import Catalogue

from .books.vocabulary import BookVocabulary
from .models import FleetFile, FleetRow, Stage
from .reading import Vocabulary

_last_vocabulary: dict[tuple[object, ...], Vocabulary] = {}


class Superseded(Exception):
    """Another run has taken the file over, or it was deleted."""


def vocabulary_of(fleet: FleetFile) -> Vocabulary:
    """Each page and stage of an upload needs it, so it is kept for as long as all that it is made of stays the same."""
    timeline = Catalogue().timeline(fleet.decree.code)
    if fleet.is_book:
        return BookVocabulary.of(timeline)
    decree = timeline.decree
    versions = [(version.content_hash, version.valid_from, version.valid_until) for version in timeline.versions]
    made_of = (decree.code, decree.repealed_from, decree.jurisdiction.number_locale, timeline.today(), *versions)
    key = (language(), *made_of)
    if (vocabulary := _last_vocabulary.get(key)) is None:
        _last_vocabulary.clear()
        vocabulary = _last_vocabulary[key] = Vocabulary.of(timeline)
    return vocabulary


def advance(fleet: FleetFile, **changes: Any) -> None:
    """Call it within the act whose work it records."""
    if changes.get("done", 0) > fleet.done:
        # Whatever killed the earlier attempts, it was not these rows.
        changes["attempts"] = 1
    as_read = FleetFile.objects.filter(pk=fleet.pk, run=fleet.run, stage=fleet.stage, done=fleet.done)
    if not as_read.update(advanced_at=timezone.now(), **changes):
        raise Superseded
    for name, value in changes.items():
        setattr(fleet, name, value)


@snapshot()
def summary(fleet: FleetFile) -> dict[str, Any]:
    """The changes that end a check or a filing."""
    verdicts: Counter[str] = Counter()
    fileable: Counter[str] = Counter()
    filed = 0
    stored = FleetRow.stored.filter(fleet=fleet).order_by()
    waiting = Count("pk", filter=Q(proposal__isnull=False, quote=None))
    for tally in stored.values("verdict").annotate(rows=Count("pk"), fileable=waiting, filed=Count("quote")):
        verdicts[tally["verdict"]] = tally["rows"]
        fileable[tally["verdict"]] = tally["fileable"]
        filed += tally["filed"]
    batches = set(stored.filter(quote__isnull=False).values_list("quote__batch", flat=True).distinct())
    for pack in fleet.packs.values("verdicts", "fileable", "quotes"):
        verdicts.update(pack["verdicts"])
        fileable.update(pack["fileable"])
        if quotes := list(pack["quotes"].values()):
            filed += len(quotes)
            batches.update(Quote.objects.filter(pk__in=quotes).order_by().values_list("batch", flat=True).distinct())
    counts = {"verdicts": dict(verdicts), "fileable": {verdict: fileable[verdict] for verdict in verdicts}}
    return {"stage": Stage.CHECKED, "counts": counts | {"filed": filed, "batches": sorted(batches)}}
