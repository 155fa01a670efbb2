"""What a workbook written by hand may leave out: an axis's kind, and its headings."""

from collections.abc import Iterator

from spreadsheets import Cell, FileProblem, Records, Sheet, cell_text, column_letter, fold

from ..checks.coverage import choice_codes
from ..engine.headings import labelled_tables
from ..engine.spec import Axis, Key, Spec, Table
from .bands import ambiguity, heading_problem, written_band
from .headings import HeadingWidget

_Written = tuple[Cell, int, int]


def implied_kind(name: str, spec: Spec) -> str | None:
    """None where no question or scheme has that name."""
    if choice_codes(name, spec):
        return "choices"
    numbers = {"days", "months", "periods", *(row.code for row in (*spec.factors, *spec.schemes))}
    return "bands" if name in numbers else None


def with_every_choice(axis: Axis, spec: Spec) -> Axis:
    """The axis with a labelled heading for each choice of its question."""
    keys = tuple(Key(key=code) for code in choice_codes(axis.name, spec))
    table = Table(code="offered", axes=(axis.model_copy(update={"keys": keys}),))
    return labelled_tables(spec.model_copy(update={"tables": (table,)}))[0].axes[0]


def with_sheet_headings(table: Table, sheet: Sheet, spec: Spec, problems: list[FileProblem]) -> Table:
    """An axis with no headings takes those that its table's own sheet has."""
    offered = [with_every_choice(axis, spec) for axis in table.axes]
    names = {fold(text): axis.name for axis in offered for text in (axis.name, *axis.label.values())}
    try:
        records = Records(sheet, lambda heading: fold(heading) in names)
    except FileProblem as problem:
        problems.append(problem)
        return table
    axes = []
    for axis, known in zip(table.axes, offered, strict=True):
        keys, widget = dict[str, None](), HeadingWidget(known)
        for value, row, column in () if axis.keys else _written_headings(records, names, table, axis):
            try:
                keys[_key(value, widget)] = None
            except ValueError as error:
                problems.append(FileProblem(str(error), sheet.name, row, column_letter(column)))
        axes.append(axis if axis.keys else axis.model_copy(update={"keys": tuple(Key(key=key) for key in keys)}))
    return table.model_copy(update={"axes": tuple(axes)})


def _written_headings(records: Records, names: dict[str, str], table: Table, axis: Axis) -> Iterator[_Written]:
    rows = list(records)
    filled = [n for n in range(len(records.headers)) if any(row.cells[n] is not None for row in rows)]
    down, across = ([each.name for each in table.axes if each.across == side] for side in (False, True))
    columns = {names[fold(text)]: n for n, text in enumerate(records.headers) if fold(text) in names}
    # The rows' headings come first, whatever stands above them.
    columns = dict(zip(down, filled, strict=False)) | columns
    if axis.name in columns:
        column = columns[axis.name]
        yield from ((row.cells[column], row.number, column) for row in rows if row.cells[column] is not None)
    elif axis.across:
        for column, text in enumerate(records.headers):
            parts = text.split("|")
            if column > max(columns.values(), default=-1) and len(parts) == len(across):
                yield parts[across.index(axis.name)].strip(), records.header_row, column


def _key(value: Cell, widget: HeadingWidget) -> str:
    text, kind = cell_text(value), widget.axis.kind
    if kind == "choices" and widget.keys:
        codes = [code.strip() for code in text.split(",")]
        return text if len(codes) > 1 and widget.keys.issuperset(codes) else widget.read(value)
    doubt = ambiguity(text) if kind == "bands" and isinstance(value, str) else ""
    key = written_band(text) if kind == "bands" else text
    if problem := doubt or heading_problem(Key(key=key), kind):
        raise ValueError(problem)
    return key
