"""A manager keeps the details that head their insurer's documents."""

from typing import Any

from django import forms
from django.http import HttpResponse
from django.utils.translation import gettext as _

from audit import log
from common.acts import act
from common.pages import act_page, posted

from .. import rights
from ..access import SignedIn, allow
from ..models import Insurer, Role


class LetterheadForm(forms.ModelForm):
    class Meta:
        model = Insurer
        fields = ["address", "contact", "claims_contact", "registry", "representative"]


@allow(Role.MANAGER)
def letterhead(request: SignedIn) -> HttpResponse:
    insurer = Insurer.objects.get(pk=request.user.employer.pk)
    form = LetterheadForm(*posted(request), instance=insurer)

    @act()
    def save(**values: Any) -> str:
        insurer.save(update_fields=list(values))
        changes = [
            rights.change(name, form[name].label, form.initial[name], values[name]) for name in form.changed_data
        ]
        entry = log.entry(log.Action.SETTING_CHANGED, request.user, insurer, changes=changes)
        entry.insurer = insurer
        log.append([entry])
        return "team"

    lead = _("Your documents carry these from now on. The operator changes the name and the tax number.")
    return act_page(request, form, save, title=_("Letterhead"), lead=lead, done=_("The letterhead is saved."))
