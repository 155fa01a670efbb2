"""The fields for what a decree wants a policy to record."""

from collections.abc import Sequence
from typing import Any

from django import forms

from common.language import pick
from quotes.models import Quote
from quotes.replay import Rules
from tariffs.engine.spec import Particular


def particular_fields(quote: Quote, asked: Sequence[Particular] | None = None) -> dict[str, forms.Field]:
    return {
        f"particular-{each.code}": forms.CharField(
            label=pick(each.label, each.code), max_length=200, required=each.required
        )
        for each in (Rules(quote).particulars if asked is None else asked)
    }


def particulars_among(values: dict[str, Any]) -> dict[str, str]:
    return {name.removeprefix("particular-"): value for name, value in values.items() if name.startswith("particular-")}
