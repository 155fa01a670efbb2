"""Plays a tariff's worked examples."""

from collections.abc import Iterator
from datetime import date
from decimal import Decimal

from .compiler import Tariff
from .messages import Message, Place, Problem, Refusal, gettext_noop
from .rating import rate
from .spec import Example


def example_problems(tariff: Tariff, first_day: date) -> Iterator[Problem]:
    for example in tariff.spec.examples:
        if message := _disagreement(tariff, example, first_day):
            yield Problem(Place("examples", example.code), message)


def _disagreement(tariff: Tariff, example: Example, first_day: date) -> Message | None:
    outcome = rate(tariff, example.request, first_day)
    if isinstance(outcome, Refusal):
        if outcome.reason == example.reason:
            return None
        return Message(gettext_noop("The example is refused: %(reason)s"), reason=outcome.message)
    if example.reason:
        return Message(gettext_noop("The example should be refused, but gives %(found)s."), found=outcome.minimum)
    if example.minimum is None:
        return Message(
            gettext_noop("The example states no premium. The tariff gives %(found)s."), found=outcome.minimum
        )
    figures: list[tuple[str, Decimal | None, Decimal | None]] = [
        (
            gettext_noop("The example expects a minimum of %(expected)s; the tariff gives %(found)s."),
            example.minimum,
            outcome.minimum,
        ),
        (
            gettext_noop("The example expects a maximum of %(expected)s; the tariff gives %(found)s."),
            example.maximum,
            outcome.maximum,
        ),
        (
            gettext_noop("The example expects levies of %(expected)s; the tariff gives %(found)s."),
            example.levies,
            outcome.levies,
        ),
    ]
    for template, expected, found in figures:
        if expected is not None and expected != found:
            return Message(template, expected=expected, found="—" if found is None else found)
    return None
