"""The rating contract. The engine reads a request and words its refusals, so these only describe it."""

from typing import Annotated, Any, Literal, NotRequired

from django.utils.translation import gettext_noop
from pydantic import ConfigDict, Field, SkipValidation, with_config
from typing_extensions import TypedDict

from tariffs.engine.rating import REQUEST_KEYS
from tariffs.engine.request import Request, unchecked_request
from tariffs.engine.spec import Cause

from ..errors import STATUS_OF
from .values import Premium, Sent, WrittenAmount, WrittenDay

OF_A_CLAIM = gettext_noop("The answers to the tariff's own questions about a claim, by code.")
STATE = gettext_noop("In an entry of its own: the class or coefficient at that point, by scheme.")
# An answer may gain keys.
_open = with_config(ConfigDict(extra="allow"))
Risk = Annotated[
    SkipValidation[dict[str, Any] | None],
    Field(description=gettext_noop("The category's factors, as its JSON Schema gives them.")),
]
Uses = Annotated[
    SkipValidation[list[str] | None],
    Field(description=gettext_noop("Further categories of a vehicle with several uses.")),
]


class EarlierClaim(Sent):
    amount: Premium | None = None
    paid: bool = True
    cause: Cause = "at_fault"
    answers: dict[str, Any] = Field({}, description=OF_A_CLAIM)


class EarlierPeriod(Sent):
    premium: Premium | None = None
    claims: list[EarlierClaim] = []
    days: int | None = Field(None, ge=0, le=366)
    category: str | None = None
    state: dict[str, str] | None = Field(None, description=STATE)


class RatingRequest(Sent):
    tariff: SkipValidation[str]
    category: SkipValidation[str]
    date: SkipValidation[WrittenDay | None] = Field(
        None, description=gettext_noop("The first day of cover, which picks the version. Today if left out.")
    )
    until: SkipValidation[WrittenDay | None] = Field(
        None, description=gettext_noop("The last day of cover. A year if left out.")
    )
    also: Uses = None
    risk: Risk = None
    history: SkipValidation[list[EarlierPeriod] | None] = Field(
        None,
        description=gettext_noop("Earlier yearly periods, oldest first. A filed quote takes them from the register."),
    )

    def request(self) -> Request:
        return unchecked_request(self.given(*REQUEST_KEYS))


@_open
class Step(TypedDict):
    code: str
    label: str
    amount: WrittenAmount
    maximum_amount: NotRequired[WrittenAmount]
    source: str
    detail: str
    value: NotRequired[str]


@_open
class TermOfCover(TypedDict):
    code: str
    label: str
    value: WrittenAmount | None
    unit: str
    source: str


@_open
class RatingWarning(TypedDict):
    kind: str
    message: str
    source: str


@_open
class FactorUsed(TypedDict):
    code: str
    label: str
    value: str


@_open
class Rated(TypedDict):
    status: Literal["ok"]
    currency: str
    minimum: WrittenAmount
    maximum: Annotated[WrittenAmount | None, Field(description=gettext_noop("Null where the tariff is a floor."))]
    levies: Annotated[WrittenAmount, Field(description=gettext_noop("Collected on top of the premium."))]
    total: NotRequired[Annotated[WrittenAmount, Field(description=gettext_noop("Premium and levies"))]]
    statutory: NotRequired[
        Annotated[
            WrittenAmount | None, Field(description=gettext_noop("Statutory premium, before any permitted adjustment"))
        ]
    ]
    period: str
    category: str
    category_label: str
    date: WrittenDay
    until: WrittenDay
    lines: Annotated[list[Step], Field(description=gettext_noop("Their amounts add up to the minimum exactly."))]
    levy_lines: list[Step]
    terms: dict[str, WrittenAmount | None]
    term_lines: list[TermOfCover]
    warnings: list[RatingWarning]
    answers: list[FactorUsed]
    tariff: str
    version: int
    hash: str


@_open
class Refusal(TypedDict):
    status: Literal["refused"]
    reason: Literal["invalid", "no_rate", "referral", "not_in_force"]
    field: str | None
    message: str
    source: str


class Error(TypedDict):
    status: Literal["refused"]
    reason: Annotated[str, Field(json_schema_extra={"enum": list(STATUS_OF)})]
    field: Annotated[
        str | None, Field(description=gettext_noop("The key, factor or header at fault, if there is one."))
    ]
    message: str
    source: str


Answer = Rated | Refusal
