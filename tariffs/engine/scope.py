"""The names that a formula may use, each with its type and the Python expression that reads it."""

import decimal
import math
import sys
from dataclasses import dataclass, field
from datetime import date
from functools import partial
from typing import Any

from .arithmetic import ONE, ZERO, round_to, whole
from .spec import Factor
from .tables import TableIndex

NUMBER = "number"
YES_NO = "yes_no"
CHOICE = "choice"
LIST = "list"
RECORDS = "records"
IDENTITY = "identity"
RESERVED_NAMES = frozenset(
    {"premium", "days", "months", "annual", "periods", "category", "bound", "yes", "no", "and", "or", "not", "in"}
    | {"tariff", "date", "until", "also", "history"}
)
FUNCTIONS = (
    *("abs", "ceil", "count", "date", "floor", "given", "highest", "if", "max", "min"),
    *("previous", "product", "round", "sum", "table"),
)


@dataclass(frozen=True)
class Typed:
    code: str
    kind: str
    options: frozenset[str] = frozenset()
    # Known while compiling: a written text, the category, or a comparison of the two.
    constant: str | bool | None = None
    # The answers that the value rests on, so that a refusal can point at one.
    factors: tuple[Factor, ...] = ()

    @property
    def blamed_field(self) -> str:
        sizes = [factor for factor in self.factors if factor.kind in ("whole", "number")]
        return next((factor.parent or factor.code for factor in sizes or self.factors), "")


def factor_value(factor: Factor) -> Typed:
    holder = "record" if factor.parent else "answers"
    kind = NUMBER if factor.kind == "whole" else factor.kind
    return Typed(f"{holder}[{factor.code!r}]", kind, frozenset(c.code for c in factor.choices), factors=(factor,))


@dataclass(frozen=True)
class Entries:
    """What `sum`, `product` and `highest` go over: its expression, and the names that each entry has."""

    code: str
    names: dict[str, Typed]
    factors: tuple[Factor, ...] = ()


def day_number(year: decimal.Decimal, month: decimal.Decimal, day: decimal.Decimal) -> decimal.Decimal:
    """Days are numbers in a formula, so that they can be compared and subtracted."""
    try:
        return decimal.Decimal(date(int(year), int(month), int(day)).toordinal())
    except (ValueError, OverflowError):
        raise decimal.InvalidOperation from None


def _runtime() -> dict[str, Any]:
    return {
        "__builtins__": {},
        **{builtin.__name__: builtin for builtin in (bool, int, str, type)},
        "abs": abs,
        "len": len,
        "min": min,
        "max": max,
        "sum": sum,
        "product": math.prod,
        "date": day_number,
        "Decimal": decimal.Decimal,
        "ceil": partial(whole, rounding=decimal.ROUND_CEILING),
        "floor": partial(whole, rounding=decimal.ROUND_FLOOR),
        "round_to": round_to,
        "ZERO": ZERO,
        "ONE": ONE,
    }


@dataclass
class Scope:
    names: dict[str, Typed] = field(default_factory=dict)
    tables: dict[str, TableIndex] = field(default_factory=dict)
    # Names that exist but are only worked out further down.
    later: set[str] = field(default_factory=set)
    record_fields: dict[str, list[Factor]] = field(default_factory=dict)
    categories: frozenset[str] = frozenset()
    step: int = 0
    used: set[str] = field(default_factory=set)
    shared: dict[object, str] = field(default_factory=dict)
    globals: dict[str, Any] = field(default_factory=_runtime)
    # For a scheme's formula: a period's claims, and where each scheme stood a period earlier.
    entries: dict[str, Entries] = field(default_factory=dict)
    previous: dict[str, Typed] = field(default_factory=dict)
    # The names in each table whose cells are named classes. Its figures are positions in that list.
    class_names: dict[str, tuple[str, ...]] = field(default_factory=dict)

    @classmethod
    def of_category(cls, category: str, categories: frozenset[str]) -> "Scope":
        scope = cls(categories=categories)
        scope.names["category"] = Typed(scope.constant(category), CHOICE, categories, category)
        return scope

    def constant(self, value: object) -> str:
        """Equal texts and sets share a name, so that equal conditions are written alike."""
        name = f"k{len(self.globals)}"
        if isinstance(value, str | frozenset):
            name = self.shared.setdefault(value, name)
        self.globals[name] = sys.intern(value) if type(value) is str else value
        return name
