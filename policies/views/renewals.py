"""The renewal of one policy. Release 0.1.0 had the list of renewals here too."""

from datetime import date

from django import forms
from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext_lazy as _

from accounts.access import SignedIn, allow
from accounts.models import INSURERS
from common.acts import NotAllowed
from common.forms import DayField, show_refusal
from common.pages import posted
from quotes.filing import QuoteChecker
from quotes.forms.offer import premium_field
from quotes.presenting import quote_again
from tariffs.engine.term import DAY
from tariffs.wording.answers import answer

from ..access import policy_for
from ..bulk.offers import offer_for
from ..documents.renewal_notice import issue_renewal_notice
from ..models import Cover
from ..timeline.next_term import (
    AnswersNeeded,
    Renewal,
    first_day_of_renewal,
    next_request,
    plan_renewal,
    require_not_moved,
)
from ..timeline.renewal_reasons import reasons
from ..timeline.renewing import renew_policy
from .renewal_list import WindowForm as WindowForm
from .renewal_list import renewals as renewals
from .restating import Restating


def _priced(renewal: Renewal) -> str:
    return f"{renewal.quote.minimum} {renewal.quote.maximum}"


def _is_unseen(request: SignedIn, cover: Cover, checker: QuoteChecker, risk: Restating, starts: date | None) -> bool:
    """Whether the answers, the tariff or the history now give another lawful premium than the page showed."""
    # A second click finds the policy renewed, and has to renew nothing further.
    if "priced" not in request.POST or request.POST["ending"] != cover.policy.until.isoformat():
        return False
    renewal = plan_renewal(cover, checker, None, starts=starts, restated=risk.restated)
    return request.POST["priced"] != _priced(renewal)


@allow(*INSURERS)
def renew(request: SignedIn, number: str) -> HttpResponse:
    policy = policy_for(request, number)
    user = request.user
    cover = policy.latest_cover()
    checker = QuoteChecker(policy.insurer, user)
    form = forms.Form(*posted(request), initial={"ending": policy.until.isoformat()})
    form.fields |= {"premium": premium_field(cover.quote.currency), "ending": DayField()}
    form.fields["ending"].widget = forms.HiddenInput()
    if (first_day := first_day_of_renewal(policy)) != policy.until + DAY:
        form.fields["starts"] = DayField(label=_("First day of the new term"), required=False)
        form.initial["starts"] = first_day
    starts = form.cleaned_data.get("starts") if form.is_valid() else None
    risk = Restating(request.POST, cover, starts or first_day, checker.catalogue)
    context = {"title": _("Renew the policy"), "back": policy, "form": form, "risk": risk}
    renewal = None
    if form.is_valid() and not (risk.form and risk.form.unreadable):
        premium = form.cleaned_data["premium"]
        try:
            if "notice" in request.POST:
                return redirect(issue_renewal_notice(policy, user, premium, risk.restated))
            if "calculate" not in request.POST and not _is_unseen(request, cover, checker, risk, starts):
                renew_policy(policy, by=user, restated=risk.restated, **form.cleaned_data)
                messages.success(request, _("The policy is renewed."))
                return redirect(policy)
            renewal = plan_renewal(cover, checker, premium, starts=starts, restated=risk.restated)
            context["is_unseen"] = "calculate" not in request.POST
        except NotAllowed as refusal:
            if not isinstance(refusal, AnswersNeeded):
                show_refusal(form, refusal)
    try:
        renewal = renewal or offer_for(cover, checker, restated=risk.restated).renewal
        require_not_moved(renewal)
        if renewal.quote.premium != renewal.quote.minimum:
            form.initial["premium"] = renewal.quote.premium
        context |= {"renewal": renewal, "reasons": reasons(renewal), "answer": answer(renewal.checked.outcome)}
        context["priced"] = _priced(renewal)
    except NotAllowed as refusal:
        can_be_mended = risk.form and refusal.field and policy.renewable
        again = None if can_be_mended else quote_again(next_request(cover), cover.insured)
        context |= {"refusal": refusal, "again": again}
    return render(request, "policies/renew.html", context)
