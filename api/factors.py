"""A category's factors as a JSON Schema of `risk`. Whatever the engine can rate, the schema accepts."""

from collections.abc import Mapping
from decimal import Decimal
from typing import Any

from common.language import pick
from tariffs.engine.arithmetic import plain
from tariffs.engine.compiler import CompiledCategory
from tariffs.engine.jsontext import storable
from tariffs.engine.questions import Question

JsonSchema = dict[str, Any]
_WRITTEN_NUMBER = r"^[+-]?[0-9]+(\.[0-9]+)?([eE][+-]?[0-9]+)?$"


def risk_schema(category: CompiledCategory) -> JsonSchema:
    title = pick(category.category.label, category.category.code)
    return {"$schema": "https://json-schema.org/draft/2020-12/schema", "title": title, **_object(category.questions)}


def _object(questions: Mapping[str, Question]) -> JsonSchema:
    required = [code for code, question in questions.items() if _needed(question) and question.condition is None]
    properties = {code: _factor(question, code in required) for code, question in questions.items()}
    return {"type": "object", "properties": properties, "required": required, "additionalProperties": False}


def _needed(question: Question) -> bool:
    return question.default is None and not question.factor.optional


def _factor(question: Question, required: bool) -> JsonSchema:
    factor = question.factor
    schema = _values(question)
    if not required:
        # Null is the same as leaving it out.
        schema["type"].append("null")
        schema.get("enum", []).append(None)
    notes = {
        "description": pick(factor.help),
        "default": storable(question.default),
        "x-unit": factor.unit,
        "x-labels": {choice.code: pick(choice.label, choice.code) for choice in factor.choices},
        "x-required-when" if _needed(question) else "x-used-when": factor.when,
    }
    return {"title": pick(factor.label, factor.code), **schema} | {
        name: note for name, note in notes.items() if note or note is False
    }


def _values(question: Question) -> JsonSchema:
    factor = question.factor
    match factor.kind:
        case "yes_no":
            return {"type": ["boolean"]}
        case "choice":
            return {"type": ["string"], "enum": list(question.options)}
        case "list":
            return {"type": ["array"], "minItems": 1, "items": {"type": "string", "enum": list(question.options)}}
        case "identity":
            return {"type": ["string"], "minLength": 1}
        case "records":
            entries = {"minItems": 1, "maxItems": question.most_records}
            return {"type": ["array"], **entries, "items": _object(question.fields)}
    lowest = {"exclusiveMinimum": 0} if factor.minimum is None else {"minimum": _bound(factor.minimum)}
    highest = {} if factor.maximum is None else {"maximum": _bound(factor.maximum)}
    kind = "integer" if factor.kind == "whole" else "number"
    return {"type": [kind, "string"], "pattern": _WRITTEN_NUMBER, **lowest, **highest}


def _bound(limit: Decimal) -> int | float:
    """JSON Schema takes a bound only as a JSON number. Nothing is computed from it here."""
    return int(limit) if limit == limit.to_integral_value() else float(plain(limit))
