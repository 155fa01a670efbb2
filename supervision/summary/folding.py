"""Brings the summary up to the register.

A fold reads and adds up under no lock. It then stores its sums in one short act, unless another fold was stored
meanwhile, in which case it starts again from there.
"""

import math
import time
from collections.abc import Callable
from contextlib import AbstractContextManager, suppress
from decimal import localcontext
from typing import Any

from django.db import transaction
from django.db.models import Max
from django_tasks import task

from common.acts import act
from common.at_once import act_at_once
from common.locks import Busy, Lock, Rank
from policies.models import ClaimEvent, Movement
from quotes.models import Quote
from tariffs.engine.arithmetic import EXACT

from ..models import BrokerTotal, CellTotal, ClaimTally, FactorTotal, MarketTotal, QuoteTotal, SummaryMark
from .batch import Batch
from .profiles import Profiles
from .progress import Gap, Progress

READ_AT_ONCE = 1000
# Reading for longer saves work, but leaves more to store at once, and on SQLite acts wait for the storing.
SECONDS_A_BATCH = 1
SECONDS_FOR_A_READER = 1
SECONDS_FOR_THE_WORKER = 10
SUMMARY = Lock(Rank.RECORD, "summary")
_SOURCES: dict[str, Any] = {"movement": Movement, "event": ClaimEvent, "quote": Quote}
Turn = Callable[[Lock], AbstractContextManager[None]]


def catch_up() -> None:
    """Folds all that was committed before the call, however long that takes."""
    _fold_for(math.inf, act)


def fold_some() -> bool:
    """For a report. It waits for nobody, and gives whether the summary now holds all that was committed."""
    with suppress(Busy):
        return _fold_for(SECONDS_FOR_A_READER, act_at_once)
    return False


def require_caught_up() -> None:
    """For an act that records figures. It neither takes stale ones, nor folds a backlog under its locks."""
    if not _fold_for(SECONDS_FOR_A_READER, act):
        raise Busy


def keep_up() -> None:
    """The worker's turn, so that a report never finds much left to fold."""
    with suppress(Busy):
        _fold_for(SECONDS_FOR_THE_WORKER, act)


def has_more_left_than(rows: int) -> bool:
    """The rows are counted, because on PostgreSQL many keys between them may never have been used."""
    mark = _mark()
    unfolded = (model.objects.filter(pk__gt=getattr(mark, name)).order_by() for name, model in _SOURCES.items())
    return sum(each[: rows + 1].count() for each in unfolded) > rows


def _mark() -> SummaryMark:
    return SummaryMark.objects.first() or SummaryMark(pk=1)


def _ends() -> dict[str, int]:
    return {name: model.objects.aggregate(last=Max("pk"))["last"] or 0 for name, model in _SOURCES.items()}


def _fold_for(seconds: float, turn: Turn) -> bool:
    deadline = time.monotonic() + seconds
    ends = _ends()
    profiles = Profiles()
    while not _fold(ends, profiles, min(deadline, time.monotonic() + SECONDS_A_BATCH), turn):
        if time.monotonic() >= deadline:
            return False
    return True


def _fold(ends: dict[str, int], profiles: Profiles, deadline: float, turn: Turn) -> bool:
    """Gives whether the summary has reached `ends`."""
    mark = _mark()
    batch = Batch(profiles)
    with localcontext(EXACT):
        count, is_whole = _read(batch, mark, ends, deadline)
        if not count:
            return True
        with turn(SUMMARY):
            if _is_overtaken(mark):
                return False
            batch.store()
            mark.folds += 1
            mark.save()
    return is_whole


def _is_overtaken(mark: SummaryMark) -> bool:
    return _mark().folds != mark.folds


def _read(batch: Batch, mark: SummaryMark, ends: dict[str, int], deadline: float) -> tuple[int, bool]:
    """Moves the mark over the rows that it adds to the batch. Gives how many they are, and whether they are all."""
    count = 0
    takers = {"movement": batch.take_movements, "event": batch.take_events, "quote": batch.take_quotes}
    for name, take in takers.items():
        progress = Progress(_SOURCES[name], getattr(mark, name), [Gap(*gap) for gap in mark.gaps.get(name, ())])
        has_more = True
        while has_more:
            keys = progress.take(ends[name], READ_AT_ONCE)
            if keys:
                take(keys[0] - 1, keys[-1], keys)
            count += len(keys)
            setattr(mark, name, progress.last)
            mark.gaps[name] = progress.gaps
            has_more = len(keys) == READ_AT_ONCE
            if has_more and time.monotonic() >= deadline:
                return count, False
    return count, True


def rebuild() -> None:
    with act(SUMMARY):
        for model in (MarketTotal, FactorTotal, BrokerTotal, QuoteTotal, CellTotal, ClaimTally):
            model._default_manager.all().delete()
        SummaryMark(pk=1, folds=_mark().folds + 1).save()
    catch_up()


# Release 0.1.0 offered these three, and may have left the task in the queue. The worker now calls `keep_up` instead.
FOLDED_EVERY = 500


@task
def fold_in_background() -> None:
    catch_up()


def fold_now_and_then(instance: Movement, **_: Any) -> None:
    if instance.pk % FOLDED_EVERY == 0:
        transaction.on_commit(fold_in_background.enqueue)
