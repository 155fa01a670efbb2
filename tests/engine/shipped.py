"""The five shipped tariffs, compiled straight from their files, and random requests for them."""

from datetime import date, timedelta
from decimal import Decimal
from functools import cache

from tariffs.engine import Rating, Refusal, compile_tariff, rate
from tariffs.engine.history import CAUSES
from tariffs.shipping.textformat import DATA, read_folder, shipped_folders

CODES = [folder.name for folder in shipped_folders()]
DAY = date(2024, 3, 1)
SIZES = [0, 1, 2, 3, 4, 5, 7, 8, 12, 15, 20, 24, 33, 40, 150, 351, 800, 1500, 5000, 20000, 200000, 1000001]


@cache
def tariff(code):
    return compile_tariff(read_folder(DATA / code).spec)


def quoter(code):
    """`quote(category, **risk)`, which also takes the request's other keys."""

    def quote(category, **risk):
        request = {key: risk.pop(key) for key in ("date", "until", "also", "history") if key in risk}
        return rate(tariff(code), {"category": category, "risk": risk, **request}, DAY)

    return quote


def premium(outcome):
    assert isinstance(outcome, Rating), outcome
    assert sum(line.amount for line in outcome.lines) == outcome.minimum
    return outcome.minimum


def band(outcome):
    return premium(outcome), outcome.maximum


def refusal(outcome):
    assert isinstance(outcome, Refusal), outcome.minimum
    return outcome.reason, outcome.field


def warned(outcome):
    """The readings' codes, and the status of each marked cell."""
    return [getattr(warning, "code", None) or warning.cell.status for warning in outcome.warnings]


def terms(outcome):
    return {name: line.figure for name, line in outcome.terms.items()}


def years(*claims):
    """A history with so many claims in each year, oldest first."""
    return [{"claims": [{}] * count} for count in claims]


def _answer(factor, chance):
    codes = [choice.code for choice in factor.choices]
    if factor.kind == "choice":
        return chance.choice(codes)
    if factor.kind == "list":
        return chance.sample(codes, chance.randint(1, len(codes)))
    if factor.kind == "yes_no":
        return chance.random() < 0.3
    size = chance.choice([size for size in SIZES if factor.maximum is None or size <= factor.maximum])
    return size if factor.kind == "whole" else str(size + chance.choice([0, 0, Decimal("0.01"), Decimal("0.333")]))


def _period(chance):
    claims = [
        {"amount": chance.randrange(900), "paid": chance.random() < 0.8, "cause": chance.choice(CAUSES)}
        for _ in range(chance.choice([0, 0, 0, 1, 2, 6]))
    ]
    return {"premium": chance.choice([700, "1000", "2345.67"]), "claims": claims}


def random_request(code, chance):
    """Well formed, though a few lack an answer or break a rule."""
    compiled = tariff(code)
    categories = chance.sample(list(compiled.categories), 2 if compiled.spec.several_uses_source else 1)
    categories = categories[: chance.choice([1, 1, 1, 2])]
    start = DAY + timedelta(chance.randrange(1500))
    request = {"tariff": code, "category": categories[0], "also": categories[1:], "date": start.isoformat()}
    request["risk"] = {
        name: _answer(question.factor, chance)
        for category in categories
        for name, question in compiled.categories[category].questions.items()
        if chance.random() < (0.97 if question.default is None and not question.factor.optional else 0.4)
    }
    if chance.random() < 0.2:
        request["until"] = (start + timedelta(chance.choice([0, 14, 15, 30, 60, 91, 200, 364]))).isoformat()
    if chance.random() < 0.5:
        request["history"] = [_period(chance) for _ in range(chance.randrange(6))]
    return request
