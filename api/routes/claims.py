from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from django import forms
from django.http import FileResponse
from django.shortcuts import get_object_or_404
from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop
from ninja import File, Form, Query, UploadedFile

from accounts.access import SignedIn
from common.acts import NotAllowed
from common.attachments import AttachmentField, download
from policies import models
from policies.access import claims_for, policies_for
from policies.claims import money, notices, paying, reversing
from policies.claims.covers import payees
from policies.claims.settling import Loss, worded
from policies.documents import prescribed
from tariffs.models import Payee

from ..errors import ApiError
from ..routing import Operations, named, nth, nth_or_404, page
from ..schemas import claims as sent
from ..schemas.claims import Claim, ClaimPage
from ..schemas.policies import Document
from ..schemas.policy_acts import Reason

router = Operations(tags=[gettext_noop("Claims")])


def _claim(request: SignedIn, number: str) -> models.Claim:
    return get_object_or_404(claims_for(request), number=number)


@router.acts("claims", Claim, gettext_noop("Notify a claim"), 201)
def notify_claim(request: SignedIn, body: sent.NewClaim) -> models.Claim:
    policy = named(policies_for(request.user), body.policy, "policy")
    return notices.notify_claim(policy, body.occurred_on, body.facts(), request.user)


@router.answers("GET", "claims", ClaimPage, gettext_noop("List your claims"))
def list_claims(request: SignedIn, search: Query[sent.ClaimSearch]) -> dict[str, Any]:
    is_open = None if search.closed is None else not search.closed
    return page(
        claims_for(request).prefetch_related("flag_rows"),
        search,
        policy__number=search.policy,
        closed_on__isnull=is_open,
    )


@router.answers("GET", "claims/{slug:number}", Claim, gettext_noop("Read a claim"))
def read_claim(request: SignedIn, number: str) -> models.Claim:
    return _claim(request, number)


@router.acts(
    "claims/{slug:number}",
    Claim,
    gettext_noop("Change a claim's facts"),
    method="PATCH",
    description=gettext_noop("Facts that are left out stay as they are."),
)
def change_claim(request: SignedIn, number: str, body: sent.ClaimChange) -> models.Claim:
    notices.change_claim(claim := _claim(request, number), body.facts(), request.user, note=body.note or body.reason)
    return claim


@router.acts(
    "claims/{slug:number}/evidence",
    Claim,
    gettext_noop("Attach evidence"),
    description=gettext_noop("A cause counts as proven once “evidence” says what proves it."),
)
def attach_evidence(
    request: SignedIn, number: str, attachment: File[UploadedFile], form: Form[sent.Evidence]
) -> models.Claim:
    claim = _claim(request, number)
    try:
        AttachmentField().clean(attachment)
    except forms.ValidationError as error:
        raise ApiError("invalid", error.messages[0], "attachment") from None
    notices.change_claim(claim, form.given("evidence"), request.user, attachment, form.note)
    return claim


@router.gives_file(
    "claims/{slug:number}/events/{int:id}/attachment", "application/octet-stream", gettext_noop("Download evidence")
)
def claim_attachment(request: SignedIn, number: str, id: int) -> FileResponse:
    return download(nth_or_404(_claim(request, number).events.all(), id).attachment)


@router.acts("claims/{slug:number}/third-parties", Claim, gettext_noop("Add a third party"))
def add_third_party(request: SignedIn, number: str, body: sent.NewThirdParty) -> models.Claim:
    claim = _claim(request, number)
    notices.add_third_party(claim, request.user, body.name, body.identity, body.contact, body.role)
    return claim


@router.acts("claims/{slug:number}/reserve", Claim, gettext_noop("Set the reserve"))
def set_reserve(request: SignedIn, number: str, body: sent.Reserve) -> models.Claim:
    money.set_reserve(claim := _claim(request, number), request.user, body.damage.value, body.amount, body.note)
    return claim


def _payee(claim: models.Claim, body: sent.ClaimPayment) -> models.ThirdParty | None:
    if body.third_party is None:
        if Payee.HOLDER not in payees(claim):
            raise ApiError("invalid", _("“%(name)s” needs a value.") % {"name": "third_party"}, "third_party")
        return None
    party: models.ThirdParty | None = nth(claim.third_parties.all(), body.third_party)
    if party is None:
        raise ApiError("invalid", _("The claim has no such third party. Add it first."), "third_party")
    return party


@contextmanager
def _about_the_loss() -> Iterator[None]:
    """The page's one field is two keys here."""
    try:
        yield
    except NotAllowed as refusal:
        refusal.field = "loss" if refusal.field == "amount" else refusal.field
        raise


def _loss(body: sent.ClaimPayment) -> Loss:
    if body.loss is None or body.amount is not None:
        raise ApiError("invalid", _("Send either “amount” or “loss”."), "amount")
    return Loss(body.loss, body.depreciation_percent, body.deductible_basis)


@router.answers(
    "POST", "claims/{slug:number}/payments/check", sent.Settlement, gettext_noop("See what a gross loss would pay")
)
def check_payment(request: SignedIn, number: str, body: sent.ClaimPayment) -> dict[str, Any]:
    claim = _claim(request, number)
    day = body.day or claim.jurisdiction.today()
    party = _payee(claim, body)
    with _about_the_loss():
        found = paying.plan_settlement(claim, body.damage.value, _loss(body), day, party, body.cover, body.basis or "")
    working = worded(found.lines, claim.currency)
    return {"cover": found.cover.code, "currency": claim.currency, "working": working, "amount": found.net}


@router.acts(
    "claims/{slug:number}/payments",
    Claim,
    gettext_noop("Record a payment"),
    description=gettext_noop("Where fault is shared, send the whole damage: the policy pays its share."),
)
def pay_claim(request: SignedIn, number: str, body: sent.ClaimPayment) -> models.Claim:
    claim = _claim(request, number)
    details = (body.day or claim.jurisdiction.today(), _payee(claim, body), body.note, body.cover, body.basis or "")
    if body.amount is not None and not body.given("loss", "depreciation_percent", "deductible_basis"):
        paying.pay_claim(claim, request.user, body.damage.value, body.amount, *details)
    else:
        with _about_the_loss():
            paying.settle_loss(claim, request.user, body.damage.value, _loss(body), *details)
    return claim


@router.acts("claims/{slug:number}/recourse", Claim, gettext_noop("Record recourse"))
def record_recourse(request: SignedIn, number: str, body: sent.Recourse) -> models.Claim:
    claim = _claim(request, number)
    day = body.day or claim.jurisdiction.today()
    money.record_recourse(claim, request.user, body.ground, body.amount, day, body.note)
    return claim


@router.acts("claims/{slug:number}/recoveries", Claim, gettext_noop("Record an amount recovered"))
def record_recovery(request: SignedIn, number: str, body: sent.Recovery) -> models.Claim:
    claim = _claim(request, number)
    money.record_recovery(claim, request.user, body.amount, body.day or claim.jurisdiction.today(), body.note)
    return claim


@router.acts("claims/{slug:number}/form", Document, gettext_noop("Issue the claim form"))
def issue_claim_form(request: SignedIn, number: str) -> models.Document:
    return prescribed.issue_claim_form(_claim(request, number), request.user)


@router.acts("claims/{slug:number}/joint-form", Document, gettext_noop("Issue the joint declaration"))
def issue_joint_declaration(request: SignedIn, number: str) -> models.Document:
    return prescribed.issue_joint_declaration(_claim(request, number), request.user)


@router.acts("claims/{slug:number}/close", Claim, gettext_noop("Close the claim"))
def close_claim(request: SignedIn, number: str, body: sent.Note) -> models.Claim:
    notices.close_claim(claim := _claim(request, number), request.user, body.note)
    return claim


@router.acts("claims/{slug:number}/reopen", Claim, gettext_noop("Reopen the claim"))
def reopen_claim(request: SignedIn, number: str, body: sent.Note) -> models.Claim:
    notices.reopen_claim(claim := _claim(request, number), request.user, body.note)
    return claim


@router.acts(
    "claims/{slug:number}/void",
    Claim,
    gettext_noop("Void the claim"),
    description=gettext_noop("It keeps its number and counts nowhere. The authority sees every void."),
)
def void_claim(request: SignedIn, number: str, body: Reason) -> models.Claim:
    reversing.void_claim(_claim(request, number), request.user, body.reason)
    return _claim(request, number)


@router.acts("claims/{slug:number}/events/{int:id}/reversal", Claim, gettext_noop("Undo an event of a claim"))
def reverse_event(request: SignedIn, number: str, id: int, body: Reason) -> models.Claim:
    reversing.reverse_event(nth_or_404(_claim(request, number).events.all(), id), request.user, body.reason)
    return _claim(request, number)
