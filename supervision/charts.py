"""Charts as inline SVG, styled by css/supervision.css. Each goes beside a table of the same figures.

Widths are percentages and text has its own size, so a chart is as readable on a phone as on a desk.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal

from babel.numbers import format_compact_decimal
from django.template.loader import render_to_string

from common.language import locale, show_number

Number = Decimal | int
_PLOT = 160
_TOP = 22
_MARGIN = 2
_MOST_LABELS = 4


@dataclass(frozen=True)
class Bar:
    """`shown` is the value in words. `tone` is good, warn, bad, faint or nothing."""

    label: str
    value: Number | None
    shown: str = ""
    tone: str = ""


@dataclass(frozen=True)
class Series:
    label: str
    values: Sequence[Number]


def _at(value: Number) -> str:
    return f"{value:.2f}"


def bar_chart(title: str, bars: Sequence[Bar], mark: Bar | None = None, full: Number = 0) -> str:
    """One labelled bar under another. Values may be negative.

    `mark` is a line across them, such as a target. The scale reaches `full` at least, as 100 for percentages.
    """
    values = [Decimal(bar.value or 0) for bar in (*bars, *([mark] if mark else []))]
    if not bars:
        return ""
    low = min(Decimal(0), *values)
    span = (max(Decimal(full), *values) - low) or 1

    def across(value: Number) -> Decimal:
        return Decimal(value - low) * 100 / span

    rows = [
        {
            "bar": bar,
            "shown": bar.shown or ("—" if bar.value is None else show_number(bar.value)),
            "x": _at(across(min(value, Decimal(0)))),
            "width": _at(abs(value) * 100 / span),
        }
        for bar, value in zip(bars, values, strict=False)
    ]
    context = {"title": title, "rows": rows, "mark": mark}
    context["mark_x"] = _at(min(across(values[-1]), Decimal("99.8")))
    return render_to_string("supervision/charts/bars.html", context)


def _round_step(span: Decimal, whole: bool) -> Decimal:
    """1, 2 or 5 times a power of ten, such that about four steps cover the span."""
    power = Decimal(10) ** (span / 4).adjusted()
    step = next(power * times for times in (1, 2, 5, 10) if power * times * 4 >= span)
    return max(step, Decimal(1)) if whole else step


def column_chart(title: str, labels: Sequence[str], series: Sequence[Series]) -> str:
    """A group of columns for each label, one for each of up to three series, on one scale."""
    values = [Decimal(value) for each in series for value in each.values]
    if not values:
        return ""
    low = min(Decimal(0), *values)
    high = max(Decimal(0), *values)
    step = _round_step(high - low or Decimal(1), all(value == int(value) for value in values))
    first = -int(-low / step + Decimal("0.999999"))
    last = max(int(high / step + Decimal("0.999999")), 1)

    def down(value: Number) -> Decimal:
        return _TOP + (last * step - value) * _PLOT / ((last - first) * step)

    slot = Decimal(100 - _MARGIN) / len(labels)
    width = slot * Decimal("0.8") / len(series)
    columns = [
        {
            "series": str(number + 1),
            "x": _at(_MARGIN + slot * place + width * number),
            "y": _at(down(max(value, 0))),
            "width": _at(width),
            "height": _at(abs(down(value) - down(0))),
            "words": f"{labels[place]} · {each.label}: {show_number(value)}",
        }
        for number, each in enumerate(series)
        for place, value in enumerate(each.values)
    ]
    every = -(-len(labels) // _MOST_LABELS)
    ticks = [
        (_at(down(step * times)), format_compact_decimal(step * times, locale=locale(), fraction_digits=2))
        for times in range(first, last + 1)
    ]
    # The last label is left out where it would have less room than the others, and run off the edge.
    names = [(_at(_MARGIN + slot * place), labels[place]) for place in range(0, len(labels) - every + 1, every)]
    context = {"title": title, "columns": columns, "ticks": ticks, "names": names, "series": series}
    return render_to_string("supervision/charts/columns.html", context | {"height": str(_TOP + _PLOT + 26)})
