"""What is owed: payments, their reversal, write-offs, agreed refunds and the list of arrears."""

from datetime import date
from decimal import Decimal
from functools import partial

import django_tables2 as tables
from django import forms
from django.db.models import OuterRef, QuerySet, Subquery, TextField
from django.db.models.fields.json import KT
from django.db.models.functions import Coalesce
from django.http import HttpResponse, HttpResponseBase
from django.shortcuts import get_object_or_404
from django.utils.translation import gettext_lazy as _

from accounts.access import SignedIn, allow
from accounts.locks import locks_of
from accounts.models import INSURERS, User
from common.acts import NotAllowed, act
from common.forms import DayField, NumberField, ReasonForm
from common.language import money_words, show_day, show_money
from common.lists import NO_WRAP, DayColumn, DayFilter, MoneyColumn
from common.money import totals_by_currency
from common.pages import act_page, posted
from quotes.access import READERS
from quotes.lists import BusinessTable, tariff_filter

from ..access import policy_for, today_for
from ..models import Charge, Cover
from ..money.paying import in_arrears, record_payment, reverse_payment, write_off
from ..outlets.fields import BrokerColumn, OutletFilter
from ..timeline.cancelling import agree_refund, refundable
from ..timeline.dossier import dossier_of
from ..timeline.state import PolicyTimeline
from .confirming import confirm_page
from .selectable import SelectColumn, selectable_page


class PaymentForm(forms.Form):
    paid_on = DayField(label=_("Paid on"))
    method = forms.CharField(label=_("How and where it was paid"), max_length=100, required=False)
    seen = forms.IntegerField(widget=forms.HiddenInput, required=False)


def _ask_amount(form: forms.Form, currency: str, help_text: object, required: bool = False) -> None:
    label = f"{_('Amount')} ({currency})"
    form.fields = {
        "amount": NumberField(label=label, places=4, minimum=0, required=required, help_text=help_text),
        **form.fields,
    }


def _still_due(charge: Charge) -> str:
    return f"{money_words(abs(charge.money_outstanding))} · {show_day(charge.due_on)}"


def _debts_beside(refund: Charge) -> list[str]:
    charges = refund.policy.charges.prefetch_related("payments") if refund.total < 0 else ()
    debts = totals_by_currency(each.money_outstanding for each in charges if each.outstanding > 0)
    note = _("The holder still owes %(amount)s on this policy. To set the refund against it, record both as paid.")
    return [note % {"amount": money_words(debt)} for debt in debts]


@allow(*INSURERS)
def pay(request: SignedIn, number: str, pk: int) -> HttpResponse:
    policy = policy_for(request, number)
    charge = get_object_or_404(policy.charges, pk=pk)
    form = PaymentForm(
        *posted(request), initial={"paid_on": policy.jurisdiction.today(), "seen": charge.payments.count()}
    )
    _ask_amount(form, charge.currency, _("Empty means all that is still due."))

    @act(*locks_of(policy))
    def perform(paid_on: date, method: str, amount: Decimal | None, seen: int | None) -> None:
        # A part payment can be recorded twice, so a double click must not.
        if amount is not None and seen not in (None, now := charge.payments.count()):
            form.data = {**request.POST.dict(), "seen": now}
            raise NotAllowed(
                _("A payment was recorded since you opened this page. Check it before you send this again.")
            )
        record_payment(charge, paid_on, request.user, method, amount)

    return act_page(
        request,
        form,
        perform,
        title=_("Record the refund") if charge.total < 0 else _("Record the payment"),
        lead=_still_due(charge),
        notes=_debts_beside(charge),
        back=policy,
        done=_("It is recorded, and its receipt is ready."),
    )


@allow(*INSURERS)
def undo_payment(request: SignedIn, number: str, pk: int) -> HttpResponse:
    policy = policy_for(request, number)
    payment = get_object_or_404(policy.payments, pk=pk)
    amount = money_words(abs(payment.money))
    return confirm_page(
        request,
        policy,
        ReasonForm(*posted(request)),
        partial(reverse_payment, payment.charge, request.user, payment=payment),
        title=_("Undo an act"),
        lead=f"{payment.get_kind_display()} · {amount} · {show_day(payment.day)} · {payment.document}",
        done=_("The act is undone, and its note is ready."),
    )


@allow(*INSURERS)
def write_off_debt(request: SignedIn, number: str, pk: int) -> HttpResponse:
    policy = policy_for(request, number)
    form = ReasonForm(*posted(request))
    charge = get_object_or_404(policy.charges, pk=pk)
    _ask_amount(form, charge.currency, _("Empty means all that is still due."))
    return confirm_page(
        request,
        policy,
        form,
        partial(write_off, charge, request.user),
        title=_("Write the debt off"),
        lead=_still_due(charge),
        notes=[_("The cover stays, and so do the premium and levies in your returns.")],
        done=_("It is recorded, and its note is ready."),
    )


@allow(*INSURERS)
def refund(request: SignedIn, number: str) -> HttpResponse:
    policy = policy_for(request, number)
    form = ReasonForm(*posted(request))
    term, most = refundable(PolicyTimeline(dossier_of(policy))) or (policy.latest_cover().term, Decimal(0))
    limit = _("Pro rata leaves %(amount)s at most.") % {"amount": show_money(most, term.currency)}
    _ask_amount(form, term.currency, limit, required=True)
    perform = partial(agree_refund, policy, by=request.user)
    done = _("It is recorded, and its note is ready.")
    return confirm_page(request, policy, form, perform, title=_("Record an agreed refund"), done=done)


class ArrearsFilter(OutletFilter):
    policy_path = "policy__"

    tariff = tariff_filter("policy__decree")
    until = DayFilter("due_on", "lte", label=_("Due by"))


class ArrearsTable(BusinessTable):
    select = SelectColumn("charge", "pk")
    policy = tables.Column(_("Policy"), linkify=True, attrs=NO_WRAP)
    insurer = tables.Column(_("Insurer"))
    holder = tables.Column(_("Policyholder"), orderable=False)
    thing = tables.Column(_("Insured object"), accessor="policy__object_label")
    due_on = DayColumn(_("Due on"))
    currency = tables.Column(_("Currency"), visible=False)
    unpaid = MoneyColumn(_("Still to pay"))
    broker = BrokerColumn("policy__broker")
    branch = tables.Column(_("Branch"), accessor="policy__branch", visible=False)

    class Meta:
        empty_text = _("Nothing is in arrears.")


def arrears_for(user: User) -> QuerySet[Charge]:
    return in_arrears(Charge.objects.visible_to(user), today_for(user))


@allow(*READERS)
def arrears(request: SignedIn) -> HttpResponseBase:
    rows = arrears_for(request.user).select_related("policy__branch", "insurer")
    # After a sale, the debt is still that of whoever held the policy when it fell due.
    then = Cover.objects.filter(policy=OuterRef("policy"), route="", starts__lte=OuterRef("due_on")).latest_first()
    holder = Subquery(then.annotate(name=KT("details__holder_name")).values("name")[:1])
    rows = rows.annotate(holder=Coalesce(holder, "policy__holder_name", output_field=TextField()))
    lead = _("What holders owe past its day, oldest first. A refund that is due on the same term is already taken off.")
    return selectable_page(request, "arrears", rows, ArrearsTable, ArrearsFilter, title=str(_("Arrears")), lead=lead)
