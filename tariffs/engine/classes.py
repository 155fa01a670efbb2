"""Classes with names, such as M2 or A. A table of them is looked up by the position of each name in a list."""

from decimal import Decimal

from .arithmetic import plain, tidy, to_number
from .spec import Cell, Scheme, Spec, Table
from .tables import key_choices

# Where a scheme stands: a number, or a class's name.
Standing = Decimal | str


def class_of(cell: Cell) -> str:
    return cell.class_name or ("" if cell.figure is None else plain(tidy(cell.figure)))


def class_names(table: Table) -> tuple[str, ...]:
    """Empty unless some cell holds a name. The table's plain numbers are then names too."""
    if not any(cell.class_name for cell in table.cells):
        return ()
    return tuple(dict.fromkeys(filter(None, map(class_of, table.cells))))


def numbered(table: Table, names: tuple[str, ...] | None) -> Table:
    if not names:
        return table
    places = {name: Decimal(place) for place, name in enumerate(names)}
    cells = tuple(cell.model_copy(update={"figure": places.get(class_of(cell))}) for cell in table.cells)
    return table.model_copy(update={"cells": cells})


def headed_classes(table: Table) -> tuple[str, ...]:
    """The classes down the first axis, unless that is one of bands."""
    if not table.axes or table.axes[0].kind == "bands":
        return ()
    return tuple(name for key in table.axes[0].keys for name in key_choices(key.key))


def named_classes(scheme: Scheme, spec: Spec) -> tuple[str, ...]:
    """A matrix has its rows, and a formula the choices of the axes that are named after it. Empty for a number."""
    if scheme.kind == "class_matrix":
        return next((headed_classes(table) for table in spec.tables if table.code == scheme.table), ())
    axes = (axis for table in spec.tables if table.code != scheme.moves for axis in table.axes)
    keys = (key for axis in axes if axis.name == scheme.code and axis.kind == "choices" for key in axis.keys)
    return (
        tuple(dict.fromkeys(name for key in keys for name in key_choices(key.key))) if scheme.kind == "formula" else ()
    )


def among(classes: tuple[str, ...], written: object) -> str | None:
    """The class that is meant, whether it is written `m2` or `M2`, `7` or `07`."""
    if written in classes:
        return str(written)
    number = to_number(written)
    if number is not None:
        return next((name for name in classes if to_number(name) == number), None)
    alike = [name for name in classes if isinstance(written, str) and name.casefold() == written.strip().casefold()]
    return alike[0] if len(alike) == 1 else None
