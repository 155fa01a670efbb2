"""Reads a holder's claims history from the register, across insurers. docs/insurers/policies.md gives its rules."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager, nullcontext
from dataclasses import replace
from datetime import date, datetime, timedelta
from functools import cache
from typing import Any

from django.db import connection
from django.db.models import QuerySet
from django.utils import timezone

from accounts.models import AuditEntry, Insurer, User
from audit import log
from audit.log.chaining import store_entries
from common.acts import act, awaiting
from common.compiled import compiled
from common.locks import REGISTER
from quotes.insured import History, Insured, normalised
from tariffs.catalogue import tariff_of
from tariffs.models import TariffVersion

from .disclosure import note_without_days
from .holders import CoverWithClaims, Holders
from .judging import Succession, rule_of
from .pooling import PooledLine
from .searching import HistorySearch

# A form that is redrawn as it is typed is one look-up, not dozens.
_SAME_LOOK_UP = timedelta(minutes=10)


@compiled
def _looked_up(subjects: list[str], actor: str, insurer_id: int, since: datetime) -> QuerySet[AuditEntry, Any]:
    same = AuditEntry.objects.filter(subject__in=subjects, action=log.Action.HISTORY_LOOKED_UP.value, actor=actor)
    return same.filter(insurer=insurer_id, at__gte=since).order_by().values_list("subject", flat=True)


class Register:
    """The register as one insurer may read it."""

    def __init__(self, insurer: Insurer, by: User | None) -> None:
        self.insurer = insurer
        self.by = by
        self._expected: list[Insured] = []
        self._holders: dict[tuple[int, bool], Holders] = {}
        self._pooled: dict[tuple[int, tuple[str, ...]], PooledLine] = {}
        self._succession = cache(Succession)
        self._unlogged: dict[str, AuditEntry] = {}
        self._depth = 0

    def preload(self, insured: list[Insured]) -> None:
        """They are read at the next look-up, which tells by whose formats."""
        self._expected = insured
        self._holders = {}

    def look_up(
        self,
        version: TariffVersion,
        category: str,
        insured: Insured,
        starts: date,
        instead: Sequence[CoverWithClaims] = (),
    ) -> History:
        """`instead` holds the holder's covers on one policy, to be read in place of those that are stored for it."""
        search = HistorySearch(self.insurer.pk, self._succession(version), category, starts, instead)
        by_owner = rule_of(version, category, "owner_history") is not None
        party = normalised(insured.history_number(by_owner))
        if search.schemes.schemes and rule_of(version, category, "pooled_history"):
            self._log(f"{version.decree.code} {category}", version)
            return search.of_line(self._line(version, category))
        if not (search.schemes.schemes and party):
            return History([], [])
        self._log(" ".join([party, *insured.identifiers.values()]), version)
        return search.of_party(self._parties(version, by_owner), insured)

    def look_up_driver(self, version: TariffVersion, category: str, number: str, starts: date) -> History:
        self._log(normalised(number), version)
        search = HistorySearch(self.insurer.pk, self._succession(version), category, starts)
        history = search.of_driver(self._parties(version, by_owner=False), number)
        notes = history.notes or [note_without_days(starts)]
        return replace(history, notes=[note | {"driver": number} for note in notes])

    def _line(self, version: TariffVersion, category: str) -> PooledLine:
        together = rule_of(version, category, "pooled_line")
        categories = (together.categories or tuple(tariff_of(version).categories)) if together else (category,)
        line = (version.decree_id, categories)
        if line not in self._pooled:
            self._pooled[line] = PooledLine(version.decree_id, *categories)
        return self._pooled[line]

    def _parties(self, version: TariffVersion, by_owner: bool) -> Holders:
        key = (version.decree.jurisdiction_id, by_owner)
        if key not in self._holders:
            self._holders[key] = Holders(*key)
            self._holders[key].preload(self._expected)
        return self._holders[key]

    def _log(self, subject: str, version: TariffVersion) -> None:
        entry = log.entry(log.Action.HISTORY_LOOKED_UP, self.by, subject, jurisdiction=version.decree.jurisdiction)
        entry.insurer = self.insurer
        with self.logging_together():
            self._unlogged[entry.subject] = entry

    @contextmanager
    def logging_together(self) -> Iterator[None]:
        self._depth += 1
        try:
            yield
        finally:
            self._depth -= 1
        if self._depth or not self._unlogged:
            return
        entries = self._unlogged
        self._unlogged = {}
        first = next(iter(entries.values()))
        since = timezone.now() - _SAME_LOOK_UP
        for subject in _looked_up(list(entries), first.actor, self.insurer.pk, since):
            entries.pop(subject, None)
        for entry in awaiting(store_entries):
            if (entry.action, entry.actor, entry.insurer_id) == (first.action, first.actor, self.insurer.pk):
                entries.pop(entry.subject, None)
        if entries:
            with nullcontext() if connection.in_atomic_block else act(REGISTER.shared):
                log.append(entries.values())
