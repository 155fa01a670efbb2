"""The short acts on a policy: payment, trip, notice and cancellation."""

from datetime import date
from functools import partial

from django import forms
from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext_lazy as _

from accounts.access import SignedIn, allow
from accounts.models import INSURERS
from common.acts import NotAllowed
from common.forms import DayField, reason_field, show_refusal
from common.language import show_day, show_money
from common.pages import act_page, posted
from quotes.forms.offer import detail_field
from quotes.insured import Insured

from ..cancelling import Ground, cancel_policy, plan_cancellation
from ..endorsing import declare_trip, require_running
from ..paying import record_payment
from ..renewing import give_notice, last_day_for_notice
from .policies import policy_for


class PaymentForm(forms.Form):
    paid_on = DayField(label=_("Paid on"))
    method = forms.CharField(label=_("How and where it was paid"), max_length=100, required=False)


class NoticeForm(forms.Form):
    party = forms.ChoiceField(
        label=_("Who gave notice"),
        choices=[("holder", _("Policyholder")), ("insurer", _("Insurer"))],
        widget=forms.RadioSelect,
    )
    given_on = DayField(label=_("Given on"))
    reason = reason_field(_("Reason"), required=False)


class CancellationForm(forms.Form):
    ground = forms.ChoiceField(label=_("Ground"), choices=Ground.choices, widget=forms.RadioSelect)
    starts = DayField(
        label=_("First day without cover"), help_text=_("If the risk has ceased, the day that you knew of it.")
    )
    reason = reason_field(_("Reason"), required=False)


@allow(*INSURERS)
def pay(request: SignedIn, number: str, pk: int) -> HttpResponse:
    policy = policy_for(request, number)
    charge = get_object_or_404(policy.charges, pk=pk)
    return act_page(
        request,
        PaymentForm(*posted(request), initial={"paid_on": policy.jurisdiction.today()}),
        partial(record_payment, charge, by=request.user),
        title=_("Record the refund") if charge.total < 0 else _("Record the payment"),
        lead=f"{show_money(abs(charge.total), charge.currency)} · {show_day(charge.due_on)}",
        back=policy,
        done=_("It is recorded, and its receipt is ready."),
    )


@allow(*INSURERS)
def trip(request: SignedIn, number: str) -> HttpResponse:
    policy = policy_for(request, number)
    form = forms.Form(*posted(request), initial={"day": policy.jurisdiction.today()})
    form.fields |= {name: detail_field(name, name == "chassis") for name in ("chassis", "plate", "description")}
    form.fields |= {
        "route": forms.CharField(label=_("Route"), max_length=200),
        "day": DayField(label=_("Day of the trip")),
    }

    def declare(route: str, day: date, **vehicle: str) -> None:
        declare_trip(policy, Insured.among(vehicle), route, day, request.user)

    return act_page(
        request, form, declare, title=_("Declare a trip"), back=policy, done=_("The trip's certificate is ready.")
    )


@allow(*INSURERS)
def notice(request: SignedIn, number: str) -> HttpResponse:
    policy = policy_for(request, number)
    deadline = last_day_for_notice(policy.latest_cover())
    return act_page(
        request,
        NoticeForm(*posted(request), initial={"given_on": policy.jurisdiction.today()}),
        partial(give_notice, policy, by=request.user),
        title=_("Record notice of non-renewal"),
        notes=[_("The policy renews by itself unless notice is given by %(day)s.") % {"day": show_day(deadline)}]
        if deadline
        else [],
        back=policy,
        done=_("The notice is recorded."),
    )


@allow(*INSURERS)
def cancel(request: SignedIn, number: str) -> HttpResponse:
    """The refund is shown first. Only the ground and day that it was shown for can be confirmed."""
    policy = policy_for(request, number)
    form = CancellationForm(*posted(request), initial={"starts": policy.jurisdiction.today()})
    context = {"title": _("Cancel the policy"), "back": policy, "form": form}
    if form.is_valid():
        values = form.cleaned_data
        context["shown"] = f"{values['ground']} {values['starts']}"
        try:
            if request.POST.get("confirm") == context["shown"]:
                cancel_policy(policy, by=request.user, **values)
                messages.success(request, _("The policy is cancelled."))
                return redirect(policy)
            require_running(policy)
            context["releases"] = plan_cancellation(policy, values["ground"], values["starts"])
        except NotAllowed as refusal:
            show_refusal(form, refusal)
    return render(request, "policies/cancel.html", context)
