"""What one run of a category's steps leaves behind: the steps taken, the cells read, and any refusal."""

from collections.abc import Sequence
from decimal import Decimal, DecimalException
from functools import partial
from typing import Any, NamedTuple, NoReturn

from .formula import Lookup
from .history import Period, measure
from .messages import Message, Refusal, Refused, gettext_noop
from .spec import Cell, Scheme, Step


class Undecided(Exception):
    """A step needed the result of one that was refused."""


class Absent:
    """Stands for a result that there is not, and raises on any use.

    Steps go on after a refusal, because a later one may give a reason that ranks higher.
    """

    def __init__(self, name: str = "") -> None:
        self.name = name

    def _raise(self, *_: object) -> NoReturn:
        if not self.name:
            raise Undecided
        template = gettext_noop("No rule of the tariff gives “%(name)s” for this risk.")
        raise Refused("no_rate", "category", Message(template, name=self.name))

    __bool__ = __hash__ = __eq__ = __ne__ = __lt__ = __le__ = __gt__ = __ge__ = __getattr__ = _raise
    __add__ = __radd__ = __sub__ = __rsub__ = __mul__ = __rmul__ = __truediv__ = __rtruediv__ = _raise
    __neg__ = __abs__ = _raise


STOPS = (Refused, Undecided, DecimalException)


class Taken(NamedTuple):
    step: int
    item: str | None
    figure: Any
    basis: Decimal | None
    result: Decimal | None


class Read(NamedTuple):
    lookup: Lookup
    cell: Cell
    values: tuple[Any, ...]
    # How many steps had been taken: the read belongs to the next one.
    before: int


class Trail:
    __slots__ = ("premium", "reads", "refusal", "taken")

    def __init__(self) -> None:
        self.taken: list[Taken] = []
        self.reads: list[Read] = []
        self.refusal: Refusal | None = None
        self.premium = Decimal(0)

    def take(self, step: int, item: str | None, figure: Any, basis: Decimal | None, result: Decimal | None) -> None:
        if type(figure) is Absent:
            bool(figure)
        self.taken.append(Taken(step, item, figure, basis, result))

    def look_up(self, lookup: Lookup, *values: Any) -> Decimal:
        cell, figure = lookup.index.find(values, lookup.fields)
        self.reads.append(Read(lookup, cell, values, len(self.taken)))
        return figure

    def measure(self, scheme: Scheme, history: Sequence[Period], matrix: Lookup) -> Decimal:
        return measure(scheme, history, partial(self.look_up, matrix))

    def refuse(self, refusal: Refusal) -> None:
        if refusal.outranks(self.refusal):
            self.refusal = refusal

    def stop(self, error: Exception, number: int, rule: Step | Scheme) -> None:
        if isinstance(error, Refused):
            # A term of cover that the decree leaves blank is reported as unknown; the premium stands.
            if rule.kind == "term" and error.refusal.reason == "no_rate":
                self.take(number, None, None, None, None)
            else:
                self.refuse(error.refusal)
        elif isinstance(error, DecimalException):
            template = gettext_noop("“%(step)s” cannot be worked out: it divides by zero or grows too large.")
            self.refuse(Refusal("no_rate", "category", Message(template, step=rule.label or rule.code), rule.source))
