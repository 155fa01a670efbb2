"""Moves a version's content between its database rows and the engine's specification."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from typing import Any, get_args

from django.db.models import Model, QuerySet

from . import models
from .engine import spec as engine
from .engine.spec import Cell, Part, Spec, Table
from .engine.spec.tables import Share
from .entries import is_blank
from .models import RateCell, RateTable, TariffVersion, VersionPart
from .models.tables import KEY_SEPARATOR, split_key

PARTS: dict[str, type[VersionPart]] = {
    "categories": models.Category,
    "factors": models.Factor,
    "tables": models.RateTable,
    "schemes": models.BonusMalusScheme,
    "steps": models.Step,
    "covers": models.Coverage,
    "particulars": models.Particular,
    "policy_rules": models.PolicyRule,
    "clauses": models.Clause,
    "readings": models.Reading,
    "examples": models.WorkedExample,
}
SETTINGS = tuple(name for name in Spec.model_fields if name not in PARTS)
# The parts that tables are looked up by, and take their labels from.
ASKED = ("categories", "factors", "schemes")
CHILDREN = ("choices", "axes", "cells")
CELL_FIELDS = ("figure", "percent", "percent_of", "class_name", "printed", "status", "note")
POSITION_STEP = 10


def part_type(part: str) -> type[Part]:
    kind: type[Part] = get_args(Spec.model_fields[part].annotation)[0]
    return kind


def part_name(row: VersionPart) -> str:
    return next(name for name, model in PARTS.items() if isinstance(row, model))


def own_values(row: Model | Part, kind: type[Part]) -> dict[str, Any]:
    return {name: getattr(row, name) for name in kind.model_fields if name not in CHILDREN}


def part_of(row: VersionPart, cells: Iterable[Cell] | None = None) -> Any:
    """One row with its children, as the engine sees it. A table's `cells` are read unless they are given."""
    kind = part_type(part_name(row))
    values = own_values(row, kind)
    if isinstance(row, models.Factor) and row.pk:
        values["choices"] = [own_values(choice, engine.Choice) for choice in row.choices.all()]
    if isinstance(row, RateTable) and row.pk:
        values["axes"] = [engine.Axis(**own_values(axis, engine.Axis)) for axis in row.axes.all()]
        values["cells"] = in_grid_order(cells_of(row) if cells is None else cells, values["axes"])
    return kind(**values)


def cells_of(table: RateTable) -> list[Cell]:
    return _cells_by_table(table.cells.all())[table.pk]


def _cells_by_table(rows: QuerySet[RateCell]) -> dict[int, list[Cell]]:
    """Leaves out the cells that were emptied, which are the same as those never filled in."""
    cells = defaultdict(list)
    for row in rows.values_list("table_id", "key", *CELL_FIELDS, named=True):
        if not is_blank(cell := cell_of(row)):
            cells[row.table_id].append(cell)
    return cells


def cell_of(row: Any) -> Cell:
    """From a `RateCell`, or from anything with its fields."""
    share = None if row.percent is None else Share(percent=row.percent, of=split_key(row.percent_of))
    key = split_key(row.key)
    marks = {"printed": row.printed, "status": row.status, "note": row.note}
    return Cell(key=key, figure=row.figure, share=share, class_name=row.class_name, **marks)


def in_grid_order(cells: Iterable[Cell], axes: Sequence[engine.Axis]) -> list[Cell]:
    places = [{key.key: number for number, key in enumerate(axis.keys)} for axis in axes]
    return sorted(cells, key=lambda cell: [place.get(key, -1) for place, key in zip(places, cell.key, strict=False)])


def rows_of(version: TariffVersion, part: str) -> list[Any]:
    children = [name for name in ("choices", "axes") if name in part_type(part).model_fields]
    return list(PARTS[part]._default_manager.filter(version=version).prefetch_related(*children))


def spec_from_rows(version: TariffVersion) -> Spec:
    cells = _cells_by_table(RateCell.objects.filter(table__version=version))
    parts = {part: [part_of(row) for row in rows_of(version, part)] for part in PARTS if part != "tables"}
    parts["tables"] = [part_of(row, cells[row.pk]) for row in rows_of(version, "tables")]
    return Spec.model_validate(settings_of(version) | parts)


def content_hash(spec: Spec) -> str:
    return engine.hash_document(spec.document())


def settings_of(owner: Spec | TariffVersion) -> dict[str, Any]:
    return {name: getattr(owner, name) for name in SETTINGS}


def _storable(part: Part) -> dict[str, Any]:
    values = own_values(part, type(part))
    if isinstance(part, engine.Axis):
        values["keys"] = [key.model_dump(exclude_defaults=True) for key in part.keys]
    return {name: list(value) if isinstance(value, tuple) else value for name, value in values.items()}


def _create(model: Any, parts: Iterable[Part], **owner: Model) -> list[Any]:
    rows = [model(**_storable(part), **owner, position=n * POSITION_STEP) for n, part in enumerate(parts, 1)]
    return list(model.objects.bulk_create(rows))


def cell_row(table: RateTable, cell: Cell) -> RateCell:
    return RateCell(
        table_id=table.pk,
        key=KEY_SEPARATOR.join(cell.key),
        figure=None if cell.share else cell.figure,
        percent=cell.share.percent if cell.share else None,
        percent_of=KEY_SEPARATOR.join(cell.share.of) if cell.share else "",
        class_name=cell.class_name,
        printed=cell.printed,
        status=cell.status,
        note=cell.note,
    )


def write_cells(row: RateTable, cells: Iterable[Cell]) -> None:
    row.cells.all().delete()
    RateCell.objects.bulk_create((cell_row(row, cell) for cell in cells), batch_size=2000)


def write_choices(row: models.Factor, choices: Iterable[engine.Choice]) -> None:
    row.choices.all().delete()
    _create(models.Choice, choices, factor=row)


def write_axes(row: RateTable, axes: Iterable[engine.Axis]) -> None:
    row.axes.all().delete()
    _create(models.Axis, axes, table=row)


def write_examples(version: TariffVersion, examples: Iterable[engine.Example]) -> None:
    models.WorkedExample.objects.filter(version=version).delete()
    _create(models.WorkedExample, examples, version=version)


def write_spec(version: TariffVersion, spec: Spec) -> None:
    """Replace all of a draft's content."""
    for name, value in settings_of(spec).items():
        setattr(version, name, value)
    version.save()
    for part, model in PARTS.items():
        model._default_manager.filter(version=version).delete()
        parts = getattr(spec, part)
        for row, content in zip(_create(model, parts, version=version), parts, strict=True):
            if isinstance(content, engine.Factor):
                write_choices(row, content.choices)
            elif isinstance(content, Table):
                write_axes(row, content.axes)
                write_cells(row, content.cells)
