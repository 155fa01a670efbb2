"""Reads an identity number, a plate or the like by its jurisdiction's format."""

import re
import unicodedata
from collections.abc import Iterable
from functools import lru_cache
from importlib import import_module
from typing import NamedTuple, Self

from django.db.models import QuerySet
from django.utils.translation import gettext as _
from stdnum.exceptions import InvalidChecksum, ValidationError

from accounts.models import NumberFormat, NumberKind
from common.batches import once_a_batch
from common.compiled import compiled
from quotes.insured import IDENTIFIERS, Insured, normalised
from tariffs.shipping.shipped import usual_format

from .shapes import is_list_or_remarked, is_rounded

# Cyrillic and Greek capitals by their shape. Transliteration goes by sound, and would read Р as R.
_AS_LATIN = str.maketrans("АВЕКМНОРСТУХІЈЅΑΒΕΖΗΙΚΜΝΟΡΤΥΧ", "ABEKMHOPCTYXIJSABEZHIKMNOPTYX")
_LEADING_ZEROS = re.compile(r"^([A-Z]*)0+(?=[0-9])")


class Number(NamedTuple):
    """`written` is its letters and digits as typed. `key` is the same for every way of writing it."""

    kind: str
    written: str
    key: str


@lru_cache(4096)
def _latin(text: str) -> str:
    bare = "".join(each for each in unicodedata.normalize("NFKD", text) if not unicodedata.combining(each))
    letters = normalised(bare).translate(_AS_LATIN)
    return "".join(str(unicodedata.decimal(letter, letter)) for letter in letters)


@lru_cache(256)
def _words(listed: str) -> tuple[str, ...]:
    return tuple(sorted(set(map(_latin, listed.split(","))) - {""}, key=len, reverse=True))


def _without_prefix(letters: str, form: NumberFormat) -> str:
    prefixes = "|".join(_words(form.prefixes))
    digits = "".join(pair[0] for pair in form.alike.split())
    # A prefix is one only where a number follows it, so that a word which begins like it stays whole.
    return re.sub(rf"^(?:{prefixes})+(?=[{digits}A-Z]?[0-9])", "", letters) if prefixes else letters


def _key(text: str, form: NumberFormat) -> str:
    letters = _latin(text)
    if letters in _words(form.placeholders) or is_rounded(text):
        return ""
    key = _without_prefix(letters, form).translate({ord(pair[0]): pair[1] for pair in form.alike.split()})
    if not key.strip("0"):
        return ""
    return _LEADING_ZEROS.sub(r"\1", key) if form.ignore_leading_zeros else key


def _has_wrong_check_digit(text: str, form: NumberFormat) -> bool:
    """A number of another shape is not judged: a jurisdiction may take several kinds of document."""
    for spelling in (text, _without_prefix(_latin(text), form)) if form.scheme else ():
        try:
            import_module(f"stdnum.{form.scheme}").validate(spelling)
        except InvalidChecksum:
            return True
        except ValidationError:
            continue
        return False
    return False


def kind_of(detail: str) -> str:
    return detail if detail in IDENTIFIERS else NumberKind.PARTY.value


@compiled
def _stated_in(jurisdiction_id: int) -> QuerySet[NumberFormat]:
    return NumberFormat.objects.filter(jurisdiction=jurisdiction_id).order_by()


class Formats:
    def __init__(self, jurisdiction_id: int, stated: Iterable[NumberFormat]) -> None:
        self.jurisdiction_id = jurisdiction_id
        self._by_kind = {form.kind: form for form in stated if form.jurisdiction_id == jurisdiction_id}
        self._key = lru_cache(4096)(lambda kind, text: _key(text, self._format(kind)))

    @classmethod
    @once_a_batch
    def of(cls, jurisdiction_id: int) -> Self:
        return cls(jurisdiction_id, _stated_in(jurisdiction_id))

    @classmethod
    def of_each(cls, jurisdiction_ids: Iterable[int]) -> dict[int, "Formats"]:
        stated = list(NumberFormat.objects.order_by())
        return {pk: cls(pk, stated) for pk in jurisdiction_ids}

    def _format(self, kind: str) -> NumberFormat:
        if kind not in self._by_kind:
            self._by_kind[kind] = usual_format(kind)
        return self._by_kind[kind]

    def prefixes(self, kind: str) -> tuple[str, ...]:
        """The longest first."""
        return _words(self._format(kind).prefixes)

    def read(self, kind: str, text: str) -> list[Number]:
        """The number, or nothing for a text that stands for none."""
        key = self._key(kind, text) if text else ""
        return [Number(kind, normalised(text), key)] if key else []

    def of_party(self, text: str) -> list[Number]:
        return self.read(NumberKind.PARTY.value, text)

    def of_object(self, insured: Insured) -> list[Number]:
        return [number for name in IDENTIFIERS for number in self.read(name, getattr(insured, name))]

    def of_any_kind(self, text: str) -> list[Number]:
        return [number for kind in NumberKind.values for number in self.read(kind, text)]

    def doubts(self, insured: Insured) -> dict[str, str]:
        """Why a detail may be mistyped, by its name."""
        found = {}
        for name in ("holder_id", "owner_id", *IDENTIFIERS):
            text = getattr(insured, name)
            form = self._format(kind_of(name))
            if not text:
                continue
            if is_rounded(text):
                found[name] = _("A spreadsheet has rounded “%(number)s”, so it identifies nothing. Give every digit.")
            elif not _key(text, form):
                if name not in IDENTIFIERS or not self.of_object(insured):
                    found[name] = _("“%(number)s” is not a number that identifies anything.")
            elif name in IDENTIFIERS and is_list_or_remarked(text):
                found[name] = _("“%(number)s” is not one whole number.")
            elif len(_latin(text)) < form.shortest:
                found[name] = _("“%(number)s” is too short for a number of its kind.")
            elif _has_wrong_check_digit(text, form):
                found[name] = _("The check digit of “%(number)s” is wrong.")
        return {name: message % {"number": getattr(insured, name)} for name, message in found.items()}


def nearly_alike(one: str, other: str) -> bool:
    """One character is wrong, missing or extra, or two neighbours have changed places."""
    if len(one) < len(other):
        one, other = other, one
    at = next((n for n, pair in enumerate(zip(one, other, strict=False)) if pair[0] != pair[1]), len(other))
    if len(one) != len(other):
        return one[at + 1 :] == other[at:]
    swapped = one[:at] + one[at : at + 2][::-1] + one[at + 2 :]
    return one[at + 1 :] == other[at + 1 :] or swapped == other
