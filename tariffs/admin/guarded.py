"""A form that does not overwrite what someone else saved after it was opened."""

from typing import Any

from django import forms
from django.db.models import Model
from django.utils.translation import gettext as _

from ..authoring.drafts import fingerprint
from .pages import reason_for_change

BOOKKEEPING = ("change_reason", "loaded_state")


def _values(row: Model) -> list[Any]:
    fields = [field for field in row._meta.concrete_fields if field.editable and not field.primary_key]
    return [field.value_from_object(row) for field in fields if field.name != "position"]


def row_state(row: Model) -> str:
    if row.pk is None:
        return ""
    children = [child for name in ("choices", "axes") if hasattr(row, name) for child in getattr(row, name).all()]
    return fingerprint([_values(each) for each in (row, *children)])


class GuardedForm(forms.ModelForm):
    change_reason = reason_for_change()
    loaded_state = forms.CharField(required=False, widget=forms.HiddenInput)

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.state = self.initial["loaded_state"] = row_state(self.instance)

    def clean(self) -> dict[str, Any]:
        super().clean()
        if self.cleaned_data.get("loaded_state") != self.state:
            raise forms.ValidationError(
                _(
                    "Someone else changed this while you were editing, so nothing was saved. "
                    "What you typed is below: open the page again in another tab, and repeat your change there."
                )
            )
        return {
            name: value.replace("\r\n", "\n") if isinstance(value, str) else value
            for name, value in self.cleaned_data.items()
        }
