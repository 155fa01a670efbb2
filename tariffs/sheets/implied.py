"""What a workbook written by hand may leave out: an axis's kind, its headings, and a question's choices."""

from collections.abc import Iterator
from itertools import count

from django.utils.text import slugify

from common.language import language
from spreadsheets import Cell, FileProblem, LooseRecords, Sheet, cell_text, column_letter, fold

from ..checks.coverage import choice_codes
from ..engine.headings import labelled_tables
from ..engine.spec import Axis, Choice, Factor, Key, Spec, Table
from .bands import ambiguity, heading_problem, written_band
from .figure_units import split_money
from .headings import HeadingWidget, axis_names
from .resources import is_remarks, records_of

_Written = tuple[Cell, int, int]


def implied_kind(name: str, spec: Spec) -> str | None:
    """None where no question or scheme has that name."""
    if choice_codes(name, spec) or any(_lacks_choices(factor, name) for factor in spec.factors):
        return "choices"
    if any(scheme.code == name and scheme.start_class for scheme in spec.schemes):
        return "choices"
    numbers = {"days", "months", "years", "year", "periods", *(row.code for row in (*spec.factors, *spec.schemes))}
    return "bands" if name in numbers else None


def _lacks_choices(factor: Factor, name: str) -> bool:
    return factor.code == name and factor.kind in ("choice", "list") and not factor.choices


def with_sheet_choices(table: Table, sheet: Sheet, spec: Spec) -> Spec:
    """A question with no choices takes them from the headings of the first table that is looked up by it."""
    if not any(_lacks_choices(factor, axis.name) for factor in spec.factors for axis in table.axes):
        return spec
    # Its problems are reported when the headings are read again, with these choices.
    written = {axis.name: axis.keys for axis in with_sheet_headings(table, sheet, spec, []).axes}
    unheaded = [axis.name for axis in table.axes if not axis.keys]
    factors = tuple(
        factor.model_copy(update={"choices": _choices(written[factor.code], factor)})
        if factor.code in unheaded and _lacks_choices(factor, factor.code)
        else factor
        for factor in spec.factors
    )
    return spec.model_copy(update={"factors": factors})


def _choices(headings: tuple[Key, ...], factor: Factor) -> tuple[Choice, ...]:
    """Each heading is a label, in the first language of the question's own, and gives a code."""
    labels = {}
    for text in (heading.key for heading in headings):
        stem = slugify(text).replace("-", "_")[:50].strip("_") or "choice"
        codes = (f"{stem}_{number}" if number > 1 else stem for number in count(1))
        labels[next(code for code in codes if code not in labels)] = text
    own_language = next(iter(factor.label), language())
    return tuple(Choice(code=code, label={own_language: text}) for code, text in labels.items())


def implies_headings(table: Table, spec: Spec) -> bool:
    """Whether the table's exported grid says all that the sheet `headings` would."""
    labelled = [with_every_choice(axis, spec) for axis in table.axes]
    names = {fold(text) for axis in labelled for text in axis_names(axis)}
    keys = [(axis, key) for axis in table.axes for key in axis.keys]
    if all(axis.across for axis in table.axes) or any(key.label or key.printed for _axis, key in keys):
        return False
    is_plain = all(fold(key.key) not in names and _is_read_as_written(key.key, axis, spec) for axis, key in keys)
    return is_plain and len({fold(axis.name) for axis in table.axes}) == len(table.axes)


def _is_read_as_written(key: str, axis: Axis, spec: Spec) -> bool:
    if axis.kind == "bands":
        return written_band(key) == key and not ambiguity(key)
    return key in choice_codes(axis.name, spec)


def with_every_choice(axis: Axis, spec: Spec) -> Axis:
    """The axis with a labelled heading for each choice of its question."""
    keys = tuple(Key(key=code) for code in choice_codes(axis.name, spec))
    table = Table(code="offered", axes=(axis.model_copy(update={"keys": keys}),))
    return labelled_tables(spec.model_copy(update={"tables": (table,)}))[0].axes[0]


def with_sheet_headings(table: Table, sheet: Sheet, spec: Spec, problems: list[FileProblem]) -> Table:
    """An axis with no headings takes those that its table's own sheet has."""
    offered = [with_every_choice(axis, spec) for axis in table.axes]
    names = {fold(text): axis.name for axis in offered for text in axis_names(axis)}
    names |= {fold(axis.name): axis.name for axis in offered}
    try:
        records = records_of(sheet, lambda heading: fold(heading) in names)
    except FileProblem as problem:
        problems.append(problem)
        return table
    axes = []
    for axis, known in zip(table.axes, offered, strict=True):
        keys = dict[str, None]()
        widget = HeadingWidget(known)
        for value, row, column in () if axis.keys else _written_headings(records, names, table, known):
            if row == records.header_row and is_remarks(cell_text(value)) and not widget.find(cell_text(value)):
                continue
            try:
                keys[_key(value, widget)] = None
            except ValueError as error:
                problems.append(FileProblem(str(error), sheet.name, row, column_letter(column)))
        axes.append(axis if axis.keys else axis.model_copy(update={"keys": tuple(Key(key=key) for key in keys)}))
    return table.model_copy(update={"axes": tuple(axes)})


def _written_headings(records: LooseRecords, names: dict[str, str], table: Table, axis: Axis) -> Iterator[_Written]:
    rows = list(records)
    filled = [n for n in range(len(records.headers)) if any(row.cells[n] is not None for row in rows)]
    down, across = ([each.name for each in table.axes if each.across == side] for side in (False, True))
    # Of two columns that could be an axis's, the first is: the other holds the figures.
    columns = {names[fold(text)]: n for n, text in reversed([*enumerate(records.headers)]) if fold(text) in names}
    # The rows' headings come first, whatever stands above them.
    columns = dict(zip(down, filled, strict=False)) | columns
    if axis.name in columns:
        column = columns[axis.name]
        yield from ((row.cells[column], row.number, column) for row in rows if row.cells[column] is not None)
    elif axis.across:
        for column, text in enumerate(records.headings):
            is_a_label = HeadingWidget(axis).find(text.rpartition("|")[2].strip())
            parts = (text if is_a_label else split_money(text)[0]).split("|")
            if text and column > max(columns.values(), default=-1) and len(parts) == len(across):
                yield parts[across.index(axis.name)].strip(), records.header_row, column


def _key(value: Cell, widget: HeadingWidget) -> str:
    text = cell_text(value)
    kind = widget.axis.kind
    if kind == "choices" and widget.keys:
        codes = [code.strip() for code in text.split(",")]
        return text if len(codes) > 1 and widget.keys.issuperset(codes) else widget.read(value)
    doubt = ambiguity(text) if kind == "bands" and isinstance(value, str) else ""
    key = written_band(text) if kind == "bands" else text
    if problem := doubt or heading_problem(Key(key=key), kind):
        raise ValueError(problem)
    return key
