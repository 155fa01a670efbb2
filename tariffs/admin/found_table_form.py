"""The form on which an officer confirms or corrects one table that was read from a decree."""

from dataclasses import dataclass
from itertools import groupby, product
from typing import Any

from django import forms
from django.forms import BoundField
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from common.language import editable_number

from ..intake.bands import NotBands
from ..intake.figures import read_figure
from ..intake.found import Dimension, FoundTable, Place, Purpose, Use
from ..intake.problems import readings_of
from ..intake.style import Style
from ..intake.titles import LONGEST_TITLE
from ..wording.words import band_words

_LONGEST_TEXT = 1000


@dataclass(frozen=True)
class FigureBox:
    field: BoundField
    status: str
    # Its value, where the printed figure alone would not tell.
    value: str


class FoundTableForm(forms.Form):
    title = forms.CharField(label=_("Name of the table"), max_length=LONGEST_TITLE)
    source = forms.CharField(label=_("Article"), max_length=LONGEST_TITLE)
    purpose = forms.ChoiceField(label=_("Its figures are"), choices=Purpose)
    category = forms.CharField(
        label=_("Category that it prices"),
        max_length=LONGEST_TITLE + 10,
        required=False,
        help_text=_("Tables that name the same category are added together."),
    )
    applies_to = forms.MultipleChoiceField(
        label=_("Categories"),
        required=False,
        widget=forms.CheckboxSelectMultiple,
        help_text=_("Tick none for all of them."),
    )
    decimal_mark = forms.ChoiceField(
        label=_("Decimal mark"),
        required=False,
        choices=[("", _("Work it out from the file")), (",", _("Comma: 1.234,5")), (".", _("Point: 1,234.5"))],
    )
    checked = forms.BooleanField(label=_("I have checked that each figure is under the right headings"), required=False)

    def __init__(self, data: Any, table: FoundTable, categories: dict[str, str]) -> None:
        super().__init__(data, initial=table.model_dump(include=set(self.base_fields)))
        self.table = table
        # The page shows it only where it is needed.
        self.fields["category"].needed = True  # type: ignore[attr-defined]
        self.fields["applies_to"].choices = list(categories.items())  # type: ignore[attr-defined]
        for number, dimension in enumerate(table.dimensions):
            self._add_dimension(number, dimension)
        for number, place in enumerate(table.places):
            headings = "; ".join(each.headings[at] for each, at in zip(table.dimensions, place, strict=True))
            self._add_text(f"figure-{number}", headings or table.title, table.figures[number])

    def _add_text(self, name: str, label: str, initial: str) -> None:
        widget = forms.TextInput({"aria-label": label, "autocomplete": "off"})
        longest = max(_LONGEST_TEXT, len(initial))
        self.fields[name] = forms.CharField(initial=initial, required=False, max_length=longest, widget=widget)

    def _add_dimension(self, number: int, dimension: Dimension) -> None:
        uses: list[tuple[str, Any]] = [(use.value, use.label) for use in Use if use != Use.ONLY]
        for at, heading in dimension.kept.items():
            uses.append((f"{Use.ONLY}:{at}", gettext("Only “%(heading)s” applies") % {"heading": heading[:50]}))
        use = f"{Use.ONLY}:{dimension.only}" if dimension.use == Use.ONLY else dimension.use.value
        self.fields[f"use-{number}"] = forms.ChoiceField(label=_("The headings are"), choices=uses, initial=use)
        self.fields[f"name-{number}"] = forms.CharField(label=_("Question"), initial=dimension.name, max_length=500)
        self.fields[f"unit-{number}"] = forms.CharField(
            label=_("Unit"), initial=dimension.unit, max_length=20, required=False
        )
        for at, heading in enumerate(dimension.headings):
            self._add_text(f"heading-{number}-{at}", gettext("Heading %(number)s") % {"number": at + 1}, heading)

    def corrected(self) -> FoundTable:
        values = self.cleaned_data
        figures = [values[f"figure-{number}"] for number in range(len(self.table.figures))]
        untouched = {number for number in self.table.unsure if figures[number] == self.table.figures[number]}
        changes = {name: values[name] for name in ("title", "source", "category", "applies_to")} | {
            "purpose": Purpose(values["purpose"]),
            "decimal_mark": values["decimal_mark"] or None,
            "dimensions": [self._dimension(number, each) for number, each in enumerate(self.table.dimensions)],
            "figures": figures,
            "unsure": set() if values["checked"] else untouched,
        }
        return self.table.model_copy(update=changes)

    def _dimension(self, number: int, before: Dimension) -> Dimension:
        values = self.cleaned_data
        use, _colon, only = values[f"use-{number}"].partition(":")
        return Dimension(
            name=values[f"name-{number}"],
            headings=[values[f"heading-{number}-{at}"] for at in range(len(before.headings))],
            across=before.across,
            use=Use(use),
            only=int(only or 0),
            unit=values[f"unit-{number}"],
        )

    def dimensions(self) -> list[dict[str, Any]]:
        """The fields of each, and beside each heading the band that it is read as."""
        shown = []
        for number, dimension in enumerate(self.table.dimensions):
            try:
                bands = {at: band_words(each.key) for at, each in readings_of(dimension, self.table).items()}
            except NotBands:
                bands = {}
            headings = [(self[f"heading-{number}-{at}"], bands.get(at)) for at in range(len(dimension.headings))]
            fields = {name: self[f"{name}-{number}"] for name in ("use", "name", "unit")}
            shown.append({"across": dimension.across, "headings": headings, **fields})
        return shown

    def _side(self, across: bool) -> tuple[list[Dimension], list[Place]]:
        dimensions = [each for each in self.table.dimensions if each.across == across]
        return dimensions, list(product(*(range(len(each.headings)) for each in dimensions)))

    def side_names(self) -> list[str]:
        return [each.name for each in self.table.dimensions if not each.across]

    def heading_rows(self) -> list[list[tuple[str, int]]]:
        """For each dimension across, its headings and how many columns each spans."""
        dimensions, columns = self._side(across=True)
        rows = []
        for depth, dimension in enumerate(dimensions, 1):
            runs = groupby(place[:depth] for place in columns)
            rows.append([(dimension.headings[place[-1]], len(list(run))) for place, run in runs])
        return rows or [[(self.table.remarks or gettext("Figure"), 1)]]

    def figure_rows(self) -> list[tuple[list[str], list[FigureBox]]]:
        dimensions, rows = self._side(across=False)
        width = len(self.table.figures) // len(rows)
        style = Style(self.table)
        boxes = [self._box(number, style) for number in range(len(self.table.figures))]
        return [
            ([each.headings[at] for each, at in zip(dimensions, row, strict=True)], boxes[n * width : (n + 1) * width])
            for n, row in enumerate(rows)
        ]

    def _box(self, number: int, style: Style) -> FigureBox:
        verdict = style.verdict(number)
        printed = read_figure(self.table.figures[number])
        value = editable_number(verdict.figure) if verdict.figure and printed and printed.is_ambiguous else ""
        return FigureBox(self[f"figure-{number}"], verdict.status, value)
