"""The workbook's last sheet, which says what each column means. It is the same in every interface language."""

from collections.abc import Iterator, Mapping
from typing import Any

from django.core.exceptions import FieldDoesNotExist
from django.db.models import Model
from django.utils import translation
from django.utils.text import capfirst

from ..engine.spec import LANGUAGES

GUIDE = "guide"


def guide_rows(sheets: Mapping[str, Mapping[str, Any]], models: Mapping[str, type[Model]]) -> Iterator[list[Any]]:
    yield ["sheet", "column", "value", *LANGUAGES]
    for sheet, model in models.items():
        for column in sheets[sheet]:
            name = column.removesuffix(f"_{LANGUAGES[0]}")
            try:
                field: Any = model._meta.get_field(name)
            except FieldDoesNotExist:
                continue
            shown = column if name == column else ", ".join(f"{name}_{language}" for language in LANGUAGES)
            yield [sheet, shown, None, *_in_each_language(field.verbose_name)]
            yield from ([sheet, shown, value, *_in_each_language(label)] for value, label in field.choices or ())


def _in_each_language(text: Any) -> Iterator[str]:
    for language in LANGUAGES:
        with translation.override(language):
            words = capfirst(str(text))
        yield words
