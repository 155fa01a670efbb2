"""The share insured for each value of one column, as a table with its chart."""

from typing import Any

from django.utils.translation import gettext as _

from common.language import show_number
from enforcement.models import ColumnTally, RegisterFile
from enforcement.registers.outcomes import Tally

from ..charts import Bar, bar_chart
from ..tables import Table

MOST_SHOWN = 50
_MOST_BARS = 12

Group = tuple[str | None, Tally]


def shown_share(tally: Tally) -> str:
    if tally.percent_insured is None:
        return "—"
    return _("%(share)s%%") % {"share": show_number(tally.percent_insured, 1)}


def usual_column(register: RegisterFile) -> int:
    """The first that sorts the vehicles into a few groups, or else the nearest to that. Their numbers come last."""
    counts = dict(register.tallies.values_list("position", "group_count"))
    rows = sum(register.counts[name] for name in Tally._fields)

    def rank(position: int) -> tuple[bool, bool, int, int]:
        count = counts[position]
        # Few means fewer groups than the average group has rows.
        is_few = count <= MOST_SHOWN and count * count < rows
        return (register.headers[position] in register.columns, count < 2, 0 if is_few else count, position)

    return min(counts, key=rank)


def _label(value: str | None) -> str:
    return _("All other values") if value is None else value or _("(empty)")


def _row(label: str, tally: Tally) -> list[Any]:
    return [label, *tally, tally.percent_insured]


def _chart(title: str, groups: list[Group], total: Tally) -> str:
    bars = [Bar(_label(value), tally.percent_insured, shown_share(tally)) for value, tally in groups[:_MOST_BARS]]
    mark = Bar(_("Whole register"), total.percent_insured, shown_share(total))
    return bar_chart(title, bars, mark, full=100)


def share_table(heading: str, column: ColumnTally, is_whole: bool) -> Table:
    """Unless `is_whole`, the smaller groups are added up into one."""
    groups: list[Group] = [(value, Tally(*counts)) for value, *counts in column.groups]
    total = Tally.total(tally for _value, tally in groups)
    if not is_whole and len(groups) > MOST_SHOWN:
        groups = [*groups[:MOST_SHOWN], (None, Tally.total(tally for _value, tally in groups[MOST_SHOWN:]))]
    chart_title = _("Share insured") if len(groups) <= _MOST_BARS else _("Share insured in the largest groups")
    return Table(
        title=_("Share insured by “%(column)s”") % {"column": heading},
        headings=[heading, _("With cover"), _("With no cover"), _("No readable number"), _("Insured, %")],
        rows=[_row(_label(value), tally) for value, tally in groups],
        total=_row(_("Total"), total),
        note=_("The share leaves out the rows with no readable number."),
        empty=_("The file has no vehicles."),
        charts=lambda: [_chart(chart_title, groups, total)],
    )
