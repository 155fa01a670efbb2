"""Logs look-ups. While SQLite's one writer is busy, their entries wait in the home folder."""

import json
import os
import uuid
from contextlib import suppress
from datetime import datetime
from pathlib import Path

from django.conf import settings

from accounts.models import AuditEntry
from audit import log
from common.bookkeeping import unless_busy
from common.locks import Busy

_MOST_AT_ONCE = 500
_KEPT = ("actor", "action", "subject", "reason", "details", "insurer_id", "jurisdiction_id")


def _folder() -> Path:
    return Path(settings.HOME) / "look-ups-to-log"


def log_look_up(entries: list[AuditEntry]) -> None:
    try:
        _store(entries)
    except Busy:
        _set_aside(entries)


def log_those_set_aside() -> None:
    """For the log's readers and the worker. Every logged look-up does it too."""
    with suppress(Busy):
        while any(_folder().glob("*.json")):
            _store([])


def _store(entries: list[AuditEntry]) -> None:
    # It is no act: it changes no record, so it needs none of the locks that it could be made to wait for.
    def append() -> list[Path]:
        waiting = sorted(_folder().glob("*.json"))[:_MOST_AT_ONCE]
        earlier = [entry for path in waiting for entry in _entries_in(path) if not _is_logged(entry)]
        log.append([*sorted(earlier, key=lambda entry: entry.at), *entries])
        return waiting

    paths = unless_busy(append)
    if paths is None:
        raise Busy
    for path in paths:
        path.unlink(missing_ok=True)


def _entries_in(path: Path) -> list[AuditEntry]:
    try:
        rows = json.loads(path.read_bytes())
    except FileNotFoundError:
        return []
    return [AuditEntry(**row | {"at": datetime.fromisoformat(row["at"])}) for row in rows]


def _is_logged(entry: AuditEntry) -> bool:
    """Whoever logged it may not have removed its file yet."""
    return AuditEntry.objects.filter(subject=entry.subject, at=entry.at, actor=entry.actor).exists()


def _set_aside(entries: list[AuditEntry]) -> None:
    _folder().mkdir(mode=0o700, exist_ok=True)
    draft = _folder() / uuid.uuid4().hex
    with draft.open("w", encoding="utf-8") as stream:
        rows = [{name: getattr(each, name) for name in _KEPT} | {"at": each.at.isoformat()} for each in entries]
        json.dump(rows, stream)
        stream.flush()
        os.fsync(stream.fileno())
    draft.rename(draft.with_suffix(".json"))
