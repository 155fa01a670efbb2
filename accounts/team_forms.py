"""The forms that give rights. They offer only what their reader may give."""

from typing import Any

from django import forms
from django.conf import settings
from django.utils.translation import gettext_lazy as _

from common.forms import reason_field

from .forms import email_field
from .models import AUTHORITY, INSURERS, Role, User
from .rights import Rights, insurers_under, roles_granted_by

DUTIES = {
    Role.EDITOR: _("Authority editor: enters and amends decrees"),
    Role.APPROVER: _("Approver: publishes tariffs, suspends licences and invites people"),
    Role.INSPECTOR: _("Inspector: reviews quotes, policies and returns"),
    Role.MANAGER: _("Insurer manager: does a clerk's work, files returns and manages the team"),
    Role.CLERK: _("Insurer clerk: quotes, issues policies and records claims"),
}


class RightsForm(forms.Form):
    role = forms.ChoiceField(label=_("Role"), widget=forms.RadioSelect)

    def __init__(self, by: User, of_insurer: bool, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        roles = [role for role in roles_granted_by(by) if role in (INSURERS if of_insurer else AUTHORITY)]
        self.fields["role"].choices = [(role.value, DUTIES[role]) for role in roles]  # type: ignore[attr-defined]
        self.fields["role"].initial = roles[-1].value if roles else None
        self.insurer = by.insurer
        if not of_insurer:
            places = by.workplaces()
            self.fields["jurisdictions"] = forms.ModelMultipleChoiceField(
                places,
                label=_("Jurisdictions"),
                widget=forms.CheckboxSelectMultiple,
                initial=list(places) if len(places) == 1 else None,
            )

    def rights(self) -> Rights:
        given = self.cleaned_data
        return Rights(given["role"], given.get("insurer", self.insurer), tuple(given.get("jurisdictions", ())))


class InvitationForm(RightsForm):
    email = email_field()
    language = forms.ChoiceField(label=_("Language of e-mails"), choices=settings.LANGUAGES)

    def __init__(self, by: User, of_insurer: bool, *args: Any) -> None:
        super().__init__(by, of_insurer, *args, initial={"language": by.language})
        if of_insurer and not by.insurer:
            only_ours = _("The operator invites the managers of insurers that also work in other jurisdictions.")
            self.fields["insurer"] = forms.ModelChoiceField(
                insurers_under(by), label=_("Insurer"), help_text="" if by.is_superuser else only_ours
            )
        self.order_fields(["email", "language", "insurer"])


class ChangeRightsForm(RightsForm):
    reason = reason_field(_("Reason"), required=False)

    def __init__(self, by: User, person: User, *args: Any) -> None:
        initial = {"role": person.role, "jurisdictions": list(person.jurisdictions.all())}
        super().__init__(by, person.insurer is not None, *args, initial=initial)
        self.insurer = person.insurer
        self.order_fields(["role", "jurisdictions"])


class ReasonForm(forms.Form):
    reason = reason_field(_("Reason"))
