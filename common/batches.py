"""Lets an act write its rows a table at a time, and look each setting up once, however many policies it opens.

Within `batch()`, a row that is added gets its key at once and is written later: at the end, or before any statement
that names its table. No query can therefore miss it. Outside a batch, each function here acts at once.
"""

from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Iterator, Mapping
from contextlib import contextmanager
from contextvars import ContextVar
from functools import cache, wraps
from graphlib import TopologicalSorter
from typing import Any, TypeVar

from django.db import DEFAULT_DB_ALIAS, connection, models

from .inserts import Table, draw_keys, insert, update

Row = TypeVar("Row", bound=models.Model)
Function = TypeVar("Function", bound=Callable[..., Any])
Writer = Callable[[list[Any]], None]
_KEYS_AT_LEAST = 4


@cache
def _parents_first(tables: tuple[Table, ...]) -> tuple[Table, ...]:
    """While any row lacks its parent, SQLite searches the children's tables, often whole, for each row it adds."""
    parents = {
        table: [other for other in tables if other is not table and _refers_to(table, other)] for table in tables
    }
    return tuple(TopologicalSorter(parents).static_order())


def _refers_to(table: Table, other: Table) -> bool:
    return any(field.related_model is other for field in table._meta.concrete_fields)


class _Batch:
    def __init__(self, expected: Mapping[Table, int]) -> None:
        self.expected = dict(expected)
        self.keys: dict[Table, Iterator[int]] = {}
        self.added: dict[Table, dict[int, models.Model]] = defaultdict(dict)
        self.put_off: dict[tuple[Table, Writer], list[Any]] = defaultdict(list)
        self.known: dict[Hashable, Any] = {}
        self._is_writing = False

    def next_key(self, table: Table) -> int:
        if (key := next(self.keys.get(table, iter(())), None)) is None:
            more = max(len(self.added[table]), _KEYS_AT_LEAST)
            self.keys |= draw_keys({table: more} | self.expected)
            self.expected = {}
            key = next(self.keys[table])
        return key

    def write(self) -> None:
        added = self.added
        self.added = defaultdict(dict)
        put_off = self.put_off
        self.put_off = defaultdict(list)
        self._is_writing = True
        try:
            for table in _parents_first(tuple(added)):
                insert(table, list(added[table].values()))
            for (_table, writer), items in put_off.items():
                writer(items)
        finally:
            self._is_writing = False

    def _names_unwritten(self, sql: str) -> bool:
        tables = [*(table for table, rows in self.added.items() if rows), *(table for table, _writer in self.put_off)]
        return any(f'"{table._meta.db_table}"' in sql for table in tables)

    def watch(self, execute: Callable[..., Any], sql: str, *rest: Any) -> Any:
        if self._is_writing:
            return execute(sql, *rest)
        if sql.startswith("ROLLBACK TO"):
            # All of it came after the savepoint, before which everything was written.
            self.added.clear()
            self.put_off.clear()
            self.known.clear()
        elif sql.startswith("SAVEPOINT") or self._names_unwritten(sql):
            self.write()
        if sql.startswith("INSERT"):
            self.keys = {table: keys for table, keys in self.keys.items() if f'"{table._meta.db_table}"' not in sql}
        return execute(sql, *rest)


_open: ContextVar[_Batch | None] = ContextVar("batch", default=None)


@contextmanager
def batch(expected: Mapping[Table, int] | None = None) -> Iterator[None]:
    """Use it within an act, with the act's locks held. `expected` says how many rows of each table it usually adds."""
    assert connection.in_atomic_block, "A batch is a part of an act."
    if _open.get():
        yield
        return
    current = _Batch(expected or {})
    token = _open.set(current)
    try:
        with connection.execute_wrapper(current.watch):
            yield
            current.write()
    finally:
        _open.reset(token)


def add(row: Row) -> Row:
    """Stores a new row."""
    if current := _open.get():
        row.pk = current.next_key(type(row))
        row._state.adding = False
        row._state.db = DEFAULT_DB_ALIAS
        current.added[type(row)][row.pk] = row
    else:
        row.save(force_insert=True)
    return row


def add_all(rows: Iterable[Row]) -> list[Row]:
    listed = list(rows)
    if listed and not _open.get():
        return type(listed[0])._default_manager.bulk_create(listed)
    return [add(row) for row in listed]


def put_off(table: Table, writer: Writer, items: Iterable[Any]) -> None:
    """Have `writer`, which changes `table`, take these items together with all others for it."""
    if current := _open.get():
        current.put_off[table, writer].extend(items)
    else:
        writer(list(items))


def _update_alike(changes: list[tuple[models.Model, tuple[str, ...]]]) -> None:
    by_names = defaultdict(list)
    for row, names in changes:
        by_names[names].append(row)
    for names, rows in by_names.items():
        update(type(rows[0]), rows, names)


def store_changes(row: models.Model, names: Iterable[str]) -> None:
    current = _open.get()
    if not (current and current.added[type(row)].get(row.pk) is row):
        put_off(type(row), _update_alike, [(row, tuple(names))])


def once_a_batch(function: Function) -> Function:
    """Within a batch, a call with the same arguments gives what the first gave."""

    @wraps(function)
    def remembering(*arguments: Hashable, **named: Hashable) -> Any:
        current = _open.get()
        if current is None:
            return function(*arguments, **named)
        key = (function, arguments, *named.items())
        if key not in current.known:
            current.known[key] = function(*arguments, **named)
        return current.known[key]

    return remembering  # type: ignore[return-value]
