"""What happens when a step cannot be worked out. The steps go on, because a later one may give a weightier reason."""

from collections.abc import Mapping
from decimal import DecimalException, Overflow
from typing import NoReturn

from .messages import Message, Refusal, Refused, gettext_noop
from .questions import Question
from .spec import Scheme, Step

TOO_LARGE = Refusal("invalid", "risk", Message(gettext_noop("These figures give an amount too large to be real.")))
NO_PREMIUM = Refusal("no_rate", "category", Message(gettext_noop("The tariff's rules give no premium for this risk.")))


class Undecided(Exception):
    """A step needed the result of one that was refused."""


class Absent:
    """Stands for a result that there is not, and raises on any use."""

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


# A KeyError is an answer that was left out.
STOPS = (Refused, Undecided, DecimalException, KeyError)


def weightier(earlier: Refusal | None, later: Refusal) -> Refusal | None:
    return later if later.outranks(earlier) else earlier


def is_blank(error: Exception) -> bool:
    """A term of cover that the decree leaves blank is reported as unknown, and the premium stands."""
    return isinstance(error, Refused) and error.refusal.reason == "no_rate"


def stopped(
    earlier: Refusal | None, error: Exception, rule: Step | Scheme, questions: Mapping[str, Question]
) -> Refusal | None:
    match error:
        case Refused():
            return earlier if rule.kind == "term" and is_blank(error) else weightier(earlier, error.refusal)
        case KeyError():
            return weightier(earlier, questions[error.args[0]].unanswered().refusal)
        case Overflow():
            return weightier(earlier, TOO_LARGE)
        case DecimalException():
            template = gettext_noop("“%(step)s” cannot be worked out: it divides by zero or grows too large.")
            message = Message(template, step=rule.label or rule.code)
            return weightier(earlier, Refusal("no_rate", "category", message, rule.source))
    return earlier
