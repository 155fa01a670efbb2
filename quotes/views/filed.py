"""Filed quotes: their list, their page and their PDF."""

from typing import Any

import django_filters
import django_tables2 as tables
from django import forms
from django.db.models import Q, QuerySet
from django.http import HttpResponse, HttpResponseBase
from django.shortcuts import get_object_or_404
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from accounts.access import SignedIn, allow
from accounts.models import INSURERS, Insurer, Role, User
from common.language import pick
from common.lists import NO_WRAP, DayColumn, MomentFilter, MoneyColumn, badge, list_page, search
from common.only_choice import FilterSelect
from common.pdf import pdf_response, render_pdf
from tariffs.models import Decree
from tariffs.views import new_quote_url

from ..forms.risk import form_data
from ..in_use import decrees_in_use
from ..insured import IDENTIFIERS, Insured
from ..models import Quote, Verdict
from ..money import commission_of
from ..replay import explanation
from ..reviews import inspector_steps, insurer_may_answer
from ..tenders import may_call_for_offers

# Business records are for the insurer and for those who supervise it, not for those who keep the tables.
READERS = (*INSURERS, Role.INSPECTOR, Role.APPROVER)
OUTSIDE = (Verdict.BELOW_MINIMUM, Verdict.ABOVE_MAXIMUM, Verdict.BETWEEN)
FILED = (Verdict.COMPLIANT, *OUTSIDE, Verdict.REFERRAL)


def quotes_for(user: User) -> QuerySet[Quote]:
    quotes = Quote.objects.visible_to(user).select_related("insurer", "jurisdiction", "version__decree")
    return quotes.defer("version__document")


def _decrees(request: SignedIn) -> QuerySet[Decree]:
    return decrees_in_use(request.user)


def _insurers(request: SignedIn) -> QuerySet[Insurer]:
    return Insurer.objects.filter(licences__jurisdiction__in=request.user.workplaces()).distinct()


def tariff_filter(field_name: str) -> django_filters.Filter:
    return django_filters.ModelChoiceFilter(
        field_name, label=_("Tariff"), queryset=_decrees, to_field_name="code", widget=FilterSelect
    )


class BusinessFilter(django_filters.FilterSet):
    """Only the authority can choose an insurer."""

    insurer = django_filters.ModelChoiceFilter(label=_("Insurer"), queryset=_insurers, to_field_name="code")

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.filters["insurer"] = self.filters.pop("insurer")
        if self.request.user.insurer_id:
            del self.filters["insurer"]


class BusinessTable(tables.Table):
    def before_render(self, request: SignedIn) -> None:
        if request.user.insurer_id:
            self.columns.hide("insurer")


class QuoteFilter(BusinessFilter):
    q = django_filters.CharFilter(label=_("Number or reference"), method="search")
    tariff = tariff_filter("version__decree")
    verdict = django_filters.ChoiceFilter(
        label=_("Verdict"),
        choices=[*((v.value, v.label) for v in FILED), ("outside", _("Outside the tariff"))],
        method="by_verdict",
    )
    since = MomentFilter("filed_at", "gte", label=_("Filed from"))
    until = MomentFilter("filed_at", "lte", label=_("Filed until"))
    category = django_filters.CharFilter(widget=forms.HiddenInput)
    batch = django_filters.CharFilter(widget=forms.HiddenInput)

    def by_verdict(self, quotes: QuerySet[Quote], _name: str, verdict: str) -> QuerySet[Quote]:
        return quotes.filter(verdict__in=OUTSIDE if verdict == "outside" else [verdict])

    def search(self, quotes: QuerySet[Quote], _name: str, text: str) -> QuerySet[Quote]:
        indexed = Q(number=text.upper()) | Q(reference=text)
        return search(quotes, indexed, Q(number__icontains=text) | Q(reference__icontains=text))


class QuoteTable(BusinessTable):
    number = tables.Column(_("Number"), linkify=True, attrs=NO_WRAP)
    filed_at = DayColumn(_("Filed"))
    insurer = tables.Column(_("Insurer"))
    tariff = tables.Column(_("Tariff"), accessor="version__decree__code", attrs=NO_WRAP)
    category = tables.Column(_("Category"), accessor="category_label", order_by="category")
    reference = tables.Column(_("Reference"))
    currency = tables.Column(_("Currency"), visible=False)
    minimum = MoneyColumn(_("Minimum"), visible=False)
    maximum = MoneyColumn(_("Maximum"), visible=False)
    premium = MoneyColumn(_("Premium"))
    difference = MoneyColumn(_("Difference"), visible=False)
    verdict = tables.Column(_("Verdict"))

    class Meta:
        empty_text = _("No quote has been filed yet. A quote starts from a tariff.")

    def render_verdict(self, value: str, record: Quote) -> str:
        return badge(value, record.tone)

    def value_verdict(self, value: str) -> str:
        return value


@allow(*READERS)
def quotes(request: SignedIn) -> HttpResponseBase:
    links = [(_("New quote"), new_quote_url(request.user))] if request.user.insurer_id else []
    rows = quotes_for(request.user).defer("answer", "request", "history_notes")
    return list_page(request, rows, QuoteTable, QuoteFilter, title=str(_("Quotes")), links=links)


def quote_again(request: dict[str, Any], insured: Insured) -> dict[str, Any]:
    """What opens the quote form on this risk, with this holder's history."""
    data = form_data(request)
    data.update({f"offer-{name}": getattr(insured, name) for name in ("holder_id", "owner_id", *IDENTIFIERS)})
    return {"url": reverse("quote_form", args=[request["tariff"]]), "data": data}


def quote_context(quote: Quote, user: User) -> dict[str, Any]:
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


@allow(*READERS)
def quote_pdf(request: SignedIn, number: str) -> HttpResponse:
    quote = get_object_or_404(quotes_for(request.user), number=number)
    jurisdiction, decree = quote.jurisdiction, quote.version.decree
    with jurisdiction.writing.active():
        context = quote_context(quote, request.user) | {
            "title": str(_("Filed quote")),
            "subtitle": pick(decree.title),
            "notice": pick(decree.notice),
            "insurer": quote.insurer.letterhead,
            "number": quote.number,
            "is_demo": quote.insurer.is_demo,
        }
        return pdf_response(render_pdf("pdf/quote.html", context, jurisdiction.writing.tag), quote.number)
