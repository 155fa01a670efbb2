"""The fields of any row of a tariff, each under its label and as text."""

import json
from collections.abc import Iterator
from typing import Any

from django.db.models import Model
from django.utils.text import capfirst
from django.utils.translation import gettext as _

from common.language import pick

from ...engine.spec import PARTS, Axis, Choice, Key, Part
from ...models import Axis as AxisRow
from ..choices import choice_labels
from ..words import say


def field_words(model: type[Model], row: Part) -> dict[str, str]:
    """Every language of a text is given, so that a change to any of them shows."""
    return dict(_fields(model, row))


def _fields(model: type[Model], row: Part) -> Iterator[tuple[str, str]]:
    for name in type(row).model_fields:
        value = getattr(row, name)
        if name == "axes":
            for number, axis in enumerate(value, 1):
                title = _("Axis %(number)s") % {"number": number}
                yield from ((f"{title} · {label}", text) for label, text in _fields(AxisRow, axis))
        elif name == "choices":
            yield capfirst(_("choices")), _text(value)
        elif name != "cells" and (name not in PARTS or hasattr(row, "code")):
            field: Any = model._meta.get_field(name)
            text = json.dumps(value, ensure_ascii=False) if name == "request" else _text(value)
            if labels := choice_labels(model, name):
                text = ", ".join(str(labels.get(code, code)) for code in text.split(", "))
            yield capfirst(str(field.verbose_name)), text


def _text(value: object) -> str:
    match value:
        case None:
            return ""
        case dict():
            return " / ".join(dict.fromkeys([pick(value), *value.values()]))
        case Choice():
            return " · ".join(filter(None, [value.code, _text(value.label), _text(value.synonyms)]))
        case Key():
            return " · ".join(filter(None, [value.key, _text(value.label), value.printed]))
        case tuple():
            return ("\n" if value and isinstance(value[0], Choice | Key | Axis) else ", ").join(map(_text, value))
    return say(value)
