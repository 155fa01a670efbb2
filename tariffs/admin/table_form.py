"""The form of a table's shape: its label, its axes and their headings."""

from typing import Any

from django import forms
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from common.language import show_number
from common.typed_formulas import TypedFormulaField

from .. import models
from ..authoring.reshaping import reshape
from ..checks.coverage import choice_codes
from ..checks.relation import relation_problem
from ..engine import Problem, Spec
from ..engine.spec import Axis, Key, Table
from ..engine.structure import MOST_AXES
from ..engine.tables import key_choices
from ..models.parts import formula_name
from ..models.tables import AxisKind
from ..sheets.headings import HeadingWidget
from ..sheets.implied import with_every_choice
from ..storage import part_of, write_axes, write_cells
from ..wording.prose.formulas import Vocabulary
from .composer import axis_names
from .lines import LinesField, heading_lines, read_headings
from .row_form import RowForm

OWN_NAME = "*"
SPARE_AXES = 3
_SETTINGS = ["across", "rising", "gaps_declared", "resolution", "label"]


class AxisForm(forms.ModelForm):
    """An axis with nothing to look it up by is no axis."""

    kinds_using = {"own_name": (OWN_NAME,), "kind": (OWN_NAME,)}
    name = forms.ChoiceField(label=_("Looked up by"), required=False, widget=forms.Select({"data-kind": ""}))
    own_name = forms.CharField(
        label=_("Its name"),
        required=False,
        max_length=60,
        validators=[formula_name],
        help_text=_("Such as period. The step that uses the table says which heading it takes."),
    )
    kind = forms.ChoiceField(label=_("Kind of headings"), choices=AxisKind, required=False)
    headings = LinesField(
        label=_("Headings"),
        help_text=_(
            "One on each line. Leave it empty to take the question's choices. Write bands like 7, 3 to 6, "
            "up to 2, over 2 up to 5 or >12. "
            "Labels may follow: heading | English | Español | Português | band as misprinted."
        ),
    )

    class Meta:
        model = models.Axis
        fields = _SETTINGS

    def __init__(self, data: Any, number: int, spec: Spec, stored: Axis | None) -> None:
        self.spec = spec
        self.stored = stored
        self.number = number
        self.kinds = axis_names(spec)
        initial: dict[str, Any] = {"across": number == 1}
        if stored:
            known = stored.name in self.kinds
            initial = {name: getattr(stored, name) for name in (*_SETTINGS, "kind")}
            initial |= {"name": stored.name if known else OWN_NAME, "own_name": "" if known else stored.name}
            initial["headings"] = heading_lines(stored.keys)
        super().__init__(data, prefix=f"axis{number}", initial=initial)
        labels = Vocabulary(spec).labels
        options = {"": "—", **{code: labels[code] for code in self.kinds}, OWN_NAME: gettext("Something else…")}
        self.fields["name"].choices = options  # type: ignore[attr-defined]
        for name in ("name", "own_name", "kind"):
            self.fields[name].needed = True  # type: ignore[attr-defined]
        self.order_fields(["name", "own_name", "kind", "headings"])
        self.axis: Axis | None = None

    def clean(self) -> dict[str, Any]:
        cleaned = self.cleaned_data
        name = cleaned.get("own_name") if cleaned.get("name") == OWN_NAME else cleaned.get("name")
        if self.errors or not name:
            if not self.errors and (cleaned["name"] or (cleaned["headings"] and not self.stored)):
                self.add_error(
                    "own_name" if cleaned["name"] else "name", forms.Field.default_error_messages["required"]
                )
            return cleaned
        kind = self._kind(name)
        codes = choice_codes(name, self.spec)
        kept = [code for key in self.stored.keys for code in key_choices(key.key)] if self.stored else []
        choices = HeadingWidget(with_every_choice(Axis(name=name, kind="choices"), self.spec))
        try:
            typed = read_headings(cleaned["headings"], kind, codes + kept, choices)
        except forms.ValidationError as error:
            self.add_error("headings", error)
        else:
            keys = typed or tuple(Key(key=code) for code in codes)
            if not keys:
                self.add_error("headings", gettext("Write at least one heading."))
            self.axis = Axis.model_validate(
                {"name": name, "kind": kind, "keys": keys} | {n: cleaned[n] for n in _SETTINGS}
            )
        return cleaned

    def _kind(self, name: str) -> str:
        if self.cleaned_data["name"] == OWN_NAME:
            return str(self.cleaned_data["kind"] or "choices")
        # A worked-out value may be a choice, though it is offered as a number.
        if self.stored and self.stored.name == name and all(factor.code != name for factor in self.spec.factors):
            return self.stored.kind
        return "bands" if self.kinds[name] == "number" else "choices"


class TableForm(RowForm):
    drop_figures = forms.BooleanField(label=_("Delete the figures that lose their heading"), required=False)

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.fields["source"].needed = True  # type: ignore[attr-defined]
        self.fields["drop_figures"].widget = forms.HiddenInput()
        plain = self.fields["relation"]
        self.fields["relation"] = TypedFormulaField(label=plain.label, help_text=plain.help_text, required=False)
        self.stored: Table = part_of(self.instance) if self.instance.pk else Table(code="new")
        stored = [*self.stored.axes, *[None] * SPARE_AXES][:MOST_AXES]
        data = self.data if self.is_bound else None
        self.axes = [AxisForm(data, number, self.spec, axis) for number, axis in enumerate(stored)]

    def clean(self) -> dict[str, Any]:
        self.cleaned_data = cleaned = super().clean()
        if not all([form.is_valid() for form in self.axes]):  # noqa: C419 (each is to show its errors)
            raise forms.ValidationError(gettext("Mend the rows and columns below."))
        axes = [(form.number if form.stored else None, form.axis) for form in self.axes if form.axis]
        cells, lost = reshape(self.stored, axes)
        self.shape = {"axes": tuple(axis for _old, axis in axes), "cells": tuple(cells)}
        if lost:
            self.fields["drop_figures"].widget = forms.CheckboxInput()
            if not cleaned.get("drop_figures"):
                text = gettext("Figures that would lose their heading: %(count)s. Tick this box to delete them.")
                self.add_error("drop_figures", text % {"count": show_number(len(lost))})
        return cleaned

    def content(self) -> Table:
        table: Table = super().content()
        return table.model_copy(update=self.shape)

    def own_problems(self, content: Table) -> list[Problem]:
        return list(filter(None, [relation_problem(content)]))

    def save_the_rest(self) -> None:
        if (table := self.content()).axes != self.stored.axes:
            write_axes(self.instance, table.axes)
            write_cells(self.instance, table.cells)
        super().save_the_rest()
