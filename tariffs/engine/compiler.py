"""Compiles a specification into a tariff that can rate, or says everything that is wrong with it."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from .classes import class_names, numbered
from .covers import CompiledCover, compile_cover
from .formula import translate
from .headings import labelled_tables
from .kinds import result_name
from .lengths import UP_TO_A_YEAR, Lengths, UnreadableLengths, read_lengths
from .messages import BrokenTariff, Message, Place, Problem, Refused, gettext_noop
from .program import Program, write_program
from .questions import Answers, Condition, Question, holds
from .reader import Reader, write_reader
from .scope import YES_NO, Scope, factor_value
from .spec import Category, Coverage, Factor, Particular, PolicyRule, Reading, Spec
from .structure import size_problems, structure_problems
from .syntax import FormulaError
from .tables import TableIndex
from .zero import factors_of


@dataclass(frozen=True, eq=False)
class CompiledCategory:
    category: Category
    questions: dict[str, Question]
    program: Program
    policy_rules: tuple[tuple[PolicyRule, Condition | None], ...]
    read: Reader
    question_codes: frozenset[str]
    covers: tuple[CompiledCover, ...] = ()
    particulars: tuple[tuple[Particular, Condition | None], ...] = ()
    lengths: Lengths = UP_TO_A_YEAR

    def has_rule(self, kind: str) -> bool:
        """Whatever its condition."""
        return any(rule.kind == kind for rule, _condition in self.policy_rules)

    def rules_for(self, answers: Answers) -> list[PolicyRule]:
        """The policy rules whose condition these answers meet."""
        return [rule for rule, condition in self.policy_rules if holds(condition, answers)]


@dataclass(frozen=True)
class Tariff:
    spec: Spec
    categories: dict[str, CompiledCategory]
    readings: dict[str, Reading]


def compile_tariff(spec: Spec) -> Tariff:
    if problems := list(size_problems(spec)):
        raise BrokenTariff(problems)
    problems = list(structure_problems(spec))
    names = {table.code: listed for table in spec.tables if (listed := class_names(table))}
    tables = {table.code: TableIndex(numbered(table, names.get(table.code))) for table in labelled_tables(spec)}
    codes = frozenset(category.code for category in spec.categories)
    categories = {}
    for category in spec.categories:
        scope = Scope.of_category(category.code, codes)
        factors = factors_of(spec, category.code)
        questions, read = _compile_questions(factors, scope, problems)
        policy_rules = tuple(_with_conditions("policy_rules", spec, category.code, scope, problems))
        particulars = tuple(_with_conditions("particulars", spec, category.code, scope, problems))
        terms = [
            result_name(step) for step in spec.steps if step.kind == "term" and step.applies_to_category(category.code)
        ]
        covers = tuple(
            compile_cover(coverage, condition, scope, terms, problems)
            for coverage, condition in _with_conditions("covers", spec, category.code, scope, problems)
        )
        scope.tables = tables
        scope.class_names = names
        program = write_program(spec, category.code, questions, scope, problems)
        lengths = _lengths(category, problems)
        categories[category.code] = CompiledCategory(
            category, questions, program, policy_rules, read, frozenset(questions), covers, particulars, lengths
        )
    if problems:
        # A row shared by several categories is compiled for each, and a blank formula is reported as needed.
        first = {problem.place: problem for problem in reversed(problems)}
        raise BrokenTariff([problem for problem in problems if _is_news(problem, first[problem.place])])
    return Tariff(spec, categories, {reading.code: reading for reading in spec.readings})


def _lengths(category: Category, problems: list[Problem]) -> Lengths:
    place = Place("categories", category.code, "terms")
    try:
        lengths = read_lengths(category.terms)
    except UnreadableLengths as unreadable:
        problems.append(Problem(place, unreadable.message))
        return UP_TO_A_YEAR
    if lengths.pass_a_year and category.period not in ("term", "month"):
        template = gettext_noop("Cover of more than a year needs a premium for the term of cover, or for each month.")
        problems.append(Problem(place, Message(template)))
    return lengths


def _is_news(problem: Problem, first: Problem) -> bool:
    return problem is first or (problem.place.part == "tables" and problem != first)


def find_problems(spec: Spec) -> list[Problem]:
    try:
        compile_tariff(spec)
    except BrokenTariff as broken:
        return broken.problems
    return []


def _compile_questions(
    factors: list[Factor], scope: Scope, problems: list[Problem]
) -> tuple[dict[str, Question], Reader]:
    questions = {}
    conditions = {}
    scope.later = {factor.code for factor in factors if not factor.parent}
    fields = [factor for factor in factors if factor.parent]
    for factor in factors:
        if factor.parent:
            continue
        question = questions[factor.code] = _question(factor, problems)
        if condition := _condition("factors", factor, scope, problems):
            conditions[factor.code] = condition
            question.condition = _test(condition, scope)
        scope.record_fields[factor.code] = [field for field in fields if field.parent == factor.code]
        question.fields = {field.code: _question(field, problems) for field in scope.record_fields[factor.code]}
        scope.names[factor.code] = factor_value(factor)
        scope.later.discard(factor.code)
    return questions, write_reader(questions, conditions, scope)


def _question(factor: Factor, problems: list[Problem]) -> Question:
    question = Question(factor)
    try:
        question.default = question.read_default()
    except Refused as refused:
        problems.append(Problem(Place("factors", factor.code, "default"), refused.refusal.message))
    return question


def _with_conditions(
    part: str, spec: Spec, category: str, scope: Scope, problems: list[Problem]
) -> Iterator[tuple[Any, Condition | None]]:
    for row in getattr(spec, part):
        if row.applies_to_category(category):
            yield row, _test(_condition(part, row, scope, problems), scope)


def _condition(
    part: str, row: Factor | PolicyRule | Particular | Coverage, scope: Scope, problems: list[Problem]
) -> str:
    try:
        return translate(row.when, scope, YES_NO).code if row.when.strip() else ""
    except FormulaError as error:
        problems.append(Problem(Place(part, row.code, "when"), error.message, error.position))
        return ""


def _test(condition: str, scope: Scope) -> Condition | None:
    return eval(f"lambda answers: {condition}", scope.globals) if condition else None
