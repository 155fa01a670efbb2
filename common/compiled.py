"""Builds a query's SQL once. For those of a sale, building costs the ORM several times what running them does."""

from collections.abc import Callable, Iterator
from copy import copy
from datetime import UTC, datetime, timedelta
from functools import lru_cache, wraps
from itertools import count
from typing import Any, TypeVar

from django.db import DEFAULT_DB_ALIAS, connections
from django.db.models import QuerySet

Row = TypeVar("Row")
# The type of an argument or, for a list, of each of its values.
Shape = type | tuple[type, ...]
# A longer list is a batch's, over which the cost of building is spread.
_LONGEST_LIST = 6
_STAND_INS: dict[type, Callable[[int], Any]] = {
    int: lambda place: 2_047_000_000 + place,
    str: lambda place: f"stand-in {place}",
    datetime: lambda place: datetime(2345, 6, 7, tzinfo=UTC) + timedelta(seconds=place),
}


def _shape(argument: object) -> Shape | None:
    if isinstance(argument, list):
        kinds = tuple(map(type, argument))
        return kinds if 0 < len(kinds) <= _LONGEST_LIST and _STAND_INS.keys() >= set(kinds) else None
    return type(argument) if type(argument) in _STAND_INS else None


def _sent(arguments: tuple[Any, ...], database: Any) -> Iterator[Any]:
    for argument in arguments:
        for value in argument if isinstance(argument, list) else [argument]:
            yield database.ops.adapt_datetimefield_value(value) if isinstance(value, datetime) else value


class _Compiled:
    """The query as it was built with stand-ins, and where each of them went among its parameters."""

    def __init__(self, build: Callable[..., QuerySet[Any, Any]], shapes: tuple[Any, ...], database: Any) -> None:
        places = count()

        def stand_in(shape: Shape) -> Any:
            return list(map(stand_in, shape)) if isinstance(shape, tuple) else _STAND_INS[shape](next(places))

        stand_ins = tuple(map(stand_in, shapes))
        self.rows = build(*stand_ins)
        self.compiler = self.rows.query.get_compiler(connection=database)
        self.sql, self.parameters = self.compiler.as_sql()
        sent = list(_sent(stand_ins, database))
        assert all(value in self.parameters for value in sent), "The query passes on every argument unchanged."
        self.places = [sent.index(value) if value in sent else None for value in self.parameters]

    def run(self, arguments: tuple[Any, ...], database: Any) -> list[Any]:
        sent = list(_sent(arguments, database))
        values = [
            own if place is None else sent[place] for own, place in zip(self.parameters, self.places, strict=True)
        ]
        rows: Any = self.rows.__class__(self.rows.model, copy(self.rows.query), DEFAULT_DB_ALIAS)
        rows._iterable_class = self.rows._iterable_class
        rows._fields = self.rows._fields  # type: ignore[attr-defined]
        compiler: Any = object.__new__(type(self.compiler))
        vars(compiler).update(vars(self.compiler), connection=database, as_sql=lambda: (self.sql, values))
        rows.query.get_compiler = lambda *_arguments, **_named: compiler
        return list(rows)


def compiled(build: Callable[..., QuerySet[Any, Row]]) -> Callable[..., list[Row]]:
    """Gives the rows of the query that `build` makes of keys, texts, moments and lists of them.

    `build` must hand each value to a filter as it is, and must not look at it.
    """

    @lru_cache(100)
    def compile_for(shapes: tuple[Shape | None, ...]) -> _Compiled:
        return _Compiled(build, shapes, connections[DEFAULT_DB_ALIAS])

    @wraps(build)
    def run(*arguments: Any) -> list[Row]:
        shapes = tuple(map(_shape, arguments))
        if None in shapes:
            return list(build(*arguments))
        return compile_for(shapes).run(arguments, connections[DEFAULT_DB_ALIAS])

    return run
