"""Brings the summary up to the register. Every report calls `catch_up` first, so none is ever stale."""

import time
from decimal import localcontext
from typing import Any

from django.db import transaction
from django.db.models import Max
from django_tasks import task

from policies.models import ClaimEvent, Movement
from quotes.models import Quote
from tariffs.engine.arithmetic import EXACT

from ..models import BrokerTotal, CellTotal, ClaimTally, FactorTotal, MarketTotal, QuoteTotal, SummaryMark
from .batch import Batch
from .profiles import Profiles

READ_AT_ONCE = 5000
# Rows that are added up before they are stored are cheaper, but on SQLite acts wait meanwhile.
SECONDS_A_BATCH = 8
# The worker folds after this many movements, so that a report never finds much left to fold.
FOLDED_EVERY = 500
_SOURCES: dict[str, Any] = {"movement": Movement, "event": ClaimEvent, "quote": Quote}


def catch_up() -> None:
    """Each batch is a transaction of its own. On PostgreSQL it holds up no act."""
    ends = {name: model.objects.aggregate(last=Max("pk"))["last"] or 0 for name, model in _SOURCES.items()}
    mark, profiles = SummaryMark.objects.first() or SummaryMark(), Profiles()
    while any(getattr(mark, name) < end for name, end in ends.items()):
        mark = _fold(ends, profiles)


def _locked_mark() -> SummaryMark:
    return SummaryMark.objects.select_for_update().get_or_create(pk=1)[0]


@transaction.atomic
def _fold(ends: dict[str, int], profiles: Profiles) -> SummaryMark:
    mark, batch = _locked_mark(), Batch(profiles)
    takers = {"movement": batch.take_movements, "event": batch.take_events, "quote": batch.take_quotes}
    deadline = time.monotonic() + SECONDS_A_BATCH
    with localcontext(EXACT):
        for name, take in takers.items():
            while (after := getattr(mark, name)) < ends[name] and time.monotonic() < deadline:
                last = min(ends[name], after + READ_AT_ONCE)
                take(after, last)
                setattr(mark, name, last)
        batch.store()
    mark.save()
    return mark


def rebuild() -> None:
    with transaction.atomic():
        _locked_mark()
        for model in (MarketTotal, FactorTotal, BrokerTotal, QuoteTotal, CellTotal, ClaimTally):
            model._default_manager.all().delete()
        SummaryMark(pk=1).save()
    catch_up()


@task
def fold_in_background() -> None:
    catch_up()


def fold_now_and_then(instance: Movement, **_: Any) -> None:
    if instance.pk % FOLDED_EVERY == 0:
        transaction.on_commit(fold_in_background.enqueue)
