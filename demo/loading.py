"""Loads many rows at once. They are lines in the text format of PostgreSQL's COPY, on either database."""

import json
import re
from collections.abc import Iterable
from typing import Any

from django.core.management.color import no_style
from django.db import connection
from django.db.models import Field, JSONField, Model

_NULL = r"\N"
_ESCAPES = {"\\": r"\\", "\t": r"\t", "\n": r"\n", "\r": r"\r"}
_ESCAPE = str.maketrans(_ESCAPES)
_UNESCAPE = {escape: letter for letter, escape in _ESCAPES.items()}
_ESCAPED = re.compile(r"\\.")


def text_of(column: Field, value: Any) -> str | None:
    if isinstance(column, JSONField):
        return json.dumps(value, ensure_ascii=False)
    stored = column.get_db_prep_save(value, connection)
    return None if stored is None else str(int(stored) if isinstance(stored, int) else stored)


def line_of(texts: Iterable[str | None]) -> str:
    return "\t".join(_NULL if text is None else text.translate(_ESCAPE) for text in texts)


def _values(line: str) -> list[str | None]:
    return [
        text if "\\" not in text else None if text == _NULL else _ESCAPED.sub(lambda found: _UNESCAPE[found[0]], text)
        for text in line.split("\t")
    ]


def load(model: type[Model], lines: list[str]) -> None:
    """Each line holds every column, its key included. Constraints are checked as for any other row."""
    quote = connection.ops.quote_name
    fields = model._meta.concrete_fields
    target = f"{quote(model._meta.db_table)} ({', '.join(quote(str(each.column)) for each in fields)})"
    with connection.cursor() as cursor:
        if connection.vendor != "postgresql":
            statement = f"INSERT INTO {target} VALUES ({', '.join(['%s'] * len(fields))})"
            cursor.executemany(statement, [_values(line) for line in lines])
            return
        # Where the server has it, lz4 packs the JSON several times faster than the default does.
        cursor.execute(
            "SELECT set_config(name, 'lz4', true) FROM pg_settings "
            "WHERE name = 'default_toast_compression' AND 'lz4' = ANY(enumvals)"
        )
        with cursor.copy(f"COPY {target} FROM STDIN") as stream:
            stream.write("\n".join(lines).encode())
        for statement in connection.ops.sequence_reset_sql(no_style(), [model]):
            cursor.execute(statement)
