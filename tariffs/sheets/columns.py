"""The columns of a workbook's sheet follow from the fields of the part of the tariff that it holds."""

from collections.abc import Mapping, Sequence
from typing import Any, get_args, get_origin

from django.db.models import IntegerField, Model
from django.utils.translation import gettext as _
from pydantic import ValidationError
from pydantic.fields import FieldInfo

from common.fields import ExactField
from spreadsheets import FileProblem

from ..engine.covers import FIGURES
from ..engine.spec import CODE_PATTERN, LANGUAGES, NAME_PATTERN, PARTS, Part, Spec, Texts
from ..models.decrees import currency_code
from ..models.parts import formula_name, plain_code
from ..wording.words import quoted
from .headings import OptionWidget
from .resources import Line
from .text_columns import languages_of
from .widgets import (
    CodesWidget,
    ConditionWidget,
    FormulaWidget,
    NotationWidget,
    NumberWidget,
    RequestWidget,
    SheetWidget,
    TextWidget,
    YesNoWidget,
)

# These have sheets of their own.
_NESTED = ("choices", "axes", "cells", "keys")
_WRITTEN_AS: dict[str, type[TextWidget]] = {
    **dict.fromkeys(("amount", *FIGURES), FormulaWidget),
    **dict.fromkeys(("when", "applies_to", "formula", "relation", "counts_when"), ConditionWidget),
}
# The engine reads no number in these.
_PROSE = ("code", "official", "printed", "unit", "terms", "start_class", "moved_on")
_IN_PERCENT = ("loading_minimum", "loading_maximum", "carry_above")


def _own_fields(kind: type[Part]) -> dict[str, Any]:
    apart = PARTS if kind is Spec else _NESTED
    return {name: about.annotation for name, about in kind.model_fields.items() if name not in apart}


def text_columns(name: str, languages: Sequence[str] = LANGUAGES) -> list[str]:
    return [f"{name}_{language}" for language in languages]


def texts_of(line: Line, name: str) -> Texts:
    return {language: line.values[column] for language, column in languages_of(name, line.values)}


def spread(name: str, texts: Texts) -> dict[str, str]:
    return {f"{name}_{language}": text for language, text in texts.items()}


def widgets_for(
    kind: type[Part], model: type[Model] | None, languages: Sequence[str] = LANGUAGES
) -> dict[str, SheetWidget]:
    widgets: dict[str, SheetWidget] = {}
    for name, annotation in _own_fields(kind).items():
        if annotation == Texts:
            widgets |= {column: TextWidget() for column in text_columns(name, languages)}
        else:
            widgets[name] = _widget(name, kind.model_fields[name], model._meta.get_field(name) if model else None)
    return widgets


def _widget(name: str, about: FieldInfo, stored: Any) -> SheetWidget:
    if about.annotation is bool:
        widget = YesNoWidget()
        widget.default = about.default is True
        return widget
    if about.annotation is int or isinstance(stored, ExactField | IntegerField):
        return NumberWidget(name in _IN_PERCENT)
    if get_origin(about.annotation) is tuple:
        return CodesWidget()
    if options := getattr(stored, "choices", None):
        return OptionWidget(options)
    if name == "request":
        return RequestWidget()
    is_prose = name in _PROSE or name.endswith("source")
    return _WRITTEN_AS.get(name, TextWidget if is_prose else NotationWidget)(getattr(stored, "max_length", None))


def record_of(part: Part) -> dict[str, Any]:
    record: dict[str, Any] = {}
    for name, annotation in _own_fields(type(part)).items():
        record |= spread(name, getattr(part, name)) if annotation == Texts else {name: getattr(part, name)}
    return record


def part_from(kind: type[Part], line: Line, problems: list[FileProblem]) -> Any:
    """None for a row with faults, which are added to `problems`."""
    fields = _own_fields(kind)
    values = {name: line.values[name] for name in fields if name in line.values}
    values |= {name: texts_of(line, name) for name, annotation in fields.items() if annotation == Texts}
    try:
        return kind.model_validate(values)
    except ValidationError as error:
        problems += [line.problem(_complaint(each, fields), str(each["loc"][0])) for each in error.errors()]
        return None


def _complaint(error: Mapping[str, Any], fields: dict[str, Any]) -> str:
    name = error["loc"][0]
    if error["type"] == "missing":
        return _("“%(name)s” needs a value.") % {"name": name}
    if error["type"] == "literal_error":
        return _("Write one of these: %(values)s.") % {"values": ", ".join(_literals(fields[name]))}
    if error["type"] == "string_pattern_mismatch":
        return f"{quoted(str(error['input'])[:60])}: {_rule_of(error['ctx']['pattern'])}"
    if error["type"] == "greater_than":
        return _("Enter a number above zero.")
    return _("“%(value)s” cannot be used as “%(name)s”.") % {"value": str(error["input"])[:60], "name": name}


def _rule_of(pattern: str) -> str:
    if pattern.startswith(NAME_PATTERN):
        return str(formula_name.message)
    return str(plain_code.message if pattern == CODE_PATTERN else currency_code.message)


def _literals(annotation: Any) -> list[str]:
    if isinstance(annotation, str):
        return [annotation] if annotation else []
    return [value for argument in get_args(annotation) for value in _literals(argument)]
