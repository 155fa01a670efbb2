from dataclasses import dataclass
from functools import cached_property

from django.db import models
from django.utils.text import capfirst
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from common.language import pick

from ..authoring.drafts import fingerprint
from ..engine import Place, Problem, Spec
from ..engine.spec import Cell, Table
from ..storage import PARTS
from ..wording.words import axis_label, key_label, quoted, say


class Kind(models.TextChoices):
    RULE = "rule", gettext_lazy("Rule that cannot work")
    DATE = "date", gettext_lazy("First day")
    EXAMPLE = "example", gettext_lazy("Failing worked example")
    NO_SOURCE = "no_source", gettext_lazy("Figure with no source")
    OVERLAP = "overlap", gettext_lazy("Overlapping headings")
    GAP = "gap", gettext_lazy("Gap between bands")
    EMPTY = "empty", gettext_lazy("Empty cell")
    RELATION = "relation", gettext_lazy("Broken relation")
    FALLS = "falls", gettext_lazy("Falls as the risk rises")
    OUTLIER = "outlier", gettext_lazy("Out of its progression")
    REPEATS = "repeats", gettext_lazy("Repeated column")
    UNUSED = "unused", gettext_lazy("Table not in use")
    UNCOVERED = "uncovered", gettext_lazy("Choice with no heading")
    CLOSED_TOP = "closed_top", gettext_lazy("No open top band")
    UNBOUND = "unbound", gettext_lazy("Limit that binds nothing")
    SUCCESSION = "succession", gettext_lazy("Classes that are not carried over")
    AFTER_LEVY = "after_levy", gettext_lazy("Premium changed after a levy")


WARNINGS = (
    Kind.RELATION,
    Kind.FALLS,
    Kind.OUTLIER,
    Kind.REPEATS,
    Kind.UNUSED,
    Kind.UNCOVERED,
    Kind.CLOSED_TOP,
    Kind.UNBOUND,
    Kind.SUCCESSION,
    Kind.AFTER_LEVY,
)


@dataclass(frozen=True)
class Finding:
    """`where` and `text` are in the reader's words. The first of `cells` is the likeliest to be at fault."""

    kind: Kind
    place: Place
    where: str
    text: str
    cells: tuple[Cell, ...] = ()
    # What tells apart the findings of one row that have no cells.
    about: tuple[str, ...] = ()

    def __str__(self) -> str:
        return f"{self.where}: {self.text}"

    @property
    def blocks(self) -> bool:
        return self.kind not in WARNINGS

    @cached_property
    def fingerprint(self) -> str:
        """The same in every language and version, until one of its figures changes."""
        figures = [(cell.key, cell.figure and cell.figure.normalize()) for cell in self.cells]
        return fingerprint(self.kind.value, self.place.code, figures, *self.about)


def cell_name(table: Table, key: tuple[str, ...]) -> str:
    return "; ".join(
        f"{axis_label(axis)}: {key_label(axis, heading)}" for axis, heading in zip(table.axes, key, strict=False)
    )


def in_table(
    kind: Kind, table: Table, text: str, *cells: Cell, field: str = "", about: tuple[str, ...] = ()
) -> Finding:
    key = cells[0].key if cells else ()
    label = pick(table.label, table.code)
    where = f"{label} ({cell_name(table, key)})" if key else label
    return Finding(kind, Place("tables", table.code, field, key), where, text, cells, about)


def in_row(kind: Kind, place: Place, spec: Spec, text: str, about: tuple[str, ...] = ()) -> Finding:
    meta = PARTS[place.part]._meta
    row = next((row for row in getattr(spec, place.part) if row.code == place.code), None)
    label = quoted(pick(getattr(row, "label", None), place.code))
    name = f"{meta.verbose_name} {label}" if row else meta.verbose_name_plural
    return Finding(kind, place, capfirst(str(name)), text, about=about)


def problem_words(problem: Problem) -> str:
    if problem.position is None:
        return say(problem.message)
    return _("At character %(at)s: %(problem)s") % {"at": problem.position, "problem": say(problem.message)}
