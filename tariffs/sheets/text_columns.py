"""A text has a column for each of its languages, such as `label_fr` or `label_pt-BR`."""

import re
from collections.abc import Collection, Iterator, Mapping
from copy import copy
from itertools import islice

from spreadsheets import Sheet
from spreadsheets.sheet import HEADER_SEARCH_ROWS

from ..engine.spec import LANGUAGES
from ..wording.languages import is_language_code
from .widgets import SheetWidget

_LANGUAGE_ENDING = r"[ _(]+([a-z]{2,3})((?:[-_][a-z0-9]{2,8})*)\)?"


def languages_of(field: str, columns: Collection[str]) -> Iterator[tuple[str, str]]:
    """The language and the name of each column that holds this field."""
    for column in columns:
        if column.startswith(f"{field}_") and is_language_code(language := column[len(field) + 1 :]):
            yield language, column


def text_column(heading: str, fields: Collection[str]) -> tuple[str, str] | None:
    """The field and the column that a heading such as `Label (fr)` stands for."""
    for field in fields:
        if found := re.fullmatch(field.replace("_", "[ _]") + _LANGUAGE_ENDING, heading, re.IGNORECASE):
            return field, f"{field}_{found[1].lower()}{found[2].replace('_', '-')}"
    return None


def text_fields(widgets: Collection[str]) -> list[str]:
    ending = f"_{LANGUAGES[0]}"
    return [name.removesuffix(ending) for name in widgets if name.endswith(ending)]


def with_sheet_languages(widgets: Mapping[str, SheetWidget], sheet: Sheet) -> dict[str, SheetWidget]:
    """The same columns, and those for any further language that the sheet's header may name."""
    fields = text_fields(widgets)
    texts = {cell for row in islice(sheet.rows(), HEADER_SEARCH_ROWS) for cell in row.cells if isinstance(cell, str)}
    named = filter(None, (text_column(text, fields) for text in sorted(texts)))
    return {column: copy(widgets[f"{field}_{LANGUAGES[0]}"]) for field, column in named} | dict(widgets)
