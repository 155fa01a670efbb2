"""Escapes that the writer adds and the reader takes off again."""

import re
from collections.abc import Collection

# Text that already starts with apostrophes gets one more, so that exactly one can always be removed.
_FORMULA_START = re.compile(r"['\s]*[=+\-@]")
_XML_UNSAFE = re.compile(r"[\x00-\x08\x0b-\x1f\ufffe\uffff]|_(?=x[0-9A-Fa-f]{4})")
_XML_ESCAPE = re.compile(r"_x((?![Dd][89A-Fa-f])[0-9A-Fa-f]{4})_")
_CONTROL_CHARACTERS = re.compile(r"[\x00-\x08\x0b\x0c\x0e-\x1f]")
_SURROGATES = re.compile(r"[\ud800-\udfff]")
_FORMULA_AFTER_BREAK = re.compile(r"\n['\s]*+[=+\-@]")


def guard_formula(text: str) -> str:
    return "'" + text if _FORMULA_START.match(text) else text


def unguard_formula(text: str) -> str:
    return text[1:] if text.startswith("'") and _FORMULA_START.match(text) else text


def escape_for_csv(text: str) -> str:
    """CSV has no way to write a control character, so it becomes a space."""
    return guard_formula(_CONTROL_CHARACTERS.sub(" ", _SURROGATES.sub("\ufffd", text)))


def needs_no_csv_escape(texts: Collection[str]) -> bool:
    """A quick test of many texts. It may be false of some that need none."""
    if not "".join(texts).replace("\u00a0", " ").isprintable():
        return False
    return not _FORMULA_AFTER_BREAK.search("\n" + "\n".join(texts))


def escape_for_xlsx(text: str) -> str:
    """Write what XML cannot hold in the format's own _x0001_ notation."""
    return _XML_UNSAFE.sub(lambda match: f"_x{ord(match[0]):04X}_", _SURROGATES.sub("\ufffd", text))


def unescape_xlsx(text: str) -> str:
    # NUL is dropped because databases refuse to store it.
    return _XML_ESCAPE.sub(lambda match: chr(int(match[1], 16)).strip("\0"), text) if "_x" in text else text
