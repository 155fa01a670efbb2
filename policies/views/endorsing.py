"""The endorsement page: it shows what a change costs before it is confirmed."""

from dataclasses import replace
from decimal import Decimal
from typing import Any

from django import forms
from django.contrib import messages
from django.http import Http404, HttpResponse, QueryDict
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _

from accounts.access import SignedIn, allow
from accounts.models import INSURERS, User
from common.acts import NotAllowed
from common.forms import DayField, reason_field
from quotes.forms.growing import GrowingForm
from quotes.forms.offer import detail_field, premium_field
from quotes.forms.risk import RiskForm, form_data
from quotes.insured import Insured
from quotes.money import agreed_price
from quotes.replay import Rules
from tariffs.catalogue import tariff_of
from tariffs.engine.request import unchecked_request

from ..access import policy_for
from ..identity.customers import known_details
from ..identity.details import HOLDER, PARTIES, object_details
from ..identity.numbers import Formats
from ..models import Cover, MovementKind, Policy
from ..models.facts import ENDORSEMENTS
from ..timeline.completeness import details_required, parties_asked, require_complete
from ..timeline.effects import span_words
from ..timeline.endorsing import REPLACED, Change, endorse_policy, plan_endorsement, steps_of
from ..timeline.flags import dating_flags
from ..timeline.planning import Plan
from ..timeline.rating import RISK
from .issuing import confirmation_field
from .particulars import particular_fields, particulars_among

PREFIX = "change-"
WITH_RISK = (MovementKind.USE, MovementKind.OBJECT)


class ChangeFields:
    def __init__(self, data: QueryDict | None, kind: MovementKind, cover: Cover) -> None:
        quote = cover.quote
        today = cover.jurisdiction.today()
        self.names: list[str] = []
        self.form: GrowingForm
        risk = None
        if kind in WITH_RISK:
            self.form = form = RiskForm(data or form_data(quote.request), tariff_of(quote.version), today, {})
            risk = unchecked_request({key: form.request.get(key) for key in RISK})
        else:
            self.form = GrowingForm(data or QueryDict())
        starts = cover.starts
        notified_on = None
        if kind != MovementKind.CORRECTION:
            starts = (
                self.ask("starts", DayField(label=_("In effect from")), min(max(today, cover.starts), cover.until))
                or starts
            )
        if kind in (MovementKind.OWNER, MovementKind.USE):
            notified_on = self.ask("notified_on", DayField(label=_("Day the insurer was told")), today)
        things = object_details(quote)
        rules = Rules(quote)
        parties = parties_asked(rules) if not cover.insured.owner_id else PARTIES
        asked = {
            MovementKind.OWNER: parties_asked(rules),
            MovementKind.OBJECT: things,
            MovementKind.CORRECTION: (*HOLDER, *things, *parties[3:]),
        }
        if kind == MovementKind.OWNER:
            self._fill_in_customer(cover)
        kept = cover.details if kind == MovementKind.CORRECTION else {}
        needed = (*details_required(rules), *things[:1])
        details = {
            name: self.ask(name, detail_field(name), kept.get(name), name in needed) for name in asked.get(kind, ())
        }
        typed = {name: text for name, text in details.items() if text != cover.details.get(name)}
        self.doubts = Formats.of(cover.jurisdiction_id).doubts(Insured.among(cover.details | details))
        self.doubts = {name: why for name, why in self.doubts.items() if name in typed}
        if self.doubts and self.ask("checked", confirmation_field(), needed=False):
            self.doubts = {}
        particulars = self._particulars(kind, cover, rules)
        premium = None
        agreed = agreed_price(quote)
        self.agreed: Decimal | None = agreed[0] if agreed and agreed[0] != quote.minimum else None
        if kind in (*WITH_RISK, MovementKind.REVISION):
            field = premium_field(quote.currency)
            field.label = _("Premium for a whole term") + f" ({quote.currency})"
            premium = self.ask("premium", field, self.agreed, needed=False)
        reason = self.ask("reason", reason_field(_("Reason")), needed=False) or ""
        replaced = dict.fromkeys(REPLACED.get(kind, ()), "")
        insured = Insured.among(cover.details | replaced | details)
        self.change = Change(kind, starts, insured, risk, premium, notified_on, particulars, reason)

    def _particulars(self, kind: MovementKind, cover: Cover, rules: Rules) -> dict[str, str] | None:
        """A sale asks again for the holder's own. A change of use asks for what the new risk requires."""
        kept: dict[str, str] = cover.particulars
        asked = [*rules.particulars]
        if kind == MovementKind.OWNER:
            kept = {}
            asked = [each for each in asked if each.personal]
        elif isinstance(self.form, RiskForm):
            asked = [each for each in self.form.particulars if each.required or kind == MovementKind.OBJECT]
        elif kind == MovementKind.CORRECTION:
            asked += [each for each in cover.quote.particulars if each.code in kept and each not in asked]
        else:
            return None
        typed = {
            name: self.ask(name, field, kept.get(name.removeprefix("particular-")), field.required) or ""
            for name, field in particular_fields(cover.quote, asked).items()
        }
        return kept | particulars_among(typed)

    def _fill_in_customer(self, cover: Cover) -> None:
        """The buyer may be a customer already. What the clerk has typed stays."""
        data = self.form.data
        if not data.get(f"{PREFIX}holder_name"):
            known = known_details(cover.insurer, cover.jurisdiction_id, data.get(f"{PREFIX}holder_id", "")[:60])
            for name, text in known.items():
                if name.startswith("holder_") and not data.get(PREFIX + name):
                    data[PREFIX + name] = text

    def ask(self, name: str, field: forms.Field, default: Any = None, needed: bool = True) -> Any:
        self.names.append(PREFIX + name)
        return self.form.ask(PREFIX + name, field, default, needed)


def _cover_changed(request: SignedIn, policy: Policy) -> Cover:
    """The one in force on the day from which the change takes effect."""
    try:
        day = DayField(required=False).clean(request.POST.get(f"{PREFIX}starts") or request.GET.get("day"))
    except forms.ValidationError:
        day = None
    return policy.cover_on(day or policy.jurisdiction.today())


def _planned(policy: Policy, fields: ChangeFields, by: User) -> tuple[Change, Plan]:
    """The agreed premium is offered, and gives way to the lowest lawful one where the new risk does not allow it."""
    change = fields.change
    try:
        return change, plan_endorsement(policy, change, by)
    except NotAllowed as refusal:
        if refusal.field != "premium" or change.premium is None or change.premium != fields.agreed:
            raise
    change = replace(change, premium=None)
    return change, plan_endorsement(policy, change, by)


def _shown(plan: Plan) -> dict[str, Any]:
    fact = plan.fact
    later = [span.fact for span in plan.after.stages if span.starts > fact.starts and "risk" in span.fact.details]
    return {
        "steps": steps_of(plan),
        "spans": [span_words(span) for span in plan.after.spans if span.term.until >= fact.starts and not span.route],
        "later_risk": later[0].starts if later and "risk" in fact.details else None,
        "is_flagged": dating_flags(plan.before, fact),
        "replaces_a_number": fact.details.get("formerly"),
    }


@allow(*INSURERS)
def endorse(request: SignedIn, number: str, kind: str) -> HttpResponse:
    if kind not in ENDORSEMENTS:
        raise Http404
    policy = policy_for(request, number)
    fields = ChangeFields(request.POST or None, MovementKind(kind), _cover_changed(request, policy))
    context = {"title": MovementKind(kind).label, "back": policy, "form": fields.form, "names": fields.names}
    for name, why in fields.doubts.items():
        fields.form.add_error(PREFIX + name, f"{why} {_('Correct it, or confirm it below.')}")
    try:
        if not fields.form.unreadable:
            change, plan = _planned(policy, fields, request.user)
            if "confirm-change" in request.POST and not fields.doubts:
                if new := plan.after.span_at(change.starts):
                    require_complete(Rules(new.quote), new.insured, new.particulars)
                endorse_policy(policy, change, request.user)
                messages.success(request, _("The change is recorded, and its documents are ready."))
                return redirect(policy)
            context |= _shown(plan) | {"agreed_gives_way": change.premium != fields.change.premium}
    except NotAllowed as refusal:
        context["refusal"] = refusal
        for name in {refusal.field or "", f"{PREFIX}{refusal.field}"} & fields.form.fields.keys():
            fields.form.add_error(name, str(refusal))
    return render(request, "policies/endorse.html", context)
