"""Tables of figures."""

from typing import Literal

from .base import Name, Number, OptionalCode, Part, Positive, Texts

WITHOUT_FIGURE = ("missing", "impossible")


class Key(Part):
    """A row or column heading: choice codes (`a,b`) or a band (`3..6`, `>2 <=5`)."""

    key: str
    label: Texts = {}
    printed: str = ""


class Axis(Part):
    name: Name
    kind: Literal["choices", "bands"]
    across: bool = False
    label: Texts = {}
    rising: bool = False
    resolution: Positive | None = None
    gaps_declared: bool = False
    keys: tuple[Key, ...] = ()


class Share(Part):
    """A percentage of another cell of the same table."""

    percent: Positive
    of: tuple[str, ...]


class Cell(Part):
    key: tuple[str, ...]
    figure: Number | None = None
    printed: str = ""
    status: Literal["ok", "corrected", "doubtful", "missing", "impossible"] = "ok"
    note: Texts = {}
    share: Share | None = None
    # In a table of classes, in place of a figure.
    class_name: OptionalCode = ""


class Table(Part):
    code: Name
    label: Texts = {}
    source: str = ""
    unit: Literal["money", "percent", "per_mille", "coefficient", "class"] = "money"
    relation: str = ""
    tolerance: Number | None = None
    axes: tuple[Axis, ...] = ()
    cells: tuple[Cell, ...] = ()
