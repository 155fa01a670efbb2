"""What falls due, at what price and why, and the renewal of one policy."""

from datetime import timedelta
from typing import Any

from django import forms
from django.contrib import messages
from django.db.models import F
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext_lazy as _

from accounts.access import SignedIn, allow
from accounts.models import INSURERS
from common.acts import NotAllowed
from common.forms import DayField, show_refusal
from common.lists import PAGE_SIZE, page_number
from common.pages import posted
from quotes.filing import Desk
from quotes.forms.offer import premium_field
from quotes.views.filed import quote_again
from tariffs.answers import answer
from tariffs.engine.term import DAY
from tariffs.models import IndexValue

from ..documents.renewal_notice import issue_renewal_notice
from ..models import Cover, Policy
from ..timeline.due import falling_due
from ..timeline.renewal_reasons import reasons
from ..timeline.renewing import (
    AnswersNeeded,
    Renewal,
    first_day_of_renewal,
    next_request,
    plan_renewal,
    renew_policy,
    require_not_moved,
    still_lawful_premium,
)
from .policies import policies_for, policy_for, today_for
from .restating import Restating

DAYS_AHEAD, DAYS_BACK = 60, 30


class WindowForm(forms.Form):
    since = DayField(label=_("Ending from"))
    until = DayField(label=_("Ending until"))


def _as_offered(
    cover: Cover, desk: Desk, index_values: list[IndexValue] | None = None, restated: dict[str, Any] | None = None
) -> Renewal:
    """At the premium that was agreed, so long as it is lawful. Otherwise at the lowest."""
    lowest = plan_renewal(cover, desk, index_values=index_values, restated=restated)
    agreed = still_lawful_premium(cover.quote, lowest.quote)
    return plan_renewal(cover, desk, agreed, index_values, restated=restated) if agreed else lowest


def _priced(policies: list[Policy], desk: Desk) -> list[dict[str, Any]]:
    """The same few queries, however many policies there are."""
    related = ("term__quote__version", "quote__version__decree", "quote__jurisdiction", "quote__review")
    covers = (
        Cover.objects.filter(policy__in=policies, route="", until=F("policy__until"))
        .with_days()
        .select_related(*related)
    )
    by_policy = {
        cover.policy_id: cover for cover in covers.defer("quote__version__document", "term__quote__version__document")
    }
    index_values, rows = list(IndexValue.objects.all()), []
    desk.register.preload([cover.insured for cover in by_policy.values()])
    with desk.register.logging_together():
        for policy in policies:
            cover = by_policy[policy.pk]
            cover.policy = policy
            try:
                renewal = _as_offered(cover, desk, index_values)
            except NotAllowed as refusal:
                rows.append({"policy": policy, "refusal": refusal})
            else:
                rows.append({"policy": policy, "renewal": renewal, "reasons": reasons(renewal)})
    return rows


@allow(*INSURERS)
def renewals(request: SignedIn) -> HttpResponse:
    today = today_for(request.user)
    usual = {"since": today - timedelta(DAYS_BACK), "until": today + timedelta(DAYS_AHEAD)}
    form = WindowForm({name: request.GET.get(name) or day for name, day in usual.items()})
    window = form.cleaned_data if form.is_valid() else usual
    due = falling_due(policies_for(request.user), window["until"]).filter(until__gte=window["since"])
    number = page_number(request)
    page = list(due[(number - 1) * PAGE_SIZE : number * PAGE_SIZE + 1])
    rows = _priced(page[:PAGE_SIZE], Desk(request.user.employer, request.user))
    context = {"title": _("Renewals"), "form": form, "rows": rows, "page": number, "has_next": len(page) > PAGE_SIZE}
    return render(request, "policies/renewals.html", context)


@allow(*INSURERS)
def renew(request: SignedIn, number: str) -> HttpResponse:
    policy, user = policy_for(request, number), request.user
    cover, desk = policy.latest_cover(), Desk(policy.insurer, user)
    form = forms.Form(*posted(request), initial={"ending": policy.until.isoformat()})
    form.fields |= {"premium": premium_field(cover.quote.currency), "ending": DayField()}
    form.fields["ending"].widget = forms.HiddenInput()
    if (first_day := first_day_of_renewal(policy)) != policy.until + DAY:
        form.fields["starts"] = DayField(label=_("First day of the new term"), required=False)
        form.initial["starts"] = first_day
    starts = form.cleaned_data.get("starts") if form.is_valid() else None
    risk = Restating(request.POST, cover, starts or first_day, desk.catalogue)
    context = {"title": _("Renew the policy"), "back": policy, "form": form, "risk": risk}
    renewal = None
    if form.is_valid() and not (risk.form and risk.form.unreadable):
        premium = form.cleaned_data["premium"]
        try:
            if "notice" in request.POST:
                return redirect(issue_renewal_notice(policy, user, premium, risk.restated))
            if "calculate" not in request.POST:
                renew_policy(policy, by=user, restated=risk.restated, **form.cleaned_data)
                messages.success(request, _("The policy is renewed."))
                return redirect(policy)
            renewal = plan_renewal(cover, desk, premium, starts=starts, restated=risk.restated)
        except NotAllowed as refusal:
            if not isinstance(refusal, AnswersNeeded):
                show_refusal(form, refusal)
    try:
        renewal = renewal or _as_offered(cover, desk, restated=risk.restated)
        require_not_moved(renewal)
        if renewal.quote.premium != renewal.quote.minimum:
            form.initial["premium"] = renewal.quote.premium
        context |= {"renewal": renewal, "reasons": reasons(renewal), "answer": answer(renewal.checked.outcome)}
    except NotAllowed as refusal:
        can_be_mended = risk.form and refusal.field and policy.renewable
        again = None if can_be_mended else quote_again(next_request(cover), cover.insured)
        context |= {"refusal": refusal, "again": again}
    return render(request, "policies/renew.html", context)
