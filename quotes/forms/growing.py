"""A form whose fields are added one by one, because each answer decides which fields come next."""

from decimal import Decimal
from typing import Any

from django import forms
from django.http import QueryDict

from common.forms import NumberField
from common.language import decimal_mark, editable_number, read_typed_number

NUMBER_STYLE = "number-style"
# What a page says of the mark that it was drawn with. Only a link says ".", and only a link is taken at its word.
_TYPED_MARKS = {"point": ".", ",": ","}


class GrowingForm(forms.Form):
    use_required_attribute = False
    data: QueryDict

    def __init__(self, data: QueryDict) -> None:
        super().__init__(data.copy())
        # A link says how its numbers are written, so that it means the same to a reader of any language.
        self._is_link = data.get(NUMBER_STYLE) == "."
        self._typed_mark = _TYPED_MARKS.get(data.get(NUMBER_STYLE, ""), "")
        self.link = QueryDict(mutable=True)
        self.unreadable = False
        self.hide(NUMBER_STYLE, "point" if decimal_mark() == "." else ",")
        self.link[NUMBER_STYLE] = "."

    def hide(self, name: str, value: str) -> None:
        self.fields[name] = forms.CharField(widget=forms.HiddenInput, required=False)
        self.data[name] = value

    def ask(self, name: str, field: forms.Field, default: Any = None, needed: bool = True) -> Any:
        """Add a field, and give its value: None if it is empty or cannot be read."""
        field.required = False
        field.needed = needed  # type: ignore[attr-defined]
        self.fields[name] = field
        if name not in self.data and default is not None:
            shown = editable_number(default) if isinstance(default, Decimal) else default
            self.data.setlist(name, list(map(str, shown)) if isinstance(shown, list) else [str(shown)])
        elif isinstance(field, NumberField):
            field.mark = self._typed_mark
            if self._is_link and (number := read_typed_number(self.data.get(name, ""), ".")) is not None:
                self.data[name] = editable_number(number)
        try:
            value = field.clean(self[name].data)
        except forms.ValidationError:
            self.unreadable = True
            return None
        if value in field.empty_values:
            return None
        if value is not False:
            self.link.setlist(name, value if isinstance(value, list) else [link_text(value)])
        return value


def link_text(value: Any) -> str:
    return "on" if value is True else format(value, "f") if isinstance(value, Decimal) else str(value)
