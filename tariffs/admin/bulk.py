"""The pages that change many of a draft's figures at once."""

from typing import Any

from django import forms
from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.urls import reverse
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from accounts.admin_access import staff_member
from common.acts import NotAllowed, act
from common.forms import NumberField
from common.language import show_number
from common.pages import posted

from ..authoring.bulk import raise_tables
from ..authoring.examples import outdated_examples, restate_examples
from ..models import RateTable, TariffVersion
from ..models.decrees import Rounding, above_zero
from ..publishing import versions
from .acts import version_act_page
from .pages import reason_for_change, require_editable


class RaiseForm(forms.Form):
    percent = NumberField(label=_("Rise, %"), places=10, help_text=_("A negative number lowers the figures."))
    rounding_unit = NumberField(
        label=_("Round to a multiple of"),
        required=False,
        validators=[above_zero],
        help_text=_("Such as 0.01, 1 or 100."),
    )
    rounding_mode = forms.ChoiceField(label=_("Rounding"), choices=Rounding)
    tables = forms.MultipleChoiceField(label=_("Tables"), widget=forms.CheckboxSelectMultiple({"data-tick-all": ""}))
    change_reason = reason_for_change()
    loaded_state = forms.CharField(widget=forms.HiddenInput)


class RestateForm(forms.Form):
    codes = forms.MultipleChoiceField(
        label=_("Worked examples"), widget=forms.CheckboxSelectMultiple({"data-tick-all": ""})
    )
    reason = reason_for_change()
    loaded_state = forms.CharField(widget=forms.HiddenInput)


def _require_unchanged(request: HttpRequest, version: TariffVersion, loaded_state: str) -> None:
    """This also keeps a form that is sent twice from acting twice."""
    require_editable(request, version)
    if loaded_state != versions.review_hash(version):
        raise NotAllowed(gettext("The draft changed after you opened this page. Open the page again."))


def raise_page(request: HttpRequest, version: TariffVersion) -> HttpResponse:
    require_editable(request, version)
    tables = list(RateTable.objects.filter(version=version).exclude(unit="class"))
    if not tables:
        raise NotAllowed(gettext("This draft has no table of figures yet."))
    chosen = [table for table in tables if table.code == request.GET.get("table")]
    ticked = chosen or [table for table in tables if table.unit == "money"]
    initial: dict[str, object] = {
        "tables": [table.code for table in ticked],
        "loaded_state": versions.review_hash(version),
    }
    if all(table.unit == "money" for table in ticked):
        initial |= {"rounding_unit": version.rounding_unit, "rounding_mode": version.rounding_mode}
    form = RaiseForm(*posted(request), initial=initial)
    form.fields["tables"].choices = [(t.code, f"{t} ({t.get_unit_display()})") for t in tables]  # type: ignore[attr-defined]

    @act()
    def perform(tables: list[str], change_reason: str, loaded_state: str, **rise: Any) -> str:
        _require_unchanged(request, version, loaded_state)
        count = raise_tables(version, tables, by=staff_member(request), reason=change_reason, **rise)
        messages.success(request, gettext("Saved. Cells changed: %(count)s.") % {"count": show_number(count)})
        return reverse("admin:version_compare", args=[version.pk])

    lead = gettext("Only tables change. Figures that are typed in steps, such as a minimum premium, stay as they are.")
    return version_act_page(request, version, form, perform, title=gettext("Raise the figures"), lead=lead)


def restate_page(request: HttpRequest, version: TariffVersion) -> HttpResponse:
    require_editable(request, version)
    outdated = [(each.example.code, f"{each.example}. {each.complaint}") for each in outdated_examples(version)]
    if not outdated:
        raise NotAllowed(
            gettext("No worked example needs a new figure. One that is refused is mended on its own page.")
        )
    form = RestateForm(*posted(request), initial={"loaded_state": versions.review_hash(version)})
    form.fields["codes"].choices = outdated  # type: ignore[attr-defined]

    @act()
    def perform(codes: list[str], reason: str, loaded_state: str) -> None:
        _require_unchanged(request, version, loaded_state)
        restate_examples(version, codes, staff_member(request), reason)

    lead = gettext("Work each one out from the amending text. Tick those whose new figure is right.")
    title = gettext("Update the worked examples")
    done = gettext("The worked examples are updated.")
    return version_act_page(request, version, form, perform, title=title, lead=lead, done=done)
