"""Writes rows straight to their table. The ORM would spend several times as long on each as the database does."""

from collections.abc import Iterator, Mapping, Sequence
from functools import cache
from itertools import count
from typing import Any

from django.db import DEFAULT_DB_ALIAS, connections, models

Table = type[models.Model]
# From this many rows on, PostgreSQL's COPY is quicker than INSERT.
_MANY = 20
_AS_THEY_ARE = {str, int, bool, type(None)}


@cache
def _columns(table: Table) -> list[Any]:
    return list(table._meta.concrete_fields)


def _values(rows: Sequence[models.Model], fields: Sequence[Any], database: Any) -> Iterator[list[Any]]:
    plain = [(field, () if isinstance(field, models.JSONField) else _AS_THEY_ARE) for field in fields]
    for row in rows:
        values = vars(row)
        yield [
            value if type(value := values[field.attname]) in kinds else field.get_db_prep_save(value, database)
            for field, kinds in plain
        ]


def insert(table: Table, rows: Sequence[models.Model]) -> None:
    """The rows have their keys already. No signal is sent, and no field fills itself in."""
    if not rows:
        return
    database = connections[DEFAULT_DB_ALIAS]
    fields = _columns(table)
    quote = database.ops.quote_name
    target = f"{quote(table._meta.db_table)} ({', '.join(quote(field.column) for field in fields)})"
    values = _values(rows, fields, database)
    one_row = f"({', '.join(['%s'] * len(fields))})"
    with database.cursor() as cursor, database.wrap_database_errors:
        if len(rows) < _MANY:
            statement = f"INSERT INTO {target} VALUES {', '.join([one_row] * len(rows))}"
            cursor.execute(statement, [value for row in values for value in row])
        elif database.vendor == "sqlite":
            cursor.executemany(f"INSERT INTO {target} VALUES {one_row}", list(values))
        else:
            with cursor.copy(f"COPY {target} FROM STDIN") as copy:
                for row in values:
                    copy.write_row(row)


def update(table: Table, rows: Sequence[models.Model], names: Sequence[str]) -> None:
    database = connections[DEFAULT_DB_ALIAS]
    fields = list[Any](table._meta.get_field(name) for name in names)
    quote = database.ops.quote_name
    settings = ", ".join(f"{quote(field.column)} = %s" for field in fields)
    statement = f"UPDATE {quote(table._meta.db_table)} SET {settings} WHERE id = %s"
    with database.cursor() as cursor:
        cursor.executemany(statement, list(_values(rows, [*fields, table._meta.pk], database)))


_DRAW = """
SELECT array(SELECT nextval(keys) FROM generate_series(1, wanted))
FROM (
    SELECT pg_get_serial_sequence(name, 'id')::regclass AS keys, wanted
    FROM unnest(%s::text[], %s::integer[]) AS asked(name, wanted) OFFSET 0
) AS tables"""


def draw_keys(wanted: Mapping[Table, int]) -> dict[Table, Iterator[int]]:
    """At least that many unused keys of each table, rising. On SQLite they hold until something else inserts there."""
    database = connections[DEFAULT_DB_ALIAS]
    names = [table._meta.db_table for table in wanted]
    with database.cursor() as cursor:
        if database.vendor == "sqlite":
            cursor.execute("SELECT name, seq FROM sqlite_sequence")
            last = dict(cursor.fetchall())
            return {table: count(last.get(name, 0) + 1) for table, name in zip(wanted, names, strict=True)}
        cursor.execute(_DRAW, [names, list(wanted.values())])
        return {table: iter(keys) for table, (keys,) in zip(wanted, cursor.fetchall(), strict=True)}
