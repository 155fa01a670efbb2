"""What the engine has to say, kept as templates so that the caller chooses the language."""

from collections.abc import Iterable
from dataclasses import dataclass
from difflib import get_close_matches

REASONS = ("not_in_force", "invalid", "referral", "no_rate")
LONGEST_ECHO = 60


def gettext_noop(template: str) -> str:
    """Mark a template for translation. The name is the one that the message extractor looks for."""
    return template


class Message:
    """A template and its values: text, numbers, dates, labels by language, other messages, or lists of these."""

    __slots__ = ("template", "values")

    def __init__(self, template: str, **values: object) -> None:
        self.template = template
        self.values = values

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Message) and (self.template, self.values) == (other.template, other.values)

    def __repr__(self) -> str:
        return self.template % self.values


@dataclass(frozen=True)
class Refusal:
    """Why a request has no premium, with the field to look at and the article that says so."""

    reason: str
    field: str
    message: Message
    source: str = ""

    def outranks(self, other: "Refusal | None") -> bool:
        return other is None or REASONS.index(self.reason) < REASONS.index(other.reason)


class Refused(Exception):
    """A request cannot be rated. `refusal` says why."""

    def __init__(self, reason: str, field: str, message: Message, source: str = "") -> None:
        self.refusal = Refusal(reason, field, message, source)


def invalid(field: str, template: str, **values: object) -> Refused:
    return Refused("invalid", field, Message(template, **values))


@dataclass(frozen=True)
class Place:
    """A row of a tariff (`part` is a collection of the specification), and the field or cell within it."""

    part: str
    code: str = ""
    field: str = ""
    cell: tuple[str, ...] = ()


@dataclass(frozen=True)
class Problem:
    place: Place
    message: Message
    position: int | None = None


class BrokenTariff(Exception):
    def __init__(self, problems: list[Problem]) -> None:
        super().__init__(problems)
        self.problems = problems


def echo(value: object) -> str:
    """Someone's input, cut short and made safe to encode, for quoting in a message."""
    text = "[…]" if isinstance(value, list | dict) else str(value)
    text = text if len(text) <= LONGEST_ECHO else text[:LONGEST_ECHO] + "…"
    return "".join(letter if letter.isprintable() else "?" for letter in text)


def with_suggestion(message: Message, wrong: object, known: Iterable[str]) -> Message:
    close = get_close_matches(echo(wrong).lower(), sorted(known), n=1)
    if not close:
        return message
    return Message(gettext_noop("%(problem)s Did you mean “%(name)s”?"), problem=message, name=close[0])
