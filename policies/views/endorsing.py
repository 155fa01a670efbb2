"""The endorsement page: it shows what a change costs before it is confirmed."""

from typing import Any

from django import forms
from django.contrib import messages
from django.http import Http404, HttpResponse, QueryDict
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _

from accounts.access import SignedIn, allow
from accounts.models import INSURERS
from common.acts import NotAllowed
from common.forms import DayField, reason_field
from quotes.forms.growing import GrowingForm
from quotes.forms.offer import detail_field, premium_field
from quotes.forms.risk import RiskForm, form_data
from quotes.insured import IDENTIFIERS, Insured
from tariffs.catalogue import tariff_of

from ..covers import HOLDER, object_details
from ..endorsing import ENDORSEMENTS, Change, endorse_policy, plan_change
from ..models import Cover, MovementKind
from .issuing import particular_fields, particulars_among
from .policies import policy_for

PREFIX = "change-"
WITH_RISK = (MovementKind.USE, MovementKind.OBJECT)


class ChangeFields:
    def __init__(self, data: QueryDict | None, kind: MovementKind, cover: Cover) -> None:
        quote, policy, today = cover.quote, cover.policy, cover.jurisdiction.today()
        self.names: list[str] = []
        self.form: GrowingForm
        risk = None
        if kind in WITH_RISK:
            self.form = form = RiskForm(data or form_data(quote.request), tariff_of(quote.version), today, {})
            risk = {key: form.request.get(key) for key in ("category", "also", "risk")}
        else:
            self.form = GrowingForm(data or QueryDict())
        starts, notified_on = cover.starts, None
        if kind != MovementKind.CORRECTION:
            starts = (
                self.ask("starts", DayField(label=_("In effect from")), min(max(today, cover.starts), cover.until))
                or starts
            )
        if kind in (MovementKind.OWNER, MovementKind.USE):
            notified_on = self.ask("notified_on", DayField(label=_("Day the insurer was told")), today)
        things = object_details(quote)
        asked = {
            MovementKind.OWNER: HOLDER,
            MovementKind.OBJECT: things,
            MovementKind.CORRECTION: [name for name in (*HOLDER, *things) if name not in ("holder_id", *IDENTIFIERS)],
        }.get(kind, ())
        kept = cover.details if kind == MovementKind.CORRECTION else {}
        details = {
            name: self.ask(name, detail_field(name), kept.get(name), name in (*HOLDER[:2], *things[:1]))
            for name in asked
        }
        particulars = None
        if kind in (MovementKind.OBJECT, MovementKind.CORRECTION):
            known = {f"particular-{code}": text for code, text in policy.particulars.items()}
            particulars = particulars_among(
                {n: self.ask(n, f, known.get(n), False) for n, f in particular_fields(quote).items()}
            )
        premium = None
        if kind in (*WITH_RISK, MovementKind.REVISION):
            field = premium_field(quote.currency)
            field.label = _("Premium for a whole term") + f" ({quote.currency})"
            premium = self.ask("premium", field, needed=False)
        reason = self.ask("reason", reason_field(_("Reason")), needed=False) or ""
        insured = Insured.among(cover.details | details)
        self.change = Change(kind, starts, insured, risk, premium, notified_on, particulars, reason)

    def ask(self, name: str, field: forms.Field, default: Any = None, needed: bool = True) -> Any:
        self.names.append(PREFIX + name)
        return self.form.ask(PREFIX + name, field, default, needed)


@allow(*INSURERS)
def endorse(request: SignedIn, number: str, kind: str) -> HttpResponse:
    if kind not in ENDORSEMENTS:
        raise Http404
    policy = policy_for(request, number)
    cover = policy.covers.in_force(policy.jurisdiction.today()).filter(ended="").first() or policy.latest_cover()
    fields = ChangeFields(request.POST or None, MovementKind(kind), cover)
    context = {"title": MovementKind(kind).label, "back": policy, "form": fields.form, "names": fields.names}
    try:
        if not fields.form.unreadable:
            if "confirm-change" in request.POST:
                endorse_policy(policy, fields.change, request.user)
                messages.success(request, _("The change is recorded, and its documents are ready."))
                return redirect(policy)
            context["steps"] = plan_change(policy, fields.change, request.user)
    except NotAllowed as refusal:
        context["refusal"] = refusal
        for name in {refusal.field or "", f"{PREFIX}{refusal.field}"} & fields.form.fields.keys():
            fields.form.add_error(name, str(refusal))
    return render(request, "policies/endorse.html", context)
