"""Small workbooks to begin a tariff with, one for each common shape. Their content is in data/starters.yaml."""

import io
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date
from functools import cache
from typing import Any

from django.utils.text import capfirst
from django.utils.translation import gettext as _

from accounts.models import Jurisdiction
from common.language import language, pick
from spreadsheets import write_xlsx
from spreadsheets.drop_downs import DropDown, cells_below_header, with_drop_downs

from ..engine.arithmetic import to_number
from ..engine.bands import parse_band
from ..engine.spec import Spec, Texts
from ..models import TariffVersion
from ..shipping.textformat import DATA, read_yaml
from ..storage import settings_of
from ..wording.words import band_words
from .bands import written_band
from .columns import spread
from .guide import GUIDE, described_columns
from .headings import OptionWidget
from .prices import PRICES
from .shorthand import BUILT_IN, SIDES
from .widgets import SheetWidget
from .workbook import DESCRIBED, decree_record, sheet_widgets

Rows = list[list[Any]]


@dataclass(frozen=True)
class Starter:
    code: str
    title: Texts
    about: Texts
    # Each is a header and rows. A mapping in a cell is a text in several languages.
    sheets: dict[str, Rows]
    # For a sheet's column, counted from 1: the sheet and the column whose cells its drop-down offers.
    offers: list[list[str]]


@cache
def _data() -> dict[str, Any]:
    return read_yaml(DATA / "starters.yaml")


def starters() -> dict[str, Starter]:
    return {code: Starter(code, **about) for code, about in _data()["starters"].items()}


def starter_workbook(
    starter: Starter, draft: TariffVersion | None = None, jurisdiction: Jurisdiction | None = None
) -> bytes:
    """In the reader's language and the jurisdiction's. For a draft, it keeps that draft's decree and settings."""
    jurisdiction = draft.decree.jurisdiction if draft else jurisdiction
    languages = list(dict.fromkeys([language(), *([jurisdiction.language] if jurisdiction else [])]))
    widgets = sheet_widgets(languages)
    widgets["decree"] |= widgets.pop("settings")
    decree = _draft_record(draft) if draft else _invented_record(starter, jurisdiction, languages)
    written = {"decree": [list(decree), list(decree.values())], **starter.sheets}
    sheets = {
        name: _described_rows(rows, widgets[name], languages) if name in widgets else _figure_rows(rows)
        for name, rows in written.items()
    }
    stream = io.BytesIO()
    write_xlsx(stream, [(GUIDE, _guide(starter, sheets)), *sheets.items()])
    figures = [name for name in sheets if name not in widgets and name != PRICES]
    return with_drop_downs(stream.getvalue(), _drop_downs(starter, sheets, widgets), figures)


def _draft_record(draft: TariffVersion) -> dict[str, Any]:
    record = {name: decree_record(draft)[name] for name in ("code", "valid_from", "jurisdiction")}
    stated = Spec.model_validate(settings_of(draft)).model_dump(exclude_defaults=True)
    return record | {"rounding_unit": None} | stated


def _invented_record(starter: Starter, jurisdiction: Jurisdiction | None, languages: list[str]) -> dict[str, Any]:
    data = _data()
    record = {"code": f"example-{starter.code}", "title": starter.title, **data["decree"]}
    record["valid_from"] = date.today().replace(month=1, day=1)
    if jurisdiction:
        return record | {"jurisdiction": jurisdiction.code}
    place = data["jurisdiction"]
    name = spread("jurisdiction", {languages[0]: pick(place["name"])})
    return record | {"jurisdiction": place["code"], **name, "authority": place["authority"], "language": languages[0]}


def _described_rows(rows: Rows, widgets: dict[str, SheetWidget], languages: list[str]) -> Rows:
    """Rows of one of the workbook's own sheets. A text is spread over its languages, and a kind is put in words."""
    columns: Rows = []
    for number, name in enumerate(rows[0]):
        values = [row[number] for row in rows[1:]]
        if name not in widgets and name not in SIDES:
            columns += [[f"{name}_{code}", *(value.get(code) for value in values)] for code in languages]
        elif isinstance(widget := widgets.get(name), OptionWidget):
            columns.append([name, *(str(widget.options[value]) for value in values)])
        else:
            columns.append([name, *map(_plain, values)])
    return [list(row) for row in zip(*columns, strict=True)]


def _figure_rows(rows: Rows) -> Rows:
    return [[_in_words(_plain(value)) for value in row] for row in rows]


def _plain(value: Any) -> Any:
    if isinstance(value, dict):
        return pick(value)
    if isinstance(value, bool):
        return "yes"
    number = to_number(value) if isinstance(value, str) else None
    return (None if value == "" else value) if number is None else number


def _in_words(value: Any) -> Any:
    """A band as the reader would write it, where that is read back as the same band."""
    band = parse_band(value) if isinstance(value, str) else None
    return band_words(value) if band and parse_band(written_band(band_words(value))) == band else value


def _drop_downs(
    starter: Starter, sheets: dict[str, Rows], widgets: dict[str, dict[str, SheetWidget]]
) -> Iterator[DropDown]:
    names = [row[0] for sheet in ("questions", "schemes") for row in sheets.get(sheet, [])[1:]]
    for sheet in (name for name in sheets if name in widgets):
        for column, name in enumerate(sheets[sheet][0]):
            if isinstance(widget := widgets[sheet].get(name), OptionWidget):
                yield DropDown(sheet, column, [str(label) for label in widget.options.values()])
            elif name in SIDES:
                yield DropDown(sheet, column, [*names, *BUILT_IN], closed=False)
            elif name in ("when", "applies_to") and "questions" in sheets:
                yield DropDown(sheet, column, cells=cells_below_header("questions", 0), closed=False)
    for sheet, column_number, source, source_number in starter.offers:
        cells = cells_below_header(source, int(source_number) - 1)
        yield DropDown(sheet, int(column_number) - 1, cells=cells, closed=False)


def _guide(starter: Starter, sheets: dict[str, Rows]) -> Rows:
    rows: Rows = [
        [pick(starter.title)],
        [pick(starter.about)],
        [_("Every name and figure in this workbook is invented. Replace them with those of your decree.")],
        [_("A step with rows or columns takes its figures from the sheet that is named after its code.")],
        [_("In a table, type ? where the decree gives no figure, “impossible”, or such as “120% of” another row.")],
        [_("Each row of published_prices becomes a worked example, which has to come out right before publishing.")],
        [],
        [_("Column"), _("Sheet"), _("Meaning")],
    ]
    sides = {"rows": _("The questions down the side of its table"), "columns": _("The questions across its top")}
    for sheet in (name for name in sheets if name in DESCRIBED):
        columns = sheets[sheet][0]
        for model in (DESCRIBED[sheet], *([TariffVersion] if sheet == "decree" else [])):
            fields = described_columns(columns, model, language())
            rows += [[shown, sheet, capfirst(str(field.verbose_name))] for shown, field in fields]
        rows += [[side, sheet, meaning] for side, meaning in sides.items() if side in columns]
    return rows
