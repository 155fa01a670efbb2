"""Reads a table's figures in the style that the document proves, and marks those that it leaves open."""

import re
from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass
from decimal import Decimal
from typing import Literal

from django.utils.translation import gettext_noop

from spreadsheets import DecimalMark, fold

from ..engine.arithmetic import DECIMAL_PLACES, INTEGER_DIGITS
from ..entries import WrittenShare, worded_entry
from .figures import Figure, read_figure
from .found import FoundTable, Place, Purpose, Use

UNREADABLE = gettext_noop("“%(text)s” could not be read as one figure.")
TWO_WAYS = gettext_noop("“%(text)s” could have a thousands separator or decimals.")
OTHER_UNIT = gettext_noop("“%(text)s” is not of the same kind as the table's other figures.")
OTHER_STYLE = gettext_noop("“%(text)s” does not have the same decimal mark as the other figures.")
FOOTNOTE = gettext_noop("“%(text)s” has a footnote, which may change it.")
MISPLACED = gettext_noop("“%(text)s” may belong under other headings, or be only a part of a figure.")

_OTHER: dict[str, DecimalMark] = {".": ",", ",": "."}
# Spanish has both, by country.
_DECIMAL_MARKS: dict[str, DecimalMark] = {"en": ".", "pt": ",", "fr": ","}
_OUTVOTES = 4


@dataclass(frozen=True)
class Verdict:
    figure: Decimal | None
    status: Literal["ok", "doubtful", "missing"] = "ok"
    # A message about the text. A cell that the decree itself leaves blank has none.
    reason: str = ""
    # Of “120% of Lorry”: the percentage, and the place of that other figure.
    share: tuple[Decimal, Place] | None = None


def proven_mark(texts: Iterable[str]) -> DecimalMark | None:
    """That of figures such as 12,5 and 1.234.567, which can be read in one way only."""
    figures = filter(None, map(read_figure, texts))
    votes = Counter(next(iter(figure.readings)) for figure in figures if len(figure.readings) == 1)
    for mark, count in votes.most_common(1):
        if count >= _OUTVOTES * votes[_OTHER[mark]]:
            return mark
    return None


class Style:
    def __init__(self, table: FoundTable) -> None:
        self.table = table
        self.figures = list(filter(None, map(read_figure, table.figures)))
        self.is_money = table.unit == "money"
        self.own_mark = table.decimal_mark or proven_mark(table.figures)
        self.mark = self.own_mark or table.habits.decimal_mark or self._customary_mark()
        plain = [figure for figure in self.figures if not figure.is_ambiguous]
        # Where 1200 or 1 200 stands beside it, 1.500 is not how the table writes its thousands.
        self.groups_otherwise = any(re.match(r"[0-9]{4}|[0-9]{1,3}[ '’][0-9]{3}", each.digits) for each in plain)
        self.has_thousandths = any(re.search(rf"[{self.mark or '.'}][0-9]{{3}}$", each.digits) for each in plain)

    def _customary_mark(self) -> DecimalMark | None:
        habits = self.table.habits
        usual = _DECIMAL_MARKS.get(habits.language)
        if not self.is_money or habits.language == "en":
            return usual
        if habits.decimals is None:
            return None
        if self.table.noughts:
            return usual
        separators = {figure.digits[-4] for figure in self.figures if figure.is_ambiguous}
        # An amount cannot have three decimals in a currency that has fewer.
        return usual or (_OTHER.get(separators.pop()) if len(separators) == 1 and habits.decimals < 3 else None)

    def _settles(self, figure: Figure) -> bool:
        if self.table.decimal_mark:
            return True
        if self.mark is None:
            return False
        if self.mark in figure.digits:
            return not self.is_money or self.has_thousandths or self.table.habits.decimals == 3
        return self.is_money and not self.groups_otherwise

    def _share(self, number: int) -> tuple[Decimal, Place] | None:
        """Only where it names, exactly, one other heading of this table that has a figure."""
        written = worded_entry(self.table.figures[number])
        if not self.is_money or not isinstance(written, WrittenShare) or number in self.table.unsure:
            return None
        percent = read_figure(written.percent)
        places = self.table.places
        named = [
            (*places[number][:level], at, *places[number][level + 1 :])
            for level, dimension in enumerate(self.table.dimensions)
            for at, heading in dimension.kept.items()
            if dimension.use != Use.TERM and fold(heading) in map(fold, written.targets)
        ]
        if len(named) != 1 or not percent or percent.is_ambiguous:
            return None
        value = next(iter(percent.readings.values()))
        return (value, named[0]) if value and read_figure(self.table.figures[places.index(named[0])]) else None

    def verdict(self, number: int) -> Verdict:
        text = self.table.figures[number]
        figure = read_figure(text)
        if figure is None and (share := self._share(number)):
            return Verdict(None, share=share)
        if figure is None:
            return Verdict(None, "missing", UNREADABLE if text.strip("-–— ") else "")
        if figure.is_ambiguous and not self._settles(figure):
            return Verdict(None, "missing", TWO_WAYS)
        is_in_style = self.mark is None or self.mark in figure.readings
        value = figure.readings[self.mark] if self.mark and is_in_style else next(iter(figure.readings.values()))
        if value.adjusted() >= INTEGER_DIGITS or -int(value.as_tuple().exponent) > DECIMAL_PLACES:
            return Verdict(None, "missing", UNREADABLE)
        if figure.unit not in ("", self.table.unit) or (self.table.purpose == Purpose.RATE and value > 100):
            return Verdict(None, "missing", OTHER_UNIT)
        if number in self.table.unsure:
            return Verdict(value, "doubtful", MISPLACED)
        if figure.has_footnote:
            return Verdict(value, "doubtful", FOOTNOTE)
        return Verdict(value) if is_in_style or not self.own_mark else Verdict(value, "doubtful", OTHER_STYLE)
