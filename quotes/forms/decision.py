"""The authority's answer to something that an insurer has filed."""

from django import forms
from django.utils.translation import gettext_lazy as _

from common.forms import DayField, reason_field

from ..models import Approval


class DecisionForm(forms.Form):
    status = forms.ChoiceField(label=_("Decision"), choices=Approval.choices[1:], widget=forms.RadioSelect)
    valid_from = DayField(label=_("In force from"))
    comment = reason_field(_("Comment"), required=False)
