from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from common.forms import DayField
from common.language import show_number
from enforcement.models import RegisterFile
from quotes.insured import DETAILS, IDENTIFIERS
from spreadsheets import Limits
from spreadsheets.limits import MEGABYTE
from tariffs.catalogue import Timeline


class UploadForm(forms.Form):
    tariff = forms.ChoiceField(label=_("Tariff"))
    file = forms.FileField(label=_("File"))
    day = DayField(label=_("Day to check"), required=False, help_text=_("Leave it empty to ask about now."))

    def __init__(self, timelines: dict[str, Timeline], *args: Any) -> None:
        super().__init__(*args)
        choices = [(code, str(timeline.decree)) for code, timeline in timelines.items()]
        if len(choices) == 1:
            only = choices[0][0]
            self.fields["tariff"] = forms.CharField(initial=only, disabled=True, widget=forms.HiddenInput)
        else:
            self.fields["tariff"].choices = [("", "—"), *choices]  # type: ignore[attr-defined]
        limits = {"rows": show_number(Limits().max_rows), "size": Limits().max_bytes // MEGABYTE}
        formats = _("CSV, XLSX, XLS, XLSB or ODS, or a ZIP of one, of up to %(rows)s rows and %(size)s MB.")
        self.fields["file"].help_text = formats % limits


class AgainForm(forms.Form):
    """A column goes by its position, since a browser may change the spaces in its heading."""

    day = DayField(label=_("Day to check"))

    def __init__(self, register: RegisterFile, kinds: list[str], data: Any, files: Any) -> None:
        super().__init__(data, files, initial={"day": register.day})
        self._register = register
        if len(register.sheets) > 1 and register.sheet in register.sheets:
            self._add_choice("sheet", _("Sheet"), register.sheets, register.sheet, is_required=True)
        for kind in kinds if register.headers else ():
            heading = next((heading for heading, held in register.columns.items() if held == kind), None)
            self._add_choice(kind, DETAILS[kind][0], register.headers, heading, is_required=False)

    def _add_choice(self, name: str, label: Any, texts: list[str], current: str | None, is_required: bool) -> None:
        self.fields[name] = forms.TypedChoiceField(
            label=label,
            choices=[*([] if is_required else [("", "—")]), *enumerate(texts)],
            initial=None if current is None else texts.index(current),
            required=is_required,
            coerce=int,
            empty_value=None,
        )

    def clean(self) -> None:
        positions = [self.cleaned_data[kind] for kind in IDENTIFIERS if self.cleaned_data.get(kind) is not None]
        if len(set(positions)) < len(positions):
            raise forms.ValidationError(_("Choose a different column for each kind of number."))

    def chosen_sheet(self) -> str:
        register = self._register
        return str(register.sheets[self.cleaned_data["sheet"]] if "sheet" in self.fields else register.sheet)

    def chosen_columns(self) -> dict[str, str]:
        """Another sheet has other headings, which are matched afresh."""
        register = self._register
        if self.chosen_sheet() != register.sheet:
            return {}
        if set(self.changed_data).isdisjoint(IDENTIFIERS):
            return dict(register.chosen)
        kinds = {self.cleaned_data.get(kind): kind for kind in IDENTIFIERS}
        return {heading: kinds.get(position, "") for position, heading in enumerate(register.headers)}
