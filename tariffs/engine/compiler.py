"""Compiles a specification into a tariff that can rate, or says everything that is wrong with it."""

from dataclasses import dataclass

from .formula import translate
from .headings import labelled_tables
from .messages import BrokenTariff, Place, Problem, Refused
from .program import Program, write_program
from .questions import Answers, Condition, Question, holds
from .scope import YES_NO, Scope, factor_value
from .spec import Category, Factor, PolicyRule, Reading, Spec
from .structure import size_problems, structure_problems
from .syntax import FormulaError
from .tables import TableIndex


@dataclass(frozen=True)
class CompiledCategory:
    category: Category
    questions: dict[str, Question]
    program: Program
    policy_rules: tuple[tuple[PolicyRule, Condition | None], ...]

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
    tables = {table.code: TableIndex(table) for table in labelled_tables(spec)}
    codes = frozenset(category.code for category in spec.categories)
    categories = {}
    for category in spec.categories:
        scope = Scope.of_category(category.code, codes)
        factors = [factor for factor in spec.factors if factor.applies_to_category(category.code)]
        questions = _compile_questions(factors, scope, problems)
        scope.later = set()
        rules = [rule for rule in spec.policy_rules if rule.applies_to_category(category.code)]
        policy_rules = tuple((rule, _condition("policy_rules", rule, scope, problems)) for rule in rules)
        scope.tables = tables
        program = write_program(spec, category.code, scope, problems)
        categories[category.code] = CompiledCategory(category, questions, program, policy_rules)
    if problems:
        # A row shared by several categories is compiled for each, and a blank formula is reported as needed.
        first = {problem.place: problem for problem in reversed(problems)}
        raise BrokenTariff([problem for problem in problems if _is_news(problem, first[problem.place])])
    return Tariff(spec, categories, {reading.code: reading for reading in spec.readings})


def _is_news(problem: Problem, first: Problem) -> bool:
    return problem is first or (problem.place.part == "tables" and problem != first)


def find_problems(spec: Spec) -> list[Problem]:
    try:
        compile_tariff(spec)
    except BrokenTariff as broken:
        return broken.problems
    return []


def _compile_questions(factors: list[Factor], scope: Scope, problems: list[Problem]) -> dict[str, Question]:
    questions = {}
    for number, factor in enumerate(factors):
        if factor.parent:
            continue
        scope.later = {later.code for later in factors[number:]}
        question = questions[factor.code] = _question(factor, problems)
        question.condition = _condition("factors", factor, scope, problems)
        scope.record_fields[factor.code] = [field for field in factors if field.parent == factor.code]
        question.fields = {field.code: _question(field, problems) for field in scope.record_fields[factor.code]}
        scope.names[factor.code] = factor_value(factor)
    return questions


def _question(factor: Factor, problems: list[Problem]) -> Question:
    question = Question(factor)
    try:
        question.default = question.read_default()
    except Refused as refused:
        problems.append(Problem(Place("factors", factor.code, "default"), refused.refusal.message))
    return question


def _condition(part: str, row: Factor | PolicyRule, scope: Scope, problems: list[Problem]) -> Condition | None:
    if not row.when.strip():
        return None
    try:
        condition: Condition = eval(f"lambda answers: {translate(row.when, scope, YES_NO).code}", scope.globals)
    except FormulaError as error:
        problems.append(Problem(Place(part, row.code, "when"), error.message, error.position))
        return None
    return condition
