"""Numbers inside a formula that a person types. A stored formula has a decimal point and no thousands separator."""

import re
from dataclasses import replace
from decimal import Decimal
from typing import Any

from django import forms
from django.utils.translation import gettext as _

from spreadsheets import ValueProblem
from spreadsheets.notation import AmbiguousNumber, NumberStyle, read_number, unmistakable

from .language import editable_number, number_style
from .typed_numbers import NumberField

_QUOTED = r""""[^"\n]*"|'[^'\n]*'|“[^”\n]*”"""
_PIECES = re.compile(rf"{_QUOTED}|[A-Za-z_]\w*|(?P<number>[0-9]+(?:[.,][0-9]+)*)|(?P<bracket>[][()])")
_STORED_NUMBER = re.compile(r"-?[0-9]+(\.[0-9]+)?")
_ENDS_IN_A_NAME = re.compile(r"(?<!\w)(?!(?:and|or|not)\s*$)[A-Za-z]\w*\s*$", re.IGNORECASE)


def _style_in_formulas() -> NumberStyle:
    """A formula has a decimal point of its own, which a page with a decimal comma puts in doubt."""
    style = number_style()
    return style if style.mark == "." else replace(style, mark=".", is_doubtful=True)


def _stored(written: str, commas_separate: bool) -> str:
    if commas_separate and "," in written:
        message = _(
            "“%(value)s” could be one number or several. Write a number like 1500 or 12.5, "
            "and put a space after a comma that separates values."
        )
        raise forms.ValidationError(message % {"value": written})
    try:
        # A comma is never the formula's own, so it is read as on the rest of the page.
        return format(read_number(written, number_style() if "," in written else _style_in_formulas()), "f")
    except AmbiguousNumber:
        raise forms.ValidationError(str(AmbiguousNumber(written, None)), "ambiguous") from None
    except ValueProblem as problem:
        raise forms.ValidationError(str(problem)) from None


def _is_one_number(text: str) -> bool:
    try:
        read_number(text, number_style())
    except ValueProblem as problem:
        return isinstance(problem, AmbiguousNumber)
    return True


def read_formula(text: str) -> str:
    """The formula as it is stored. Raises ValidationError for a number that could be read in two ways."""
    if _is_one_number(text):
        return format(NumberField().to_python(text), "f")
    has_semicolons = ";" in re.sub(_QUOTED, "", text)
    # For each bracket that is open, whether it holds a list or a function's arguments.
    open_lists: list[bool] = []

    def rewritten(piece: re.Match[str]) -> str:
        if piece["number"] and not piece[0].isdigit():
            return _stored(piece[0], any(open_lists) and not has_semicolons)
        if piece["bracket"] in ("(", "["):
            open_lists.append(piece[0] == "[" or bool(_ENDS_IN_A_NAME.search(text[: piece.start()])))
        elif piece["bracket"] and open_lists:
            open_lists.pop()
        return piece[0]

    return _PIECES.sub(rewritten, text)


def editable_formula(stored: str) -> str:
    """A stored formula for a box, so that `read_formula` gives its meaning back with no question."""
    if _STORED_NUMBER.fullmatch(stored):
        return editable_number(Decimal(stored))
    style = _style_in_formulas()

    def shown(piece: re.Match[str]) -> str:
        if not piece["number"]:
            return piece[0]
        parts = piece[0].split(",")
        return ", ".join(unmistakable(Decimal(each), ".", style) if each.count(".") == 1 else each for each in parts)

    return _PIECES.sub(shown, stored)


class FormulaBoundField(forms.BoundField):
    @property
    def initial(self) -> Any:
        return editable_formula(super().initial or "")


class TypedFormulaField(forms.CharField):
    """Its initial value and its cleaned value are both in the stored notation."""

    bound_field_class = FormulaBoundField
    echoes = True

    def echo(self, shown: object) -> str:
        return NumberField().echo(shown)

    def to_python(self, value: Any) -> str:
        text = " ".join((super().to_python(value) or "").splitlines()).removeprefix("=").strip()
        return text if self.max_length and len(text) > self.max_length else read_formula(text)

    def has_changed(self, initial: Any, data: Any) -> bool:
        try:
            return self.to_python(initial) != self.to_python(data)
        except forms.ValidationError:
            return True
