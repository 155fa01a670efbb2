"""How a jurisdiction writes its documents: its language, its numbers, and its own wording of the fixed phrases."""

import gettext
import hashlib
import json
import re
from collections.abc import Iterator, Mapping
from contextlib import AbstractContextManager, contextmanager
from dataclasses import dataclass, field
from functools import cached_property

from django.utils import translation
from django.utils.translation import trans_real

from spreadsheets.notation import style_of

from .language import PRIVATE_USE, FixedConventions, following
from .locales import LOCALES, base_language, direction_of

PLACEHOLDER = re.compile(r"\{(\w+)\}")
_GETTEXT_PLACEHOLDER = re.compile(r"%\((\w+)\)[sd]")


def _is_filled_in(message: str) -> bool:
    return "%(" in message or "%%" in message


def as_staff_write(message: str) -> str:
    """`%(day)s` is `{day}`, and a percent sign stands for itself."""
    return _GETTEXT_PLACEHOLDER.sub(r"{\1}", message).replace("%%", "%")


def _as_gettext_gives(message: str, wording: str) -> str:
    return PLACEHOLDER.sub(r"%(\1)s", wording.replace("%", "%%")) if _is_filled_in(message) else wording


class _OwnWording(gettext.NullTranslations):
    """What Django asks of a language's catalogue, answered from a jurisdiction's phrases first."""

    def __init__(self, tag: str, phrases: Mapping[str, str], stand_in: str) -> None:
        super().__init__()
        self._tag = tag
        self._phrases = {message: _as_gettext_gives(message, wording) for message, wording in phrases.items()}
        self.add_fallback(trans_real.translation(stand_in))

    def to_language(self) -> str:
        return self._tag

    def gettext(self, message: str) -> str:
        return self._phrases.get(message) or super().gettext(message)

    def ngettext(self, msgid1: str, msgid2: str, n: int) -> str:
        return self._phrases.get(msgid1 if n == 1 else msgid2) or super().ngettext(msgid1, msgid2, n)


@dataclass(frozen=True)
class Writing:
    language: str
    # Babel's name for the locale whose numbers it writes.
    number_locale: str
    # The wording of each English message that the jurisdiction has worded, and the revision that these are.
    phrases: Mapping[str, str] = field(default_factory=dict)
    revision: int = 0

    @property
    def stand_in(self) -> str:
        """The language of the phrases that the jurisdiction has not worded."""
        return base_language(self.language) if base_language(self.language) in LOCALES else "en"

    @property
    def direction(self) -> str:
        return direction_of(self.language)

    @cached_property
    def tag(self) -> str:
        """A language that Django can activate. It is named by its phrases, so no cache by language goes stale."""
        if self.language in LOCALES and not self.phrases:
            return self.language
        digest = hashlib.sha256(json.dumps(self.phrases, sort_keys=True).encode()).hexdigest()
        tag = f"{self.language}{PRIVATE_USE}{digest[:16]}"
        # Django has no public way to add a catalogue that is not a file.
        catalogues = trans_real._translations  # type: ignore[attr-defined]
        if tag not in catalogues:
            catalogues[tag] = _OwnWording(tag, self.phrases, self.stand_in)
        return tag

    def numbers_active(self) -> AbstractContextManager[None]:
        return following(FixedConventions(style_of(self.number_locale)))

    @contextmanager
    def active(self) -> Iterator[None]:
        with translation.override(self.tag), self.numbers_active():
            yield
