"""Asks about a portfolio's columns that may be in another unit, as a fleet's matching page does."""

from typing import Any

from django import forms
from django.utils.translation import gettext as _

from fleets.unit_choices import unit_choices

from .portfolio import Portfolio


class DoubtsForm(forms.Form):
    """`carried` are the values that the page sends again: the kept file's ticket, and its spelling."""

    def __init__(self, portfolio: Portfolio, carried: dict[str, str], data: Any = None) -> None:
        super().__init__(data, initial=carried)
        self._portfolio = portfolio
        for name in carried:
            self.fields[name] = forms.CharField(required=False, widget=forms.HiddenInput)
        for doubt in portfolio.doubts:
            index = doubt.column
            column = {"column": portfolio.table.headers[index]}
            measure = portfolio.vocabulary.fields[doubt.matched].measure
            if measure.unit:
                choices = unit_choices(measure, portfolio.table.headings[index])
                self._ask(f"unit-{index}", forms.ChoiceField(label=_("Unit of “%(column)s”") % column, choices=choices))
            self._ask(f"confirm-{index}", forms.BooleanField(label=_("The figures in “%(column)s” are right") % column))

    def _ask(self, name: str, field: forms.Field) -> None:
        field.required = False
        self.fields[name] = field

    def settle(self) -> None:
        """Call it on a valid form."""
        places = range(len(self._portfolio.table.headers))
        units = [self.cleaned_data.get(f"unit-{index}", "") for index in places]
        self._portfolio.settle(units, [index for index in places if self.cleaned_data.get(f"confirm-{index}")])
