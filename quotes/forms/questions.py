"""The field that asks one of a tariff's questions."""

from typing import Any

from django import forms
from django.utils.translation import gettext as _

from common.forms import NumberField
from common.language import pick
from tariffs.engine.questions import LONGEST_IDENTITY, Question
from tariffs.wording.words import say

MOST_RADIOS = 3


def question_field(question: Question) -> forms.Field:
    factor = question.factor
    label = say(question.label) + (f" ({factor.unit})" if factor.unit else "")
    common: dict[str, Any] = {"label": label, "help_text": pick(factor.help)}
    choices = [(choice.code, pick(choice.label, choice.code)) for choice in factor.choices]
    match factor.kind:
        case "yes_no" if question.default:
            return forms.ChoiceField(choices=[("on", _("Yes")), ("false", _("No"))], widget=forms.RadioSelect, **common)
        case "yes_no":
            return forms.BooleanField(**common)
        case "list":
            return forms.MultipleChoiceField(choices=choices, widget=forms.CheckboxSelectMultiple, **common)
        case "choice" if len(choices) <= MOST_RADIOS and not factor.optional:
            return forms.ChoiceField(choices=choices, widget=forms.RadioSelect, **common)
        case "choice":
            return forms.ChoiceField(choices=choices if question.default else [("", "—"), *choices], **common)
        case "identity":
            return forms.CharField(
                max_length=LONGEST_IDENTITY, widget=forms.TextInput({"data-when-complete": ""}), **common
            )
    return NumberField(**common)


def as_shown(question: Question, answer: Any) -> Any:
    """An answer as its field holds it."""
    if answer is False:
        return "false" if question.default else None
    return "on" if answer is True else answer


def as_answered(question: Question, value: Any) -> Any:
    if question.factor.kind == "yes_no":
        return question.default if value is None else value in (True, "on")
    return value
