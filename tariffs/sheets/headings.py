"""Recognises a table's headings in a file, by their codes or by their labels in any language."""

from collections import defaultdict
from collections.abc import Iterable
from functools import cache
from typing import Any

from django.conf import settings
from django.utils import translation
from django.utils.translation import gettext as _

from spreadsheets import Cell, cell_text, fold
from spreadsheets.problems import shorten

from ..engine import Message
from ..engine.bands import parse_band
from ..engine.choices import listing_choices, with_choices
from ..engine.messages import gettext_noop
from ..engine.spec import Axis
from ..wording.words import axis_label, key_label, say
from .bands import ambiguity, written_band
from .widgets import SheetWidget


def in_every_language(text: Any) -> set[str]:
    """`text` is a lazy translation, or a function that gives a text."""
    texts = set()
    for code, _name in settings.LANGUAGES:
        with translation.override(code):
            texts.add(str(text() if callable(text) else text))
    return texts


def axis_names(axis: Axis) -> set[str]:
    """What may stand above an axis's headings: its label in any language, with or without the unit."""
    labels = {*axis.label.values(), *in_every_language(lambda: axis_label(axis))}
    return {axis.name, *labels, *(label.partition(" (")[0] for label in labels)}


def unambiguous(pairs: Iterable[tuple[Any, str]]) -> dict[Any, str]:
    meanings = defaultdict(set)
    for spelling, meaning in pairs:
        meanings[spelling].add(meaning)
    return {spelling: found.pop() for spelling, found in meanings.items() if spelling and len(found) == 1}


class OptionWidget(SheetWidget):
    """One of a field's fixed values, by its code or by its label in any language."""

    def __init__(self, options: Iterable[tuple[str, Any]]) -> None:
        self.options = dict(options)
        self.spellings = cache(self._spellings)

    def _spellings(self) -> dict[Any, str]:
        labels = ((fold(text), code) for code, label in self.options.items() for text in in_every_language(label))
        return unambiguous(labels) | {fold(code): code for code in self.options}

    def read(self, value: Cell) -> str:
        if code := value if value in self.options else self.spellings().get(fold(cell_text(value))):
            return str(code)
        raise ValueError(_("Write one of these: %(values)s.") % {"values": ", ".join(self.options)})


class HeadingWidget(SheetWidget):
    def __init__(self, axis: Axis) -> None:
        self.axis = axis
        self.keys = {key.key for key in axis.keys}
        self.loose = cache(self._loose_spellings)

    def _loose_spellings(self) -> dict[Any, str]:
        pairs: list[tuple[Any, str]] = []
        for key in self.axis.keys:
            pairs.append((parse_band(key.key) if self.axis.kind == "bands" else fold(key.key), key.key))
            labels = in_every_language(lambda key=key: key_label(self.axis, key.key))
            labels.update(key.label.values())
            # As it is written, too: "A" and "A+" differ only in what folding takes away.
            pairs += [(spelling, key.key) for label in labels for spelling in (self._folded(label), (label,))]
        return unambiguous(pairs)

    def _folded(self, text: str) -> str:
        """In a band, the signs and the decimal mark count."""
        return " ".join(text.casefold().split()) if self.axis.kind == "bands" else fold(text)

    def find(self, text: str) -> str | None:
        if text in self.keys:
            return text
        # "1.000" must not pass for the band 1.
        band = parse_band(written_band(text)) if self.axis.kind == "bands" and not ambiguity(text) else None
        loose = self.loose()
        return loose.get(band) or loose.get((text,)) or loose.get(self._folded(text))

    def read(self, value: Cell) -> str:
        text = ("yes" if value else "no") if isinstance(value, bool) else cell_text(value)
        if key := self.find(text):
            return key
        template = gettext_noop("“%(name)s” is not a heading of “%(axis)s”.")
        message = Message(template, name=shorten(text), axis=self.axis.name)
        keys = [key.key for key in self.axis.keys]
        is_band = self.axis.kind == "bands"
        raise ValueError(say(listing_choices(message, keys) if is_band else with_choices(message, text, keys)))
