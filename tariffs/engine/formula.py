"""Checks a formula's names and types against an allow-list, and translates it to a Python expression."""

import ast
from collections.abc import Iterable
from dataclasses import replace
from decimal import Decimal

from .blocks import READS
from .choices import with_choices
from .messages import Message, echo, gettext_noop, with_suggestion
from .scope import CHOICE, FUNCTIONS, IDENTITY, LIST, NUMBER, RECORDS, YES_NO, Entries, Scope, Typed, factor_value
from .spec import Axis, Factor
from .syntax import FormulaError, Syntax
from .tables import Lookup, key_choices

# Before a group's name in `Scope.used`, it says that a formula went over the group's entries.
ALL_OF = "*"
_ARITHMETIC = {ast.Add: "+", ast.Sub: "-", ast.Mult: "*", ast.Div: "/"}
_ORDER = {ast.Lt: "<", ast.LtE: "<=", ast.Gt: ">", ast.GtE: ">="}
_KIND_NAMES = {
    NUMBER: gettext_noop("a number"),
    YES_NO: gettext_noop("a yes or no"),
    CHOICE: gettext_noop("a choice"),
    LIST: gettext_noop("a list of choices"),
    RECORDS: gettext_noop("a repeated group"),
    IDENTITY: gettext_noop("an identity number"),
}
# Each goes over a group's entries: its function, and what it gives for none.
_OVER_ENTRIES = {"highest": "max({}, default=ZERO)", "sum": "sum({}, ZERO)", "product": "product({}, start=ONE)"}
_ARGUMENTS = {"if": (3, 3), "min": (2, 20), "max": (2, 20), "round": (1, 2), "date": (3, 3), "table": (1, 9)}
_ARGUMENTS |= dict.fromkeys(_OVER_ENTRIES, (2, 2))


def translate(formula: str, scope: Scope, kind: str | None = None) -> Typed:
    syntax = Syntax(formula)
    return _Translator(syntax, scope).visit(syntax.tree, kind)


def _rests_on(*parts: Typed) -> tuple[Factor, ...]:
    return tuple({factor.code: factor for part in parts for factor in part.factors}.values())


def _known(truth: bool) -> Typed:
    return Typed(repr(truth), YES_NO, constant=truth)


class _Translator:
    def __init__(self, syntax: Syntax, scope: Scope) -> None:
        self.syntax = syntax
        self.scope = scope

    def error(self, node: ast.expr, template: str, **values: object) -> FormulaError:
        return FormulaError(self.syntax.position(node), Message(template, **values))

    def unknown(self, node: ast.expr, template: str, name: str, known: Iterable[str]) -> FormulaError:
        message = with_suggestion(Message(template, name=echo(name)), name, known)
        return FormulaError(self.syntax.position(node), message)

    def visit(self, node: ast.expr, kind: str | None = None) -> Typed:
        match node:
            case ast.Name():
                typed = self.word(node)
            case ast.BinOp() if type(node.op) in _ARITHMETIC:
                left = self.visit(node.left, NUMBER)
                right = self.visit(node.right, NUMBER)
                code = f"({left.code} {_ARITHMETIC[type(node.op)]} {right.code})"
                typed = Typed(code, NUMBER, factors=_rests_on(left, right))
            case ast.UnaryOp(op=ast.USub() | ast.UAdd()):
                operand = self.visit(node.operand, NUMBER)
                typed = replace(operand, code=f"(-{operand.code})") if isinstance(node.op, ast.USub) else operand
            case ast.UnaryOp(op=ast.Not()):
                typed = self.negate(self.visit(node.operand, YES_NO))
            case ast.BoolOp():
                typed = self.connect(node)
            case ast.Compare(ops=[_]):
                typed = self.compare(node)
            case ast.Call(func=ast.Name(), keywords=[]):
                typed = self.call(node)
            case _:
                raise self.error(node, gettext_noop("This cannot be written in a formula."))
        if kind and typed.kind != kind:
            raise self.wrong_kind(node, kind, typed)
        return typed

    def wrong_kind(self, node: ast.expr, wanted: str, found: Typed) -> FormulaError:
        template = gettext_noop("This has to be %(wanted)s, but it is %(found)s.")
        return self.error(node, template, wanted=Message(_KIND_NAMES[wanted]), found=Message(_KIND_NAMES[found.kind]))

    def text_of(self, node: ast.expr, kind: str) -> str | None:
        token = self.syntax.token(node)
        return token.text if token and token.kind == kind else None

    def word(self, node: ast.Name) -> Typed:
        if (number := self.text_of(node, "number")) is not None:
            return Typed(self.scope.constant(Decimal(number)), NUMBER)
        if (text := self.text_of(node, "text")) is not None:
            return Typed(self.scope.constant(text), CHOICE, frozenset({text}), text)
        return self.name(node, str(self.text_of(node, "name")))

    def name(self, node: ast.expr, name: str) -> Typed:
        if name in ("yes", "no"):
            return _known(name == "yes")
        if name in self.scope.later:
            template = gettext_noop("“%(name)s” is only worked out here or further down, so this would be circular.")
            raise self.error(node, template, name=name)
        if name not in self.scope.names:
            raise self.unknown(node, gettext_noop("The name “%(name)s” is not known here."), name, self.scope.names)
        self.scope.used.add(name)
        return self.scope.names[name]

    def negate(self, operand: Typed) -> Typed:
        if operand.constant is not None:
            return _known(not operand.constant)
        return replace(operand, code=f"(not {operand.code})")

    def connect(self, node: ast.BoolOp) -> Typed:
        # What follows `category = "x" and` is skipped for other categories, so it may use x's own names.
        deciding = isinstance(node.op, ast.Or)
        parts = []
        for value in node.values:
            part = self.visit(value, YES_NO)
            if part.constant is deciding:
                return part
            if part.constant is None:
                parts.append(part)
        if not parts:
            return _known(not deciding)
        code = (" or " if deciding else " and ").join(part.code for part in parts)
        return Typed(f"({code})", YES_NO, factors=_rests_on(*parts))

    def compare(self, node: ast.Compare) -> Typed:
        operator = type(node.ops[0])
        other = node.comparators[0]
        if operator in _ORDER:
            left = self.visit(node.left, NUMBER)
            right = self.visit(other, NUMBER)
            return Typed(f"({left.code} {_ORDER[operator]} {right.code})", YES_NO, factors=_rests_on(left, right))
        if operator in (ast.Eq, ast.NotEq):
            holds = self.equals_any(node.left, [other])
        elif isinstance(other, ast.Tuple | ast.List) and other.elts:
            holds = self.equals_any(node.left, other.elts)
        elif self.text_of(other, "text") is not None:
            holds = self.equals_any(node.left, [other])
        else:
            item = self.visit(node.left, CHOICE)
            items = self.visit(other, LIST)
            self.check_option(node.left, item, items.options)
            holds = Typed(f"({item.code} in {items.code})", YES_NO, factors=_rests_on(item, items))
        return self.negate(holds) if operator in (ast.NotEq, ast.NotIn) else holds

    def equals_any(self, subject: ast.expr, nodes: list[ast.expr]) -> Typed:
        left = self.visit(subject)
        if left.kind in (LIST, RECORDS):
            raise self.wrong_kind(subject, CHOICE, left)
        others = [self.visit(node, left.kind) for node in nodes]
        for node, other in zip(nodes, others, strict=True):
            if self.text_of(subject, "text") is not None:
                self.check_option(subject, left, other.options)
            else:
                self.check_option(node, other, left.options)
        if all(part.constant is not None for part in (left, *others)):
            return _known(left.constant in [other.constant for other in others])
        if len(others) == 1:
            test = f"== {others[0].code}"
        elif all(other.constant is not None for other in others):
            test = f"in {self.scope.constant(frozenset(other.constant for other in others))}"
        else:
            test = f"in ({', '.join(other.code for other in others)})"
        return Typed(f"({left.code} {test})", YES_NO, factors=_rests_on(left, *others))

    def check_option(self, node: ast.expr, value: Typed, options: frozenset[str]) -> None:
        if self.text_of(node, "text") is not None and value.constant not in options:
            message = Message(gettext_noop("“%(name)s” is not one of the choices."), name=echo(value.constant))
            raise FormulaError(self.syntax.position(node), with_choices(message, value.constant, sorted(options)))

    def call(self, node: ast.Call) -> Typed:
        name = self.text_of(node.func, "name") or ""
        if name not in FUNCTIONS:
            raise self.unknown(node, gettext_noop("There is no function “%(name)s”."), name, FUNCTIONS)
        fewest, most = _ARGUMENTS.get(name, (1, 1))
        if not fewest <= len(node.args) <= most:
            raise self.error(node, gettext_noop("“%(name)s” has the wrong number of arguments."), name=name)
        if name in _OVER_ENTRIES:
            return self.over_entries(name, *node.args)
        if name in ("if", "given", "count", "previous", "table"):
            result: Typed = getattr(self, f"call_{name}")(*node.args)
            return result
        arguments = [self.visit(argument, NUMBER) for argument in node.args]
        codes = [argument.code for argument in arguments]
        if name == "round":
            name = "round_to"
            codes = [*[*codes, "ONE"][:2], "'half_up'"]
        return Typed(f"{name}({', '.join(codes)})", NUMBER, factors=_rests_on(*arguments))

    def call_if(self, test: ast.expr, when_yes: ast.expr, when_no: ast.expr) -> Typed:
        condition = self.visit(test, YES_NO)
        if condition.constant is not None:
            return self.visit(when_yes if condition.constant else when_no)
        first = self.visit(when_yes)
        if first.kind in (LIST, RECORDS):
            raise self.wrong_kind(when_yes, NUMBER, first)
        second = self.visit(when_no, first.kind)
        code = f"({first.code} if {condition.code} else {second.code})"
        return Typed(code, first.kind, first.options | second.options, factors=_rests_on(first, second, condition))

    def call_given(self, node: ast.expr) -> Typed:
        value = self.visit(node)
        if [factor.code for factor in value.factors] != [self.text_of(node, "name")]:
            raise self.error(node, gettext_noop("This has to be the name of a question."))
        factor = value.factors[0]
        return Typed(f"({factor.code!r} in {'record' if factor.parent else 'answers'})", YES_NO, factors=(factor,))

    def call_count(self, node: ast.expr) -> Typed:
        items = self.visit(node)
        if self.text_of(node, "name") in self.scope.entries and items.kind == NUMBER:
            return items
        if items.kind not in (LIST, RECORDS):
            raise self.wrong_kind(node, LIST, items)
        return Typed(f"Decimal(len({items.code}))", NUMBER, factors=items.factors)

    def call_previous(self, node: ast.expr) -> Typed:
        name = self.text_of(node, "name") or ""
        if name not in self.scope.previous:
            template = gettext_noop("“previous” takes the code of a scheme that is carried from period to period.")
            raise self.unknown(node, template, name, self.scope.previous)
        return self.scope.previous[name]

    def entries(self, group: ast.expr) -> Entries:
        if (name := self.text_of(group, "name")) in self.scope.entries:
            self.scope.used.add(ALL_OF + name)
            return self.scope.entries[name]
        records = self.visit(group, RECORDS)
        fields = self.scope.record_fields.get(records.factors[0].code, [])
        return Entries(records.code, {factor.code: factor_value(factor) for factor in fields}, records.factors)

    def over_entries(self, function: str, group: ast.expr, expression: ast.expr) -> Typed:
        entries = self.entries(group)
        names = {name: typed for name, typed in self.scope.names.items() if typed.kind != RECORDS}
        scope = replace(self.scope, names=names | entries.names, entries={})
        each = _Translator(self.syntax, scope).visit(expression, NUMBER)
        code = _OVER_ENTRIES[function].format(f"({each.code} for record in {entries.code})")
        return Typed(code, NUMBER, factors=entries.factors)

    def call_table(self, code_node: ast.expr, *settings: ast.expr) -> Typed:
        code = self.text_of(code_node, "text")
        if code is None:
            raise self.error(code_node, gettext_noop("Write the table's code in quotes."))
        if code not in self.scope.tables:
            raise self.unknown(code_node, gettext_noop("There is no table “%(name)s”."), code, self.scope.tables)
        index = self.scope.tables[code]
        axes = {axis.name: axis for axis in index.table.axes}
        stated: dict[str, ast.expr] = {}
        for setting in settings:
            if not (isinstance(setting, ast.Compare) and [type(op) for op in setting.ops] == [ast.Eq]):
                raise self.error(setting, gettext_noop("Write each further argument as: axis = value."))
            name = self.text_of(setting.left, "name") or ""
            if name not in axes:
                raise self.unknown(setting, gettext_noop("The table has no axis “%(name)s”."), name, axes)
            stated[name] = setting.comparators[0]
        values = [self.axis_value(axis, stated.get(name), code_node) for name, axis in axes.items()]
        reader = self.scope.constant(Lookup(index, tuple(value.blamed_field for value in values)).reader)
        arguments = "".join(f"{value.code}, " for value in values)
        figure = Typed(f"{reader}({READS}, ({arguments}))", NUMBER, factors=_rests_on(*values))
        if names := self.scope.class_names.get(code):
            return Typed(
                f"{self.scope.constant(names)}[int({figure.code})]", CHOICE, frozenset(names), None, figure.factors
            )
        return figure

    def axis_value(self, axis: Axis, stated: ast.expr | None, call: ast.expr) -> Typed:
        value = self.visit(stated) if stated else self.name(call, axis.name)
        if value.kind not in ((NUMBER,) if axis.kind == "bands" else (CHOICE, YES_NO)):
            template = gettext_noop("The axis “%(name)s” cannot be looked up by %(found)s.")
            raise self.error(stated or call, template, name=axis.name, found=Message(_KIND_NAMES[value.kind]))
        if stated:
            self.check_option(stated, value, frozenset(c for key in axis.keys for c in key_choices(key.key)))
        return value
