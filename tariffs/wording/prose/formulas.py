"""Reads a formula aloud, with the labels of its questions, choices and tables."""

import ast
from collections import defaultdict
from functools import cached_property

from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from common.language import pick, show_number

from ...engine import Spec
from ...engine.classes import named_classes
from ...engine.headings import labelled_tables
from ...engine.schemes import PREVIOUS
from ...engine.syntax import FormulaError, Syntax
from ...models import Cause
from ..words import axis_label, key_label, quoted

BUILT_IN_NAMES = {
    "premium": gettext_lazy("Premium so far"),
    "days": gettext_lazy("Days of cover"),
    "months": gettext_lazy("Months of cover"),
    "annual": gettext_lazy("Cover for a whole year"),
    "periods": gettext_lazy("Earlier periods"),
    "category": gettext_lazy("Category"),
    "bound": gettext_lazy("End of the band"),
}
# A question or a step may take one of these names for itself.
_OTHER_NAMES = {
    "years": gettext_lazy("Years of cover"),
    "first_day": gettext_lazy("First day of cover"),
    "year": gettext_lazy("Year of the first day"),
    "days_in_year": gettext_lazy("Days in that year"),
    "claims": gettext_lazy("Claims"),
    "amount": gettext_lazy("Amount of the claim"),
    "paid": gettext_lazy("Paid"),
    "cause": gettext_lazy("Cause"),
    "nth": gettext_lazy("Its place among the period's claims"),
}
COMPARISONS = {
    ast.Eq: gettext_lazy("is"),
    ast.NotEq: gettext_lazy("is not"),
    ast.Lt: gettext_lazy("is under"),
    ast.LtE: gettext_lazy("is at most"),
    ast.Gt: gettext_lazy("is over"),
    ast.GtE: gettext_lazy("is at least"),
    ast.In: gettext_lazy("is one of"),
    ast.NotIn: gettext_lazy("is none of"),
}
_SIGNS = {ast.Add: "+", ast.Sub: "−", ast.Mult: "×", ast.Div: "÷"}
_FUNCTIONS = {
    ("ceil", 1): gettext_lazy("%(a)s rounded up"),
    ("floor", 1): gettext_lazy("%(a)s rounded down"),
    ("round", 1): gettext_lazy("%(a)s rounded"),
    ("round", 2): gettext_lazy("%(a)s rounded to a multiple of %(b)s"),
    ("given", 1): gettext_lazy("%(a)s is answered"),
    ("count", 1): gettext_lazy("the number of %(a)s"),
    ("min", 2): gettext_lazy("the lower of %(a)s and %(b)s"),
    ("max", 2): gettext_lazy("the higher of %(a)s and %(b)s"),
    ("highest", 2): gettext_lazy("the highest %(b)s among %(a)s"),
    ("sum", 2): gettext_lazy("the sum of %(b)s over %(a)s"),
    ("product", 2): gettext_lazy("the product of %(b)s over %(a)s"),
    ("previous", 1): gettext_lazy("%(a)s a period earlier"),
    ("if", 3): gettext_lazy("%(b)s if %(a)s, otherwise %(c)s"),
}


def _stack_labels(spec: Spec) -> dict[str, str]:
    """A tariff gives percentages that are added up a name for formulas, and no label."""
    stacks = list(dict.fromkeys(step.stack for step in spec.steps if step.stack))
    label = _("Combined percentage")
    return {name: f"{label} {number}" if len(stacks) > 1 else label for number, name in enumerate(stacks, 1)}


def _passed_on(formula: str) -> list[str]:
    """The names whose value the formula may give as it is."""
    try:
        syntax = Syntax(formula)
    except FormulaError:
        return []

    def names(node: ast.expr) -> list[str]:
        match node:
            case ast.Call(args=[_, then, otherwise]) if names(node.func) == ["if"]:
                return [*names(then), *names(otherwise)]
        token = syntax.token(node)
        return [token.text] if token and token.kind == "name" else []

    return names(syntax.tree)


class Vocabulary:
    def __init__(self, spec: Spec) -> None:
        self.spec = spec
        self.tables = {table.code: table for table in labelled_tables(spec)}
        self.labels = {name: str(label) for name, label in BUILT_IN_NAMES.items()}
        self.labels[PREVIOUS] = _("Its result a period earlier")
        self.choices = {"category": {each.code: pick(each.label, each.code) for each in spec.categories}}
        self.choices["bound"] = {"minimum": _("minimum"), "maximum": _("maximum")}
        for factor in spec.factors:
            self.labels.setdefault(factor.code, pick(factor.label, factor.code))
            self.choices.setdefault(factor.code, {}).update({c.code: pick(c.label, c.code) for c in factor.choices})
        for rule in (*spec.schemes, *spec.steps):
            name = getattr(rule, "sets", "") or rule.code
            self.labels.setdefault(name, pick(rule.label, name))
        for scheme in spec.schemes:
            self.choices.setdefault(scheme.code, {name: name for name in named_classes(scheme, spec)})
        self.labels = {name: str(label) for name, label in _OTHER_NAMES.items()} | self.labels
        self.choices.setdefault("cause", {code: str(label) for code, label in Cause.choices})
        self.labels = _stack_labels(spec) | self.labels

    @cached_property
    def _borrowed_choices(self) -> dict[str, dict[str, str]]:
        """A step's value has no choices of its own. It takes those of its tables, and of the answers it passes on."""
        borrowed = defaultdict[str, dict[str, str]](dict)
        for axis in (axis for table in self.tables.values() for axis in table.axes):
            borrowed[axis.name] |= {key.key: pick(key.label) for key in axis.keys if key.label}
        for step in (step for step in self.spec.steps if step.kind == "value"):
            for name in _passed_on(step.amount):
                borrowed[step.sets or step.code] |= borrowed[name] | self.choices.get(name, {})
        return borrowed

    def name(self, code: str) -> str:
        return quoted(self.labels.get(code, code))

    def choice(self, name: str, code: str) -> str:
        return quoted(self.choices.get(name, {}).get(code) or self._borrowed_choices.get(name, {}).get(code, code))

    def table(self, code: str) -> str:
        return _("table “%(name)s”") % {"name": pick(self.tables[code].label, code) if code in self.tables else code}

    def words(self, formula: str, about: str = "") -> str:
        """`about` is the name that takes its result. A formula that cannot be read is given back as it is written."""
        try:
            syntax = Syntax(formula)
            return _Reader(self, syntax).read(syntax.tree, about)
        except (FormulaError, _Unreadable):
            return formula

    def condition(self, formula: str) -> str:
        """As `words`, for a formula that holds or does not."""
        try:
            syntax = Syntax(formula)
            return _Reader(self, syntax).condition(syntax.tree)
        except (FormulaError, _Unreadable):
            return formula


class _Unreadable(Exception):
    pass


class _Reader:
    def __init__(self, vocabulary: Vocabulary, syntax: Syntax) -> None:
        self.vocabulary = vocabulary
        self.syntax = syntax

    def text(self, node: ast.expr, kind: str) -> str:
        token = self.syntax.token(node)
        return token.text if token and token.kind == kind else ""

    def read(self, node: ast.expr, about: str = "") -> str:
        """`about` is the question whose choices a quoted text would be among."""
        match node:
            case ast.Name():
                return self.word(node, about)
            case ast.Tuple() | ast.List():
                return ", ".join(self.read(item, about) for item in node.elts)
            case ast.BinOp() if type(node.op) in _SIGNS:
                return self.arithmetic(node)
            case ast.UnaryOp(op=ast.USub()):
                return "−" + self.part(node.operand)
            case ast.UnaryOp(op=ast.Not()) if self.is_question(node.operand):
                return _("the answer to %(question)s is no") % {"question": self.read(node.operand)}
            case ast.UnaryOp(op=ast.Not()):
                return _("not %(condition)s") % {"condition": self.part(node.operand)}
            case ast.BoolOp():
                parts = map(self.condition_in_list, node.values)
                return f" {_('and') if isinstance(node.op, ast.And) else _('or')} ".join(parts)
            case ast.Compare(ops=[operator], comparators=[right]) if type(operator) in COMPARISONS:
                about = self.text(node.left, "name") or self.text(right, "name")
                return f"{self.read(node.left, about)} {COMPARISONS[type(operator)]} {self.read(right, about)}"
            case ast.Call(args=[_, *_]):
                return self.call(node, about)
        raise _Unreadable

    def is_question(self, node: ast.expr) -> bool:
        return self.text(node, "name") not in ("", "yes", "no")

    def condition(self, node: ast.expr) -> str:
        words = self.read(node)
        return _("the answer to %(question)s is yes") % {"question": words} if self.is_question(node) else words

    def condition_in_list(self, node: ast.expr) -> str:
        return self.part(node) if isinstance(node, ast.BoolOp) else self.condition(node)

    def part(self, node: ast.expr, about: str = "") -> str:
        """In brackets, unless it is one thing."""
        single = isinstance(node, ast.Name) or (isinstance(node, ast.Call) and self.text(node.func, "name") == "table")
        words = self.read(node, about)
        return words if single else f"({words})"

    def arithmetic(self, node: ast.BinOp) -> str:
        def binds(side: ast.expr) -> int:
            return 0 if not isinstance(side, ast.BinOp) else 2 if isinstance(side.op, ast.Mult | ast.Div) else 1

        left = self.read(node.left) if binds(node.left) >= binds(node) else self.part(node.left)
        right = self.read(node.right) if binds(node.right) > binds(node) else self.part(node.right)
        return f"{left} {_SIGNS[type(node.op)]} {right}"

    def word(self, node: ast.Name, about: str) -> str:
        if number := self.text(node, "number"):
            return show_number(number)
        if name := self.text(node, "name"):
            return {"yes": _("yes"), "no": _("no")}.get(name) or self.vocabulary.name(name)
        return self.vocabulary.choice(about, self.text(node, "text"))

    def call(self, node: ast.Call, about: str) -> str:
        function = self.text(node.func, "name")
        if function == "table":
            return self.look_up(self.text(node.args[0], "text"), node.args[1:])
        template = _FUNCTIONS.get((function, len(node.args)))
        if template is None:
            return f"{function}({'; '.join(map(self.read, node.args))})"
        parts = [self.read(each) if isinstance(each, ast.Compare) else self.part(each, about) for each in node.args]
        return str(template) % dict(zip("abc", parts, strict=False))

    def look_up(self, code: str, settings: list[ast.expr]) -> str:
        table = self.vocabulary.tables.get(code)
        axes = {axis.name: axis for axis in table.axes} if table else {}
        stated = []
        for setting in settings:
            if not (isinstance(setting, ast.Compare) and (axis := axes.get(self.text(setting.left, "name")))):
                raise _Unreadable
            value = setting.comparators[0]
            heading = self.text(value, "text")
            words = key_label(axis, heading) if heading else self.read(value, axis.name)
            stated.append(f"{axis_label(axis)}: {words}")
        return self.vocabulary.table(code) + (f" [{'; '.join(stated)}]" if stated else "")
