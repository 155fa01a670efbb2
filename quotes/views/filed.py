"""Filed quotes: their list, their page and their PDF."""

import django_filters
import django_tables2 as tables
from django import forms
from django.db.models import Q, QuerySet
from django.http import HttpResponse, HttpResponseBase
from django.shortcuts import get_object_or_404
from django.utils.translation import gettext_lazy as _

from accounts.access import SignedIn, allow
from common.lists import NO_WRAP, DayColumn, MomentFilter, MoneyColumn, badge, list_page, search
from common.moved import names_of
from common.pdf import pdf_response
from tariffs.publishing.offered import new_quote_url

from ..access import READERS, quotes_for
from ..lists import FILED, OUTSIDE, BusinessFilter, BusinessTable, tariff_filter
from ..models import Quote
from ..presenting import printed_quote

__getattr__ = names_of(__name__, "quotes.presenting")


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


@allow(*READERS)
def quote_pdf(request: SignedIn, number: str) -> HttpResponse:
    quote = get_object_or_404(quotes_for(request.user), number=number)
    return pdf_response(printed_quote(quote, request.user), quote.number)
