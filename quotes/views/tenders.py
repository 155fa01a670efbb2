from functools import partial

import django_tables2 as tables
from django import forms
from django.http import FileResponse, HttpResponse, HttpResponseBase
from django.shortcuts import get_object_or_404, render
from django.utils.text import Truncator
from django.utils.translation import gettext_lazy as _

from accounts.access import SignedIn, allow
from accounts.models import Role
from common.attachments import AttachmentField, download
from common.forms import DayField, NumberField, reason_field
from common.language import show_money
from common.lists import DayColumn, list_page
from common.pages import act_page, posted

from ..access import READERS
from ..models import Offer, Tender
from ..tenders import call_for_offers, choose_offer, make_offer, standing_offers, tenders_for
from .reviews import review_for


class CallForm(forms.Form):
    description = reason_field(_("The risk, as every licensed insurer will read it"))
    closes = DayField(label=_("Last day for offers"))


class OfferForm(forms.Form):
    premium = NumberField(label=_("Premium"), places=10, minimum=0)
    conditions = reason_field(_("Conditions"), required=False)
    attachment = AttachmentField()


class TenderTable(tables.Table):
    id = tables.Column(_("Number"), linkify=True)
    jurisdiction = tables.Column(_("Jurisdiction"))
    description = tables.Column(_("The risk"), orderable=False)
    closes = DayColumn(_("Last day for offers"))
    is_undecided = tables.Column(_("Status"), orderable=False)

    class Meta:
        empty_text = _("There is no call for offers. The authority opens one from a special risk in its queue.")

    def render_description(self, value: str) -> str:
        return Truncator(value).chars(120)

    def render_is_undecided(self, record: Tender) -> object:
        return _("Open for offers") if record.takes_offers else _("Closed")


@allow(*READERS)
def tenders(request: SignedIn) -> HttpResponseBase:
    return list_page(request, tenders_for(request.user), TenderTable, title=str(_("Calls for offers")))


@allow(*READERS)
def tender(request: SignedIn, pk: int) -> HttpResponse:
    user = request.user
    found = get_object_or_404(tenders_for(user), pk=pk)
    context = {
        "title": found,
        "tender": found,
        "risk": found.review.quote,
        "offers": standing_offers(found, user),
        "may_offer": user.has_role(Role.MANAGER) and found.takes_offers,
        "may_choose": user.has_role(Role.INSPECTOR) and found.is_undecided,
    }
    return render(request, "quotes/tender.html", context)


@allow(Role.INSPECTOR)
def call(request: SignedIn, number: str) -> HttpResponse:
    review = review_for(request, number)
    perform = partial(call_for_offers, review, request.user)
    return act_page(request, CallForm(*posted(request)), perform, title=_("Call for offers"), back=review)


@allow(Role.MANAGER)
def offer(request: SignedIn, pk: int) -> HttpResponse:
    found = get_object_or_404(tenders_for(request.user), pk=pk)
    form = OfferForm(*posted(request))
    form.fields["premium"].label = f"{_('Premium')} ({found.review.quote.currency})"
    notes = [_("Other insurers cannot see your offer. A new one replaces your last.")]
    perform = partial(make_offer, found, request.user)
    return act_page(
        request, form, perform, title=_("Make an offer"), notes=notes, back=found, done=_("Your offer is recorded.")
    )


@allow(Role.INSPECTOR)
def choose(request: SignedIn, pk: int) -> HttpResponse:
    found = get_object_or_404(tenders_for(request.user), pk=pk)
    form = forms.Form(*posted(request))
    offers = {str(each.pk): each for each in standing_offers(found, request.user)}
    currency = found.review.quote.currency
    choices = [(key, f"{each.insurer}: {show_money(each.premium, currency)}") for key, each in offers.items()]
    form.fields["offer"] = forms.TypedChoiceField(
        label=_("Offer chosen"), choices=choices, coerce=offers.get, widget=forms.RadioSelect
    )
    form.fields["text"] = reason_field(_("Grounds"))
    return act_page(request, form, partial(choose_offer, found, request.user), title=_("Record the choice"), back=found)


@allow(*READERS)
def offer_attachment(request: SignedIn, pk: int) -> FileResponse:
    return download(get_object_or_404(Offer.objects.visible_to(request.user), pk=pk).attachment)
