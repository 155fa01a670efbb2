from typing import Any

from django.http import HttpResponse
from django.shortcuts import get_object_or_404
from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop
from ninja import Query

from accounts.access import SignedIn
from common.acts import NotAllowed
from common.pdf import pdf_response
from quotes import insured
from quotes.access import quotes_for
from quotes.filing import QuoteChecker, file_quote, require_licence
from quotes.models import Quote
from quotes.presenting import printed_quote
from tariffs.catalogue import Catalogue, tariff_of
from tariffs.engine import Refusal
from tariffs.wording.answers import answer
from tariffs.wording.words import say

from ..errors import ApiError
from ..once import idempotency_key
from ..routing import Operations, page
from ..schemas.quotes import CheckedQuote, FiledQuote, History, HistoryQuery, NewQuote, QuotePage, QuoteSearch

router = Operations(tags=[gettext_noop("Quotes")])


def _refused(refusal: Refusal) -> ApiError:
    return ApiError(refusal.reason, say(refusal.message), refusal.field, refusal.source)


@router.answers(
    "POST",
    "quotes/check",
    CheckedQuote,
    gettext_noop("Check a quote without filing it"),
    description=gettext_noop("It is priced by your approved loading and the holder's history. The look-up is logged."),
)
def check_quote(request: SignedIn, body: NewQuote) -> dict[str, Any]:
    checker = QuoteChecker(request.user.employer, request.user)
    if isinstance(body.tariff, str) and (timeline := checker.catalogue.timelines.get(body.tariff)):
        # Only an insurer that writes there may read that register.
        require_licence(checker.insurer, timeline.decree.jurisdiction)
    checked = checker.check(body.proposal())
    return vars(checked.assessment) | {"answer": answer(checked.outcome), "history_notes": checked.history_notes}


@router.acts(
    "quotes",
    FiledQuote,
    gettext_noop("File a quote"),
    201,
    description=gettext_noop("A quote that is not compliant is filed too, and goes to the authority's queue."),
)
def file_new_quote(request: SignedIn, body: NewQuote) -> Quote:
    proposal = body.proposal(f"api-{idempotency_key(request)}")
    try:
        return file_quote(proposal, request.user)
    except NotAllowed:
        # Where the tariff is what refused, its own reason and article say more.
        result = Catalogue().rate(proposal.request).result
        if isinstance(result, Refusal) and result.reason != "referral":
            raise _refused(result) from None
        raise


@router.answers("GET", "quotes", QuotePage, gettext_noop("List your quotes"))
def list_quotes(request: SignedIn, search: Query[QuoteSearch]) -> dict[str, Any]:
    quotes = quotes_for(request.user).defer("answer", "request", "history_notes")
    return page(quotes, search, version__decree__code=search.tariff, verdict=search.verdict, reference=search.reference)


@router.answers("GET", "quotes/{slug:number}", FiledQuote, gettext_noop("Read a quote"))
def read_quote(request: SignedIn, number: str) -> Quote:
    return get_object_or_404(quotes_for(request.user), number=number)


@router.gives_file("quotes/{slug:number}/pdf", "application/pdf", gettext_noop("Download a quote"))
def quote_pdf(request: SignedIn, number: str) -> HttpResponse:
    quote = get_object_or_404(quotes_for(request.user), number=number)
    return pdf_response(printed_quote(quote, request.user), quote.number)


@router.answers(
    "POST",
    "history",
    History,
    gettext_noop("Look up a holder's claims history"),
    description=gettext_noop("It gives what the tariff needs and no more, across insurers. The look-up is logged."),
)
def look_up_history(request: SignedIn, body: HistoryQuery) -> insured.History:
    checker = QuoteChecker(request.user.employer, request.user)
    timeline = checker.catalogue.timeline(body.tariff)
    require_licence(checker.insurer, timeline.decree.jurisdiction)
    day = body.date or timeline.today()
    version = timeline.in_force(day)
    if version is None:
        raise _refused(timeline.not_in_force(day))
    if body.category not in (categories := tariff_of(version).categories):
        raise ApiError(
            "invalid", _("Choose one of these: %(choices)s.") % {"choices": ", ".join(categories)}, "category"
        )
    if body.driver and not categories[body.category].has_rule("driver_history"):
        raise ApiError("invalid", _("This tariff has no rule on “%(name)s”.") % {"name": "driver"}, "driver")
    if body.driver:
        history = checker.register.look_up_driver(version, body.category, body.driver, day)
    else:
        history = checker.register.look_up(version, body.category, body.insured(), day)
    if history.refusal:
        raise _refused(history.refusal)
    return history
