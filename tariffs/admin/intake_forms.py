"""The forms of starting from the gazette: the document, a table's multipliers, and the decree that it becomes."""

from decimal import Decimal
from typing import Any

from django import forms
from django.conf import settings
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from accounts.models import User
from common.forms import DayField
from common.only_choice import skip_if_only_choice
from common.typed_numbers import NumberField

from ..authoring.attachments import LARGEST_MEGABYTES
from ..intake.found import Counted, FoundTable, Gazette
from ..intake.saving import smallest_unit
from ..intake.titles import LONGEST_TITLE
from ..models import Decree, TariffVersion
from .found_table_form import FoundTableForm

SETTINGS = ["regime", "currency", "indexed", "rounding_unit"]


class DocumentForm(forms.Form):
    file = forms.FileField(
        label=_("The decree's own file"),
        required=False,
        allow_empty_file=True,
        widget=forms.FileInput({"accept": ".pdf,.docx,.html,.htm,.txt,.md,.tsv"}),
    )
    pages = forms.CharField(
        label=_("Pages"), required=False, max_length=20, help_text=_("Of a long PDF, those to read, such as 12-15.")
    )
    text = forms.CharField(
        label=_("Or paste its tables"),
        required=False,
        strip=False,
        widget=forms.Textarea({"rows": 10, "wrap": "off", "class": "lines"}),
        help_text=_("Copy them from a spreadsheet, a word processor or a PDF, with their titles and headings."),
    )

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        help_text = gettext("A PDF that holds text, a DOCX, a web page or plain text, of up to %(size)s MB.")
        self.fields["file"].help_text = help_text % {"size": LARGEST_MEGABYTES}

    def clean(self) -> dict[str, Any]:
        if not self.errors and bool(self.cleaned_data["file"]) == bool(self.cleaned_data["text"].strip()):
            raise forms.ValidationError(gettext("Either choose a file or paste the tables."))
        return self.cleaned_data


class MultipliedTableForm(FoundTableForm):
    noughts = forms.TypedChoiceField(
        label=_("The amounts are printed"),
        coerce=int,
        choices=[(0, _("In full")), (3, _("In thousands")), (5, _("In lakhs")), (6, _("In millions"))],
    )
    counted = forms.ChoiceField(
        label=_("Each amount is paid"), required=False, choices=[("", _("Once")), *Counted.choices]
    )
    count_question = forms.CharField(label=_("Question that counts them"), required=False, max_length=LONGEST_TITLE)
    count_above = NumberField(label=_("Only for those over"), required=False, places=4, minimum=0, maximum=1_000_000)
    counts_whole = forms.BooleanField(label=_("A part of a tonne counts as a whole tonne"), required=False)

    def corrected(self) -> FoundTable:
        values = self.cleaned_data
        changes = {name: values[name] for name in ("noughts", "count_question", "counts_whole")}
        changes["counted"] = Counted(values["counted"]) if values["counted"] else None
        changes["count_above"] = values["count_above"] or Decimal(0)
        return super().corrected().model_copy(update=changes)


class ReadDecreeForm(forms.ModelForm):
    valid_from = DayField(label=_("In force from"))

    class Meta:
        model = Decree
        fields = ["jurisdiction", "title", "reference", "code"]

    def __init__(self, data: Any, gazette: Gazette, by: User) -> None:
        places = by.workplaces()
        language = gazette.language if gazette.language in dict(settings.LANGUAGES) else settings.LANGUAGES[0][0]
        initial = {
            "jurisdiction": places.get()
            if len(places) == 1
            else places.exclude(country="").filter(country=gazette.country).first(),
            "title": {language: gazette.title},
            "reference": gazette.reference,
            "regime": gazette.regime,
            "currency": gazette.currency,
            "rounding_unit": smallest_unit(gazette.currency),
        }
        super().__init__(data, initial=initial)
        self.fields["jurisdiction"].queryset = places  # type: ignore[attr-defined]
        skip_if_only_choice(self.fields["jurisdiction"])
        for name, field in forms.fields_for_model(TariffVersion, SETTINGS).items():
            field.validators.extend(TariffVersion._meta.get_field(name).validators)  # type: ignore[union-attr]
            self.fields[name] = field
