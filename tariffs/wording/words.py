"""Puts the engine's messages, headings and figures into the reader's words."""

import re
from datetime import date
from decimal import Decimal
from itertools import pairwise
from typing import Any

from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from common.language import pick, show_day, show_number

from ..engine import Message
from ..engine.arithmetic import tidy
from ..engine.bands import parse_band
from ..engine.shares import Cells, marked_behind, rests_on
from ..engine.spec import Axis, Cell, Factor, Table
from ..engine.tables import CellName, Heading

_BUILT_IN = {
    "category": gettext_lazy("Category"),
    "days": gettext_lazy("Days of cover"),
    "months": gettext_lazy("Months of cover"),
    "periods": gettext_lazy("Earlier periods"),
    "claims": gettext_lazy("Claims"),
}


def say(value: object) -> str:
    match value:
        case Message():
            return _(value.template) % {name: say(item) for name, item in value.values.items()}
        case bool():
            return _("Yes") if value else _("No")
        case Decimal() | int():
            return show_number(value)
        case date():
            return show_day(value)
        case dict():
            return pick(value)
        case list() | tuple():
            return ", ".join(map(say, value))
        case Heading():
            return f"{axis_label(value.axis)}: {key_label(value.axis, value.key)}"
        case CellName():
            label = pick(value.table.label, value.table.code)
            return f"{label} ({'; '.join(map(say, value.headings))})" if value.key else label
    return str(value)


def quoted(name: object) -> str:
    return _("“%(name)s”") % {"name": name}


def axis_label(axis: Axis) -> str:
    return pick(axis.label) or built_in_label(axis.name)


def built_in_label(name: str) -> str:
    """What a table can be looked up by, though no question asks it."""
    return str(_BUILT_IN.get(name, name))


def key_label(axis: Axis, key: str | Decimal) -> str:
    """A heading's label. A number is named by the heading that is exactly that number, if there is one."""
    written = format(key, "f") if isinstance(key, Decimal) else key
    for heading in axis.keys:
        if heading.key == written and heading.label:
            return pick(heading.label)
    if isinstance(key, Decimal):
        return show_number(tidy(key))
    return band_words(key) if axis.kind == "bands" else {"yes": _("Yes"), "no": _("No")}.get(key, key)


def band_words(text: str) -> str:
    band = parse_band(text)
    if band is None:
        return text
    edges = {name: show_number(edge) for name, edge in (("low", band.low), ("high", band.high)) if edge.is_finite()}
    if band.low == band.high:
        return edges["low"]
    if "low" not in edges:
        template = _("up to %(high)s") if band.includes_high else _("under %(high)s")
    elif "high" not in edges:
        template = _("%(low)s or more") if band.includes_low else _("over %(low)s")
    elif band.includes_high:
        template = _("%(low)s to %(high)s") if band.includes_low else _("over %(low)s up to %(high)s")
    else:
        template = _("%(low)s to under %(high)s") if band.includes_low else _("over %(low)s and under %(high)s")
    return template % edges


def percentage(figure: Decimal | str) -> str:
    return _("%(figure)s%%") % {"figure": show_number(figure)}


def signed_percent(figure: Decimal) -> str:
    return ("+" if figure > 0 else "") + percentage(figure)


def table_figure(table: Table, figure: Decimal) -> str:
    if table.unit == "per_mille":
        return _("%(figure)s per thousand") % {"figure": show_number(figure)}
    return percentage(figure) if table.unit == "percent" else show_number(figure)


def printed_words(cell: Cell) -> str:
    """What the decree prints, with its numbers spelled for the reader."""
    return re.sub(r"[0-9]{1,20}(\.[0-9]{1,20})?", lambda number: show_number(number[0]), cell.printed)


def share_words(table: Table, cell: Cell) -> str:
    """Such as 120% of “Kind: Lorry”, with only the headings that are not the cell's own. Empty for any other cell."""
    if not cell.share:
        return ""
    headings = CellName(table, cell.share.of).headings
    others = [heading for heading, own in zip(headings, cell.key, strict=False) if heading.key != own]
    basis = quoted("; ".join(map(say, others or headings)))
    return _("%(share)s of %(basis)s") % {"share": percentage(cell.share.percent), "basis": basis}


def share_working(table: Table, cell: Cell, cells: Cells) -> str:
    """Each percentage on the way to a cell's figure, in a table that is worked out."""
    steps = [
        f"{share_words(table, link)} ({table_figure(table, base.figure)}) = {table_figure(table, link.figure)}"
        for link, base in pairwise([cell, *rests_on(cell, cells)])
        if link.figure is not None and base.figure is not None
    ]
    return "; ".join(reversed(steps))


def carried_remarks(cell: Cell, cells: Cells) -> list[str]:
    """The marks of the cells that this one is a percentage of."""
    return [cell_remark(base) for base in marked_behind(cell, cells)]


def cell_remark(cell: Cell) -> str:
    stated = percentage(cell.share.percent) if cell.share else cell.class_name or say(cell.figure)
    if cell.status == "missing" and cell.printed and cell.note:
        # The decree prints something that could not be read, so it is not respelled. The note quotes it.
        return pick(cell.note)
    if cell.status == "missing":
        opening = _("The decree gives no figure.")
    elif cell.status == "impossible":
        opening = _("No such risk can exist.")
    elif cell.status == "corrected":
        figures = {"printed": printed_words(cell), "figure": stated}
        opening = _("The decree prints %(printed)s, corrected to %(figure)s.") % figures
    elif cell.status == "doubtful":
        opening = _("The figure %(figure)s is doubtful.") % {"figure": stated}
    else:
        opening = ""
    if cell.status != "corrected" and any(letter.isdigit() for letter in cell.printed):
        opening += " " + _("Printed: %(printed)s.") % {"printed": printed_words(cell)}
    return f"{opening} {pick(cell.note)}".strip()


def answer_words(factor: Factor, value: Any) -> str:
    """An answer to a question, as a person would read it."""
    if factor.kind in ("choice", "list"):
        labels = {choice.code: pick(choice.label, choice.code) for choice in factor.choices}
        return ", ".join(labels.get(code, code) for code in ([value] if factor.kind == "choice" else value))
    return f"{say(value)} {factor.unit}".strip()
