"""Rows to JSON and back, the same on both databases. The models are those of the data's own migrations."""

import base64
import json
from collections.abc import Callable, Iterator
from datetime import date, time, timedelta
from typing import Any

from django.db import DEFAULT_DB_ALIAS, connection, connections, models
from django.db.migrations.state import ProjectState
from django.utils.duration import duration_iso_string

Model = type[models.Model]
# Sign-ins and this minute's call counts are not worth keeping. Stored files travel as files.
_LEFT_OUT = {"django_session", "common_callcount", "operations_storedfile"}
_ROWS_AT_ONCE = 200
_BYTES_A_PART = 1_000_000


def tables_of(state: ProjectState) -> dict[str, Model]:
    every = state.apps.get_models(include_auto_created=True)
    kept = (model for model in every if model._meta.managed and not model._meta.proxy)
    return {model._meta.db_table: model for model in kept if model._meta.db_table not in _LEFT_OUT}


def fields_of(model: Model) -> dict[str, Any]:
    return {str(field.column): field for field in model._meta.local_concrete_fields if not field.generated}


def _text(value: object) -> str:
    if isinstance(value, date | time):
        return value.isoformat()
    if isinstance(value, bytes | memoryview):
        return base64.b64encode(value).decode()
    return duration_iso_string(value) if isinstance(value, timedelta) else str(value)


def parts(model: Model) -> Iterator[bytes]:
    """The table as JSON arrays of rows, about a megabyte each."""
    names = [field.attname for field in fields_of(model).values()]
    encode = json.JSONEncoder(default=_text, separators=(",", ":")).encode
    lines = []
    size = 0
    for row in model._base_manager.order_by().values_list(*names).iterator(_ROWS_AT_ONCE):
        lines.append(encode(row))
        size += len(lines[-1])
        if size >= _BYTES_A_PART:
            yield _array(lines)
            lines = []
            size = 0
    if lines:
        yield _array(lines)


def _array(lines: list[str]) -> bytes:
    return ("[" + ",\n".join(lines) + "]\n").encode()


def _reader(field: Any) -> Callable[[Any], Any]:
    database = connections[DEFAULT_DB_ALIAS]
    if isinstance(field, models.JSONField):
        return lambda value: None if value is None and field.null else database.ops.adapt_json_value(value, None)
    return lambda value: None if value is None else field.get_db_prep_save(field.to_python(value), database)


def load(model: Model, columns: list[str], part: bytes) -> None:
    """Straight to the table: saving through the model would stamp today's date on the rows."""
    fields = fields_of(model)
    quote = connection.ops.quote_name
    readers = [_reader(fields[column]) for column in columns]
    rows = [[read(value) for read, value in zip(readers, row, strict=True)] for row in json.loads(part)]
    target = f"{quote(model._meta.db_table)} ({', '.join(map(quote, columns))})"
    with connection.cursor() as cursor, connection.wrap_database_errors:
        if connection.vendor == "sqlite":
            cursor.executemany(f"INSERT INTO {target} VALUES ({', '.join(['%s'] * len(columns))})", rows)
            return
        with cursor.copy(f"COPY {target} FROM STDIN") as copy:
            for row in rows:
                copy.write_row(row)


def file_names(model: Model) -> Iterator[str]:
    for field in fields_of(model).values():
        if isinstance(field, models.FileField):
            names = model._base_manager.order_by().values_list(field.attname, flat=True).distinct()
            yield from filter(None, names.iterator())
