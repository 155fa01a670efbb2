"""A claim's facts in the reader's words."""

from collections.abc import Mapping
from typing import Any

from django.utils.text import capfirst
from django.utils.translation import gettext as _

from common.language import show_day
from quotes.replay import Rules, cited
from tariffs.models import Cause
from tariffs.wording.words import answer_words, say

from ..models import Claim
from .questions import ClaimQuestions
from .state import FACTS


def facts_in_words(facts: Mapping[str, Any], rules: Rules, asked: ClaimQuestions) -> list[tuple[str, str]]:
    words = [fact_words(name, value, rules) for name, value in facts.items() if name in FACTS and name != "answers"]
    for code, answer in asked.in_use(facts["answers"]).items() if "answers" in facts else ():
        words.append((say(asked.questions[code].label), answer_words(asked.questions[code].factor, answer)))
    return words


def fact_words(name: str, value: Any, rules: Rules) -> tuple[str, str]:
    field: Any = Claim._meta.get_field(name)
    if name.endswith("_on") and value:
        value = show_day(value)
    elif name == "occurred_at" and value:
        value = str(value)[:5]
    elif name == "cause":
        value = Cause(value).label
    elif name == "denial":
        value = next((cited(rule) for rule in rules.all("exclusion", "exoneration") if rule.code == value), "")
    elif isinstance(value, bool):
        value = _("Yes") if value else _("No")
    return capfirst(str(field.verbose_name)), str(value or "—")
