"""How a run records its progress: in the same transaction as its rows, and only while it is the latest run."""

from typing import Any

from django.db.models import Count, Q
from django.utils import timezone

from tariffs.catalogue import Catalogue

from .models import FleetFile, Stage
from .reading import Vocabulary


class Superseded(Exception):
    """Another run has taken the file over, or it was deleted."""


def vocabulary_of(fleet: FleetFile) -> Vocabulary:
    return Vocabulary.of(Catalogue().timeline(fleet.decree.code))


def advance(fleet: FleetFile, **changes: Any) -> None:
    """Call it within the act whose work it records."""
    as_read = FleetFile.objects.filter(pk=fleet.pk, run=fleet.run, stage=fleet.stage, done=fleet.done)
    if not as_read.update(advanced_at=timezone.now(), **changes):
        raise Superseded
    for name, value in changes.items():
        setattr(fleet, name, value)


def summary(fleet: FleetFile) -> dict[str, Any]:
    """The changes that end a check or a filing."""
    waiting = Q(proposal__isnull=False, quote=None)
    tallies = fleet.rows.order_by().values("verdict")
    counts: dict[str, Any] = {"verdicts": {}, "fileable": {}, "filed": 0}
    for tally in tallies.annotate(rows=Count("pk"), fileable=Count("pk", filter=waiting), filed=Count("quote")):
        counts["verdicts"][tally["verdict"]], counts["fileable"][tally["verdict"]] = tally["rows"], tally["fileable"]
        counts["filed"] += tally["filed"]
    filed = fleet.rows.filter(quote__isnull=False)
    counts["batches"] = list(filed.order_by("quote__batch").values_list("quote__batch", flat=True).distinct())
    return {"stage": Stage.CHECKED, "counts": counts}
