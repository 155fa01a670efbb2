"""Small invented tariffs, written in the text format."""

from datetime import date
from textwrap import dedent

from tariffs.engine import compile_tariff, find_problems, rate
from tariffs.shipping.textformat import read_spec

DAY = date(2025, 1, 1)
DEFAULTS = {"regime": "fixed", "currency": "XTS", "categories": "{car: Car}"}


def spec(*texts):
    text = "\n".join(["", *map(dedent, texts)])
    return read_spec(text + "".join(f"\n{key}: {value}" for key, value in DEFAULTS.items() if f"\n{key}:" not in text))


def build(*texts):
    """`quote(**risk)` for the category `car`, which also takes the request's other keys."""
    tariff = compile_tariff(spec(*texts))

    def quote(charged=None, **risk):
        request = {key: risk.pop(key) for key in ("category", "date", "until", "also", "history") if key in risk}
        return rate(tariff, {"category": "car", "risk": risk, **request}, DAY, charged)

    return quote


def problems(*texts):
    return [(p.place.part, p.place.code, p.place.field, str(p.message)) for p in find_problems(spec(*texts))]


def amounts(rating):
    return [(line.rule.code, line.amount) for line in rating.lines]
