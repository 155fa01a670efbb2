"""The relation that a table declares between the headings of one axis, such as `year = 12 * month`."""

import ast
import operator
import re
from collections.abc import Iterator, Mapping
from decimal import Decimal, DecimalException

from django.utils.translation import gettext as _

from common.language import show_number

from ..engine import Message, Place, Problem
from ..engine.arithmetic import EXACT, tidy
from ..engine.messages import gettext_noop, with_suggestion
from ..engine.spec import Table
from ..engine.syntax import FormulaError, Syntax
from ..wording.words import key_label, quoted
from .findings import Finding, Kind, in_table, problem_words
from .lines import lines_along

_ARITHMETIC = {ast.Add: operator.add, ast.Sub: operator.sub, ast.Mult: operator.mul, ast.Div: operator.truediv}
_HEADING = re.compile(r"""["'“]([^"'”]*)["'”]|([A-Za-z]\w*)""")


class Relation:
    """Raises FormulaError unless it reads `heading = arithmetic on other headings of the same axis`."""

    def __init__(self, table: Table) -> None:
        self.syntax = Syntax(table.relation)
        self.names: list[str] = []
        match self.syntax.tree:
            case ast.Compare(left=ast.Name() as left, ops=[ast.Eq()], comparators=[right]) if self._name(left):
                self.right = right
            case other:
                raise self._unreadable(other)
        headings = [{key.key.lower() for key in axis.keys} for axis in table.axes]
        self.axis = next((n for n, known in enumerate(headings) if self._name(left) in known), -1)
        self._collect(left, set().union(*headings))
        self._collect(right, headings[self.axis])

    def _name(self, node: ast.expr) -> str:
        token = self.syntax.token(node)
        return token.text.lower() if token and token.kind != "number" else ""

    def _unreadable(self, node: ast.expr) -> FormulaError:
        template = gettext_noop("Write one heading, =, and then arithmetic on the others, such as year = 12 * month.")
        return FormulaError(self.syntax.position(node), Message(template))

    def _collect(self, node: ast.expr, known: set[str]) -> None:
        if isinstance(node, ast.BinOp) and type(node.op) in _ARITHMETIC:
            self._collect(node.left, known)
            self._collect(node.right, known)
        elif not isinstance(node, ast.Name):
            raise self._unreadable(node)
        elif name := self._name(node):
            if name not in known:
                message = Message(gettext_noop("The name “%(name)s” is not known here."), name=name)
                raise FormulaError(self.syntax.position(node), with_suggestion(message, name, known))
            self.names += [] if name in self.names else [name]

    def value(self, node: ast.expr, figures: Mapping[str, Decimal]) -> Decimal:
        if isinstance(node, ast.BinOp):
            left = self.value(node.left, figures)
            right = self.value(node.right, figures)
            return Decimal(_ARITHMETIC[type(node.op)](left, right))
        token = self.syntax.token(node)
        assert token is not None
        return Decimal(token.text) if token.kind == "number" else figures[token.text.lower()]


def relation_problem(table: Table) -> Problem | None:
    try:
        if table.relation.strip():
            Relation(table)
    except FormulaError as error:
        return Problem(Place("tables", table.code, "relation"), error.message, error.position)
    return None


def relation_findings(table: Table) -> Iterator[Finding]:
    if problem := relation_problem(table):
        yield in_table(Kind.RULE, table, problem_words(problem), field="relation")
    elif table.relation.strip():
        yield from _breaches(table, Relation(table))


def _with_labels(table: Table, relation: Relation) -> str:
    axis = table.axes[relation.axis]
    labels = {key.key.lower(): quoted(key_label(axis, key.key)) for key in axis.keys}
    formula = table.relation.replace("*", "×")
    return _HEADING.sub(lambda name: labels.get((name[1] or name[2] or "").lower(), name[0]), formula)


def _breaches(table: Table, relation: Relation) -> Iterator[Finding]:
    for line in lines_along(table, relation.axis):
        points = {point.heading.lower(): point for point in line}
        if not points.keys() >= set(relation.names):
            continue
        try:
            exact = relation.value(relation.right, {name: point.figure for name, point in points.items()})
            expected = tidy(exact)
        except DecimalException:
            continue
        subject, *others = (points[name] for name in relation.names)
        shown = exact.quantize(subject.figure, context=EXACT)
        # With no tolerance stated, the figure only has to be right to its own last digit.
        if abs(subject.figure - expected) > table.tolerance if table.tolerance else shown != subject.figure:
            text = _("It is %(figure)s, but %(relation)s gives %(expected)s from %(others)s.") % {
                "figure": show_number(subject.figure),
                "relation": _with_labels(table, relation),
                "expected": show_number(shown),
                "others": "; ".join(show_number(other.figure) for other in others),
            }
            yield in_table(Kind.RELATION, table, text, subject.cell, *(other.cell for other in others))
