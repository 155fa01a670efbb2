from collections.abc import Mapping
from typing import Any

from django.db.models import QuerySet
from django.http import HttpResponse
from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop
from ninja import Query

from accounts.access import SignedIn
from common.compiled import compiled
from common.pdf import pdf_response
from policies import models
from policies.access import document_for, policies_for, policy_for, today_for
from policies.documents.issuing import issue_statement
from policies.documents.prescribed import issue_cover_note
from policies.documents.printing import WINDSCREEN, pdf_of
from policies.money.paying import in_arrears, record_payment
from policies.searching import PolicyFilter
from policies.timeline import issuing
from policies.timeline.due import falling_due
from quotes.access import quotes_for
from quotes.models import Quote
from tariffs.engine.messages import echo

from ..errors import ApiError
from ..routing import Operations, named, nth_or_404, page
from ..schemas.policies import Document, Policy, PolicyPage, PolicySearch
from ..schemas.policy_acts import NewPolicy, Payment

router = Operations(tags=[gettext_noop("Policies")])


def require_known_particulars(quote: Quote, given: Mapping[str, str]) -> None:
    for code in sorted(given.keys() - {each.code for each in quote.particulars}):
        message = _("This policy does not record “%(name)s”.") % {"name": echo(code)}
        raise ApiError("invalid", message, f"particulars.{echo(code)}")


@compiled
def _quote_to_issue(insurer_id: int, number: str) -> QuerySet[Quote]:
    quotes = Quote.objects.filter(insurer=insurer_id, number=number).defer("version__document").order_by()
    return quotes.select_related("insurer", "jurisdiction", "version__decree", "version__withdrawal")


def _earlier_contract(body: NewPolicy) -> issuing.EarlierContract | None:
    if body.earlier_starts is None and body.earlier_premium is None:
        return None
    if body.earlier_starts is None or body.earlier_premium is None:
        raise ApiError("invalid", _("Give both the earlier contract's first day and its premium."), "earlier_starts")
    return issuing.EarlierContract(body.earlier_starts, body.earlier_premium)


@router.acts(
    "policies",
    Policy,
    gettext_noop("Issue a policy from a quote"),
    201,
    description=gettext_noop("Details that were filed with the quote need not be sent again."),
)
def issue_policy(request: SignedIn, body: NewPolicy) -> models.Policy:
    own = _quote_to_issue(request.user.employer.pk, body.quote)
    quote = own[0] if own else named(quotes_for(request.user), body.quote, "quote")
    require_known_particulars(quote, body.particulars)
    contract = issuing.Contract(
        body.insured(quote.insured),
        body.particulars,
        body.broker,
        body.fee_assigned,
        _earlier_contract(body),
        body.branch,
    )
    return issuing.issue_policy(quote, contract, request.user)


@router.answers("GET", "policies", PolicyPage, gettext_noop("List your policies"))
def list_policies(request: SignedIn, search: Query[PolicySearch]) -> dict[str, Any]:
    wanted = {"q": search.q, "broker": search.broker, "branch": search.branch}
    policies = PolicyFilter(wanted, policies_for(request.user), request=request, is_shown=False).qs
    if search.in_arrears:
        owed = in_arrears(models.Charge.objects.visible_to(request.user), today_for(request.user))
        policies = policies.filter(pk__in=owed.values("policy"))
    return page(
        falling_due(policies, search.ending_by) if search.ending_by else policies, search, decree__code=search.tariff
    )


@router.answers("GET", "policies/{slug:number}", Policy, gettext_noop("Read a policy"))
def read_policy(request: SignedIn, number: str) -> models.Policy:
    return policy_for(request, number)


@router.acts(
    "policies/{slug:number}/charges/{int:id}/payment",
    Document,
    gettext_noop("Record an instalment or a refund as paid"),
    description=gettext_noop("It gives the receipt."),
)
def pay_charge(request: SignedIn, number: str, id: int, body: Payment) -> models.Document:
    policy = policy_for(request, number)
    charge = nth_or_404(policy.charges.all(), id)
    return record_payment(charge, body.paid_on or policy.jurisdiction.today(), request.user, body.method, body.amount)


@router.acts("policies/{slug:number}/statement", Document, gettext_noop("Issue a claims history statement"))
def issue_history_statement(request: SignedIn, number: str) -> models.Document:
    return issue_statement(policy_for(request, number), request.user)


@router.acts("policies/{slug:number}/cover-note", Document, gettext_noop("Issue a provisional cover note"))
def issue_provisional_cover_note(request: SignedIn, number: str) -> models.Document:
    return issue_cover_note(policy_for(request, number), request.user)


@router.answers("GET", "documents/{slug:number}", Document, gettext_noop("Read a document"))
def read_document(request: SignedIn, number: str) -> models.Document:
    return document_for(request, number)


@router.gives_file("documents/{slug:number}/pdf", "application/pdf", gettext_noop("Download a document"))
def document_pdf(request: SignedIn, number: str) -> HttpResponse:
    document = document_for(request, number)
    return pdf_response(pdf_of(document, request.user), document.number)


@router.gives_file(
    "documents/{slug:number}/windscreen", "application/pdf", gettext_noop("Download a certificate for the windscreen")
)
def windscreen_pdf(request: SignedIn, number: str) -> HttpResponse:
    certificate = document_for(request, number, kind=models.DocumentKind.CERTIFICATE)
    return pdf_response(pdf_of(certificate, request.user, WINDSCREEN), certificate.number + WINDSCREEN.suffix)
