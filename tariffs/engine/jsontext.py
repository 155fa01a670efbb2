"""Reads JSON without letting a number pass through a float."""

import json
from decimal import Decimal, InvalidOperation
from typing import Any

from .messages import echo, gettext_noop, invalid

LONGEST_REQUEST = 1_000_000


def _number(text: str) -> Decimal:
    try:
        return Decimal(text)
    except InvalidOperation:
        return Decimal("Infinity")


def _object(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    result: dict[str, Any] = {}
    for key, value in pairs:
        if key in result:
            raise invalid(echo(key), gettext_noop("“%(name)s” is used twice."), name=echo(key))
        result[key] = value
    return result


_DECODER = json.JSONDecoder(parse_float=_number, parse_int=Decimal, parse_constant=Decimal, object_pairs_hook=_object)


def read_json(text: str) -> Any:
    if len(text) > LONGEST_REQUEST:
        raise invalid("request", gettext_noop("A request may be at most %(limit)s characters."), limit=LONGEST_REQUEST)
    try:
        return _DECODER.decode(text)
    except json.JSONDecodeError as error:
        template = gettext_noop("This is not valid JSON: it goes wrong at character %(position)s.")
        raise invalid("request", template, position=error.pos + 1) from None
    except RecursionError:
        raise invalid("request", gettext_noop("This JSON is nested too deeply.")) from None


def storable(value: Any) -> Any:
    """The same value with its numbers as strings, which any JSON store gives back exactly."""
    if isinstance(value, dict):
        return {key: storable(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [storable(item) for item in value]
    return str(value) if isinstance(value, Decimal) or type(value) is int else value
