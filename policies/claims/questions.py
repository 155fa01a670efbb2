"""What a tariff itself asks about a claim, for its bonus-malus: its own questions, and who was driving."""

from collections.abc import Mapping
from typing import Any

from django.utils.translation import gettext as _

from common.acts import NotAllowed
from quotes.drivers import named_drivers
from quotes.insured import normalised
from quotes.models import Quote
from tariffs.engine.jsontext import storable
from tariffs.engine.messages import Refused
from tariffs.engine.questions import Question, read_answers, refuse_unknown_factors
from tariffs.wording.words import say

from ..models import Claim, Policy


class ClaimQuestions:
    """Those of all the policy's covers, since the day of the accident may not be known yet, or be corrected."""

    def __init__(self, policy: Policy, claim: Claim | None = None) -> None:
        quotes = Quote.objects.filter(pk__in=policy.covers.values("quote")).select_related("version").order_by("pk")
        own = [*quotes.defer("version__document"), *([claim.cover.quote] if claim else [])]
        self.questions: dict[str, Question] = {}
        drivers: dict[str, str] = {}
        for quote in own:
            category = quote.compiled_category
            self.questions |= category.program.bonus_malus.questions
            drivers |= {normalised(number): number for number in named_drivers(category, quote.request.get("risk"))}
        self.drivers = list(drivers.values())

    def read_driver(self, number: str) -> str:
        named = next((each for each in self.drivers if normalised(each) == normalised(number)), "")
        if number and not named:
            message = _("The policy does not name that driver. Leave it empty for anybody else.")
            raise NotAllowed(message, "driver")
        return named

    def read_answers(self, stored: Mapping[str, Any], given: Mapping[str, Any]) -> dict[str, Any]:
        """The stored answers with these over them. Where that says nothing new, the stored ones as they are."""
        merged = {**stored, **given}
        try:
            refuse_unknown_factors(given, [self.questions])
            answers = read_answers(self.questions, merged)
        except Refused as refused:
            raise NotAllowed(say(refused.refusal.message), f"answers.{refused.refusal.field}") from None
        if stored and answers == self.in_use(stored):
            return dict(stored)
        return {**stored, **storable(dict(answers))}

    def in_use(self, stored: Mapping[str, Any]) -> dict[str, Any]:
        """A question that has no answer, or none that it still takes, counts as its default."""
        answers = {}
        for code, question in self.questions.items():
            try:
                answers[code] = question.read(stored[code])
            except (KeyError, Refused):
                answers[code] = question.default
        return answers
