"""What holders are owed for overcharges: the list, and one term's working with the form that records its refund."""

from datetime import date
from decimal import Decimal

import django_filters
import django_tables2 as tables
from django import forms
from django.contrib import messages
from django.core.exceptions import PermissionDenied
from django.db.models import Count
from django.http import HttpResponse, HttpResponseBase
from django.shortcuts import get_object_or_404
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from accounts.access import SignedIn, allow
from common.forms import DayField
from common.language import show_money
from common.lists import NO_WRAP, DayColumn, MoneyColumn, badge, list_page
from common.pages import act_page, posted
from common.sums import ExactSum
from quotes.access import READERS
from quotes.lists import BusinessFilter, BusinessTable, tariff_filter

from ..models import Overcharge, RefundState
from ..refunds.following import reckoning_of
from ..refunds.paying import refund_overcharge
from ..refunds.searching import unfinished


class OverchargeFilter(BusinessFilter):
    number = django_filters.CharFilter("policy__number", "iexact", label=_("Policy"), max_length=40)
    tariff = tariff_filter("policy__decree")
    state = django_filters.ChoiceFilter(label=_("Status"), choices=RefundState.choices)


class OverchargeTable(BusinessTable):
    number = tables.Column(_("Policy"), "policy__number", linkify=True, attrs=NO_WRAP)
    insurer = tables.Column(_("Insurer"))
    holder = tables.Column(_("Policyholder"))
    starts = DayColumn(_("First day"), "term__starts")
    until = DayColumn(_("Last day"), "term__until")
    cause = tables.Column(_("Erratum or breach"))
    currency = tables.Column(_("Currency"), visible=False)
    owed = MoneyColumn(_("Charged too much"))
    refunded = MoneyColumn(_("Paid back"), visible=False)
    set_off = MoneyColumn(_("Set against unpaid premium"), visible=False)
    outstanding = MoneyColumn(_("Still to pay"))
    state = tables.Column(_("Status"))

    class Meta:
        empty_text = _("No holder is owed a refund for an erratum or a breach.")

    def render_owed(self, record: Overcharge) -> str:
        return "—" if self.value_owed(record) is None else show_money(record.owed, record.currency)

    def value_owed(self, record: Overcharge) -> Decimal | None:
        return None if record.state == RefundState.UNPRICED and not record.owed else record.owed

    def render_state(self, value: str, record: Overcharge) -> str:
        return badge(value, RefundState(record.state).tone)

    def value_state(self, value: str) -> str:
        return value


class RefundForm(forms.Form):
    amount = forms.DecimalField(widget=forms.HiddenInput, max_digits=40)
    paid_on = DayField(label=_("Paid on"))
    method = forms.CharField(label=_("How and where it was paid"), max_length=100, required=False)


@allow(*READERS)
def overcharges(request: SignedIn) -> HttpResponseBase:
    rows = Overcharge.objects.visible_to(request.user).select_related("policy", "insurer", "term")
    found = OverchargeFilter(request.GET, rows, request=request).qs.exclude(state=RefundState.UNPRICED)
    sums = {f"total_{name}": ExactSum(name) for name in ("owed", "refunded", "set_off", "outstanding")}
    groups = found.order_by("insurer__name", "currency").values("insurer", "insurer__name", "currency")
    return list_page(
        request,
        rows,
        OverchargeTable,
        OverchargeFilter,
        title=str(_("Refunds of overcharges")),
        template="interventions/overcharges.html",
        lead=_("What holders paid above the lawful price, after an erratum or a confirmed breach."),
        links=[(_("Confirmed breaches"), reverse("breaches"))],
        totals=groups.annotate(terms=Count("pk"), **sums),
        is_searching=unfinished().filter(version__decree__jurisdiction__in=request.user.workplaces()).exists(),
    )


@allow(*READERS)
def overcharge(request: SignedIn, pk: int) -> HttpResponse:
    found = get_object_or_404(Overcharge.objects.visible_to(request.user), pk=pk)
    if request.method == "POST" and not request.user.insurer_id:
        raise PermissionDenied
    reckoning = reckoning_of(found.term)
    form = RefundForm(*posted(request), initial={"paid_on": found.jurisdiction.today()})

    def perform(amount: Decimal, paid_on: date, method: str) -> str:
        paid_out = refund_overcharge(found, amount, paid_on, request.user, method)
        amounts = {"paid": show_money(paid_out, found.currency), "rest": show_money(amount - paid_out, found.currency)}
        messages.success(request, _("Paid back: %(paid)s. Set against unpaid premium: %(rest)s.") % amounts)
        return found.get_absolute_url()

    return act_page(
        request,
        form,
        perform,
        template="interventions/overcharge.html",
        title=_("Refund of an overcharge"),
        reckoning=reckoning,
        policy=found.policy,
        currency=found.currency,
    )
