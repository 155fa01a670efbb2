"""A claim's facts in the reader's words."""

from typing import Any

from django.utils.text import capfirst
from django.utils.translation import gettext as _

from common.language import show_day
from quotes.replay import Rules, cited
from tariffs.models import Cause

from ..models import Claim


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
