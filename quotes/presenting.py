"""A filed quote as its page and its PDF show it."""

from django.urls import reverse
from django.utils.translation import gettext as _

from accounts.models import Role, User
from common.language import pick
from common.pdf import render_pdf
from tariffs.engine.request import Request

from .forms.risk import form_data
from .insured import IDENTIFIERS, Insured
from .models import Quote
from .money import commission_of
from .replay import explanation
from .reviews import inspector_steps, insurer_may_answer
from .tenders import may_call_for_offers


def quote_again(request: Request, insured: Insured) -> dict[str, object]:
    """What opens the quote form on this risk, with this holder's history."""
    data = form_data(request)
    data.update({f"offer-{name}": getattr(insured, name) for name in ("holder_id", "owner_id", *IDENTIFIERS)})
    return {"url": reverse("quote_form", args=[request["tariff"]]), "data": data}


def quote_context(quote: Quote, user: User) -> dict[str, object]:
    review = getattr(quote, "review", None)
    context = {"quote": quote, "answer": explanation(quote), "review": review, "commission": commission_of(quote)}
    if review:
        inspects = user.has_role(Role.INSPECTOR)
        context |= {
            "thread": review.thread.select_related("by"),
            "may_inspect": inspects and inspector_steps(review),
            "may_call": inspects and may_call_for_offers(review),
            "may_answer": user.insurer_id and insurer_may_answer(review),
        }
    return context | {"again": quote_again(quote.request, Insured(**quote.insured))}


def printed_quote(quote: Quote, reader: User) -> bytes:
    jurisdiction = quote.jurisdiction
    decree = quote.version.decree
    with jurisdiction.writing.active():
        context = quote_context(quote, reader) | {
            "title": _("Filed quote"),
            "subtitle": pick(decree.title),
            "notice": pick(decree.notice),
            "insurer": quote.insurer.letterhead,
            "number": quote.number,
            "is_demo": quote.insurer.is_demo,
        }
        return render_pdf("pdf/quote.html", context, jurisdiction.writing.tag)
