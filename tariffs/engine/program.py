"""Writes a category's steps as one Python function, so that a quote interprets nothing."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from decimal import Decimal
from typing import Any

from . import failures
from .arithmetic import HUNDREDTH, LARGEST_AMOUNT, rounder, settled, tidy
from .blocks import HIGH, LOW, READS, SIDE, Block, Statement, is_sided, source_lines, variable_for
from .formula import Lookup, translate
from .history import MEASURES, measure
from .messages import Message, Place, Problem, Refusal, gettext_noop
from .questions import Question
from .scope import CHOICE, LIST, NUMBER, RECORDS, YES_NO, Scope, Typed
from .spec import Scheme, Spec, Step
from .syntax import FormulaError
from .trail import ReadRow, TakenRow, look_up

PERCENTAGES = ("surcharge", "discount", "adjustment", "optional_surcharge", "optional_discount")
DISCRETIONARY = ("adjustment", "optional_surcharge", "optional_discount")
NEW_PREMIUM = {
    "coefficient": "§premium * {figure}",
    "scale": "§premium * {figure} * HUNDREDTH",
    "minimum": "max(§premium, {figure})",
    "maximum": "min(§premium, {figure})",
    "rounding": "§premium",
}
BASES = ("base", "rate")
ON_TOP = ("levy", "fee")
WITH_BASIS = ("rate", *PERCENTAGES, "levy")
PREMIUM_KINDS = (*BASES, *PERCENTAGES, *NEW_PREMIUM)
WITHOUT_AMOUNT = ("rounding", "refusal", "warning")
_ROLES = (
    dict.fromkeys(PREMIUM_KINDS, "premium")
    | dict.fromkeys(("rounding", "minimum", "maximum"), "limit")
    | dict.fromkeys(ON_TOP, "levy")
    | {"term": "term"}
)
_SIGNS = {"discount": "-", "optional_discount": "-", "adjustment": "§direction * "}
_ONLY_FOR_BOUND = {"optional_surcharge": "maximum", "optional_discount": "minimum"}
_BUILT_IN = {
    "premium": Typed("§premium", NUMBER),
    "days": Typed("Decimal(term.days)", NUMBER),
    "months": Typed("Decimal(term.months)", NUMBER),
    "annual": Typed("term.annual", YES_NO),
    "periods": Typed("Decimal(len(history))", NUMBER),
    "bound": Typed("§bound", CHOICE, frozenset({"minimum", "maximum"})),
}
_RUNTIME = {
    **{name: getattr(failures, name) for name in ("STOPS", "NO_PREMIUM", "TOO_LARGE", "Absent")},
    **{function.__name__: function for function in (failures.is_blank, failures.stopped, failures.weightier)},
    **{function.__name__: function for function in (look_up, settled, tidy)},
    "UNDECIDED": failures.Absent(),
    "HUNDREDTH": HUNDREDTH,
    "LARGEST": LARGEST_AMOUNT,
    "low_bound": "minimum",
    "high_bound": "maximum",
    "low_direction": Decimal(-1),
    "high_direction": Decimal(1),
}
_OPENING = """def run(answers, term, history, charged):
    refusal = item = None
    priced = False
    levies = low_premium = high_premium = ZERO
    low_taken, low_reads, high_taken, high_reads = [], [], [], []"""
_ENDING = """    if refusal:
        return refusal
    if §final >= LARGEST or (levies and abs(levies) >= LARGEST):
        return TOO_LARGE
    if not (priced and ZERO <= low_final <= §final):
        return NO_PREMIUM
    return low_final, §final, levies, low_taken, low_reads, high_taken, high_reads"""

# The minimum, the maximum, the levies, and the rows of the two trails.
Run = tuple[Decimal, Decimal, Decimal, list[TakenRow], list[ReadRow], list[TakenRow], list[ReadRow]]


@dataclass(frozen=True)
class Program:
    """`rules` are the schemes, then the steps. The tariff's own rounding is among them, with an empty code."""

    rules: tuple[Step | Scheme, ...]
    run: Callable[..., Run | Refusal]
    two_sided: bool
    # For each rule, the names that its formulas read, and the part of the explanation that it goes in.
    names_read: tuple[frozenset[str], ...]
    roles: tuple[str, ...]
    # The reading that a rule warns of when it is taken.
    warns_of: dict[int, str]


def result_name(step: Step) -> str:
    return (step.sets or step.code) if step.kind in ("value", "term") else step.code


def _role(rule: Step | Scheme) -> str:
    if isinstance(rule, Scheme) or (rule.kind == "value" and not rule.hidden):
        return "value"
    return _ROLES.get(rule.kind, "")


def _warnings(spec: Spec, rules: list[Step | Scheme]) -> dict[int, str]:
    doubtful = {reading.code for reading in spec.readings if reading.warns}
    steps = [(number, rule) for number, rule in enumerate(rules) if isinstance(rule, Step)]
    return {number: step.reading for number, step in steps if step.kind == "warning" or step.reading in doubtful}


def write_program(
    spec: Spec, category: str, questions: Mapping[str, Question], scope: Scope, problems: list[Problem]
) -> Program:
    schemes = [scheme for scheme in spec.schemes if scheme.applies_to_category(category)]
    steps = [step for step in spec.steps if step.applies_to_category(category)]
    # Levies and terms that come after the last step of the premium see the rounded premium really charged.
    last = max((number for number, step in enumerate(steps, 1) if step.kind in PREMIUM_KINDS), default=0)
    closing = Step.model_construct(
        code="",
        kind="rounding",
        source=spec.rounding_source,
        rounding_unit=spec.rounding_unit,
        rounding_mode=spec.rounding_mode,
    )
    rules: list[Step | Scheme] = [*schemes, *steps[:last], closing, *steps[last:]]
    scope.names |= _BUILT_IN
    scope.globals |= _RUNTIME | {"questions": questions}
    writer, blocks, names_read = _Writer(spec, scope, problems), [], []
    # A refusal or a warning has no result, so it may share its code with a question.
    setters = [rule for rule in rules if isinstance(rule, Step) and rule.kind not in ("refusal", "warning")]
    last_setter = {result_name(rule): rule for rule in setters}
    scope.later = set(last_setter)
    for number, rule in enumerate(rules):
        scope.step, scope.used = number, set()
        blocks.append(writer.scheme(rule) if isinstance(rule, Scheme) else writer.step(rule))
        names_read.append(frozenset(scope.used))
        if isinstance(rule, Step) and last_setter.get(result_name(rule)) is rule:
            scope.later.discard(result_name(rule))
        if rule is closing:
            blocks.append(_after_closing(spec))
    every_name = frozenset().union(*names_read)
    two_sided = "bound" in every_name or any(step.kind in DISCRETIONARY or _own_side(step) == HIGH for step in steps)
    sides = (LOW, HIGH) if two_sided else (LOW,)
    lines = [line for block in blocks for line in source_lines(block, sides, every_name)]
    exec(compile("\n".join([_OPENING, *lines, _ENDING.replace(SIDE, sides[-1])]), "<tariff>", "exec"), scope.globals)
    roles = tuple(map(_role, rules))
    return Program(tuple(rules), scope.globals["run"], two_sided, tuple(names_read), roles, _warnings(spec, rules))


def _after_closing(spec: Spec) -> Block:
    final = "§premium" if spec.rounding_unit else "ZERO if refusal else tidy(§premium)"
    return Block([Statement(f"§final = {final}"), Statement("if charged is not None: low_premium = charged")])


def _own_side(step: Step) -> str:
    """The side whose figure a levy, a fee or a term of cover takes."""
    return HIGH if step.on_maximum and step.kind in (*ON_TOP, "term") else LOW


class _Writer:
    def __init__(self, spec: Spec, scope: Scope, problems: list[Problem]) -> None:
        self.spec = spec
        self.scope = scope
        self.problems = problems
        self.unset: dict[str, str] = {}
        self.stacks: set[str] = set()

    def report(self, step: Step, field: str, template: str, **values: Any) -> None:
        self.problems.append(Problem(Place("steps", step.code, field), Message(template, **values)))

    def formula(self, step: Step, field: str, kind: str | None, scope: Scope) -> Typed:
        try:
            return translate(getattr(step, field), scope, kind)
        except FormulaError as error:
            self.problems.append(Problem(Place("steps", step.code, field), error.message, error.position))
            return Typed("UNDECIDED", kind or NUMBER)

    def block(self, rule: Step | Scheme) -> Block:
        stop = f"refusal = stopped(refusal, error, {self.scope.constant(rule)}, questions)"
        return Block(on_failure=[Statement(stop)])

    def take(self, figure: str, basis: str = "None", result: str = "None") -> str:
        return f"§taken.append(({self.scope.step}, item, {figure}, {basis}, {result}))"

    def rounded(self, step: Step, code: str, by_default: bool) -> str:
        rule: Step | Spec = step if step.rounding_unit or not by_default else self.spec
        if not rule.rounding_unit:
            return code
        return f"{self.scope.constant(rounder(rule.rounding_unit, rule.rounding_mode))}({code})"

    def scheme(self, scheme: Scheme) -> Block:
        block, variable, next_class = self.block(scheme), f"v_{scheme.code}", "None"
        if scheme.kind == "class_matrix" and scheme.table in self.scope.tables:
            matrix = Lookup(self.scope.tables[scheme.table], self.scope.step, ("history", "history"))
            next_class = f"lambda *values: look_up({READS}, {self.scope.constant(matrix)}, None, values)"
        block.before = [Statement(f"{variable} = {self.scope.constant(measure(scheme, (), max))}")]
        block.conditions, function = ["history"], self.scope.constant(MEASURES[scheme.kind])
        block.body = [
            Statement(f"{variable} = {function}({self.scope.constant(scheme)}, history, {next_class})"),
            Statement(self.take(variable), LOW),
        ]
        block.on_failure.append(Statement(f"{variable} = UNDECIDED"))
        self.scope.names[scheme.code] = Typed(variable, NUMBER)
        return block

    def step(self, step: Step) -> Block:
        block, scope = self.block(step), self.scope
        if step.each:
            items = scope.names.get(step.each)
            if items is None or items.kind != LIST or step.kind in ("value", "term"):
                template = gettext_noop("Only a step that gives an amount can repeat, and only over a list of choices.")
                self.report(step, "each", template)
            else:
                # A list that this risk was not asked for has no items.
                block.items = f"answers.get({step.each!r}, ())"
                scope = replace(scope, names=scope.names | {step.each: replace(items, code="item", kind=CHOICE)})
        if step.when.strip():
            block.conditions.append(self.formula(step, "when", YES_NO, scope).code)
        if step.kind in _ONLY_FOR_BOUND:
            block.conditions.append(f"§bound == {_ONLY_FOR_BOUND[step.kind]!r}")
        if step.kind in ("value", "term"):
            self.named_value(step, block)
        elif step.kind == "warning":
            block.body.append(Statement(self.take("None"), "" if is_sided("".join(block.conditions)) else LOW))
        elif step.kind == "refusal":
            message = Message("%(text)s", text=step.label or step.code)
            refusal = scope.constant(Refusal(step.reason, step.field or "category", message, step.source))
            block.body.append(Statement(f"refusal = weightier(refusal, {refusal})"))
        else:
            self.amount(step, block, scope)
        return block

    def named_value(self, step: Step, block: Block) -> None:
        """Steps that set the same name are alternatives: the first whose condition holds gives the value."""
        name, scope = result_name(step), self.scope
        earlier = scope.names.get(name) if name in self.unset else None
        value = self.formula(
            step, "amount", NUMBER if step.kind == "term" else earlier.kind if earlier else None, scope
        )
        if value.kind in (LIST, RECORDS):
            self.report(step, "amount", gettext_noop("A value is a number, a choice, or a yes or no."))
            value = Typed("UNDECIDED", NUMBER)
        variable = variable_for(f"v_{name}", value.code, earlier.code if earlier else "", *block.conditions)
        if earlier:
            block.conditions.insert(0, f"{variable} is {self.unset[name]}")
            value = replace(value, options=value.options | earlier.options, factors=value.factors + earlier.factors)
            if variable != earlier.code:
                block.before.append(Statement(f"{variable} = {earlier.code}"))
        else:
            self.unset[name] = scope.constant(failures.Absent(name))
            block.before.append(Statement(f"{variable} = {self.unset[name]}"))
        code = value.code
        if value.kind == NUMBER:
            code = self.rounded(step, code, by_default=step.kind == "term" and step.unit == "money")
        block.body.append(Statement(f"{variable} = {code}"))
        if not scope.used.isdisjoint(self.unset):
            # Copying a value that no rule gave is a use of it too.
            block.body.append(Statement(f"if type({variable}) is Absent: bool({variable})"))
        scope.names[name] = replace(value, code=variable, constant=None)
        if step.kind == "value":
            if not step.hidden or step.reading:
                block.body.append(Statement(self.take(variable), "" if is_sided(variable) else LOW))
            block.on_failure.append(Statement(f"{variable} = UNDECIDED"))
        else:
            # A blank term refuses nothing by itself, so it stays unset and refuses any step that reads it.
            block.body.append(Statement(self.take(variable), _own_side(step)))
            block.on_failure.append(Statement(f"if is_blank(error): {self.take('None')}", _own_side(step)))

    def amount(self, step: Step, block: Block, scope: Scope) -> None:
        total = f"§v_{step.code}"
        typed = Typed("None", NUMBER) if step.kind == "rounding" else self.formula(step, "amount", NUMBER, scope)
        code = _SIGNS.get(step.kind, "") + typed.code
        figure = variable_for("figure", code)
        start = "ONE" if step.kind == "coefficient" else "ZERO"
        if step.code:
            block.before.append(Statement(f"{total} = {start}", only_if_read=step.code))
        block.body.append(Statement(f"{figure} = {code}"))
        if step.kind in NEW_PREMIUM:
            self.replace_premium(step, block, figure)
        else:
            self.add_amount(step, block, figure, self.basis(step, block, scope) if step.kind in WITH_BASIS else "")
        if step.code:
            block.on_failure.append(Statement(f"{total} = UNDECIDED", only_if_read=step.code))
        if step.kind in PREMIUM_KINDS:
            block.on_failure.append(Statement("§premium = UNDECIDED"))
        self.scope.names[step.code] = Typed(total, NUMBER, factors=typed.factors)

    def replace_premium(self, step: Step, block: Block, figure: str) -> None:
        premium = self.rounded(step, NEW_PREMIUM[step.kind].format(figure=figure), self.spec.round_each_step)
        total = f"*= {figure}" if step.kind == "coefficient" else "+= §premium - §basis"
        block.body.append(Statement(f"§basis, §premium = §premium, {premium}"))
        block.body.append(Statement(self.take(figure, "§basis", "§premium")))
        if step.code:
            block.body.append(Statement(f"§v_{step.code} {total}", only_if_read=step.code))

    def add_amount(self, step: Step, block: Block, figure: str, basis: str) -> None:
        change, body = figure, block.body
        if basis:
            share = variable_for("share", figure)
            body.append(Statement(f"{share} = {figure} * HUNDREDTH"))
            if basis != f"§before_{step.stack}":
                body.append(Statement(f"{variable_for('basis', basis)} = {basis}"))
                basis = variable_for("basis", basis)
            change = f"{basis} * {share}"
        rounded = self.rounded(step, change, self.spec.round_each_step or step.kind in ON_TOP)
        if step.kind in ON_TOP and rounded == change:
            rounded = f"settled({change})"
        body.append(Statement(f"§v_{step.code} += {rounded}", only_if_read=step.code))
        if step.kind in ON_TOP:
            levy = f"levy = {rounded}; levies += levy; {self.take(figure, basis or 'None', 'levy')}"
            body.append(Statement(levy, _own_side(step)))
            return
        body += [Statement(f"§premium += {rounded}"), Statement(self.take(figure, basis or "None", "§premium"))]
        if step.kind in BASES:
            body.append(Statement("priced = True", LOW))
        elif step.stack:
            body.append(Statement(f"§v_{step.stack} += {figure}", only_if_read=step.stack))
            block.on_failure.append(Statement(f"§v_{step.stack} = UNDECIDED"))

    def basis(self, step: Step, block: Block, scope: Scope) -> str:
        stacked = step.stack and step.kind in PERCENTAGES
        if stacked and step.stack not in self.stacks:
            self.stacks.add(step.stack)
            block.before.append(Statement(f"§before_{step.stack}, §v_{step.stack} = §premium, ZERO"))
            self.scope.names[step.stack] = Typed(f"§v_{step.stack}", NUMBER)
        if step.applies_to.strip():
            return self.formula(step, "applies_to", NUMBER, scope).code
        return f"§before_{step.stack}" if stacked else "§premium"
