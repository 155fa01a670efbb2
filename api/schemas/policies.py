"""A policy and its documents, as the API shows them."""

from datetime import date, datetime
from typing import Any

from django.urls import reverse
from django.utils.translation import gettext_noop
from ninja import Schema
from pydantic import Field

from policies import models
from policies.models.documents import SIGNED
from policies.models.policies import Standing

from .rating import Answer
from .values import Amount, Day, Label, Page, Paging


def numbered(records: Any) -> list[Any]:
    """The records, each told the position by which calls name it."""
    listed = list(records.order_by("pk"))
    for position, record in enumerate(listed, 1):
        record.place = position
    return listed


class PolicySearch(Paging):
    q: Label | None = Field(None, description=gettext_noop("Number, plate or holder"))
    tariff: Label | None = None
    ending_by: Day | None = Field(None, description=gettext_noop("Only those to be renewed by this day."))


class Document(Schema):
    number: str
    kind: models.DocumentKind
    issued_at: datetime
    language: str
    pdf: str
    verification_code: str | None

    @staticmethod
    def resolve_pdf(document: models.Document) -> str:
        return reverse("api:document_pdf", args=[document.number])

    @staticmethod
    def resolve_verification_code(document: models.Document) -> str | None:
        return document.code if document.kind in SIGNED else None


class Price(Schema):
    premium: Amount
    levies: Amount
    extra_cover: Amount
    fees: Amount
    commission: Amount = Field(description=gettext_noop("It lies within the premium."))
    total: Amount = Field(description=gettext_noop("Negative for a refund."))


class Movement(Price):
    kind: models.MovementKind
    currency: str
    quote: str = Field(validation_alias="quote.number")
    starts: date
    until: date
    booked_on: date
    reason: str
    details: dict[str, Any]


class Charge(Price):
    id: int = Field(validation_alias="place")
    currency: str
    due_on: date
    state: models.ChargeState
    paid_on: date | None
    method: str
    receipt: str | None = Field(None, validation_alias="receipt.number")


class Cover(Schema):
    starts: date
    until: date
    standing: Standing
    category: str
    insured: dict[str, str] = Field(validation_alias="details")
    route: str


class PolicySummary(Schema):
    number: str
    tariff: str = Field(validation_alias="decree.code")
    category: str
    holder_name: str
    object: str = Field(validation_alias="object_label")
    starts: date
    until: date
    standing: Standing
    cancelled: bool
    renewable: bool
    renews_itself: bool
    notice_on: date | None


class PolicyPage(Page):
    items: list[PolicySummary]


class Policy(PolicySummary):
    particulars: dict[str, str]
    broker: str
    fee_assigned: bool
    covers: list[Cover]
    movements: list[Movement]
    charges: list[Charge]
    documents: list[Document]
    claims: list[str]

    @staticmethod
    def resolve_covers(policy: models.Policy) -> Any:
        return policy.covers.select_related("jurisdiction").order_by("pk")

    @staticmethod
    def resolve_movements(policy: models.Policy) -> Any:
        return policy.movements.select_related("quote").defer("quote__answer")

    @staticmethod
    def resolve_charges(policy: models.Policy) -> list[models.Charge]:
        return numbered(policy.charges.select_related("receipt").defer("receipt__content"))

    @staticmethod
    def resolve_documents(policy: models.Policy) -> Any:
        return policy.documents.defer("content")

    @staticmethod
    def resolve_claims(policy: models.Policy) -> Any:
        return policy.claims.order_by("pk").values_list("number", flat=True)


class PricedPeriod(Schema):
    starts: date
    until: date
    currency: str
    price: Price
    reasons: list[str]


def priced(term: models.Term, starts: date, price: object, *reasons: str) -> dict[str, Any]:
    return {"starts": starts, "until": term.until, "currency": term.currency, "price": price, "reasons": list(reasons)}


class Estimate(Schema):
    periods: list[PricedPeriod] = Field(description=gettext_noop("One for each term that the act touches."))


class RenewalOffer(PricedPeriod):
    old_price: Price
    old_currency: str
    answer: Answer
