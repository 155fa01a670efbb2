"""Model fields for exact amounts and for labels in several languages."""

from decimal import Decimal
from typing import Any

import django_stubs_ext
from django.core.exceptions import FieldError
from django.db import models
from django.db.backends.base.base import BaseDatabaseWrapper
from django.utils.text import capfirst
from typing_extensions import TypeVar

from .forms import NumberField, TextsFormField

# So that a field takes type arguments even where this is imported before the settings.
django_stubs_ext.monkeypatch()

# mypy adds None to both for a field that may be null.
Assigned = TypeVar("Assigned", contravariant=True, default=Decimal)
Stored = TypeVar("Stored", covariant=True, default=Decimal)


class ExactField(models.Field[Assigned, Stored]):
    """A decimal that comes back digit for digit. SQLite would keep a DecimalField as a float, so there it is text."""

    empty_strings_allowed = False

    def db_type(self, connection: BaseDatabaseWrapper) -> str:
        return "text" if connection.vendor == "sqlite" else "numeric"

    def from_db_value(self, value: Any, *_: Any) -> Decimal | None:
        return self.to_python(value)

    def to_python(self, value: Any) -> Decimal | None:
        if isinstance(value, float):
            raise TypeError("An amount cannot be a float.")
        return None if value is None else Decimal(value)

    def get_prep_value(self, value: Any) -> str | None:
        number = self.to_python(value)
        return None if number is None else format(number, "f")

    def get_lookup(self, lookup_name: str) -> Any:
        if lookup_name != "isnull" and lookup_name != "exact":
            raise FieldError("Amounts are text on SQLite, so compare them in Python.")
        return super().get_lookup(lookup_name)

    def formfield(self, form_class: Any = None, choices_form_class: Any = None, **kwargs: Any) -> Any:
        return super().formfield(form_class=NumberField, **kwargs)


class TextsField(models.JSONField):
    def __init__(self, *args: Any, long: bool = False, **kwargs: Any) -> None:
        self.long = long
        super().__init__(*args, **{"default": dict, **kwargs})

    def formfield(self, form_class: Any = None, choices_form_class: Any = None, **kwargs: Any) -> Any:
        label = capfirst(self.verbose_name)
        return TextsFormField(long=self.long, label=label, required=not self.blank, help_text=self.help_text)
