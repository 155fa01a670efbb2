"""The forms of clauses and worked examples."""

from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from ..authoring.attachments import wording_of
from ..engine.jsontext import read_json, storable
from ..engine.messages import Refused
from ..wording.words import say
from .row_form import RowForm


class ClauseForm(RowForm):
    wording_file = forms.FileField(
        label=_("Or take the wording from a file"),
        required=False,
        widget=forms.FileInput({"accept": ".pdf,.txt"}),
        help_text=_("A text file, or a PDF that holds text. It replaces the wording above."),
    )

    def clean_wording_file(self) -> Any:
        if upload := self.cleaned_data["wording_file"]:
            self.cleaned_data["official"] = wording_of(upload)
        return upload


class RequestField(forms.JSONField):
    def to_python(self, value: Any) -> Any:
        try:
            request = storable(read_json(value)) if value else None
        except Refused as refused:
            raise forms.ValidationError(say(refused.refusal.message)) from None
        if request is not None and (not isinstance(request, dict) or "\\u0000" in value):
            raise forms.ValidationError(_("A request is a JSON object."))
        return request

    def bound_data(self, data: Any, initial: Any) -> Any:
        return data

    def prepare_value(self, value: Any) -> Any:
        return value if value is None or isinstance(value, str) else super().prepare_value(value)


class ExampleForm(RowForm):
    request = RequestField(
        label=_("Request"),
        widget=forms.Textarea({"rows": 4, "class": "formula"}),
        help_text=_("You need not write this: quote the draft, and save the result as a worked example."),
    )
