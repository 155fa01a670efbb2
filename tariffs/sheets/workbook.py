"""The sheets of a whole tariff's workbook, and how it is written."""

import io
from collections.abc import Iterator
from typing import Any

from spreadsheets import write_xlsx

from .. import models
from ..catalogue import spec_of
from ..engine import spec as engine
from ..engine.spec import Spec, Table
from ..storage import PARTS, part_type
from .columns import record_of, spread, text_columns, widgets_for
from .guide import GUIDE, guide_rows
from .marks import mark_values, mark_widgets
from .resources import sheet_rows
from .table_file import TableSheet
from .widgets import CodesWidget, DayWidget, NumberWidget, SheetWidget, TextWidget

SHEET_OF_PART = {part: "questions" if part == "factors" else part for part in PARTS}
LONGEST_SHEET_NAME = 31
_DESCRIBED: dict[str, Any] = {
    "decree": models.Decree,
    "settings": models.TariffVersion,
    **{SHEET_OF_PART[part]: model for part, model in PARTS.items()},
    "choices": models.Choice,
    "axes": models.Axis,
    "marks": models.RateCell,
}
Records = list[dict[str, Any]]


def sheet_widgets() -> dict[str, dict[str, SheetWidget]]:
    """Every sheet but those of the tables' figures, with its columns."""
    parts = {SHEET_OF_PART[part]: widgets_for(part_type(part), model) for part, model in PARTS.items()}
    decree = {
        "code": TextWidget(40),
        **{name: TextWidget(500) for name in (*text_columns("title"), *text_columns("notice"))},
        "reference": TextWidget(200),
        "valid_from": DayWidget(),
        "valid_until": DayWidget(),
        "purpose": TextWidget(500),
        "jurisdiction": TextWidget(20),
        **{name: TextWidget(500) for name in text_columns("jurisdiction")},
        **{name: TextWidget() for name in ("authority", "country", "language", "time_zone")},
    }
    choices = {"question": TextWidget(), "categories": CodesWidget(), **widgets_for(engine.Choice, models.Choice)}
    return {
        "decree": decree,
        "settings": widgets_for(Spec, models.TariffVersion),
        "categories": parts.pop("categories"),
        "questions": parts.pop("questions"),
        "choices": choices,
        "tables": parts.pop("tables") | {"sheet": TextWidget(), "decimals": NumberWidget()},
        "axes": {"table": TextWidget(), **widgets_for(engine.Axis, models.Axis)},
        "headings": {"table": TextWidget(), "axis": TextWidget(), **widgets_for(engine.Key, None)},
        "marks": {"table": TextWidget(), "cell": TextWidget(), **mark_widgets()},
        **parts,
    }


def export_workbook(version: models.TariffVersion) -> bytes:
    spec, widgets, stream = spec_of(version), sheet_widgets(), io.BytesIO()
    # Spreadsheets keep the name "History" for themselves.
    names = _sheet_names(spec, taken={"history", GUIDE, *widgets})
    records = {SHEET_OF_PART[part]: [record_of(row) for row in getattr(spec, part)] for part in PARTS}
    records |= {"decree": [_decree_record(version)], "settings": [record_of(spec)], **dict(_nested_records(spec))}
    for record, table in zip(records["tables"], spec.tables, strict=True):
        record |= {"sheet": names[table.code], "decimals": _decimals(table) or None}
    sheets = [(name, sheet_rows(columns, records[name])) for name, columns in widgets.items()]
    sheets += [(names[table.code], TableSheet(table).rows("grid")) for table in spec.tables]
    write_xlsx(stream, [*sheets, (GUIDE, guide_rows(widgets, _DESCRIBED))])
    return stream.getvalue()


def _sheet_names(spec: Spec, taken: set[str]) -> dict[str, str]:
    return {
        table.code: table.code
        if table.code not in taken and len(table.code) <= LONGEST_SHEET_NAME
        else f"{number} {table.code}"[:LONGEST_SHEET_NAME]
        for number, table in enumerate(spec.tables, 1)
    }


def _decimals(table: Table) -> int:
    """A workbook stores 2.50 as 2.5, so the fewest decimals that the figures show are kept beside them."""
    return min((-int(cell.figure.as_tuple().exponent) for cell in table.cells if cell.figure is not None), default=0)


def _decree_record(version: models.TariffVersion) -> dict[str, Any]:
    decree, jurisdiction = version.decree, version.decree.jurisdiction
    return {
        "code": decree.code,
        "reference": decree.reference,
        "valid_from": version.valid_from,
        "valid_until": version.valid_until,
        "purpose": version.purpose,
        "jurisdiction": jurisdiction.code,
        **spread("title", decree.title),
        **spread("notice", decree.notice),
        **spread("jurisdiction", jurisdiction.name),
        **{name: getattr(jurisdiction, name) for name in ("authority", "country", "language", "time_zone")},
    }


def _nested_records(spec: Spec) -> Iterator[tuple[str, Records]]:
    codes = [factor.code for factor in spec.factors]
    choices = [
        {"question": factor.code, "categories": factor.categories if codes.count(factor.code) > 1 else ()}
        | record_of(choice)
        for factor in spec.factors
        for choice in factor.choices
    ]
    axes = [(table.code, axis) for table in spec.tables for axis in table.axes]
    marks = [
        {"table": table.code, "cell": " | ".join(cell.key)} | mark_values(cell)
        for table in spec.tables
        for cell in table.cells
        if cell.status in ("corrected", "doubtful") or cell.printed or cell.note
    ]
    yield "choices", choices
    yield "axes", [{"table": code} | record_of(axis) for code, axis in axes]
    yield "headings", [{"table": code, "axis": axis.name} | record_of(key) for code, axis in axes for key in axis.keys]
    yield "marks", marks
