"""Confirmed breaches of the maximum, and the order to refund one."""

from functools import partial

import django_tables2 as tables
from django import forms
from django.http import HttpResponse, HttpResponseBase
from django.shortcuts import get_object_or_404
from django.urls import reverse
from django.utils.html import format_html
from django.utils.translation import gettext_lazy as _

from accounts.access import SignedIn, allow
from common.acts import NotAllowed
from common.forms import ReasonForm, reason_field
from common.language import show_day, show_money
from common.lists import NO_WRAP, DayColumn, MoneyColumn, list_page
from common.pages import act_page, posted
from policies.models import Policy
from quotes.access import DECIDERS, READERS
from quotes.lists import BusinessFilter, BusinessTable
from quotes.models import Quote, Review

from ..models import Overcharge
from ..refunds.orders import breaches, likely_policies, order_refund, undo_refund_order

MOST_SUGGESTED = 10


class BreachTable(BusinessTable):
    number = tables.Column(_("Quote"), linkify=True, attrs=NO_WRAP)
    insurer = tables.Column(_("Insurer"))
    confirmed = DayColumn(_("Breach confirmed"), "review__changed_at")
    currency = tables.Column(_("Currency"), visible=False)
    premium = MoneyColumn(_("Premium"))
    maximum = MoneyColumn(_("Maximum"))
    policy = tables.Column(_("Policy"), "review__refund_order__term__policy", linkify=True, attrs=NO_WRAP)
    decision = tables.Column(_("Decision"), "pk", orderable=False, exclude_from_export=True)

    class Meta:
        empty_text = _("No breach of a maximum has been confirmed.")

    def render_decision(self, record: Quote) -> str:
        is_ordered = hasattr(record.review, "refund_order")
        url = reverse("undo_refund_order" if is_ordered else "order_refund", args=[record.number])
        return format_html('<a href="{}">{}</a>', url, _("Undo") if is_ordered else _("Order the refund"))


class OrderForm(forms.Form):
    policy = forms.CharField(label=_("Policy on which the holder paid this price"), max_length=40)
    reason = reason_field(_("How it is known"))


@allow(*READERS)
def breach_list(request: SignedIn) -> HttpResponseBase:
    rows = Quote.objects.visible_to(request.user).filter(review__in=breaches())
    return list_page(
        request,
        rows.select_related("insurer", "review__refund_order__term__policy"),
        BreachTable,
        BusinessFilter,
        title=str(_("Confirmed breaches")),
        lead=_("A quote above the maximum cannot be issued. A refund is owed if a holder paid its price all the same."),
        exclude=[] if request.user.has_role(*DECIDERS) else ["decision"],
        links=[(_("Refunds of overcharges"), reverse("overcharges"))],
    )


def _breach_for(request: SignedIn, number: str) -> Review:
    return get_object_or_404(Review.objects.visible_to(request.user).filter(pk__in=breaches()), quote__number=number)


@allow(*DECIDERS)
def order(request: SignedIn, number: str) -> HttpResponse:
    review = _breach_for(request, number)
    quote = review.quote
    likely = list(likely_policies(quote)[:MOST_SUGGESTED])

    def perform(policy: str, reason: str) -> Overcharge:
        found = Policy.objects.visible_to(request.user).filter(number=policy.upper()).first()
        if found is None:
            raise NotAllowed(_("There is no policy with this number."), "policy")
        return order_refund(review, found, request.user, reason)

    offered = _("Quote %(number)s asked for %(excess)s above the maximum.")
    return act_page(
        request,
        OrderForm(*posted(request), initial={"policy": likely[0].number if len(likely) == 1 else ""}),
        perform,
        title=_("Order the refund"),
        lead=offered % {"number": quote, "excess": show_money(quote.difference, quote.currency)},
        notes=[f"{each} · {each.holder_name} · {each.object_label} · {show_day(each.starts)}" for each in likely]
        or [_("The insurer has no policy for the holder or the object that the quote names.")],
        done=_("The insurer has been told."),
    )


@allow(*DECIDERS)
def undo(request: SignedIn, number: str) -> HttpResponse:
    review = _breach_for(request, number)
    perform = partial(undo_refund_order, review, request.user)
    title = _("Undo the order to refund")
    done = _("The order is undone.")
    return act_page(request, ReasonForm(*posted(request)), perform, title=title, back=review, done=done)
