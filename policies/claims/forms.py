"""A claim's forms ask only what its tariff has a rule on."""

from collections.abc import Sequence
from typing import Any

from django import forms
from django.db import models
from django.utils.text import capfirst
from django.utils.translation import gettext as _

from common.attachments import AttachmentField
from common.forms import DayField, HourField, NumberField, reason_field
from common.language import pick
from quotes.forms.questions import as_answered, as_shown, question_field
from quotes.replay import Rules, cited
from tariffs.engine.arithmetic import ZERO
from tariffs.engine.covers import BoughtCover
from tariffs.engine.questions import Question
from tariffs.models import Payee
from tariffs.wording.words import percentage

from ..models import Basis, Claim, ThirdParty
from .covers import cover_name, covers_of, damages, payees, rules_of
from .money import GROUNDS
from .questions import ClaimQuestions
from .state import facts_asked


def _field(name: str, rules: Rules) -> Any:
    column: Any = Claim._meta.get_field(name)
    label = capfirst(column.verbose_name)
    required = not column.blank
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
        self.fields["occurred_on"].required = claim is None
        self.fields["occurred_on"].needed = True  # type: ignore[attr-defined]
        self.fields["known_on"].help_text = _("Empty means the day of the accident.")
        self.fields["evidence"].help_text = _("Until its evidence is recorded, any other cause counts as at fault.")
        self.asked: dict[str, Question] = {}

    def ask(self, tariffs_own: ClaimQuestions, claim: Claim | None = None) -> "FactsForm":
        attachment = self.fields.pop("attachment")
        self.asked = tariffs_own.questions
        if tariffs_own.drivers:
            self.fields["driver"] = forms.ChoiceField(
                label=_("Who was driving"),
                choices=[("", _("Somebody else, or not known")), *((number, number) for number in tariffs_own.drivers)],
                help_text=_("A claim that names none of the drivers counts for them all."),
                required=False,
                initial=claim and claim.driver,
            )
        for code, answer in tariffs_own.in_use(claim.answers if claim else {}).items():
            field = self.fields[f"answers.{code}"] = question_field(self.asked[code])
            field.required = False
            self.initial[f"answers.{code}"] = as_shown(self.asked[code], answer)
        self.fields["attachment"] = attachment
        return self

    def clean(self) -> dict[str, Any]:
        values = {code: self.cleaned_data.pop(f"answers.{code}", None) for code in self.asked}
        answers = {
            code: as_answered(self.asked[code], None if value == "" else value) for code, value in values.items()
        }
        return self.cleaned_data | ({"answers": answers} if answers else {})


class ClaimActForm(forms.Form):
    def __init__(self, claim: Claim, names: Sequence[str], data: Any, files: Any) -> None:
        super().__init__(data, files, initial={"day": claim.jurisdiction.today()})
        rules = rules_of(claim)
        grounds = [(rule.code, cited(rule)) for rule in rules.all(*GROUNDS)]
        fields: dict[str, Any] = forms.fields_for_model(ThirdParty, ["name", "identity", "contact"]) | {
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
        roles = [(payee.value, payee.label) for payee in payees(claim) if payee != Payee.HOLDER]
        if "name" in names and len(roles) > 1:
            self.fields["role"] = forms.ChoiceField(
                label=_("Who they are"), choices=roles, initial=roles[0][0], required=False
            )


class SettlementForm(ClaimActForm):
    """It asks for a cover, a basis or a figure only where the policy has use for one."""

    def __init__(self, claim: Claim, data: Any, files: Any) -> None:
        super().__init__(claim, ("damage", "amount", "day", "note"), data, files)
        rules = rules_of(claim)
        covers = covers_of(rules)
        pays_holder = Payee.HOLDER in payees(claim)
        self.fields["third_party"] = party = forms.ModelChoiceField(
            claim.standing_third_parties,
            label=_("Paid to"),
            empty_label=f"{_('Policyholder')}: {claim.cover.insured.holder_name}" if pays_holder else None,
            required=not pays_holder,
        )
        party.needed = True  # type: ignore[attr-defined]
        if not (pays_holder or claim.standing_third_parties):
            party.help_text = _("Go back and add the third party first.")
        if len(covers) > 1:
            choices = [("", "—"), *((cover.code, cover_name(cover)) for cover in covers)]
            self.fields["cover"] = forms.ChoiceField(label=_("Cover"), choices=choices, required=False)
            self.fields["cover"].needed = True  # type: ignore[attr-defined]
        if len(kinds := damages(claim)) == 1:
            self.initial["damage"] = kinds[0].value
        self.fields["amount"].label = _("Gross loss") + f" ({claim.currency})"
        self.fields["amount"].help_text = _("Enter the whole damage. Anything that is taken off it is shown first.")
        self._ask_figures(covers, claim.currency)
        if rules.one("payment_basis"):
            self.fields["basis"] = forms.ChoiceField(label=_("Basis"), choices=Basis.choices, widget=forms.RadioSelect)
        self.order_fields(
            ["third_party", "cover", "damage", "amount", "deductible_basis", "depreciation_percent", "basis"]
        )

    def _ask_figures(self, covers: Sequence[BoughtCover], currency: str) -> None:
        if asked := [pick(cover.coverage.deductible_basis) for cover in covers if cover.coverage.deductible_basis]:
            label = f"{' / '.join(dict.fromkeys(asked))} ({currency})"
            self.fields["deductible_basis"] = NumberField(
                label=label, places=2, minimum=0, required=len(asked) == len(covers)
            )
        if highest := max((cover.figures.get("depreciation") or ZERO for cover in covers), default=ZERO):
            self.fields["depreciation_percent"] = NumberField(
                label=_("Yearly depreciation on a total loss, %"),
                help_text=_("Empty means the highest allowed, %(percent)s.") % {"percent": percentage(highest)},
                places=2,
                minimum=0,
                required=False,
            )
