"""Form fields for numbers that people type, and the echo of what was understood."""

from dataclasses import replace
from decimal import Decimal
from typing import Any

from django import forms
from django.utils.translation import gettext as _

from spreadsheets import ValueProblem
from spreadsheets.notation import AmbiguousNumber, NumberStyle, read_number

from .language import editable_number, number_style, show_number

LARGEST = Decimal(10) ** 13


def understood(text: str, style: NumberStyle) -> str:
    """Words that no habit of separators can misread. A few plain digits need none. Raises ValueProblem."""
    number = read_number(text, style)
    if text.strip().isdecimal() and len(text.strip()) <= 4:
        return ""
    shown = replace(style, group="\u00a0").write(number)
    if number == number.to_integral_value():
        return _("Read as %(number)s, a whole number.") % {"number": shown}
    return _("Read as %(number)s, with decimals.") % {"number": shown}


def _box(inputmode: str) -> forms.TextInput:
    return forms.TextInput({"inputmode": inputmode, "autocomplete": "off"})


class NumberField(forms.Field):
    """An exact number, typed in the page's style. `mark` is the decimal mark that the page was drawn with."""

    # forms/field.html shows the `echo` of a field that has this.
    echoes = True

    def __init__(
        self, *, places: int = 20, minimum: int | None = None, maximum: int | None = None, mark: str = "", **kwargs: Any
    ) -> None:
        kwargs.pop("widget", None)
        super().__init__(widget=_box("decimal"), **kwargs)
        self.places = places
        self.minimum = minimum
        self.maximum = maximum
        self.mark = mark

    def _style(self) -> NumberStyle:
        """If the mark has changed since the page was drawn, nobody knows which one its reader had in mind."""
        style = number_style()
        return replace(style, is_doubtful=True) if self.mark and self.mark != style.mark else style

    def prepare_value(self, value: Any) -> Any:
        return editable_number(value) if isinstance(value, Decimal) else value

    def echo(self, shown: object) -> str:
        try:
            return understood(str(shown), self._style())
        except ValueProblem:
            return ""

    def _read(self, text: str) -> Decimal:
        try:
            number = read_number(text, self._style())
        except AmbiguousNumber as question:
            raise forms.ValidationError(str(question), "ambiguous") from None
        except ValueProblem:
            number = None
        if number is None or abs(number) >= LARGEST:
            raise forms.ValidationError(_("Enter a number, such as %(example)s.") % {"example": show_number("1234.5")})
        return number

    def to_python(self, value: Any) -> Decimal | None:
        if isinstance(value, Decimal):
            return value
        if value is None or not str(value).strip():
            return None
        number = self._read(str(value))
        if -int(number.as_tuple().exponent) > self.places and number != round(number, min(self.places, 10)):
            too_fine = _("Use at most %(places)s decimals.") % {"places": self.places}
            raise forms.ValidationError(too_fine if self.places else _("Enter a whole number."))
        if self.minimum is not None and number < self.minimum:
            raise forms.ValidationError(_("Enter %(minimum)s or more.") % {"minimum": self.minimum})
        if self.maximum is not None and number > self.maximum:
            raise forms.ValidationError(_("Enter %(maximum)s or less.") % {"maximum": self.maximum})
        return number


class WholeNumberField(forms.IntegerField):
    """Django's own takes 1.000 for 1."""

    echoes = True

    def __init__(self, **kwargs: Any) -> None:
        kwargs["widget"] = _box("numeric")
        super().__init__(**kwargs)

    def echo(self, shown: object) -> str:
        return NumberField().echo(shown)

    def to_python(self, value: Any) -> int | None:
        number = NumberField(places=0).to_python(value)
        return None if number is None else int(number)
