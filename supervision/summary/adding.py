"""Adds to the summary's rows, exactly and in bulk."""

from collections import defaultdict
from datetime import date
from decimal import Decimal
from typing import Any

from django.db import connection

from common.fields import ExactField
from tariffs.engine.arithmetic import EXACT

from ..models.totals import Total

Sums = dict[str, Any]


def key_of(model: type[Total]) -> tuple[str, ...]:
    return tuple(model._meta.constraints[0].fields)  # type: ignore[attr-defined]


def sums_of(model: type[Total]) -> list[str]:
    return [field.name for field in model._meta.concrete_fields if field.name not in ("id", *key_of(model))]


def add_into(total: Sums, sums: Sums) -> None:
    for name, value in sums.items():
        total[name] = total.get(name, 0) + value


class Additions:
    """What a batch adds to one table, by the row's key."""

    def __init__(self, model: type[Total]) -> None:
        self.model = model
        self.rows: dict[tuple[Any, ...], Sums] = defaultdict(dict)

    def add(self, key: tuple[Any, ...], sums: Sums) -> None:
        add_into(self.rows[key], sums)

    def store(self) -> None:
        meta = self.model._meta
        quote = connection.ops.quote_name
        table = quote(meta.db_table)
        names = sums_of(self.model)
        columns = {field.name: str(field.column) for field in meta.concrete_fields}
        keys = [quote(columns[name]) for name in key_of(self.model)]
        exact = [isinstance(meta.get_field(name), ExactField) for name in names]
        as_text = connection.vendor == "sqlite"
        updates = [
            f"{name} = " + ("EXACT_ADD({}, {})" if is_exact and as_text else "{} + {}").format(*operands)
            for name, is_exact in zip(map(quote, names), exact, strict=True)
            for operands in [(f"{table}.{name}", f"excluded.{name}")]
        ]
        statement = (
            f"INSERT INTO {table} ({', '.join([*keys, *map(quote, names)])}) "
            f"VALUES ({', '.join(['%s'] * (len(keys) + len(names)))}) "
            f"ON CONFLICT ({', '.join(keys)}) DO UPDATE SET {', '.join(updates)}"
        )
        rows = [
            [*map(_stored, key), *(_stored(sums.get(name, 0)) for name in names)]
            for key, sums in self.rows.items()
            if any(sums.values())
        ]
        if not rows:
            return
        with connection.cursor() as cursor:
            if as_text:
                connection.connection.create_function("EXACT_ADD", 2, _exact_add, deterministic=True)
            cursor.executemany(statement, rows)


def _stored(value: Any) -> Any:
    return format(value, "f") if type(value) is Decimal else value.isoformat() if type(value) is date else value


def _exact_add(one: str, other: str) -> str:
    return format(EXACT.add(Decimal(one), Decimal(other)), "f")
