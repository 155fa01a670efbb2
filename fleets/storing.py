"""Stores checked rows. Making a model for each, and its part of a query, would take longer than checking it."""

from dataclasses import dataclass
from itertools import chain
from typing import Any

from django.db import connection
from pydantic_core import to_json

from .models import FleetFile, FleetRow
from .results import Result

_COLUMNS = ("fleet_id", "row", "verdict", "findings", "label", "proposal", "key", "quote_id")
# An older SQLite takes 999 values at most.
_ROWS_A_STATEMENT = 100


@dataclass(slots=True)
class CheckedRow:
    """A `FleetRow` that is not yet stored."""

    row: int
    result: Result
    label: str
    proposal: dict[str, Any] | None = None
    key: str = ""
    quote_id: int | None = None


def store_rows(fleet: FleetFile, rows: list[CheckedRow]) -> None:
    """A proposal's numbers are stored as text, which any JSON store gives back exactly."""
    table, *columns = map(connection.ops.quote_name, [FleetRow._meta.db_table, *_COLUMNS])
    insert = f"INSERT INTO {table} ({', '.join(columns)}) VALUES "
    one_row = f"({', '.join(['%s'] * len(columns))})"
    fleet_id = fleet.pk
    values = [
        (
            fleet_id,
            row.row,
            row.result.verdict,
            to_json(row.result.findings()).decode(),
            row.label,
            to_json(row.proposal).decode() if row.proposal else None,
            row.key,
            row.quote_id,
        )
        for row in rows
    ]
    with connection.cursor() as cursor:
        for start in range(0, len(values), _ROWS_A_STATEMENT):
            some = values[start : start + _ROWS_A_STATEMENT]
            cursor.execute(insert + ", ".join([one_row] * len(some)), list(chain.from_iterable(some)))
