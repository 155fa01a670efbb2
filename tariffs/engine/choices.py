"""An error about a choice says what the choices are."""

from collections.abc import Iterable

from .messages import Message, gettext_noop, with_suggestion

MOST_LISTED = 30


def with_choices(message: Message, wrong: object, choices: Iterable[str]) -> Message:
    """The message, the nearest choice if one is near, and the choices in the order given."""
    known = list(choices)
    return listing_choices(with_suggestion(message, wrong, known), known)


def listing_choices(message: Message, choices: list[str]) -> Message:
    if not choices:
        return message
    if len(choices) <= MOST_LISTED:
        return Message(gettext_noop("%(problem)s The choices are: %(choices)s."), problem=message, choices=choices)
    template = gettext_noop("%(problem)s The first of the %(count)s choices are: %(choices)s.")
    return Message(template, problem=message, count=len(choices), choices=choices[:MOST_LISTED])
