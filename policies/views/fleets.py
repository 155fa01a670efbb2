"""The issuing of a whole fleet: its form, its progress and its refusals."""

import django_tables2 as tables
from django import forms
from django.contrib import messages
from django.db.models import Count
from django.http import Http404, HttpResponseBase
from django.shortcuts import redirect
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from accounts.access import SignedIn, allow
from accounts.models import INSURERS
from common.acts import NotAllowed
from common.lists import NO_WRAP, list_page
from common.pages import posted
from quotes.forms.offer import detail_field
from quotes.insured import Insured
from quotes.models import Quote
from quotes.money import commission_percent
from quotes.replay import Rules

from ..bulk.fleet_work import fleet_quotes
from ..bulk.fleets import FLEET_AT_ONCE, issue_fleet, resume_issue, stop_issue
from ..identity.details import HOLDER, object_label
from ..models import FleetIssue, FleetRefusal
from ..outlets.fields import broker_field, outlet_fields
from ..timeline.issuing import Contract
from .particulars import particular_fields, particulars_among


class FleetForm(forms.Form):
    def __init__(self, request: SignedIn, quote: Quote, last: FleetIssue | None) -> None:
        super().__init__(*posted(request), initial={"broker": last.broker, "branch": last.branch} if last else {})
        self.fields |= {name: detail_field(name) for name in HOLDER}
        # A particular that only some risks have, such as a driver's name, cannot be the same for a whole fleet.
        shared = [each for each in Rules(quote).particulars if each.required and not each.when]
        self.fields |= particular_fields(quote, shared)
        if commission_percent(quote):
            self.fields["broker"] = broker_field()
        self.fields |= outlet_fields(request.user)

    def contract(self) -> Contract:
        values = self.cleaned_data
        outlets = {name: values.get(name, "") for name in ("broker", "branch")}
        return Contract(Insured.among(values), particulars_among(values), **outlets)


class RefusalTable(tables.Table):
    quote = tables.Column(_("Quote"), linkify=True, attrs=NO_WRAP, orderable=False)
    reference = tables.Column(_("Reference"), "quote__reference", visible=False)
    thing = tables.Column(_("Insured object"), "quote__insured", orderable=False)
    reason = tables.Column(_("Reason"))

    def render_thing(self, value: dict[str, str]) -> str:
        return object_label(Insured(**value))


@allow(*INSURERS)
def fleet(request: SignedIn, batch: str) -> HttpResponseBase:
    user = request.user
    quotes = fleet_quotes(user.employer.pk, batch)
    first = quotes.order_by("pk").first()
    if first is None:
        raise Http404
    issue = FleetIssue.objects.visible_to(user).filter(batch=batch).first()
    if "stop" in request.POST or "resume" in request.POST:
        if issue and "stop" in request.POST:
            stop_issue(issue, user)
        elif issue:
            resume_issue(issue)
        return redirect("issue_fleet", batch)
    form = FleetForm(request, first, issue)
    if form.is_valid():
        try:
            issue = issue_fleet(batch, form.contract(), user)
        except NotAllowed as refusal:
            messages.warning(request, str(refusal))
            return redirect("issue_fleet", batch)
        if issue.is_running:
            return redirect(issue)
    counts = quotes.aggregate(all=Count("pk"), issued=Count("term"))
    refusals = FleetRefusal.objects.filter(issue=issue, quote__term=None).select_related("quote").order_by("pk")
    return list_page(
        request,
        refusals.defer("quote__answer", "quote__request"),
        RefusalTable,
        title=str(_("Issue a fleet")),
        template="policies/fleet.html",
        form=form,
        issue=issue,
        issued=counts["issued"],
        waiting=counts["all"] - counts["issued"],
        refused=refusals.count(),
        at_once=FLEET_AT_ONCE,
        policies=f"{reverse('policies')}?batch={batch}",
    )
