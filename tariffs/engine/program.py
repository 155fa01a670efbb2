"""Writes a category's steps as one Python function, so that a quote interprets nothing."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from textwrap import indent
from typing import Any

from .formula import Lookup, translate
from .messages import Message, Place, Problem, Refusal, gettext_noop
from .scope import CHOICE, LIST, NUMBER, RECORDS, YES_NO, Scope, Typed
from .spec import Scheme, Spec, Step
from .syntax import FormulaError
from .trail import STOPS, Absent

PERCENTAGES = ("surcharge", "discount", "adjustment", "optional_surcharge", "optional_discount")
DISCRETIONARY = ("adjustment", "optional_surcharge", "optional_discount")
NEW_PREMIUM = {
    "coefficient": "premium * figure",
    "scale": "premium * figure / HUNDRED",
    "minimum": "max(premium, figure)",
    "maximum": "min(premium, figure)",
    "rounding": "premium",
}
BASES = ("base", "rate")
WITH_BASIS = ("rate", *PERCENTAGES, "levy")
PREMIUM_KINDS = (*BASES, *PERCENTAGES, *NEW_PREMIUM)
WITHOUT_AMOUNT = ("rounding", "refusal", "warning")
_SIGNS = {"discount": "-", "optional_discount": "-", "adjustment": "direction * "}
_ONLY_FOR_BOUND = {"optional_surcharge": "maximum", "optional_discount": "minimum"}
_BUILT_IN = {
    "premium": Typed("premium", NUMBER),
    "days": Typed("Decimal(term.days)", NUMBER),
    "months": Typed("Decimal(term.months)", NUMBER),
    "annual": Typed("term.annual", YES_NO),
    "periods": Typed("Decimal(len(history))", NUMBER),
    "bound": Typed("bound", CHOICE, frozenset({"minimum", "maximum"})),
}
_OPENING = """def run(answers, term, history, bound, charged, trail):
    take, look_up = trail.take, trail.look_up
    premium, item, direction = ZERO, None, ONE if bound == "maximum" else -ONE
"""


@dataclass(frozen=True)
class Program:
    """`rules` are the schemes, then the steps. The tariff's own rounding is among them, with an empty code."""

    rules: tuple[Step | Scheme, ...]
    run: Callable[..., None]
    two_sided: bool
    # For each rule, the names that its formulas read.
    names_read: tuple[frozenset[str], ...]


def result_name(step: Step) -> str:
    return (step.sets or step.code) if step.kind in ("value", "term") else step.code


def write_program(spec: Spec, category: str, scope: Scope, problems: list[Problem]) -> Program:
    schemes = [scheme for scheme in spec.schemes if scheme.applies_to_category(category)]
    steps = [step for step in spec.steps if step.applies_to_category(category)]
    # Levies and terms that come after the last step of the premium see the rounded premium really charged.
    settled = max((number for number, step in enumerate(steps, 1) if step.kind in PREMIUM_KINDS), default=0)
    closing = Step.model_construct(
        code="",
        kind="rounding",
        source=spec.rounding_source,
        rounding_unit=spec.rounding_unit,
        rounding_mode=spec.rounding_mode,
    )
    rules: list[Step | Scheme] = [*schemes, *steps[:settled], closing, *steps[settled:]]
    writer = _Writer(spec, scope, problems)
    names_read = []
    for number, rule in enumerate(rules):
        scope.step, scope.used = number, set()
        scope.later = {result_name(step) for step in rules[number:] if isinstance(step, Step)}
        if isinstance(rule, Scheme):
            writer.scheme(rule)
        else:
            writer.step(rule)
        names_read.append(frozenset(scope.used))
        if rule is closing:
            writer.emit("trail.premium = premium\nif charged is not None:\n    premium = charged")
    exec(compile(_OPENING + indent("\n".join(writer.lines), "    "), "<tariff>", "exec"), scope.globals)
    two_sided = any("bound" in names for names in names_read) or any(
        step.kind in DISCRETIONARY or step.on_maximum for step in steps
    )
    return Program(tuple(rules), scope.globals["run"], two_sided, tuple(names_read))


class _Writer:
    def __init__(self, spec: Spec, scope: Scope, problems: list[Problem]) -> None:
        self.spec = spec
        self.scope = scope
        self.problems = problems
        self.lines: list[str] = []
        self.unset: dict[str, str] = {}
        self.stacks: set[str] = set()
        scope.names |= _BUILT_IN
        scope.globals |= {"STOPS": STOPS, "UNDECIDED": Absent()}

    def emit(self, code: str) -> None:
        self.lines.append(code)

    def guarded(self, rule: Step | Scheme, body: str, written: list[str]) -> None:
        stop = f"trail.stop(error, {self.scope.step}, {self.scope.constant(rule)})"
        lost = "".join(f"\n    {variable} = UNDECIDED" for variable in written)
        self.emit(f"try:\n{indent(body, '    ')}\nexcept STOPS as error:\n    {stop}{lost}")

    def report(self, step: Step, field: str, template: str, **values: Any) -> None:
        self.problems.append(Problem(Place("steps", step.code, field), Message(template, **values)))

    def formula(self, step: Step, field: str, kind: str | None, scope: Scope) -> Typed:
        try:
            return translate(getattr(step, field), scope, kind)
        except FormulaError as error:
            self.problems.append(Problem(Place("steps", step.code, field), error.message, error.position))
            return Typed("UNDECIDED", kind or NUMBER)

    def scheme(self, scheme: Scheme) -> None:
        index = self.scope.tables.get(scheme.table)
        matrix = self.scope.constant(index and Lookup(index, self.scope.step, ("history", "history")))
        variable = f"v_{scheme.code}"
        body = f"{variable} = trail.measure({self.scope.constant(scheme)}, history, {matrix})"
        self.guarded(scheme, f"{body}\nif history:\n    {self.take(variable)}", [variable])
        self.scope.names[scheme.code] = Typed(variable, NUMBER)

    def take(self, figure: str = "figure", basis: str = "None", result: str = "None") -> str:
        return f"take({self.scope.step}, item, {figure}, {basis}, {result})"

    def rounded(self, step: Step, code: str, by_default: bool) -> str:
        rule: Step | Spec = step if step.rounding_unit or not by_default else self.spec
        if not rule.rounding_unit:
            return code
        return f"round_to({code}, {self.scope.constant(rule.rounding_unit)}, {rule.rounding_mode!r})"

    def step(self, step: Step) -> None:
        scope, loop = self.scope, ""
        if step.each:
            items = scope.names.get(step.each)
            if items is None or items.kind != LIST or step.kind in ("value", "term"):
                template = gettext_noop("Only a step that gives an amount can repeat, and only over a list of choices.")
                self.report(step, "each", template)
            else:
                loop = f"for item in {items.code}:\n"
                scope = replace(scope, names=scope.names | {step.each: replace(items, code="item", kind=CHOICE)})
        conditions = [self.formula(step, "when", YES_NO, scope).code] if step.when.strip() else []
        if step.kind in _ONLY_FOR_BOUND:
            conditions.append(f"bound == {_ONLY_FOR_BOUND[step.kind]!r}")
        if step.kind in ("value", "term"):
            body, written = self.named_value(step, conditions)
        elif step.kind in ("refusal", "warning"):
            body, written = self.verdict(step), []
        else:
            body, written = self.amount(step, scope)
        if conditions:
            body = f"if {' and '.join(conditions)}:\n{indent(body, '    ')}"
        self.guarded(step, loop + indent(body, "    ") if loop else body, written)
        if loop:
            self.emit("item = None")

    def verdict(self, step: Step) -> str:
        if step.kind == "warning":
            return self.take("None")
        message = Message("%(text)s", text=step.label or step.code)
        return (
            f"trail.refuse({self.scope.constant(Refusal(step.reason, step.field or 'category', message, step.source))})"
        )

    def named_value(self, step: Step, conditions: list[str]) -> tuple[str, list[str]]:
        """Steps that set the same name are alternatives: the first whose condition holds gives the value."""
        name = result_name(step)
        variable, earlier = f"v_{name}", self.scope.names.get(name) if name in self.unset else None
        kind = NUMBER if step.kind == "term" else earlier.kind if earlier else None
        value = self.formula(step, "amount", kind, self.scope)
        if value.kind in (LIST, RECORDS):
            self.report(step, "amount", gettext_noop("A value is a number, a choice, or a yes or no."))
            value = Typed("UNDECIDED", NUMBER)
        if earlier:
            conditions.insert(0, f"{variable} is {self.unset[name]}")
            value = replace(value, options=value.options | earlier.options, factors=value.factors + earlier.factors)
        else:
            self.unset[name] = self.scope.constant(Absent(name))
            self.emit(f"{variable} = {self.unset[name]}")
        self.scope.names[name] = replace(value, code=variable, constant=None)
        code = value.code
        if value.kind == NUMBER:
            code = self.rounded(step, code, by_default=step.kind == "term" and step.unit == "money")
        # A blank term refuses nothing by itself, so it stays unset and refuses any step that reads it.
        return f"{variable} = {code}\n{self.take(variable)}", [variable] if step.kind == "value" else []

    def amount(self, step: Step, scope: Scope) -> tuple[str, list[str]]:
        variable, each_step = f"v_{step.code}", self.spec.round_each_step
        written = [variable, "premium"] if step.kind in PREMIUM_KINDS else [variable]
        figure = Typed("None", NUMBER) if step.kind == "rounding" else self.formula(step, "amount", NUMBER, scope)
        lines = [f"figure = {figure.code}"]
        self.emit(f"{variable} = {'ONE' if step.kind == 'coefficient' else 'ZERO'}")
        if step.kind in NEW_PREMIUM:
            lines += ["basis = premium", f"premium = {self.rounded(step, NEW_PREMIUM[step.kind], each_step)}"]
            lines.append(f"{variable} *= figure" if step.kind == "coefficient" else f"{variable} += premium - basis")
            lines.append(self.take(basis="basis", result="premium"))
        else:
            change, basis = "figure", "None"
            if step.kind in WITH_BASIS:
                lines += [f"figure = {_SIGNS.get(step.kind, '')}figure", f"basis = {self.basis(step, scope)}"]
                change, basis = "basis * figure / HUNDRED", "basis"
            on_top = step.kind in ("levy", "fee")
            lines += [f"change = {self.rounded(step, change, each_step or on_top)}", f"{variable} += change"]
            if step.stack and step.kind in PERCENTAGES:
                lines.append(f"v_{step.stack} += figure")
                written.append(f"v_{step.stack}")
            lines += [] if on_top else ["premium += change"]
            lines.append(self.take(basis=basis, result="change" if on_top else "premium"))
        self.scope.names[step.code] = Typed(variable, NUMBER, factors=figure.factors)
        return "\n".join(lines), written

    def basis(self, step: Step, scope: Scope) -> str:
        stacked = step.stack and step.kind in PERCENTAGES
        if stacked and step.stack not in self.stacks:
            self.stacks.add(step.stack)
            self.emit(f"before_{step.stack}, v_{step.stack} = premium, ZERO")
            self.scope.names[step.stack] = Typed(f"v_{step.stack}", NUMBER)
        if step.applies_to.strip():
            return self.formula(step, "applies_to", NUMBER, scope).code
        return f"before_{step.stack}" if stacked else "premium"
