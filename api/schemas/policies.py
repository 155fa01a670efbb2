"""A policy and its documents, as the API shows them."""

from datetime import date, datetime
from typing import Any

from django.db.models import prefetch_related_objects
from django.urls import reverse
from django.utils.translation import gettext_noop
from ninja import Schema
from pydantic import Field

from policies import models
from policies.models.documents import SIGNED
from policies.models.policies import Standing
from policies.timeline.completeness import first_incomplete
from policies.timeline.dossier import Dossier, dossiers_of
from policies.timeline.state import PolicyTimeline

from .rating import Answer
from .values import Amount, Day, Label, Line, Page, Paging, WrittenHour

FROM_THE_HOUR = gettext_noop("The local hour at which it began. Null means 00:00.")


def numbered(records: Any) -> list[Any]:
    """The records, each told the position by which calls name it."""
    listed = list(records.order_by("pk"))
    for position, record in enumerate(listed, 1):
        record.place = position
    return listed


def _dossier(policy: models.Policy) -> Dossier:
    """Read once for a whole answer."""
    if "_answered_from" not in vars(policy):
        vars(policy)["_answered_from"] = policy.just_opened or dossiers_of([policy])[0]
    dossier: Dossier = vars(policy)["_answered_from"]
    return dossier


class PolicySearch(Paging):
    q: Label | None = Field(None, description=gettext_noop("Number, plate or holder"))
    tariff: Label | None = None
    broker: Line | None = None
    branch: Line | None = None
    ending_by: Day | None = Field(None, description=gettext_noop("Only those to be renewed by this day."))
    in_arrears: bool = Field(False, description=gettext_noop("Only those on which something is owed past its day."))


class Document(Schema):
    number: str
    kind: models.DocumentKind
    issued_at: datetime
    language: str
    pdf: str
    verification_code: str | None
    windscreen_pdf: str | None

    @staticmethod
    def resolve_pdf(document: models.Document) -> str:
        return reverse("api:document_pdf", args=[document.number])

    @staticmethod
    def resolve_windscreen_pdf(document: models.Document) -> str | None:
        is_certificate = document.kind == models.DocumentKind.CERTIFICATE
        return reverse("api:windscreen_pdf", args=[document.number]) if is_certificate else None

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
    id: int = Field(validation_alias="place")
    kind: models.MovementKind
    currency: str
    quote: str = Field(validation_alias="quote.number")
    starts: date
    until: date
    booked_on: date
    reason: str
    details: dict[str, Any]
    recorded_at: datetime = Field(validation_alias="at")
    reversed: bool = Field(validation_alias="is_undone")
    reverses: int | None


class Payment(Schema):
    id: int = Field(validation_alias="place")
    kind: models.PaymentKind
    total: Amount
    day: date
    method: str
    reason: str
    document: str = Field(validation_alias="document.number")
    reversed: bool = Field(validation_alias="is_undone")


class Charge(Price):
    id: int = Field(validation_alias="place")
    currency: str
    due_on: date
    state: models.ChargeState
    paid_on: date | None
    method: str
    receipt: str | None = Field(None, validation_alias="receipt.number")
    outstanding: Amount
    payments: list[Payment]

    @staticmethod
    def resolve_payments(charge: models.Charge) -> list[Any]:
        payments: list[Any] = list(charge.payments.all())
        undone = {payment.reverses_id for payment in payments}
        for position, payment in enumerate(payments, 1):
            payment.place = position
            payment.is_undone = payment.pk in undone
        return payments


class Cover(Schema):
    starts: date
    until: date
    starts_at: WrittenHour | None = Field(validation_alias="hour", description=FROM_THE_HOUR)
    standing: Standing
    category: str
    insured: dict[str, str] = Field(validation_alias="details")
    route: str


class PolicySummary(Schema):
    number: str
    own_number: str = Field(description=gettext_noop("Your own number for a policy that you imported, or else empty."))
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
    broker: str
    branch: str | None = Field(None, validation_alias="branch.name")
    flags: list[str] = Field(description=gettext_noop("What the authority is shown about it, such as “backdated”."))


class PolicyPage(Page):
    items: list[PolicySummary]


class Policy(PolicySummary):
    particulars: dict[str, str]
    fee_assigned: bool
    covers: list[Cover]
    movements: list[Movement]
    charges: list[Charge]
    documents: list[Document]
    claims: list[str]
    missing: dict[str, str] = Field(description=gettext_noop("Why it is flagged “incomplete”: keys and labels."))

    @staticmethod
    def resolve_missing(policy: models.Policy) -> dict[str, str]:
        found = "incomplete" in policy.flags and first_incomplete(PolicyTimeline(_dossier(policy)))
        return found[1] if found else {}

    @staticmethod
    def resolve_covers(policy: models.Policy) -> Any:
        return _dossier(policy).covers

    @staticmethod
    def resolve_movements(policy: models.Policy) -> Any:
        dossier = _dossier(policy)
        timeline = PolicyTimeline(dossier)
        movements = list[Any](dossier.movements)
        for fact in dossier.facts:
            undone = dossier.facts[fact.reverses - 1].movements if fact.reverses else []
            for place in fact.movements:
                told = {"place": place, "is_undone": not timeline.holds(fact), "reverses": next(iter(undone), None)}
                vars(movements[place - 1]).update(told)
        return movements

    @staticmethod
    def resolve_charges(policy: models.Policy) -> list[models.Charge]:
        charges = list[Any](_dossier(policy).charges)
        prefetch_related_objects([payment for each in charges for payment in each.payments.all()], "document")
        for position, charge in enumerate(charges, 1):
            charge.place = position
        return charges

    @staticmethod
    def resolve_documents(policy: models.Policy) -> Any:
        return policy.just_opened.issued if policy.just_opened else policy.documents.defer("content")

    @staticmethod
    def resolve_claims(policy: models.Policy) -> Any:
        return [claim.number for claim in _dossier(policy).claims]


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
    new_questions: list[str] = Field(
        description=gettext_noop("The factors that the new version asks for the first time.")
    )
    answer: Answer
