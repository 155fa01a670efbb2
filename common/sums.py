"""An exact SUM of amounts on both databases."""

from decimal import Context, Decimal
from typing import Any

from django.db.backends.base.base import BaseDatabaseWrapper
from django.db.models import Aggregate

from .fields import ExactField

_WIDE = Context(prec=80)


class ExactSum(Aggregate):
    """The sum of an ExactField. It is zero, not null, over no rows."""

    function = "SUM"
    output_field = ExactField()
    empty_result_set_value = Decimal(0)  # type: ignore[assignment]

    def as_sql(self, compiler: Any, connection: BaseDatabaseWrapper, **context: Any) -> Any:  # type: ignore[override]
        function = "EXACT_SUM" if connection.vendor == "sqlite" else "SUM"
        sql, parameters = super().as_sql(compiler, connection, **context | {"function": function})
        return f"COALESCE({sql}, 0)", parameters


class _SqliteSum:
    def __init__(self) -> None:
        self.total = Decimal(0)

    def step(self, value: str | None) -> None:
        if value is not None:
            self.total = _WIDE.add(self.total, Decimal(value))

    def finalize(self) -> str:
        return format(self.total, "f")


def _add(one: str, other: str) -> str:
    return format(_WIDE.add(Decimal(one), Decimal(other)), "f")


def exact_addition(one: str, other: str, connection: Any) -> str:
    """SQL for the sum of two ExactField columns."""
    return f"EXACT_ADD({one}, {other})" if connection.vendor == "sqlite" else f"{one} + {other}"


def teach_sqlite(connection: BaseDatabaseWrapper, **_: Any) -> None:
    if connection.vendor == "sqlite":
        connection.connection.create_aggregate("EXACT_SUM", 1, _SqliteSum)
        connection.connection.create_function("EXACT_ADD", 2, _add, deterministic=True)
