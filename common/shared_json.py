"""A JSON object whose parts are stored once, however many rows repeat them.

PostgreSQL puts the object together again in the query, so reading it and filtering by its keys work as for any other.
SQLite, which serves small sites, stores it whole.
"""

import hashlib
import json
from collections.abc import Collection, Mapping
from typing import Any

from django.db import connection, models
from django.db.models.expressions import Col

from .batches import put_off
from .models import SharedPart

_PARTS = "@"
_WHOLE = f"""(
    ({{column}} - '{_PARTS}') || COALESCE((
        SELECT jsonb_object_agg(key, value) FROM "common_sharedpart" AS part, jsonb_each(part.content)
        WHERE part.digest = ANY(ARRAY(SELECT jsonb_array_elements_text({{column}} -> '{_PARTS}')))
    ), '{{{{}}}}')
)"""


class _Sharing(dict[str, object]):
    """The whole object, and what its own row is to hold of it."""

    stored: dict[str, object]


class _Whole(Col):
    def as_postgresql(self, compiler: Any, database: Any) -> tuple[str, Any]:
        column, parameters = self.as_sql(compiler, database)
        return _WHOLE.format(column=column), parameters


class SharingJSONField(models.JSONField):
    def get_col(self, alias: str, output_field: Any = None) -> Col:
        return _Whole(alias, self, output_field)

    def get_db_prep_save(self, value: Any, connection: Any) -> Any:
        return super().get_db_prep_save(value.stored if isinstance(value, _Sharing) else value, connection)


def _store_parts(parts: list[tuple[str, str]]) -> None:
    new = dict(parts)
    with connection.cursor() as cursor:
        cursor.execute(
            'INSERT INTO "common_sharedpart" (digest, content) '
            f"VALUES {', '.join(['(%s, %s)'] * len(new))} ON CONFLICT DO NOTHING",
            [value for part in new.items() for value in part],
        )


def sharing(whole: Mapping[str, object], *groups: Collection[str]) -> Mapping[str, object]:
    """The same object, for a row that never changes. Each group of its keys is stored as a part."""
    if connection.vendor != "postgresql":
        return whole
    own = dict(whole)
    parts = {}
    for keys in groups:
        text = json.dumps({key: own.pop(key) for key in keys if key in own}, sort_keys=True, ensure_ascii=False)
        parts[hashlib.sha256(text.encode()).hexdigest()[:32]] = text
    put_off(SharedPart, _store_parts, parts.items())
    value = _Sharing(whole)
    value.stored = own | {_PARTS: list(parts)}
    return value
