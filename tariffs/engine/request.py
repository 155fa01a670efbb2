"""The shape of a rating request. docs/programmers/rating.md says what each key means."""

from decimal import Decimal
from typing import Any, TypedDict, cast

# The answers to some questions, by their codes. Only a tariff knows which there are, and the type of each.
Risk = dict[str, Any]
Figure = Decimal | int | str


class PastClaim(TypedDict, total=False):
    amount: Figure | None
    paid: bool
    cause: str
    answers: Risk


class HistoryEntry(TypedDict, total=False):
    """One earlier period or, with `state`, where the schemes stood at that point."""

    premium: Figure | None
    claims: list[PastClaim]
    days: Figure | None
    category: str
    state: dict[str, str]


class Request(TypedDict, total=False):
    """Rating checks every key, and refuses a request that lacks one that it needs."""

    tariff: str
    category: str
    date: str
    until: str | None
    also: list[str] | None
    risk: Risk
    history: list[HistoryEntry] | None


def unchecked_request(values: dict[str, Any]) -> Request:
    """Values from a file or a call, left as they came so that rating can say what is wrong with them."""
    return cast(Request, values)
