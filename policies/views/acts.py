"""The short acts on a policy: trip, notice and cancellation."""

from datetime import date
from functools import partial

from django import forms
from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext_lazy as _

from accounts.access import SignedIn, allow
from accounts.models import INSURERS
from common.acts import NotAllowed
from common.forms import DayField, reason_field, show_refusal
from common.language import show_day
from common.pages import act_page, posted
from quotes.forms.offer import detail_field
from quotes.insured import Insured

from ..money.pricing import Ground
from ..timeline.cancelling import cancel_policy, plan_cancellation
from ..timeline.renewing import give_notice, last_day_for_notice
from ..timeline.reversing import NeedsAuthority
from ..timeline.trips import declare_trip
from .money import PaymentForm as PaymentForm
from .money import pay as pay
from .policies import policy_for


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
                done = _("The policy is cancelled.") if policy.cancelled else _("The renewal is undone.")
                messages.success(request, done)
                return redirect(policy)
            context["is_past"] = values["starts"] < policy.jurisdiction.today()
            context["releases"] = plan_cancellation(policy, values["ground"], values["starts"])
        except NotAllowed as refusal:
            show_refusal(form, refusal)
            context["needs_authority"] = isinstance(refusal, NeedsAuthority)
    return render(request, "policies/cancel.html", context)
