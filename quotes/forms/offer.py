"""What a clerk adds to a risk in order to check and file it."""

import uuid
from dataclasses import replace
from typing import Any

from django import forms
from django.utils.translation import gettext as _

from common.forms import NumberField
from tariffs.engine.arithmetic import ZERO

from ..filing import Proposal
from ..insured import ALL_DETAILS, IDENTIFIERS_OF, Insured, normalised
from .history import FieldGroup
from .risk import RiskForm

KEY = "filing-key"


def _has_a_letter_or_digit(value: str) -> None:
    if not normalised(value):
        raise forms.ValidationError(_("This needs at least one letter or digit."))


def detail_field(name: str, required: bool = False) -> forms.CharField:
    label, length = ALL_DETAILS[name]
    kind = forms.EmailField if name.endswith("_email") else forms.CharField
    return kind(label=label, max_length=length, required=required, validators=[_has_a_letter_or_digit])


def premium_field(currency: str) -> NumberField:
    label = _("Premium offered") + f" ({currency})"
    return NumberField(
        label=label, places=10, minimum=0, required=False, help_text=_("Empty means the lowest that you may charge.")
    )


class OfferFields:
    """Its names hold a hyphen, which a question's code cannot."""

    def __init__(self, form: RiskForm) -> None:
        assert form.category is not None
        self.form = form
        currency = form.tariff.spec.currency
        self.insured = FieldGroup()
        self.extras = FieldGroup()
        kinds = {rule.kind for rule, _condition in form.category.policy_rules}
        parties = ("holder_id", "owner_id") if "owner_history" in kinds else ("holder_id",)
        has_own_history = form.schemes and "pooled_history" not in kinds
        things = () if "holder_history" in kinds else IDENTIFIERS_OF[form.category.category.object_kind]
        names = (*parties, *things) if has_own_history else ()
        details = {name: self._ask(self.insured, name, detail_field(name)) for name in names}
        if "owner_id" in names:
            form.fields["offer-owner_id"].help_text = _(
                "Only if the owner is not the holder. The history is the owner's."
            )
        for name in self.insured.names:
            form.fields[name].widget.attrs["data-when-complete"] = ""
        premium = self._ask(FieldGroup(), "premium", premium_field(currency))
        extras = {
            "extra_cover": NumberField(label=_("Premium for extra cover") + f" ({currency})", places=10, minimum=0),
            "extra_cover_text": forms.CharField(label=_("What the extra cover is"), max_length=200),
            "fees": NumberField(label=_("Fees") + f" ({currency})", places=10, minimum=0),
            "commission_percent": NumberField(
                label=_("Commission, % of the premium"), places=4, minimum=0, maximum=100
            ),
            "reference": forms.CharField(label=_("Your reference"), max_length=100),
        }
        values = {name: self._ask(self.extras, name, field) for name, field in extras.items()}
        self.has_extras = any(values.values())
        for name, field in extras.items():
            values[name] = values[name] or (ZERO if isinstance(field, NumberField) else "")
        # A double click sends the same key and details, and files once. Other details make another key.
        visit = normalised(form.data.get(KEY, ""))[:32] or uuid.uuid4().hex.upper()
        form.hide(KEY, visit)
        proposal = Proposal(form.request, premium, Insured.among(details), **values)
        self.proposal = replace(proposal, key=f"form-{visit}-{proposal.digest()}")

    def _ask(self, group: FieldGroup, name: str, field: forms.Field) -> Any:
        group.names.append(f"offer-{name}")
        value = self.form.ask(f"offer-{name}", field, needed=False)
        self.form.link.pop(f"offer-{name}", None)
        return value
