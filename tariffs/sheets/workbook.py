"""The sheets of a whole tariff's workbook, and how it is written."""

import io
from collections.abc import Iterable, Iterator, Sequence
from functools import partial
from typing import Any

from common.language import language
from spreadsheets import write_xlsx

from .. import models
from ..catalogue import spec_of
from ..engine import spec as engine
from ..engine.headings import with_labels
from ..engine.spec import LANGUAGES, Spec, Table
from ..storage import PARTS, part_type
from ..wording.languages import languages_in
from ..wording.layout import Grid
from .columns import record_of, spread, text_columns, widgets_for
from .guide import GUIDE, guide_rows
from .implied import implies_headings
from .marks import mark_values, mark_widgets
from .prices import PRICES
from .resources import sheet_rows
from .table_sheet import FIGURE, TableSheet
from .widgets import CodesWidget, DayWidget, NumberWidget, SheetWidget, TextWidget

SHEET_OF_PART = {part: "questions" if part == "factors" else part for part in PARTS}
LONGEST_SHEET_NAME = 31
_ALWAYS_WRITTEN = ("categories", "steps")
DESCRIBED: dict[str, Any] = {
    "decree": models.Decree,
    "settings": models.TariffVersion,
    **{SHEET_OF_PART[part]: model for part, model in PARTS.items()},
    "choices": models.Choice,
    "axes": models.Axis,
    "marks": models.RateCell,
}
Records = list[dict[str, Any]]


def sheet_widgets(languages: Sequence[str] = LANGUAGES) -> dict[str, dict[str, SheetWidget]]:
    """Every sheet but those of the tables' figures, with its columns."""
    columns = partial(widgets_for, languages=languages)

    def texts(name: str) -> dict[str, SheetWidget]:
        return {column: TextWidget(500) for column in text_columns(name, languages)}

    parts = {SHEET_OF_PART[part]: columns(part_type(part), model) for part, model in PARTS.items()}
    decree = {
        "code": TextWidget(40),
        **texts("title"),
        **texts("notice"),
        "reference": TextWidget(200),
        "valid_from": DayWidget(),
        "valid_until": DayWidget(),
        "purpose": TextWidget(500),
        "jurisdiction": TextWidget(20),
        **texts("jurisdiction"),
        **{name: TextWidget() for name in ("authority", "country", "language", "time_zone")},
    }
    return {
        "decree": decree,
        "settings": columns(Spec, models.TariffVersion),
        "categories": parts.pop("categories"),
        "questions": parts.pop("questions"),
        "choices": {"question": TextWidget(), "categories": CodesWidget(), **columns(engine.Choice, models.Choice)},
        "tables": parts.pop("tables") | {"sheet": TextWidget(), "decimals": NumberWidget()},
        "axes": {"table": TextWidget(), **columns(engine.Axis, models.Axis)},
        "headings": {"table": TextWidget(), "axis": TextWidget(), **columns(engine.Key, None)},
        "marks": {"table": TextWidget(), "cell": TextWidget(), **mark_widgets(languages)},
        **parts,
    }


def export_workbook(version: models.TariffVersion, every_sheet: bool = False) -> bytes:
    """The sheets in use, with columns for the languages in use, the jurisdiction's and the reader's."""
    decree = version.decree
    languages = [decree.jurisdiction.language, *decree.title, *decree.notice, *decree.jurisdiction.name]
    return write_workbook(spec_of(version), decree_record(version), languages, every_sheet)


def write_workbook(spec: Spec, decree: dict[str, Any], languages: Iterable[str], every_sheet: bool = False) -> bytes:
    used = {language(), *languages, *languages_in(spec)}
    ordered = [*(code for code in LANGUAGES if code in used), *sorted(used.difference(LANGUAGES))]
    widgets = sheet_widgets(ordered)
    # Spreadsheets keep the name "History" for themselves.
    names = _sheet_names(spec, taken={"history", GUIDE, PRICES, *widgets})
    figures = {table.code: TableSheet(with_labels(table, spec)).rows("grid") for table in spec.tables}
    records = {SHEET_OF_PART[part]: [record_of(row) for row in getattr(spec, part)] for part in PARTS}
    records |= {"decree": [decree], "settings": [record_of(spec)], **dict(_nested_records(spec))}
    if not every_sheet:
        implied = {table.code for table in spec.tables if _is_headed_by(figures[table.code][0], table, spec)}
        records["headings"] = [record for record in records["headings"] if record["table"] not in implied]
    for record, table in zip(records["tables"], spec.tables, strict=True):
        record |= {"sheet": names[table.code], "decimals": _decimals(table) or None}
    in_use = [name for name in widgets if every_sheet or records[name] or name in _ALWAYS_WRITTEN]
    sheets = [(name, sheet_rows(widgets[name], records[name])) for name in in_use]
    sheets += [(names[code], rows) for code, rows in figures.items()]
    stream = io.BytesIO()
    write_xlsx(stream, [*sheets, (GUIDE, guide_rows(widgets, DESCRIBED, ordered))])
    return stream.getvalue()


def _is_headed_by(header: list[Any], table: Table, spec: Spec) -> bool:
    grid = Grid(table)
    plain = [*(axis.name for axis in grid.down), *(" | ".join(keys) or FIGURE for keys in grid.column_keys)]
    return header == plain and implies_headings(table, spec)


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


def decree_record(version: models.TariffVersion) -> dict[str, Any]:
    decree = version.decree
    jurisdiction = version.decree.jurisdiction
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
