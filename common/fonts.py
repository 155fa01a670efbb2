"""The fonts of PDFs, and what to say of a letter that none of them has."""

from collections.abc import Iterable
from contextvars import ContextVar
from functools import cache
from pathlib import Path

from django.contrib.staticfiles import finders
from django.utils.translation import gettext as _

from .acts import NotAllowed

FACES = (
    ("Tarifario Sans", 400, "lato-400.ttf"),
    ("Tarifario Sans", 600, "lato-600.ttf"),
    ("Tarifario Serif", 600, "noto-serif-700.ttf"),
)
_MOST_NAMED = 12
_EAST_ASIAN = {"Hani", "Hira", "Kana", "Hang", "Bopo"}
_PICTURES = (range(0x2600, 0x27C0), range(0x1F000, 0x1FB00))
_EAST_ASIAN_SIGNS = (range(0x3000, 0x3100), range(0xFF00, 0xFFF0))
# A person on a page can still change what they typed. A program's call, which used to work, is not refused.
is_on_a_page: ContextVar[bool] = ContextVar("is_on_a_page", default=False)


def static_path(path: str) -> Path:
    return Path(str(finders.find(path)))


@cache
def bundled_letters() -> frozenset[str]:
    """Those of the text face, which stands in for any that the headings' face lacks."""
    from fontTools.ttLib import TTFont

    with TTFont(static_path("fonts/" + FACES[0][2]), lazy=True) as font:
        return frozenset(map(chr, font.getBestCmap())) | frozenset("\r\n\t")


def _package_for(letter: str) -> str:
    from fontTools.unicodedata import script

    if script(letter) in _EAST_ASIAN or any(ord(letter) in block for block in _EAST_ASIAN_SIGNS):
        return "fonts-noto-cjk"
    return "fonts-noto-color-emoji" if any(ord(letter) in block for block in _PICTURES) else "fonts-noto-core"


class MissingLetters(NotAllowed):
    """A document would show boxes in place of these letters."""

    def __init__(self, letters: Iterable[str]) -> None:
        self.letters = sorted(letters)
        named = [each if each.isprintable() else f"U+{ord(each):04X}" for each in self.letters[:_MOST_NAMED]]
        shown = " ".join(named) + (" …" if len(self.letters) > _MOST_NAMED else "")
        packages = sorted({_package_for(each) for each in self.letters if each.isprintable()})
        if packages:
            message = _(
                "The document cannot be printed, because no font on the server has these letters: %(letters)s. "
                "If they are not a slip, ask the operator to install %(packages)s and restart Tarifario."
            )
        else:
            message = _("The document cannot be printed with these invisible characters: %(letters)s. Retype the text.")
        super().__init__(message % {"letters": shown, "packages": ", ".join(packages)})
