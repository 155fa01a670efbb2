"""The fields of any row of a tariff, each under its label and as text."""

import json
from collections.abc import Iterator
from typing import Any

from django.db.models import Model
from django.utils.text import capfirst
from django.utils.translation import gettext as _

from common.language import pick

from ...engine.arithmetic import to_number
from ...engine.covers import FIGURES
from ...engine.kinds import result_name
from ...engine.spec import PARTS, Axis, Choice, Factor, Key, Part, Step
from ...engine.tables import key_choices
from ...models import Axis as AxisRow
from ..choices import choice_labels
from ..words import band_words, say
from .formulas import Vocabulary
from .requests import request_words

_CONDITIONS = ("when", "counts_when")
_FORMULAS = ("amount", "applies_to", "formula", *FIGURES)
_NAMES = ("name", "each", "parent", "figure_from")


def field_words(model: type[Model], row: Part, vocabulary: Vocabulary | None = None) -> dict[str, str]:
    """Every language of a text is given, so that a change to any of them shows.

    With a vocabulary, formulas, bands, requests and the codes of other rows are read aloud.
    """
    return dict(_fields(model, row, vocabulary))


def _fields(model: type[Model], row: Part, vocabulary: Vocabulary | None) -> Iterator[tuple[str, str]]:
    for name in type(row).model_fields:
        value = getattr(row, name)
        if name == "axes":
            for number, axis in enumerate(value, 1):
                title = _("Axis %(number)s") % {"number": number}
                yield from ((f"{title} · {label}", text) for label, text in _fields(AxisRow, axis, vocabulary))
        elif name == "choices":
            yield capfirst(_("choices")), _text(value)
        elif name != "cells" and (name not in PARTS or hasattr(row, "code")):
            field: Any = model._meta.get_field(name)
            text = json.dumps(value, ensure_ascii=False) if name == "request" else _text(value)
            if labels := choice_labels(model, name):
                text = ", ".join(str(labels.get(code, code)) for code in text.split(", "))
            elif vocabulary and value:
                text = _read_aloud(row, name, vocabulary) or text
            yield capfirst(str(field.verbose_name)), text


def _read_aloud(row: Part, name: str, vocabulary: Vocabulary) -> str:
    """Empty for a field that needs no reading."""
    value = getattr(row, name)
    if name in _CONDITIONS:
        return vocabulary.condition(value)
    if name in _FORMULAS:
        return vocabulary.words(value, result_name(row) if isinstance(row, Step) else "")
    if name in _NAMES:
        return vocabulary.labels.get(value, "")
    if name in ("table", "moves"):
        return vocabulary.table(value)
    if name == "categories":
        return "; ".join(vocabulary.choices["category"].get(code, code) for code in value)
    if name == "request":
        return request_words(value, vocabulary)
    if name == "keys" and isinstance(row, Axis):
        return _text(tuple(key.model_copy(update={"key": _heading(row, key, vocabulary)}) for key in value))
    if name == "default" and isinstance(row, Factor):
        return _default(row)
    return ""


def _heading(axis: Axis, key: Key, vocabulary: Vocabulary) -> str:
    if axis.kind == "bands":
        return band_words(key.key)
    labels = {"yes": _("Yes"), "no": _("No")} | vocabulary.choices.get(axis.name, {})
    return ", ".join(labels.get(code, code) for code in key_choices(key.key))


def _default(factor: Factor) -> str:
    if factor.kind in ("whole", "number"):
        return _text(to_number(factor.default))
    labels = {"yes": _("Yes"), "no": _("No")} | {each.code: pick(each.label, each.code) for each in factor.choices}
    return ", ".join(labels.get(code.strip(), code) for code in factor.default.split(","))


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
