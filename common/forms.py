"""Form fields that the whole site shares."""

from collections.abc import Iterable
from typing import Any

from django import forms
from django.forms.renderers import TemplatesSetting
from django.utils.translation import gettext_lazy as _

from .acts import NotAllowed
from .language import label_languages
from .locales import LOCALES, own_name
from .typed_numbers import LARGEST as LARGEST
from .typed_numbers import NumberField as NumberField

Texts = dict[str, str]


class Renderer(TemplatesSetting):
    form_template_name = "forms/form.html"
    field_template_name = "forms/field.html"


class DayField(forms.DateField):
    def __init__(self, **kwargs: Any) -> None:
        widget = forms.DateInput({"type": "date", "min": "1800-01-01", "max": "2999-12-31"}, "%Y-%m-%d")
        kwargs.update(widget=widget, input_formats=["%Y-%m-%d", "%d/%m/%Y"])
        super().__init__(**kwargs)

    def validate(self, value: Any) -> None:
        super().validate(value)
        if value and not 1800 <= value.year <= 2999:
            raise forms.ValidationError(self.error_messages["invalid"])


class HourField(forms.TimeField):
    def __init__(self, **kwargs: Any) -> None:
        super().__init__(
            widget=forms.TimeInput({"type": "time"}, "%H:%M"), input_formats=["%H:%M", "%H:%M:%S"], **kwargs
        )


class TextsWidget(forms.MultiWidget):
    template_name = "forms/texts.html"

    def __init__(self, long: bool = False, languages: Iterable[str] = LOCALES, held: Texts | None = None) -> None:
        self.languages = list(languages)
        self.held = held or {}
        box = forms.Textarea if long else forms.TextInput
        size = {"rows": 3} if long else {}
        super().__init__(
            {code: box({"lang": code, "dir": "auto", "title": own_name(code), **size}) for code in self.languages}
        )

    def decompress(self, value: Texts | None) -> list[str]:
        return [(value or {}).get(code, "") for code in self.languages]

    def value_from_datadict(self, data: Any, files: Any, name: str) -> list[Any]:
        """A text whose box was not on the page stays as it is."""
        sent = zip(self.languages, super().value_from_datadict(data, files, name), strict=True)
        return [self.held.get(code) if text is None else text for code, text in sent]


class TextsFormField(forms.MultiValueField):
    """One text in each language of the interface, of the page's jurisdiction, and of the label. One is enough."""

    widget: TextsWidget

    def __init__(self, *, long: bool = False, **kwargs: Any) -> None:
        self.long = long
        super().__init__(self._boxes(LOCALES), require_all_fields=False, widget=TextsWidget(long), **kwargs)

    def _boxes(self, languages: Iterable[str]) -> list[forms.Field]:
        return [forms.CharField(required=False, max_length=20_000 if self.long else 500) for _code in languages]

    def get_bound_field(self, form: forms.BaseForm, field_name: str) -> forms.BoundField:
        """Only now are the page and the label known. Each form has its own copy of the field."""
        held = form.get_initial_for_field(self, field_name) or {}
        languages = dict.fromkeys([*label_languages(), *held])
        self.fields = self._boxes(languages)
        self.widget = TextsWidget(self.long, languages, held)
        return super().get_bound_field(form, field_name)

    def compress(self, data_list: list[str]) -> Texts:
        texts = {code: text for code, text in zip(self.widget.languages, data_list, strict=False) if text}
        if self.required and not texts:
            raise forms.ValidationError(self.error_messages["required"])
        return texts


def reason_field(label: Any, required: bool = True) -> forms.CharField:
    return forms.CharField(label=label, required=required, max_length=2000, widget=forms.Textarea({"rows": 3}))


def show_refusal(form: forms.BaseForm, refusal: NotAllowed) -> None:
    form.add_error(refusal.field if refusal.field in form.fields else None, str(refusal))


class ReasonForm(forms.Form):
    reason = reason_field(_("Reason"))
