"""A filed quote's page, from which its policy is issued. Release 0.1.0 had the fleet's page here too."""

from contextlib import suppress
from typing import Any

from django import forms
from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from accounts.access import SignedIn, allow
from accounts.models import Insurer, User
from common.acts import NotAllowed
from common.forms import DayField, NumberField, show_refusal
from common.language import pick
from common.pages import posted
from quotes.access import READERS, quotes_for
from quotes.forms.offer import detail_field
from quotes.insured import Insured
from quotes.models import Quote
from quotes.money import agreed_price, commission_percent
from quotes.presenting import quote_again, quote_context
from quotes.replay import Rules, cited

from ..bulk.fleets import FLEET_AT_ONCE as FLEET_AT_ONCE
from ..identity.customers import known_details
from ..identity.details import HOLDER, object_details
from ..identity.numbers import Formats
from ..models import Cover
from ..outlets.fields import broker_field, outlet_fields
from ..timeline.completeness import details_required, parties_asked
from ..timeline.issuing import Contract, EarlierContract, PriceChanged, issue_policy, may_revise_earlier, opening_price
from .fleets import fleet as fleet
from .particulars import particular_fields, particulars_among


class CustomerForm(forms.Form):
    customer = forms.CharField(
        label=gettext_lazy("Returning customer? Their number, or the plate"), max_length=60, required=False
    )


def confirmation_field() -> forms.Field:
    return forms.BooleanField(label=_("I have checked these numbers against the documents"), required=False)


class IssueForm(forms.Form):
    def __init__(
        self, quote: Quote, data: Any, files: Any, known: dict[str, str] | None = None, by: User | None = None
    ) -> None:
        super().__init__(data, files, initial=(known or {}) | quote.insured)
        self.quote = quote
        asked = object_details(quote)
        rules = Rules(quote)
        required = (*details_required(rules), *asked[:1])
        self.fields |= {name: detail_field(name, name in required) for name in (*HOLDER, *asked)}
        if "chassis" in asked:
            plate = self.fields["plate"]
            plate.required = False
            plate.needed = True  # type: ignore[attr-defined]
            plate.help_text = _("If it has none yet, give the chassis number.")
        particulars = particular_fields(quote)
        self.fields |= {name: field for name, field in particulars.items() if field.required}
        self.fields |= outlet_fields(by) if by else {}
        self.main = list(self.fields)
        self.fields |= {name: detail_field(name) for name in parties_asked(rules) if name not in HOLDER} | particulars
        if commission_percent(quote):
            self.fields.setdefault("broker", broker_field())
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
            values.get("branch", ""),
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
        form = context["form"] = IssueForm(found, *posted(request), known, request.user)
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
