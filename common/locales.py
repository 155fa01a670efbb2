"""The languages that Babel knows. A code is written in small letters with hyphens, such as `vi` or `sr-latn`."""

import re
from functools import lru_cache

from babel import Locale, UnknownLocaleError
from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

# The interface's languages, in the order in which one stands in for a missing label.
LOCALES = {"en": "en_GB", "es": "es_ES", "pt": "pt_PT", "fr": "fr_FR"}
LONGEST_CODE = 12
_CODE = re.compile(r"[a-z]{2,3}(-[a-z]{4})?(-[a-z]{2}|-[0-9]{3})?")


def tidy_code(typed: str) -> str:
    return typed.strip().lower().replace("_", "-")


def base_language(code: str) -> str:
    return code.partition("-")[0]


@lru_cache(maxsize=500)
def locale_of(code: str) -> str | None:
    """Babel's name for a language, or None if it has none."""
    if code in LOCALES:
        return LOCALES[code]
    if not _CODE.fullmatch(code):
        return None
    try:
        locale = Locale.parse(code, sep="-")
    except (UnknownLocaleError, ValueError):
        return None
    # Babel takes "und", which means an undetermined language, for English.
    return None if base_language(code) == "und" else str(locale)


def locale_in_country(code: str, country: str) -> str:
    """Babel's name for a language as that country writes it, or else as it is usually written."""
    return locale_of(f"{code}-{country.lower()}") or locale_of(code) or LOCALES["en"]


@lru_cache(maxsize=500)
def own_name(code: str) -> str:
    """What a language calls itself."""
    name = (locale_of(code) and Locale.parse(code, sep="-").display_name) or code
    return name[:1].upper() + name[1:]


def direction_of(code: str) -> str:
    return Locale.parse(locale_of(code) or LOCALES["en"]).text_direction


def validate_language(typed: str) -> None:
    if locale_of(tidy_code(typed)) is None:
        raise ValidationError(
            _("“%(code)s” is not the code of a known language. Write one such as fr, vi or pt-BR.") % {"code": typed}
        )
