"""The published tariffs, kept between calls: reading them costs several times what rating does.

A change marks a file in the home folder, so every worker that shares the folder sees it at its next call.
Any other reads the tariffs again within a second.
"""

import os
from time import monotonic, time_ns
from typing import Any

from django.conf import settings
from django.db import connection, transaction

from tariffs.catalogue import Catalogue

KEPT_SECONDS = 1
_MARK = str(settings.HOME / "tariffs-changed")
_kept: tuple[Catalogue, int, float] | None = None


def _marked_at() -> int:
    try:
        return os.stat(_MARK).st_mtime_ns
    except OSError:
        return 0


def mark_change() -> None:
    with open(_MARK, "a"):
        # The file system's own clock is too coarse to tell two quick changes apart.
        os.utime(_MARK, ns=(time_ns(),) * 2)


def announce_change(**_: Any) -> None:
    global _kept
    _kept = None
    transaction.on_commit(mark_change, robust=True)


def catalogue() -> Catalogue:
    global _kept
    kept = _kept
    marked_at = _marked_at()
    now = monotonic()
    if kept and kept[1] == marked_at and now < kept[2]:
        return kept[0]
    fresh = Catalogue()
    # What a transaction reads may yet be rolled back.
    if not connection.in_atomic_block:
        _kept = fresh, marked_at, now + KEPT_SECONDS
    return fresh
