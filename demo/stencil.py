"""One played policy's rows, ready to be copied under other numbers, with their own seals and log entries."""

import json
import re
import secrets
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any

from django.db.models import Model

from accounts.models import AuditEntry
from audit import log
from common.models import numbered
from policies.models import Document, Identifier, Movement

from .loading import line_of, text_of


@dataclass
class Frontier:
    """Where the register ends: each table's last key, each series' last number, and the log's last digest."""

    keys: dict[type[Model], int]
    numbers: dict[str, int]
    digest: str


@dataclass
class _Row:
    record: Any
    key_slot: int
    line: str = ""
    seal_slot: int = 0
    # For a row that is sealed or chained: how each attribute that differs in a copy follows from the slots.
    changes: list[tuple[str, Callable[[list[Any]], Any]]] = field(default_factory=list)


class Stencil:
    """What differs between copies goes in numbered slots, and each row becomes a format string over them."""

    def __init__(self, tag: str, records: list[Any]) -> None:
        self._size = 2
        self._tokens = {tag: "{0}", tag.lower(): "{1}"}
        self._rows = [_Row(record, self._slot()) for record in records]
        self._keys = {(type(row.record), row.record.pk): row.key_slot for row in self._rows}
        self._numbers = [(r.number.rpartition("-")[0], self._slot(r.number)) for r in records if hasattr(r, "number")]
        self._codes = [self._slot(record.code) for record in records if isinstance(record, Document)]
        for identifier in (record for record in records if isinstance(record, Identifier)):
            # A copy's tag has no leading zero to drop, so it is its own key.
            identifier.key = identifier.written
        self._find_seals()
        self._pattern = re.compile("|".join(map(re.escape, sorted(self._tokens, key=len, reverse=True))))
        for row in self._rows:
            self._cut(row)

    def _slot(self, token: str = "") -> int:
        if token:
            self._tokens[token] = f"{{{self._size}}}"
        self._size += 1
        return self._size - 1

    def _find_seals(self) -> None:
        entries = [row for row in self._rows if isinstance(row.record, AuditEntry)]
        logged = {value for row in entries for value in row.record.details.values() if isinstance(value, str)}
        logged |= {row.record.fact_seal for row in self._rows if isinstance(row.record, Movement)}
        for row in self._rows[: len(self._rows) - len(entries)]:
            if (seal := log.seal(row.record)) in logged:
                row.seal_slot = self._slot(seal)
                label = row.record._meta.label_lower
                self._tokens[f'"{label}:{row.record.pk}"'] = f'"{label}:{{{row.key_slot}}}"'
        for row in entries:
            row.seal_slot = self._slot(row.record.digest)
            details = row.record.details
            # An entry names a row by its key, under the end of its model's name: `event` for a ClaimEvent.
            for name, value in details.items():
                for (model, key), slot in self._keys.items() if type(value) is int else ():
                    if key == value and model.__name__.lower().endswith(name):
                        details[name] = f"@{slot}@"
                        self._tokens[f'"@{slot}@"'] = f"{{{slot}}}"

    def _template(self, text: str) -> str:
        escaped = text.replace("{", "{{").replace("}", "}}")
        return self._pattern.sub(lambda found: self._tokens[found[0]], escaped)

    def _cut(self, row: _Row) -> None:
        texts: list[str | None] = []
        for column in row.record._meta.concrete_fields:
            value = getattr(row.record, column.attname)
            slot = row.key_slot if column.primary_key else None
            if column.is_relation:
                slot = self._keys.get((column.related_model, value))
            text = text_of(column, value)
            if slot is not None:
                texts.append(f"{{{slot}}}")
                row.changes.append((column.attname, lambda slots, slot=slot: slots[slot]))  # type: ignore[misc]
                continue
            texts.append(text and self._template(text))
            if text and self._pattern.search(text) and column.name != "digest":
                row.changes.append((column.attname, _filler(self._template(text), not isinstance(value, str))))
        row.line = line_of(texts)

    def copy(self, tag: str, frontier: Frontier, lines: dict[type[Model], list[str]]) -> None:
        """Add a copy's rows to `lines`, and move the frontier past them."""
        slots: list[Any] = [tag, tag.lower(), *[None] * (self._size - 2)]
        keys = frontier.keys
        numbers = frontier.numbers
        for row in self._rows:
            model = type(row.record)
            slots[row.key_slot] = keys[model] = keys[model] + 1
        for series, slot in self._numbers:
            numbers[series] += 1
            slots[slot] = numbered(series, numbers[series])
        for slot in self._codes:
            slots[slot] = secrets.token_hex(16)
        for row in self._rows:
            record = row.record
            if row.seal_slot:
                record.__dict__.update({name: change(slots) for name, change in row.changes})
                if type(record) is AuditEntry:
                    slots[row.seal_slot] = frontier.digest = record.digest_after(frontier.digest)
                else:
                    slots[row.seal_slot] = log.seal(record)
            lines[type(record)].append(row.line.format(*slots))


def _filler(template: str, is_json: bool) -> Callable[[list[Any]], Any]:
    return (lambda slots: json.loads(template.format(*slots))) if is_json else lambda slots: template.format(*slots)
