"""Codes made from labels."""

from collections.abc import Collection
from itertools import chain, count

from django.utils.text import slugify

from ..engine.scope import FUNCTIONS, RESERVED_NAMES

_LONGEST = 40


def free_code(label: str, taken: Collection[str], fallback: str = "") -> str:
    """With a fallback it is a name for formulas, which starts with a letter and is not one of theirs."""
    code = slugify(label.replace("/", " ").replace(".", " ")).replace("-", "_").strip("_")
    if len(code) > _LONGEST:
        code = code[:_LONGEST].rpartition("_")[0] or code[:_LONGEST]
    if fallback and not code[:1].isalpha():
        code = f"{fallback}_{code}".rstrip("_")
    code = code or "other"
    reserved = (*RESERVED_NAMES, *FUNCTIONS) if fallback else ()
    candidates = chain([code], (f"{code}_{number}" for number in count(2)))
    return next(each for each in candidates if each not in taken and each not in reserved)
