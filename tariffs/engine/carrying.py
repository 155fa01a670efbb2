"""A scheme that is a formula. It is worked out after each period in turn, and sees its own result of the one before."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from decimal import Decimal
from typing import Any

from .arithmetic import ZERO
from .blocks import READS
from .formula import translate
from .history import MEASURES, Period
from .scope import NUMBER, Scope, Typed
from .spec import Scheme

PREVIOUS = "previous"
# These read no table and no other scheme, so a formula can ask for them on any part of the history.
_PLAIN = ("claim_count", "claim_free_periods", "loss_ratio", "carried_coefficient")


@dataclass(frozen=True)
class Carried:
    scheme: Scheme
    step: Callable[[Decimal, Sequence[Period], list[Any]], Decimal]

    def __call__(self, history: Sequence[Period], reads: list[Any]) -> Decimal:
        """Only the cells that were read for the latest period go into `reads`."""
        value = self.scheme.start or ZERO
        for count in range(1, len(history) + 1):
            value = self.step(value, history[:count], reads if count == len(history) else [])
        return value


def compile_carried(scheme: Scheme, earlier: Sequence[Scheme], scope: Scope) -> Carried:
    """It reads tables and the schemes above it, and no answer. Raises `FormulaError`."""
    names = {PREVIOUS: Typed(PREVIOUS, NUMBER), "category": scope.names["category"]}
    for other in (other for other in earlier if other.kind in _PLAIN):
        measure, constant = scope.constant(MEASURES[other.kind]), scope.constant(other)
        names[other.code] = Typed(f"{measure}({constant}, past, None)", NUMBER)
    code = translate(scheme.formula, replace(scope, names=names, later=set(), used=set()), NUMBER).code
    return Carried(scheme, eval(f"lambda {PREVIOUS}, past, reads: {code.replace(READS, 'reads')}", scope.globals))
