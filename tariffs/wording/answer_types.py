"""The shape of a rating's JSON answer. Its amounts and days are text, so that it is stored and sent exactly."""

from typing import Literal, NotRequired, TypedDict


class WordedLine(TypedDict):
    code: str
    label: str
    amount: str
    source: str
    maximum_amount: NotRequired[str]
    value: NotRequired[str]
    detail: NotRequired[str]


class WordedTerm(TypedDict):
    """A limit, a deductible or the like. Its value is None where the decree leaves it blank."""

    code: str
    label: str
    value: str | None
    unit: str
    source: str


class WordedWarning(TypedDict):
    """It names the reading, the cell or the question that it is about."""

    kind: str
    message: str
    source: str
    reading: NotRequired[str]
    table: NotRequired[str]
    cell: NotRequired[list[str]]
    field: NotRequired[str]


class WordedAnswer(TypedDict):
    code: str
    label: str
    value: str


class TermsOfCover(TypedDict):
    terms: dict[str, str | None]
    term_lines: list[WordedTerm]


class _OfVersion(TypedDict, total=False):
    tariff: str
    version: int
    hash: str


class PricedAnswer(_OfVersion, TermsOfCover):
    status: Literal["ok"]
    currency: str
    minimum: str
    maximum: str | None
    levies: str
    # Release 0.1.0 stored its answers without these two.
    total: NotRequired[str]
    statutory: NotRequired[str | None]
    period: str
    category: str
    category_label: str
    date: str
    until: str
    lines: list[WordedLine]
    levy_lines: list[WordedLine]
    warnings: list[WordedWarning]
    answers: list[WordedAnswer]
    # Only on a page, where long tails were cut off.
    is_rounded: NotRequired[bool]


class RefusedAnswer(_OfVersion):
    status: Literal["refused"]
    reason: str
    field: str
    message: str
    source: str
    table: NotRequired[str]
    cell: NotRequired[list[str]]
    # Only for a filed quote that has no price, and can still be on a policy.
    answers: NotRequired[list[WordedAnswer]]
    terms: NotRequired[dict[str, str | None]]
    term_lines: NotRequired[list[WordedTerm]]


Answer = PricedAnswer | RefusedAnswer


def premium_lines(answer: Answer) -> list[WordedLine]:
    return answer["lines"] if answer["status"] == "ok" else []


def levy_lines(answer: Answer) -> list[WordedLine]:
    return answer["levy_lines"] if answer["status"] == "ok" else []
