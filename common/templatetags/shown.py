"""Template filters that show labels, amounts and dates in the reader's language."""

from collections.abc import Mapping
from datetime import date, datetime
from decimal import Decimal

from django import template
from django.forms import BaseForm, BoundField

from common import language
from spreadsheets.notation import NumberStyle

register = template.Library()
NOTHING = "—"


@register.filter
def text(texts: Mapping[str, str] | None, fallback: str = "") -> str:
    return language.pick(texts, fallback)


@register.filter
def number(value: Decimal | int | str | None, places: int = 0) -> str:
    return NOTHING if value is None or value == "" else language.show_number(value, places)


@register.filter
def money(value: Decimal | str | None, currency: str) -> str:
    return NOTHING if value is None or value == "" else language.show_money(value, currency)


@register.filter
def day(value: date | str | None, style: str = "medium") -> str:
    return language.show_day(value, style) if value else NOTHING


@register.filter
def moment(value: datetime | None) -> str:
    return language.show_moment(value) if value else NOTHING


@register.filter
def field_named(form: BaseForm, name: str) -> BoundField:
    return form[name]


@register.filter
def understood(field: BoundField) -> str:
    """How a field for numbers reads what is in its box. An error says enough."""
    return "" if field.errors else field.field.echo(field.value())  # type: ignore[attr-defined]


@register.simple_tag
def number_style() -> NumberStyle:
    return language.number_style()
