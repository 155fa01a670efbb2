"""The languages of a tariff's texts, which need not be those of the interface."""

import re
from collections.abc import Iterator

from ..engine.spec import Part, Texts

LANGUAGE_CODE = r"[a-z]{2,3}(?:-[A-Za-z0-9]{2,8})*"


def is_language_code(text: str) -> bool:
    return re.fullmatch(LANGUAGE_CODE, text) is not None


def languages_in(content: object) -> Iterator[str]:
    """The language of every text in a part, or in a tuple of parts, with repeats."""
    if isinstance(content, Part):
        for name, about in type(content).model_fields.items():
            value = getattr(content, name)
            yield from value if about.annotation == Texts else languages_in(value)
    elif isinstance(content, tuple):
        for part in content:
            yield from languages_in(part)
