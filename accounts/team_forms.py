"""The forms that give rights. They offer only what their reader may give."""

from typing import Any

from django import forms
from django.conf import settings
from django.utils.translation import gettext_lazy as _

from common.forms import reason_field
from common.only_choice import skip_if_only_choice

from .authority import site_head
from .forms import email_field
from .models import INSURERS, Insurer, Role, User
from .rights import Rights, insurers_under, roles_granted_by

DUTIES = {
    Role.EDITOR: _("Authority editor: enters and amends decrees"),
    Role.APPROVER: _("Approver: publishes tariffs, suspends licences and invites people"),
    Role.INSPECTOR: _("Inspector: reviews quotes, policies and returns"),
    Role.MANAGER: _("Insurer manager: does a clerk's work, files returns and manages the team"),
    Role.CLERK: _("Insurer clerk: quotes, issues policies and records claims"),
    Role.POLICE: _("Police: asks whether a vehicle is insured, and sees nothing else"),
}


def _jurisdictions_field(by: User) -> forms.Field:
    field = forms.ModelMultipleChoiceField(
        by.workplaces(), label=_("Jurisdictions"), widget=forms.CheckboxSelectMultiple
    )
    skip_if_only_choice(field)
    return field


class RightsForm(forms.Form):
    role = forms.ChoiceField(label=_("Role"), widget=forms.RadioSelect)

    def __init__(self, by: User, of_insurer: bool, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        roles = [role for role in roles_granted_by(by) if (role in INSURERS) == of_insurer]
        self.fields["role"].choices = [(role.value, DUTIES[role]) for role in roles]  # type: ignore[attr-defined]
        self.fields["role"].initial = roles[-1].value if roles else None
        self.insurer = by.insurer
        if not of_insurer:
            self.fields["jurisdictions"] = _jurisdictions_field(by)

    def rights(self) -> Rights:
        given = self.cleaned_data
        return Rights(given["role"], given.get("insurer", self.insurer), tuple(given.get("jurisdictions", ())))


class InvitationForm(RightsForm):
    email = email_field()
    language = forms.ChoiceField(label=_("Language of e-mails"), choices=settings.LANGUAGES)

    def __init__(self, by: User, of_insurer: bool, *args: Any) -> None:
        head = site_head()
        super().__init__(by, of_insurer, *args, initial={"language": head.default_language if head else by.language})
        if of_insurer and not by.insurer:
            self.initial["role"] = Role.MANAGER.value
            only_ours = _("The operator invites the managers of insurers that also work in other jurisdictions.")
            insurers = insurers_under(by)
            field = forms.ModelChoiceField(insurers, label=_("Insurer"), help_text="" if by.is_superuser else only_ours)
            if insurers.count() == 1:
                field.empty_label = None
            self.fields["insurer"] = field
        self.order_fields(["email", "language", "insurer"])


class ChangeRightsForm(RightsForm):
    reason = reason_field(_("Reason"), required=False)

    def __init__(self, by: User, person: User, *args: Any) -> None:
        initial = {"role": person.role, "jurisdictions": list(person.jurisdictions.all())}
        super().__init__(by, person.insurer is not None, *args, initial=initial)
        self.insurer = person.insurer
        self.order_fields(["role", "jurisdictions"])


class InsurerForm(forms.Form):
    def __init__(self, by: User, *args: Any) -> None:
        super().__init__(*args)
        self.fields.update(forms.fields_for_model(Insurer, ["name", "code", "tax_id", "address", "contact"]))
        self.fields["jurisdictions"] = _jurisdictions_field(by)

    def clean_code(self) -> str:
        code: str = self.cleaned_data["code"].upper()
        Insurer._meta.get_field("code").run_validators(code)
        return code


class ReasonForm(forms.Form):
    reason = reason_field(_("Reason"))
