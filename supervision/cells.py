"""The doubtful and missing cells that quotes hit most."""

import hashlib
import json
from collections.abc import Iterator
from typing import Any

from django.db.models import Count, QuerySet, Sum
from django.utils.translation import gettext as _

from accounts.models import Insurer, User
from common.language import pick
from policies.access import today_for
from tariffs.catalogue import Outcome, Timeline, tariff_of
from tariffs.engine import Refusal
from tariffs.engine.headings import labelled_tables
from tariffs.engine.tables import CellName
from tariffs.wording.words import say

from .books import Scope, timelines_of
from .market import last_twelve_months
from .models import CellTotal, MissedRate
from .tables import Cell, Table

MOST_SHOWN = 10


def record_missed_rate(insurer: Insurer, request: dict[str, Any], outcome: Outcome, **_: Any) -> None:
    """A risk counts once a month for each insurer, however often its form is redrawn."""
    refusal = outcome.result
    version = outcome.version
    assert isinstance(refusal, Refusal) and version is not None
    cell = refusal.message.values.get("cell")
    place = version.decree.jurisdiction
    risk = json.dumps([request.get(key) for key in ("category", "also", "risk")], sort_keys=True, default=str)
    missed = MissedRate(insurer=insurer, jurisdiction=place, decree=version.decree, day=place.today().replace(day=1))
    missed.risk = hashlib.sha256(risk.encode()).hexdigest()
    if isinstance(cell, CellName):
        missed.table = cell.table.code
        missed.cell = json.dumps(cell.key)
    else:
        missed.field = (refusal.field or "")[:200]
    MissedRate.objects.bulk_create([missed], ignore_conflicts=True)


def cells_hit_in(scope: Scope) -> Table:
    days = {"day__range": (scope.period.starts, scope.period.until)}
    doubtful, missed = (scope.rows(model).filter(**days) for model in (CellTotal, MissedRate))
    return _table(doubtful, missed, [scope.book.timeline])


def cells_hit_lately(user: User) -> Table:
    timelines = list(timelines_of(user).values())
    within = {"day__gte": last_twelve_months(today_for(user)).starts, "decree__in": [each.decree for each in timelines]}
    doubtful, missed = (model.objects.visible_to(user).filter(**within) for model in (CellTotal, MissedRate))
    return _table(doubtful, missed, timelines)


def _hits(doubtful: QuerySet[Any], missed: QuerySet[Any]) -> Iterator[tuple[int, int, str, str, str, str]]:
    for decree, table, cell, hits in doubtful.values_list("decree", "table", "cell").annotate(hits=Sum("quotes")):
        yield hits, decree, table, cell, "", _("Doubtful")
    places = missed.values_list("decree", "table", "cell", "field")
    for decree, table, cell, field, hits in places.annotate(hits=Count("pk")):
        yield hits, decree, table, cell, field, _("Missing")


def _table(doubtful: QuerySet[Any], missed: QuerySet[Any], timelines: list[Timeline]) -> Table:
    of_decree = {timeline.decree.pk: timeline for timeline in timelines}
    rows = []
    for hits, decree, table, cell, field, kind in sorted(_hits(doubtful, missed), reverse=True)[:MOST_SHOWN]:
        timeline = of_decree[decree]
        rows.append([_named(timeline, table, cell, field), timeline.decree.code, kind, hits])
    return Table(
        _("Doubtful and missing cells hit most"),
        [_("Cell"), _("Tariff"), _("Status"), _("Times hit")],
        rows,
        note=_("A doubtful cell counts filed quotes. A missing one counts the risks that insurers could not price."),
        empty=_("No quote has hit a doubtful or missing cell."),
    )


def _named(timeline: Timeline, code: str, cell: str, field: str) -> Cell:
    spec = tariff_of(timeline.nearest(timeline.today())).spec
    url = timeline.decree.get_absolute_url()
    if not code:
        label = next((pick(factor.label, field) for factor in spec.factors if factor.code == field), field)
        return Cell(_("No heading for the answer to “%(question)s”") % {"question": label}, url)
    key = tuple(json.loads(cell))
    own = spec.model_copy(update={"tables": [table for table in spec.tables if table.code == code]})
    for table in labelled_tables(own):
        now = next((each for each in table.cells if each.key == key), None)
        mended = now and (now.figure is not None or now.class_name) and now.status != "doubtful"
        return Cell(say(CellName(table, key)), f"{url}?open={code}#{code}", _("Since mended") if mended else "")
    return Cell(f"{code} ({'; '.join(key)})", url)
