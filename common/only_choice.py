"""A question with one possible answer is not asked."""

from functools import cached_property
from typing import Any

from django import forms
from django.utils.safestring import SafeString


class _OnlyChoice(forms.HiddenInput):
    """Another value, from a page that was opened when there were more, is refused and not replaced."""

    def __init__(self, value: str, is_list: bool) -> None:
        super().__init__()
        self.value = value
        self.is_list = is_list

    def format_value(self, value: Any) -> str:
        return self.value

    def value_from_datadict(self, data: Any, files: Any, name: str) -> Any:
        if self.is_list:
            return forms.MultipleHiddenInput().value_from_datadict(data, files, name) or [self.value]
        return data.get(name) or self.value


class FilterSelect(forms.Select):
    """A list's filter, shown only if it can narrow the list. Its choices are not counted until it is drawn."""

    @cached_property
    def is_hidden(self) -> bool:
        return len([value for value, _label in self.choices if value != ""]) < 2

    def render(self, *args: Any, **kwargs: Any) -> SafeString:
        return forms.HiddenInput().render(*args, **kwargs) if self.is_hidden else super().render(*args, **kwargs)


def skip_if_only_choice(field: Any) -> None:
    values = [str(value) for value, _label in field.choices if value != ""]
    if len(values) == 1:
        is_list = isinstance(field, forms.MultipleChoiceField | forms.ModelMultipleChoiceField)
        field.widget = _OnlyChoice(values[0], is_list)
