"""Writes a category's steps as Python functions, so that a quote interprets nothing."""

import calendar
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from decimal import Decimal
from functools import cached_property
from typing import Any

from . import failures, noting
from .arithmetic import EXACT, HUNDREDTH, LARGEST_AMOUNT, ZERO, settled, tidy
from .blocks import HIGH, LOW, SIDE, Block, Statement, source_lines
from .carrying import BonusMalus
from .explanation import Explanation, Line
from .kinds import DISCRETIONARY, PREMIUM_KINDS, result_name
from .messages import Problem, Refusal
from .questions import Question
from .schemes import compile_schemes
from .scope import CHOICE, NUMBER, YES_NO, Scope, Typed
from .spec import Scheme, Spec, Step
from .steps import StepWriter

_BUILT_IN = {
    "premium": Typed("§premium", NUMBER),
    "days": Typed("Decimal(term.days)", NUMBER),
    "months": Typed("Decimal(term.months)", NUMBER),
    "annual": Typed("term.annual", YES_NO),
    "periods": Typed("Decimal(len(history))", NUMBER),
    "bound": Typed("§bound", CHOICE, frozenset({"minimum", "maximum"})),
}
# These are not reserved: a question or a step of the same name takes the place of one.
_UNLESS_TAKEN = {
    "years": Typed("Decimal(term.years)", NUMBER),
    "first_day": Typed("Decimal(term.start.toordinal())", NUMBER),
    "year": Typed("Decimal(term.start.year)", NUMBER),
    "days_in_year": Typed("Decimal(365 + is_leap(term.start.year))", NUMBER),
}
CALENDAR_NAMES = frozenset({"first_day", "year", "days_in_year"})
LENGTH_NAMES = frozenset({"days", "months", "years", "annual"})
# An insurer that uses none of its discretion is on neither side.
_NO_DISCRETION = {"low_bound": "", "low_direction": ZERO}
_RUNTIME = {
    "is_leap": calendar.isleap,
    **{name: getattr(failures, name) for name in ("STOPS", "NO_PREMIUM", "TOO_LARGE", "Absent")},
    **{function.__name__: function for function in (failures.is_blank, failures.stopped, failures.weightier)},
    **{function.__name__: function for function in (settled, tidy)},
    "UNDECIDED": failures.Absent(),
    **noting.RUNTIME,
    "EXACT": EXACT,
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
    low_reads, high_reads = [], []"""
_ENDING = """    if refusal:
        return refusal
    if §final >= LARGEST or (levies and abs(levies) >= LARGEST):
        return TOO_LARGE
    if not (priced and ZERO <= low_final <= §final):
        return NO_PREMIUM
    return low_final, §final, levies, """

# The minimum, the maximum and the levies, and their explanation where it was asked for.
Result = tuple[Decimal, Decimal, Decimal, Explanation | None]
Run = Callable[..., Result | Refusal]


@dataclass(frozen=True)
class Program:
    """`rules` are the schemes, then the steps. The tariff's own rounding is among them, with an empty code.

    `run` and `explain` are the same statements, and `explain` adds those that note each step taken.
    """

    rules: tuple[Step | Scheme, ...]
    # For each rule, the names that its formulas read.
    names_read: tuple[frozenset[str], ...]
    sides: tuple[str, ...]
    blocks: list[Block] = field(repr=False)
    globals: dict[str, Any] = field(repr=False)
    bonus_malus: BonusMalus = field(default_factory=BonusMalus)

    def reads(self, names: frozenset[str]) -> bool:
        return any(not names.isdisjoint(read) for read in self.names_read)

    @cached_property
    def statutory(self) -> Run | None:
        """The steps with no permitted adjustment made, if they have one and a single premium to make it on."""
        if self.reads(frozenset({"bound"})) or not any(rule.kind in DISCRETIONARY for rule in self.rules):
            return None
        return replace(self, sides=(LOW,), globals=self.globals | _NO_DISCRETION).run

    @cached_property
    def run(self) -> Run:
        run: Run = self._compiled(explaining=False)
        return run

    @cached_property
    def explain(self) -> Run:
        run: Run = self._compiled(explaining=True)
        return run

    @cached_property
    def terms(self) -> Callable[..., dict[str, Line]]:
        """The limits and deductibles alone. A risk that is referred has them, though it has no price."""
        terms: Callable[..., dict[str, Line]] = self._compiled(explaining=True, ending="    return terms")
        return terms

    def _compiled(self, explaining: bool, ending: str = "") -> Any:
        every_name = frozenset().union(*self.names_read)
        lines = [_OPENING, *(f"    {line}" for line in noting.OPENING if explaining)]
        lines += [line for block in self.blocks for line in source_lines(block, self.sides, every_name, explaining)]
        lines.append(ending or _ENDING.replace(SIDE, self.sides[-1]) + (noting.EXPLANATION if explaining else "None"))
        defined: dict[str, Run] = {}
        exec(compile("\n".join(lines), "<tariff>", "exec"), self.globals, defined)
        return defined["run"]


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
    bonus_malus = compile_schemes(spec, category, scope, problems)
    scope.names = _UNLESS_TAKEN | scope.names | _BUILT_IN
    scope.globals |= _RUNTIME | {"questions": questions}
    writer = StepWriter(spec, scope, problems, bonus_malus)
    blocks = []
    names_read = []
    # A refusal or a warning has no result, so it may share its code with a question.
    setters = [rule for rule in rules if isinstance(rule, Step) and rule.kind not in ("refusal", "warning")]
    last_setter = {result_name(rule): rule for rule in setters}
    scope.later = set(last_setter)
    for number, rule in enumerate(rules):
        scope.step = number
        scope.used = set()
        blocks.append(writer.scheme(rule) if isinstance(rule, Scheme) else writer.step(rule))
        names_read.append(frozenset(scope.used))
        if isinstance(rule, Step) and last_setter.get(result_name(rule)) is rule:
            scope.later.discard(result_name(rule))
        if rule is closing:
            blocks.append(_after_closing(spec))
    own_maximum = any(step.kind in DISCRETIONARY or noting.own_side(step) == HIGH for step in steps)
    two_sided = own_maximum or any("bound" in names for names in names_read)
    scope.globals["UNCHANGED"] = ZERO if two_sided else None
    sides = (LOW, HIGH) if two_sided else (LOW,)
    return Program(tuple(rules), tuple(names_read), sides, blocks, scope.globals, bonus_malus)


def _after_closing(spec: Spec) -> Block:
    final = "§premium" if spec.rounding_unit else "ZERO if refusal else tidy(§premium)"
    return Block([Statement(f"§final = {final}"), Statement("if charged is not None: low_premium = charged")])
