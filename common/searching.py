"""A search among a few thousand rows at most, such as people or insurers, that minds neither case nor accents."""

from collections.abc import Sequence
from typing import Any

from django.db.models import QuerySet

from spreadsheets import fold


def containing(rows: QuerySet[Any], fields: Sequence[str], text: str) -> QuerySet[Any]:
    """The rows that have each word in one of these fields. SQLite itself knows the case of ASCII letters alone."""
    words = text.split()
    found = []
    for pk, *values in rows.values_list("pk", *fields):
        texts = [value for value in values if value]
        if all(any(_contains(each, word) for each in texts) for word in words):
            found.append(pk)
    return rows.filter(pk__in=found)


def _contains(text: str, word: str) -> bool:
    letters = fold(word)
    return letters in fold(text) if letters else word in text
