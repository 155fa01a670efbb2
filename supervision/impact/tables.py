"""The report as tables, in the reader's words. The page and the workbook show the same ones."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from decimal import Decimal
from itertools import pairwise
from typing import Any

from django.utils.translation import gettext as _

from common.language import pick, show_number
from tariffs.authoring.diff import percent_change
from tariffs.catalogue import Outcome
from tariffs.wording.answers import answer
from tariffs.wording.words import band_words

from ..charts import Bar, bar_chart
from .pricing import Amounts
from .study import BAND_ENDS, Group, Impact, Totals

Value = str | int | Decimal | None


@dataclass(frozen=True)
class Table:
    """Its first `words` columns hold text, and the others figures."""

    code: str
    title: str
    headings: list[str]
    rows: list[list[Value]]
    words: int = 1
    chart: str = ""

    def shown(self, most: int | None) -> list[list[str]]:
        """Its first rows in words, with the same number of decimals down each column."""
        rows = self.rows[:most]
        places = [max(map(_decimals, column)) for column in zip(*rows, strict=True)]
        return [[_in_words(value, count) for value, count in zip(row, places, strict=True)] for row in rows]


def _decimals(value: Value) -> int:
    return -int(value.as_tuple().exponent) if isinstance(value, Decimal) else 0


def _in_words(value: Value, places: int) -> str:
    return "—" if value is None else value if isinstance(value, str) else show_number(value, places)


def impact_tables(impact: Impact) -> Iterator[Table]:
    tariffs = reversed(impact.comparison.tariffs)
    names = {each.code: pick(each.label, each.code) for tariff in tariffs for each in tariff.spec.categories}
    if impact.totals.compared:
        yield Table("totals", _("Totals"), [_("Amount"), *_change_headings()], list(_totals(impact)))
        yield _spread(impact)
    by_category = [(names[code], impact.by_category[code]) for code in names if code in impact.by_category]
    yield _breakdown("categories", _("By category"), _("Category"), by_category)
    if any(impact.by_insurer):
        by_insurer = [(name or _("Others"), impact.by_insurer[name]) for name in sorted(impact.by_insurer)]
        yield _breakdown("insurers", _("By insurer"), _("Insurer"), by_insurer)
    movers = [
        (group, [names[group.priced.category], _described(impact, group)], _move(group)) for group in impact.movers
    ]
    yield _groups("movers", _("Biggest movers"), [_("Answers"), *_change_headings()], movers)
    for code, title, found in (
        ("lost", _("Risks that would lose their rate"), impact.lost),
        ("unrated", _("Risks that neither version rates"), impact.unrated),
    ):
        refused = [
            (group, [names.get(category, category), why or _("Others")], [group.premium] if code == "lost" else [])
            for (category, why), group in sorted(found.items(), key=lambda item: (-item[1].count, item[0]))
        ]
        yield _groups(code, title, [_("Why"), _("Before")] if code == "lost" else [_("Why")], refused)


def _change_headings() -> list[str]:
    return [_("Before"), _("After"), _("Difference"), _("Change, %")]


def _change(before: Decimal, after: Decimal) -> list[Value]:
    return [before, after, after - before, percent_change(before, after)]


def _move(group: Group) -> list[Value]:
    return _change((group.priced.before or Amounts()).minimum, (group.priced.after or Amounts()).minimum)


def _totals(impact: Impact) -> Iterator[list[Value]]:
    before = impact.totals.before
    after = impact.totals.after
    yield [_("Premium") if after.minimum == after.maximum else _("Minimum premium"), *_change(before[0], after[0])]
    if before.maximum and after.maximum and (before.maximum, after.maximum) != (before.minimum, after.minimum):
        yield [_("Maximum premium"), *_change(before.maximum, after.maximum)]
    if before.levies or after.levies:
        yield [_("Levies"), *_change(before.levies, after.levies)]


def _spread(impact: Impact) -> Table:
    inner = [f">{low} <={high}" for low, high in pairwise(BAND_ENDS)]
    bands = [f"<={BAND_ENDS[0]}", *inner, f">{BAND_ENDS[-1]}"]
    bars = []
    for band in range(min(-1, *impact.spread), max(1, *impact.spread) + 1):
        words = _("No change") if not band else _("Rise: %(band)s%%") if band > 0 else _("Fall: %(band)s%%")
        tone = "faint" if not band else "warn" if band > 0 else ""
        bars.append(Bar(words % {"band": band_words(bands[abs(band) - 1])}, impact.spread[band], tone=tone))
    rows: list[list[Value]] = [[bar.label, bar.value] for bar in bars]
    chart = bar_chart(_("Risks"), bars)
    return Table("spread", _("Risks by change of premium"), [_("Difference"), _("Risks")], rows, chart=chart)


def _breakdown(code: str, title: str, heading: str, parts: Iterable[tuple[str, Totals]]) -> Table:
    headings = [heading, _("Risks compared"), *_change_headings(), _("Lose their rate"), _("Gain a rate")]
    rows: list[list[Value]] = [
        [name, each.compared, *_change(each.before.minimum, each.after.minimum), each.lost, each.gained]
        for name, each in parts
    ]
    return Table(code, title, headings, rows)


def _groups(code: str, title: str, headings: list[str], groups: list[tuple[Group, Any, Any]]) -> Table:
    """Each group comes with its words and its figures. Those of a file also give their first row."""
    from_file = [_("First row")] if any(group.row for group, _words, _figures in groups) else []
    rows = [[*words, *([group.row] if from_file else []), group.count, *figures] for group, words, figures in groups]
    return Table(code, title, [_("Category"), headings[0], *from_file, _("Risks"), *headings[1:]], rows, words=2)


def _described(impact: Impact, group: Group) -> str:
    answers = answer(Outcome(impact.comparison.rating(group.priced)))["answers"]
    words = [f"{each['label']}: {each['value']}" for each in answers]
    remarks = {'"history"': _("With a claims history"), '"until"': _("Short term")}
    return "; ".join([*words, *(text for key, text in remarks.items() if f"{key}:" in group.priced.request)])
