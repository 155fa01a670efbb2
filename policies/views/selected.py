"""Pays, renews or prints what is selected in a list. Only what was shown can be confirmed."""

from collections.abc import Callable
from datetime import date
from functools import wraps
from typing import Any

from django import forms
from django.contrib import messages
from django.core import signing
from django.http import FileResponse, HttpResponse, HttpResponseBase
from django.shortcuts import redirect, render
from django.utils.translation import gettext_lazy as _

from accounts.access import SignedIn, allow
from accounts.models import INSURERS
from common.acts import NotAllowed
from common.forms import DayField

from ..bulk.outcomes import BulkOutcome
from ..bulk.paying import pay_as_shown, plan_payments, plan_payments_of
from ..bulk.printing import current_certificates, print_each
from ..bulk.renewing import plan_renewals, renew_as_shown
from ..documents.printing import zipped
from . import policies as lists
from .selection import Selection


class PaidForm(forms.Form):
    paid_on = DayField(label=_("Paid on"))
    method = forms.CharField(label=_("How and where it was paid"), max_length=100, required=False)

    def __init__(self, request: SignedIn) -> None:
        self.days = [place.today() for place in request.user.workplaces()] or [date.today()]
        super().__init__(request.POST if "shown" in request.POST else None)

    def clean_paid_on(self) -> date:
        day: date = self.cleaned_data["paid_on"]
        if day > max(self.days):
            raise forms.ValidationError(_("That day is still to come."))
        return day


def _on_selection(view: Callable[[SignedIn, Selection], HttpResponseBase]) -> Callable[[SignedIn], HttpResponseBase]:
    """A selection that is refused as a whole leads back to its list."""

    @allow(*INSURERS)
    @wraps(view)
    def page(request: SignedIn) -> HttpResponseBase:
        selection = Selection(request)
        try:
            return view(request, selection)
        except NotAllowed as refusal:
            messages.warning(request, str(refusal))
            return redirect(selection.list_url)

    return page


def _signer(request: SignedIn) -> signing.Signer:
    """What one page showed to one person holds for nothing else."""
    return signing.Signer(salt=f"{request.path} {request.user.pk}")


def _shown(request: SignedIn) -> list[list[Any]]:
    try:
        orders: list[list[Any]] = _signer(request).unsign_object(request.POST["shown"])
    except signing.BadSignature:
        raise NotAllowed(_("That page is out of date, and nothing was recorded. Select the rows again.")) from None
    return orders


def _preview(request: SignedIn, selection: Selection, plan: BulkOutcome, **context: Any) -> HttpResponse:
    shown = _signer(request).sign_object(plan.orders, compress=True)
    return _page(request, selection, plan, shown=shown, **context)


def _page(request: SignedIn, selection: Selection, outcome: BulkOutcome, **context: Any) -> HttpResponse:
    return render(request, "policies/selected.html", {"selection": selection, "outcome": outcome, **context})


@_on_selection
def pay(request: SignedIn, selection: Selection) -> HttpResponse:
    user = request.user
    form = PaidForm(request)
    title = _("Record the payments")
    if form.is_valid():
        outcome = pay_as_shown(_shown(request), user, **form.cleaned_data)
        done = _("These payments are recorded. Each receipt is on its policy's page.")
        return _page(request, selection, outcome, title=title, done=done)
    if form.is_bound:
        plan = plan_payments_of([order[0] for order in _shown(request)], user)
    elif selection.is_of_charges:
        plan = plan_payments_of(selection.keys(), user)
    else:
        plan = plan_payments(selection.policies(), user)
    form.initial["paid_on"] = min([line.policy.jurisdiction.today() for line in plan.lines] or form.days)
    return _preview(request, selection, plan, title=title, form=form)


@_on_selection
def renew(request: SignedIn, selection: Selection) -> HttpResponse:
    title = _("Renew the policies")
    if "shown" in request.POST:
        outcome = renew_as_shown(_shown(request), request.user)
        return _page(request, selection, outcome, title=title, done=_("These policies are renewed."))
    return _preview(request, selection, plan_renewals(selection.policies(), request.user), title=title)


@_on_selection
def print_certificates(request: SignedIn, selection: Selection) -> HttpResponseBase:
    """A download can name nothing that it lacks, so a page does that first."""
    documents, lacking = current_certificates(selection.policies())
    if len(documents) > lists.MOST_CERTIFICATES:
        message = _("One download holds up to %(limit)s certificates. Select fewer policies.")
        raise NotAllowed(message % {"limit": lists.MOST_CERTIFICATES})
    printed, failed = print_each(documents, request.user)
    if not (lacking or failed):
        return FileResponse(zipped(printed, request.user), as_attachment=True, filename="certificates.zip")
    context = {
        "title": _("Print the certificates"),
        "selection": selection,
        "left_out": [*lacking, *failed],
        "others": sorted({each.policy.number for each in printed} - {each.policy.number for each in failed}),
    }
    return render(request, "policies/selected_certificates.html", context)
