"""Writes each step of a category as a block of Python statements."""

from dataclasses import replace

from . import failures
from .arithmetic import ROUNDINGS, ZERO, is_power_of_ten, rounder
from .blocks import LOW, READS, Block, Statement, variable_for
from .carrying import CARRIED, BonusMalus
from .formula import translate
from .history import MEASURES
from .kinds import BASES, ON_TOP, PERCENTAGES, PREMIUM_KINDS, REPLACEMENTS, WITH_BASIS, result_name
from .messages import Message, Place, Problem, Refusal, gettext_noop
from .noting import Notes, own_side
from .scope import CHOICE, LIST, NUMBER, YES_NO, Scope, Typed
from .spec import Scheme, Spec, Step
from .syntax import FormulaError

_NEW_PREMIUM = {
    "coefficient": "§premium * {figure}",
    "scale": "§premium * {figure} * HUNDREDTH",
    "minimum": "max(§premium, {figure})",
    "maximum": "min(§premium, {figure})",
    "rounding": "§premium",
}
_SIGNS = {"discount": "-", "optional_discount": "-", "adjustment": "§direction * "}
_ONLY_FOR_BOUND = {"optional_surcharge": "maximum", "optional_discount": "minimum"}


class StepWriter:
    def __init__(
        self, spec: Spec, scope: Scope, problems: list[Problem], bonus_malus: BonusMalus | None = None
    ) -> None:
        self.spec = spec
        self.scope = scope
        self.problems = problems
        self.unset: dict[str, str] = {}
        self.stacks: set[str] = set()
        self.has_divided = False
        self.bonus_malus = bonus_malus or BonusMalus()

    def report(self, step: Step, field: str, template: str, **values: object) -> None:
        self.problems.append(Problem(Place("steps", step.code, field), Message(template, **values)))

    def formula(self, step: Step, field: str, kind: str | None, scope: Scope) -> Typed:
        self.has_divided |= "/" in getattr(step, field)
        try:
            return translate(getattr(step, field), scope, kind)
        except FormulaError as error:
            self.problems.append(Problem(Place("steps", step.code, field), error.message, error.position))
            return Typed("UNDECIDED", kind or NUMBER)

    def block(self, rule: Step | Scheme) -> Block:
        stop = f"refusal = stopped(refusal, error, {self.scope.constant(rule)}, questions)"
        return Block(on_failure=[Statement(stop)])

    def notes(self, rule: Step | Scheme, block: Block) -> Notes:
        return Notes(self.spec, self.scope, rule, block)

    def rounded(self, step: Step, code: str, by_default: bool) -> str:
        rule: Step | Spec = step if step.rounding_unit or not by_default else self.spec
        if not rule.rounding_unit:
            return code
        unit = rule.rounding_unit
        constant = self.scope.constant
        if self.has_divided or not is_power_of_ten(unit):
            return f"{constant(rounder(unit, rule.rounding_mode))}({code})"
        # With no division so far the amount is exact, and has no noise to drop first.
        mode = ROUNDINGS[rule.rounding_mode]
        return f"(({code}).quantize({constant(unit)}, {mode!r}, EXACT) or {constant(ZERO * unit)})"

    def scheme(self, scheme: Scheme) -> Block:
        block = self.block(scheme)
        variable = f"v_{scheme.code}"
        constant = self.scope.constant
        bonus_malus = self.bonus_malus
        block.before = [Statement(f"{variable} = {constant(bonus_malus.start_of(scheme))}")]
        if scheme.kind in CARRIED or scheme.counts_when:
            # The schemes are worked out together, once for all of them.
            block.before += [Statement("walks = []")] if scheme is bonus_malus.first_walked else []
            value = f"{constant(bonus_malus.value)}({constant(scheme)}, history, walks, {READS})"
        else:
            value = f"{constant(MEASURES[scheme.kind])}({constant(scheme)}, history, None)"
        block.conditions = ["history"]
        block.body = [Statement(f"{variable} = {value}")]
        block.body += self.notes(scheme, block).value(variable, scheme.hidden)
        self.has_divided |= scheme.kind == "loss_ratio" or "/" in scheme.formula
        block.on_failure.append(Statement(f"{variable} = UNDECIDED"))
        classes = bonus_malus.classes.get(scheme.code)
        self.scope.names[scheme.code] = (
            Typed(variable, CHOICE, frozenset(classes)) if classes else Typed(variable, NUMBER)
        )
        return block

    def step(self, step: Step) -> Block:
        block = self.block(step)
        scope = self.scope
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
            block.body += self.notes(step, block).warning()
        elif step.kind == "refusal":
            message = Message("%(text)s", text=step.label or step.code)
            refusal = scope.constant(Refusal(step.reason, step.field or "category", message, step.source))
            block.body.append(Statement(f"refusal = weightier(refusal, {refusal})"))
        else:
            self.amount(step, block, scope)
        return block

    def named_value(self, step: Step, block: Block) -> None:
        """Steps that set the same name are alternatives: the first whose condition holds gives the value."""
        name = result_name(step)
        scope = self.scope
        earlier = scope.names.get(name) if name in self.unset else None
        value = self.formula(
            step, "amount", NUMBER if step.kind == "term" else earlier.kind if earlier else None, scope
        )
        if value.kind not in (NUMBER, CHOICE, YES_NO):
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
        notes = self.notes(step, block)
        if step.kind == "value":
            block.body += notes.value(variable, step.hidden)
            block.on_failure.append(Statement(f"{variable} = UNDECIDED"))
        else:
            # A blank term refuses nothing by itself, so it stays unset and refuses any step that reads it.
            block.body += notes.term(step, variable)
            block.on_failure += notes.term(step, "None", only_if="is_blank(error)")

    def amount(self, step: Step, block: Block, scope: Scope) -> None:
        total = f"§v_{step.code}"
        typed = Typed("None", NUMBER) if step.kind == "rounding" else self.formula(step, "amount", NUMBER, scope)
        code = _SIGNS.get(step.kind, "") + typed.code
        figure = variable_for("figure", code)
        start = "ONE" if step.kind == "coefficient" else "ZERO"
        if step.code:
            block.before.append(Statement(f"{total} = {start}", only_if_read=step.code))
        block.body.append(Statement(f"{figure} = {code}"))
        if step.kind in REPLACEMENTS:
            self.replace_premium(step, block, figure)
        else:
            self.add_amount(step, block, figure, self.basis(step, block, scope) if step.kind in WITH_BASIS else "")
        if step.code:
            block.on_failure.append(Statement(f"{total} = UNDECIDED", only_if_read=step.code))
        if step.kind in PREMIUM_KINDS:
            block.on_failure.append(Statement("§premium = UNDECIDED"))
        self.scope.names[step.code] = Typed(total, NUMBER, factors=typed.factors)

    def replace_premium(self, step: Step, block: Block, figure: str) -> None:
        premium = self.rounded(step, _NEW_PREMIUM[step.kind].format(figure=figure), self.spec.round_each_step)
        total = f"*= {figure}" if step.kind == "coefficient" else "+= §premium - §basis"
        block.body.append(Statement(f"§basis, §premium = §premium, {premium}"))
        block.body += self.notes(step, block).premium(figure, "§basis")
        if step.code:
            block.body.append(Statement(f"§v_{step.code} {total}", only_if_read=step.code))

    def add_amount(self, step: Step, block: Block, figure: str, basis: str) -> None:
        change = figure
        body = block.body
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
            body.append(Statement(f"levy = {rounded}; levies += levy", own_side(step)))
            body += self.notes(step, block).levy(step, figure, basis or "None")
            return
        body.append(Statement(f"§premium += {rounded}"))
        body += self.notes(step, block).premium(figure, basis or "None")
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
