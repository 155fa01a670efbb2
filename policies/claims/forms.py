"""A claim's forms ask only what its tariff has a rule on."""

from collections.abc import Sequence
from typing import Any

from django import forms
from django.db import models
from django.utils.text import capfirst
from django.utils.translation import gettext as _

from common.attachments import AttachmentField
from common.forms import DayField, HourField, NumberField, reason_field
from quotes.replay import Rules, cited
from tariffs.wording import percentage

from ..models import Claim, ThirdParty
from .money import GROUNDS, damages
from .state import facts_asked


def _field(name: str, rules: Rules) -> Any:
    column: Any = Claim._meta.get_field(name)
    label, required = capfirst(column.verbose_name), not column.blank
    if name == "denial":
        grounds = [(rule.code, cited(rule)) for rule in rules.all("exclusion", "exoneration")]
        return forms.ChoiceField(label=label, required=False, choices=[("", "—"), *grounds])
    if isinstance(column, models.TimeField):
        return HourField(label=label, required=False, help_text=_("Local time."))
    if isinstance(column, models.DateField):
        return DayField(label=label, required=required and name != "known_on")
    return reason_field(label, required) if isinstance(column, models.TextField) else column.formfield()


class FactsForm(forms.Form):
    def __init__(self, rules: Rules, claim: Claim | None, *args: Any, **kwargs: Any) -> None:
        names = ["occurred_on", *facts_asked(rules)]
        super().__init__(*args, **({"initial": {name: getattr(claim, name) for name in names}} if claim else kwargs))
        self.fields |= {name: _field(name, rules) for name in names} | {"attachment": AttachmentField()}
        self.fields["occurred_on"].required, self.fields["occurred_on"].needed = claim is None, True  # type: ignore[attr-defined]
        self.fields["known_on"].help_text = _("Empty means the day of the accident.")
        self.fields["evidence"].help_text = _("Until its evidence is recorded, any other cause counts as at fault.")


class ClaimActForm(forms.Form):
    def __init__(self, claim: Claim, names: Sequence[str], data: Any, files: Any) -> None:
        super().__init__(data, files, initial={"day": claim.jurisdiction.today()})
        rules, parties = Rules(claim.cover.quote), claim.standing_third_parties
        grounds = [(rule.code, cited(rule)) for rule in rules.all(*GROUNDS)]
        fields: dict[str, Any] = forms.fields_for_model(ThirdParty, ["name", "identity", "contact"]) | {
            "third_party": forms.ModelChoiceField(parties, label=_("Third party"), empty_label=None),
            "damage": forms.ChoiceField(
                label=_("Kind of damage"),
                choices=[(d.value, d.label) for d in damages(claim)],
                widget=forms.RadioSelect,
            ),
            "ground": forms.ChoiceField(label=_("Ground"), choices=grounds, widget=forms.RadioSelect),
            "amount": NumberField(label=_("Amount") + f" ({claim.currency})", places=2, minimum=0),
            "day": DayField(label=_("Day")),
            "note": reason_field(_("Note"), required=False),
        }
        self.fields |= {name: fields[name] for name in names}
        if "third_party" in names:
            if not parties:
                self.fields["third_party"].help_text = _("Go back and add the third party first.")
            if claim.shared_fault and (share := rules.figure("shared_fault")):
                shared = _("Enter the whole damage. This policy pays %(share)s of it.") % {"share": percentage(share)}
                self.fields["amount"].help_text = shared
