"""The workbook's last sheet, which says what each column means, also for the sheets that are left out."""

from collections.abc import Collection, Iterator, Mapping, Sequence
from typing import Any

from django.conf import settings
from django.core.exceptions import FieldDoesNotExist
from django.db.models import Model
from django.utils import translation
from django.utils.text import capfirst

from ..engine.spec import LANGUAGES
from .origin import GUIDE_HEADER
from .text_columns import languages_of

GUIDE = "guide"


def guide_rows(
    sheets: Mapping[str, Collection[str]], models: Mapping[str, type[Model]], languages: Sequence[str] = LANGUAGES
) -> Iterator[list[Any]]:
    """`languages` are those of the text columns. The meanings are in those of them that the interface has."""
    spoken = [language for language in languages if language in dict(settings.LANGUAGES)] or [LANGUAGES[0]]
    yield [*GUIDE_HEADER, *spoken]
    for sheet, model in models.items():
        for shown, field in described_columns(sheets[sheet], model, languages[0]):
            yield [sheet, shown, None, *_in_each(spoken, field.verbose_name)]
            yield from ([sheet, shown, value, *_in_each(spoken, label)] for value, label in field.choices or ())


def described_columns(columns: Collection[str], model: type[Model], first_language: str) -> Iterator[tuple[str, Any]]:
    """Each field of the model that has columns, after their names."""
    for column in columns:
        name = column.removesuffix(f"_{first_language}")
        try:
            field = model._meta.get_field(name)
        except FieldDoesNotExist:
            continue
        yield column if name == column else ", ".join(each for _code, each in languages_of(name, columns)), field


def _in_each(languages: Sequence[str], text: Any) -> Iterator[str]:
    for language in languages:
        with translation.override(language):
            words = capfirst(str(text))
        yield words
