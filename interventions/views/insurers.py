"""The public list of insurers, and the withdrawal of a licence."""

from collections.abc import Callable
from datetime import date
from typing import Any

from django import forms
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, render
from django.utils.translation import gettext_lazy as _

from accounts.access import SignedIn, allow, public
from accounts.licences import undo_withdrawal, withdraw_licence
from accounts.models import Licence, Role, User
from common.forms import DayField, ReasonForm, reason_field
from common.pages import act_page, posted

from ..listing import listed_insurers


class WithdrawalForm(forms.Form):
    day = DayField(label=_("Withdrawn from"), help_text=_("Until that day, the public list shows it as suspended."))
    reason = reason_field(_("Reason"))


@public
def insurers(request: HttpRequest) -> HttpResponse:
    user = request.user
    is_approver = isinstance(user, User) and user.has_role(Role.APPROVER)
    # An approver still has to reach the licences of a jurisdiction whose tariffs are hidden.
    own = list(user.jurisdictions.all()) if isinstance(user, User) and is_approver else []
    context = {
        "title": _("Insurers"),
        "lead": _("Who may sell compulsory insurance. A policy stays valid when its insurer loses its licence."),
        "listed": listed_insurers(supervised=own),
        "decides_in": list(user.workplaces()) if isinstance(user, User) and is_approver else [],
    }
    return render(request, "interventions/insurers.html", context)


def licence_for(request: SignedIn, pk: int) -> Licence:
    return get_object_or_404(Licence.objects.filter(jurisdiction__in=request.user.workplaces()), pk=pk)


def licence_page(
    request: SignedIn, licence: Licence, form: forms.Form, perform: Callable[..., Any], **context: Any
) -> HttpResponse:
    return act_page(request, form, perform, template="interventions/licence_form.html", lead=str(licence), **context)


@allow(Role.APPROVER)
def withdraw(request: SignedIn, pk: int) -> HttpResponse:
    licence = licence_for(request, pk)

    def perform(day: date, reason: str) -> str:
        withdraw_licence(licence, day, reason, request.user)
        return "insurers"

    effect = _("From now on it sells and renews nothing here. Its policies stay valid, and it must still serve them.")
    return licence_page(
        request,
        licence,
        WithdrawalForm(*posted(request), initial={"day": licence.jurisdiction.today()}),
        perform,
        title=_("Withdraw the licence"),
        notes=[effect],
        done=_("The licence was withdrawn."),
    )


@allow(Role.APPROVER)
def undo(request: SignedIn, pk: int) -> HttpResponse:
    licence = licence_for(request, pk)

    def perform(reason: str) -> str:
        undo_withdrawal(licence, reason, request.user)
        return "insurers"

    return licence_page(
        request,
        licence,
        ReasonForm(*posted(request)),
        perform,
        title=_("Undo the withdrawal"),
        notes=[_("The licence is again as it was. Policies that were transferred stay where they are.")],
        done=_("The withdrawal is undone."),
    )
