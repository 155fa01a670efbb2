"""The short acts on a policy: trip, theft, notice and cancellation."""

from datetime import date
from functools import partial
from typing import Any

from django import forms
from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext_lazy as _

from accounts.access import SignedIn, allow
from accounts.locks import locks_of
from accounts.models import INSURERS
from common.acts import NotAllowed, rehearsal
from common.forms import DayField, reason_field, show_refusal
from common.language import show_day
from common.pages import act_page, posted
from quotes.forms.offer import detail_field
from quotes.insured import Insured

from ..access import policy_for
from ..money.pricing import Ground
from ..timeline.cancelling import cancel_policy, plan_cancellation
from ..timeline.dossier import dossier_of, dossiers_of
from ..timeline.effects import balance_of
from ..timeline.notice import give_notice, last_day_for_notice, renewal_stopped_by
from ..timeline.reversing import NeedsAuthority
from ..timeline.state import PolicyTimeline
from ..timeline.thefts import report_theft
from ..timeline.trips import declare_trip
from .confirming import confirm_page
from .money import PaymentForm as PaymentForm
from .money import pay as pay


class NoticeForm(forms.Form):
    party = forms.ChoiceField(
        label=_("Who gave notice"),
        choices=[("holder", _("Policyholder")), ("insurer", _("Insurer"))],
        widget=forms.RadioSelect,
    )
    given_on = DayField(label=_("Given on"))
    reason = reason_field(_("Reason"), required=False)


class TheftForm(forms.Form):
    stolen_on = DayField(label=_("Day of the theft"))
    known_on = DayField(
        label=_("Day the insured knew of it"), required=False, help_text=_("Empty means that same day.")
    )
    notified_on = DayField(label=_("Day the insurer was told"))
    report = forms.CharField(label=_("Reference of the report to the police"), max_length=200)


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
        if day < policy.jurisdiction.today():
            raise NotAllowed(_("A trip is declared before it is made. Choose today or later."), "day")
        declare_trip(policy, Insured.among(vehicle), route, day, request.user)

    return act_page(
        request, form, declare, title=_("Declare a trip"), back=policy, done=_("The trip's certificate is ready.")
    )


@allow(*INSURERS)
def theft(request: SignedIn, number: str) -> HttpResponse:
    policy = policy_for(request, number)
    return act_page(
        request,
        TheftForm(*posted(request), initial={"notified_on": policy.jurisdiction.today()}),
        partial(report_theft, policy, by=request.user),
        title=_("Report a theft"),
        notes=[_("The policy goes on, and this counts as no claim. If there was an accident, notify a claim too.")],
        back=policy,
        done=_("The theft is recorded."),
    )


@allow(*INSURERS)
def notice(request: SignedIn, number: str) -> HttpResponse:
    """One that undoes a renewal shows its effect first."""
    policy = policy_for(request, number)
    today = policy.jurisdiction.today()
    form = NoticeForm(*posted(request), initial={"given_on": today})
    deadline = last_day_for_notice(policy.latest_cover())
    given_on = form.cleaned_data["given_on"] if form.is_valid() else today
    perform = partial(give_notice, policy, by=request.user)
    about: dict[str, Any] = {"title": _("Record notice of non-renewal"), "done": _("The notice is recorded.")}
    if renewal := renewal_stopped_by(PolicyTimeline(dossiers_of([policy])[0]), given_on):
        undoes = _("This notice is in time to stop the renewal from %(day)s, and undoes it.")
        return confirm_page(request, policy, form, perform, notes=[undoes % {"day": show_day(renewal.starts)}], **about)
    renews = _("The policy renews by itself unless notice is given by %(day)s.")
    notes = [renews % {"day": show_day(deadline)}] if deadline else []
    return act_page(request, form, perform, notes=notes, back=policy, **about)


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
            with rehearsal(*locks_of(policy)):
                cancelled = cancel_policy(policy_for(request, number), by=request.user, **values).policy
                context["balance"] = balance_of(dossier_of(cancelled))
        except NotAllowed as refusal:
            show_refusal(form, refusal)
            context["needs_authority"] = isinstance(refusal, NeedsAuthority)
    return render(request, "policies/cancel.html", context)
