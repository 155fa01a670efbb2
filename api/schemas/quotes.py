from datetime import date, datetime
from typing import Any, NotRequired

from django.db.models import QuerySet
from django.utils.translation import gettext_noop
from ninja import Schema
from pydantic import Field
from typing_extensions import TypedDict

from common.compiled import compiled
from common.language import pick
from policies.models import Cover
from quotes.filing import Proposal
from quotes.models import Quote, ReviewStatus, Verdict
from quotes.money import agreed_price, commission_of
from quotes.replay import explanation
from tariffs.engine.arithmetic import ZERO

from .rating import Answer, RatingRequest
from .values import (
    Amount,
    Code,
    Day,
    InsuredDetails,
    Label,
    Line,
    Page,
    Paging,
    Percent,
    Premium,
    WrittenAmount,
    WrittenDay,
)

_EXTRAS = ("extra_cover", "extra_cover_text", "fees", "commission_percent", "reference")
LOWEST = gettext_noop("Left out, it is the lowest that you may charge.")


class NewQuote(InsuredDetails, RatingRequest):
    premium: Premium | None = Field(None, description=LOWEST)
    extra_cover: Premium = ZERO
    extra_cover_text: Line = ""
    fees: Premium = ZERO
    commission_percent: Percent = ZERO
    reference: Label = ""

    def proposal(self, key: str = "") -> Proposal:
        return Proposal(self.request(), self.premium, self.insured(), key=key, **self.given(*_EXTRAS))


class HistoryQuery(InsuredDetails):
    tariff: Code
    category: Code
    date: Day | None = None
    driver: Label = Field("", description=gettext_noop("A driver's identity number, where each has a history."))


class QuoteSearch(Paging):
    tariff: Code | None = None
    verdict: Verdict | None = None
    reference: Label | None = None


class CountedClaims(TypedDict):
    number: NotRequired[str]
    count: int
    why: str
    cause: str


class HistoryNote(TypedDict):
    starts: WrittenDay
    until: WrittenDay
    declared: bool
    pooled: bool
    claims: list[CountedClaims]
    reached: NotRequired[list[str]]
    version: NotRequired[int]
    moved_by: NotRequired[int]
    days: NotRequired[int]
    no_days: NotRequired[bool]
    inherited: NotRequired[bool]
    driver: NotRequired[str]


class DisclosedClaim(TypedDict):
    cause: str
    paid: bool
    amount: NotRequired[WrittenAmount]
    answers: NotRequired[dict[str, Any]]


class DisclosedPeriod(TypedDict):
    premium: NotRequired[WrittenAmount]
    claims: list[DisclosedClaim]
    days: NotRequired[int]
    category: NotRequired[str]
    state: NotRequired[dict[str, str]]


class History(Schema):
    periods: list[DisclosedPeriod] = Field(description=gettext_noop("As a rating request takes them."))
    notes: list[HistoryNote] = Field(description=gettext_noop("Which claims counted in each period, and why."))


class Assessed(Schema):
    verdict: Verdict
    minimum: Amount | None
    maximum: Amount | None
    premium: Amount | None
    difference: Amount = Field(description=gettext_noop("Negative below the minimum, positive above the maximum."))
    loading: Amount | None
    source: str


class CheckedQuote(Assessed):
    answer: Answer
    history_notes: list[HistoryNote]


class QuoteSummary(Assessed):
    number: str
    filed_at: datetime
    reference: str
    tariff: str = Field(validation_alias="version.decree.code")
    category: str
    starts: date
    until: date
    currency: str


class QuotePage(Page):
    items: list[QuoteSummary]


class Review(Schema):
    status: ReviewStatus
    premium: Amount | None


@compiled
def _policy_on(quote_id: int) -> QuerySet[Cover, Any]:
    return Cover.objects.filter(quote=quote_id).order_by("pk").values_list("policy__number", flat=True)[:1]


class FiledQuote(QuoteSummary):
    levies: Amount
    extra_cover: Amount
    extra_cover_text: str
    fees: Amount
    commission: Amount
    insured: dict[str, str]
    request: dict[str, Any]
    answer: Answer
    history_notes: list[HistoryNote]
    review: Review | None
    issuable: bool
    particulars: dict[str, str] = Field(description=gettext_noop("What its policy can also record: codes and labels."))
    policy: str | None

    resolve_commission = staticmethod(commission_of)
    resolve_answer = staticmethod(explanation)

    @staticmethod
    def resolve_review(quote: Quote) -> Any:
        return None if quote.verdict == Verdict.COMPLIANT else getattr(quote, "review", None)

    @staticmethod
    def resolve_issuable(quote: Quote) -> bool:
        return agreed_price(quote) is not None and not _policy_on(quote.pk)

    @staticmethod
    def resolve_particulars(quote: Quote) -> dict[str, str]:
        return {each.code: pick(each.label, each.code) for each in quote.particulars}

    @staticmethod
    def resolve_policy(quote: Quote) -> str | None:
        return next(iter(_policy_on(quote.pk)), None)
