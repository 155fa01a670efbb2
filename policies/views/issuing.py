"""A filed quote's page, from which its policy is issued, and the issuing of a whole fleet."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from typing import Any

from django import forms
from django.contrib import messages
from django.http import Http404, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from accounts.access import SignedIn, allow
from accounts.models import INSURERS, Insurer
from common.acts import NotAllowed
from common.forms import DayField, NumberField, show_refusal
from common.language import pick
from common.pages import posted
from quotes.forms.offer import detail_field
from quotes.insured import Insured
from quotes.models import Quote, Verdict
from quotes.money import agreed_price, commission_percent
from quotes.replay import Rules, cited
from quotes.views.filed import READERS, quote_again, quote_context, quotes_for
from tariffs.engine.spec import Particular

from ..identity.customers import known_details
from ..identity.details import HOLDER, object_details
from ..identity.numbers import Formats
from ..models import Cover
from ..timeline.completeness import details_required, parties_asked, require_complete
from ..timeline.issuing import Contract, EarlierContract, PriceChanged, issue_policy, may_revise_earlier, opening_price

FLEET_AT_ONCE = 500


def particular_fields(quote: Quote, asked: Sequence[Particular] | None = None) -> dict[str, forms.Field]:
    return {
        f"particular-{each.code}": forms.CharField(
            label=pick(each.label, each.code), max_length=200, required=each.required
        )
        for each in (Rules(quote).particulars if asked is None else asked)
    }


def particulars_among(values: dict[str, Any]) -> dict[str, str]:
    return {name.removeprefix("particular-"): value for name, value in values.items() if name.startswith("particular-")}


class CustomerForm(forms.Form):
    customer = forms.CharField(
        label=gettext_lazy("Returning customer? Their number, or the plate"), max_length=60, required=False
    )


def confirmation_field() -> forms.Field:
    return forms.BooleanField(label=_("I have checked these numbers against the documents"), required=False)


class IssueForm(forms.Form):
    def __init__(self, quote: Quote, data: Any, files: Any, known: dict[str, str] | None = None) -> None:
        super().__init__(data, files, initial=(known or {}) | quote.insured)
        self.quote = quote
        asked, rules = object_details(quote), Rules(quote)
        required = (*details_required(rules), *asked[:1])
        self.fields |= {name: detail_field(name, name in required) for name in (*HOLDER, *asked)}
        if "chassis" in asked:
            plate = self.fields["plate"]
            plate.required, plate.needed = False, True  # type: ignore[attr-defined]
            plate.help_text = _("If it has none yet, give the chassis number.")
        particulars = particular_fields(quote)
        self.fields |= {name: field for name, field in particulars.items() if field.required}
        self.main = list(self.fields)
        self.fields |= {name: detail_field(name) for name in parties_asked(rules) if name not in HOLDER} | particulars
        if commission_percent(quote):
            self.fields["broker"] = forms.CharField(label=_("Broker"), max_length=200, required=False)
        if rule := rules.one("fee_assignment"):
            self.fields["fee_assigned"] = forms.BooleanField(label=pick(rule.label), required=False)
        if may_revise_earlier(quote):
            revises = _(
                "Only to revise a contract from before the tariff. The difference is charged for the days that remain."
            )
            self.fields["earlier_starts"] = DayField(
                label=_("First day of the earlier contract"), required=False, help_text=revises
            )
            self.fields["earlier_premium"] = NumberField(
                label=_("Its yearly premium"), places=2, minimum=0, required=False
            )
        self.more = [name for name in self.fields if name not in self.main]

    def clean(self) -> None:
        values = self.cleaned_data
        if (values.get("earlier_starts") is None) != (values.get("earlier_premium") is None):
            self.add_error("earlier_starts", _("Give both the earlier contract's first day and its premium."))
        if doubts := Formats.of(self.quote.jurisdiction_id).doubts(Insured.among(values)):
            self.fields["checked"] = confirmation_field()
            self.main.append("checked")
            for name, why in doubts.items() if not self.data.get("checked") else ():
                self.add_error(name, f"{why} {_('Correct it, or confirm it below.')}")

    def contract(self) -> Contract:
        values = self.cleaned_data
        earlier = (
            EarlierContract(values["earlier_starts"], values["earlier_premium"])
            if values.get("earlier_starts")
            else None
        )
        return Contract(
            Insured.among(values),
            particulars_among(values),
            values.get("broker", ""),
            values.get("fee_assigned", False),
            earlier,
        )


def _has_letterhead(insurer: Insurer) -> bool:
    return all((insurer.tax_id, insurer.address, insurer.registry, insurer.representative))


@allow(*READERS)
def quote(request: SignedIn, number: str) -> HttpResponse:
    found = get_object_or_404(quotes_for(request.user), number=number)
    context = quote_context(found, request.user)
    context["issued"] = Cover.objects.filter(quote=found).select_related("policy").first()
    if request.user.insurer_id and agreed_price(found):
        search = context["search"] = CustomerForm(request.GET)
        typed = search.cleaned_data["customer"] if search.is_valid() else ""
        known = known_details(found.insurer, found.jurisdiction_id, typed or found.insured.get("holder_id", ""))
        context |= {
            "known": known,
            "is_unknown": typed and not known,
            "declarations": [cited(rule) for rule in Rules(found).all("declaration")],
            "lacks_letterhead": Rules(found).title_of("schedule") and not _has_letterhead(found.insurer),
            "is_past": found.starts < found.jurisdiction.today(),
        }
        with suppress(NotAllowed):
            context["price"] = opening_price(found)[1]
        form = context["form"] = IssueForm(found, *posted(request), known)
        if form.is_valid():
            try:
                policy = issue_policy(found, form.contract(), request.user)
            except NotAllowed as refusal:
                if isinstance(refusal, PriceChanged):
                    context |= {"price_changed": refusal, "again": quote_again(found.request, form.contract().insured)}
                else:
                    show_refusal(form, refusal)
            else:
                messages.success(request, _("The policy is issued."))
                return redirect(policy)
    return render(request, "policies/quote.html", context)


@allow(*INSURERS)
def fleet(request: SignedIn, batch: str) -> HttpResponse:
    """Each policy is an act of its own, so one that is refused stops no other."""
    quotes = quotes_for(request.user).filter(batch=batch, verdict=Verdict.COMPLIANT)
    if not quotes.exists():
        raise Http404
    waiting, form = quotes.filter(term=None).order_by("pk"), forms.Form(*posted(request))
    form.fields |= {name: detail_field(name) for name in HOLDER}
    # A particular that only some risks have, such as a driver's name, cannot be the same for a whole fleet.
    shared = [each for each in Rules(quotes[0]).particulars if each.required and not each.when]
    form.fields |= particular_fields(quotes[0], shared)
    form.fields["after"] = forms.IntegerField(widget=forms.HiddenInput, required=False, min_value=0, max_value=2**62)
    refusals, after = [], 0
    if form.is_valid():
        for each in waiting.filter(pk__gt=form.cleaned_data["after"] or 0)[:FLEET_AT_ONCE]:
            after, insured = each.pk, replace(Insured.among(form.cleaned_data), **each.insured)
            try:
                particulars = particulars_among(form.cleaned_data)
                require_complete(Rules(each), insured, particulars)
                issue_policy(each, Contract(insured, particulars), request.user)
            except NotAllowed as refusal:
                refusals.append((each, refusal))
        form.data = {**request.POST.dict(), "after": after if waiting.filter(pk__gt=after).exists() else 0}
    left = waiting.count()
    context = {
        "title": _("Issue a fleet"),
        "form": form,
        "refusals": refusals,
        "waiting": left,
        "at_once": FLEET_AT_ONCE,
    }
    context |= {"issued": quotes.count() - left, "policies": f"{reverse('policies')}?batch={batch}"}
    return render(request, "policies/fleet.html", context)
