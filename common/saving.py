from collections.abc import Sequence
from typing import Any

from django.db import connection


def save_columns(rows: Sequence[Any], names: Sequence[str]) -> None:
    """As `bulk_update` does, which builds one CASE over all the rows and is far slower."""
    if not rows:
        return
    meta = rows[0]._meta
    quote = connection.ops.quote_name
    fields = [meta.get_field(name) for name in names]
    columns = ", ".join(f"{quote(field.column)} = %s" for field in fields)
    values = [[*(f.get_db_prep_save(getattr(row, f.attname), connection) for f in fields), row.pk] for row in rows]
    with connection.cursor() as cursor:
        cursor.executemany(f"UPDATE {quote(meta.db_table)} SET {columns} WHERE id = %s", values)
