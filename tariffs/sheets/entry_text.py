"""A percentage of another cell, and an impossible one, as the grid and the files write them."""

from collections.abc import Callable
from decimal import Decimal

from django.utils.translation import gettext as _

from common.language import language
from spreadsheets.problems import shorten

from ..engine import Message
from ..engine.choices import listing_choices
from ..engine.messages import gettext_noop
from ..engine.spec import Table
from ..engine.spec.tables import Share
from ..entries import IMPOSSIBLE, IMPOSSIBLE_WORDS, OF, ClassName, Entry, Keys, WrittenShare, named_cell
from ..wording.words import key_label, say
from .headings import HeadingWidget


class EntryText:
    def __init__(self, table: Table) -> None:
        self.axes = table.axes
        self.finders = [HeadingWidget(axis).find for axis in table.axes]

    def share(self, written: WrittenShare, percent: Decimal, key: Keys) -> Share:
        """Raises ValueError unless it names one cell."""
        if percent <= 0:
            raise ValueError(_("Enter a number above zero."))
        if target := written.target(key, self.axes, self.finders):
            return Share(percent=percent, of=target)
        template = gettext_noop("“%(name)s” names no single row or column of this table.")
        headings = [key_label(axis, each.key) for axis in self.axes for each in axis.keys]
        raise ValueError(say(listing_choices(Message(template, name=shorten(written.targets[0])), headings)))

    def written(self, entry: Entry, key: Keys, spell: Callable[[Decimal], str], by_label: bool) -> str | Decimal | None:
        """A figure stays a number. The words are the reader's, and are read back in any language."""
        if isinstance(entry, Share):
            return f"{spell(entry.percent)}% {OF.get(language(), OF['en'])} {self._name(entry.of, key, by_label)}"
        if isinstance(entry, ClassName):
            return entry.name
        return IMPOSSIBLE_WORDS.get(language(), IMPOSSIBLE) if entry == IMPOSSIBLE else entry

    def _name(self, target: Keys, key: Keys, by_label: bool) -> str:
        """The shortest that is read back as the same cell."""
        if len(target) != len(self.axes):
            return " | ".join(target)
        labels = [key_label(axis, heading) for axis, heading in zip(self.axes, target, strict=True)]
        for headings in [labels, list(target)] if by_label else [list(target)]:
            others = [text for text, heading, own in zip(headings, target, key, strict=True) if heading != own]
            for name in (" | ".join(others), " | ".join(headings)):
                if name.isprintable() and named_cell(name, key, self.axes, self.finders) == target:
                    return name
        return " | ".join(target)
