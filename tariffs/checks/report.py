"""Runs every check on a version, and sorts what they find into what blocks, what is open and what is settled."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from datetime import date

from django.utils.translation import gettext as _

from common.language import pick

from ..catalogue import spec_of
from ..engine import BrokenTariff, Place, Spec, compile_tariff
from ..engine.examples import example_problems
from ..engine.headings import labelled_tables
from ..engine.shares import with_carried_marks, worked_out
from ..engine.spec import Cell, Scoped, Table
from ..engine.structure import size_problems
from ..models import Status, TariffVersion
from .coverage import coverage_findings
from .findings import Finding, Kind, in_row, problem_words
from .inherited import inherited_warnings
from .order import late_step_findings, order_problems
from .patterns import pattern_findings
from .printed import as_printed
from .reach import reach_findings
from .relation import relation_findings
from .succession import succession_findings
from .timing import date_findings
from .usage import increase_problem, usage_findings


@dataclass
class Report:
    errors: list[Finding] = field(default_factory=list)
    open_warnings: list[Finding] = field(default_factory=list)
    # Each with the reason why it may stand.
    settled: list[tuple[Finding, str]] = field(default_factory=list)
    # Those of them that the version it amends did not have. The approver has not seen these before.
    waived: list[tuple[Finding, str]] = field(default_factory=list)

    @property
    def examples_fail(self) -> bool:
        return any(finding.kind == Kind.EXAMPLE for finding in self.errors)


def check_version(version: TariffVersion) -> Report:
    spec = spec_of(version)
    report = Report()
    findings = [*date_findings(version), *rule_findings(spec, version.valid_from), *content_findings(spec)]
    findings += succession_findings(version, spec)
    report.errors = [finding for finding in findings if finding.blocks]
    warnings = {finding.fingerprint: finding for finding in findings if not finding.blocks}
    base = version.based_on
    before = spec_of(base) if base and warnings else None
    inherited = set(inherited_warnings(warnings.values(), content_findings(before), spec, before) if before else ())
    accepted = {each.fingerprint: each for each in version.accepted_findings.select_related("by")}
    for key, finding in warnings.items():
        if doubt := _doubt(finding, before, key in inherited):
            report.settled.append((finding, f"{_('Marked as doubtful.')} {pick(doubt.note)}"))
        elif key in accepted:
            facts = {"who": accepted[key].by, "note": accepted[key].note}
            report.settled.append((finding, _("Accepted by %(who)s: %(note)s") % facts))
        elif base and key in inherited:
            report.settled.append((finding, _("Already in version %(number)s.") % {"number": base.number}))
        elif version.status == Status.PUBLISHED:
            report.settled.append((finding, _("Published with it.")))
        else:
            report.open_warnings.append(finding)
    report.waived = [(finding, why) for finding, why in report.settled if finding.fingerprint not in inherited]
    return report


def _doubt(finding: Finding, before: Spec | None, inherited: bool) -> Cell | None:
    """The doubtful cell that explains a warning. An old doubt does not excuse a figure newly typed beside it."""
    doubts = [cell for cell in finding.cells if cell.status == "doubtful"]
    if not doubts or (finding.kind == Kind.REPEATS and len(doubts) < len(finding.cells)):
        return None
    if before is None or inherited:
        return doubts[0]
    tables = (with_carried_marks(worked_out(table)) for table in before.tables if table.code == finding.place.code)
    old = {_mark(cell) for table in tables for cell in table.cells}
    return next((cell for cell in doubts if _mark(cell) not in old), None)


def _mark(cell: Cell) -> tuple[object, ...]:
    return cell.key, cell.figure, cell.status


def content_findings(spec: Spec) -> list[Finding]:
    return [*table_findings(spec), *usage_findings(spec), *reach_findings(spec), *late_step_findings(spec)]


def table_findings(spec: Spec) -> Iterator[Finding]:
    if any(size_problems(spec)):
        return
    for table in map(with_carried_marks, labelled_tables(spec)):
        yield from coverage_findings(table, spec)
        yield from relation_findings(table)
        yield from pattern_findings(table)


def printed_findings(spec: Spec) -> list[Finding]:
    """What the checks say of the decree's own figures and bands, before any correction."""
    return list(table_findings(as_printed(spec)))


def rule_findings(spec: Spec, first_day: date) -> Iterator[Finding]:
    try:
        problems = [(Kind.EXAMPLE, problem) for problem in example_problems(compile_tariff(spec), first_day)]
    except BrokenTariff as broken:
        problems = [(Kind.RULE, problem) for problem in broken.problems]
    problems += [(Kind.RULE, problem) for rule in spec.policy_rules if (problem := increase_problem(rule, spec))]
    problems += [(Kind.RULE, problem) for problem in order_problems(spec)]
    for kind, problem in problems:
        yield in_row(kind, problem.place, spec, problem_words(problem))
    if not spec.categories:
        yield in_row(Kind.RULE, Place("categories"), spec, _("Add at least one category."))
    for part, row in _rows_with_figures(spec):
        if not row.source.strip():
            text = _("Say which article it comes from.")
            yield in_row(Kind.NO_SOURCE, Place(part, row.code, "source"), spec, text)


def _rows_with_figures(spec: Spec) -> Iterator[tuple[str, Table | Scoped]]:
    yield from (("tables", table) for table in spec.tables)
    yield from (("schemes", scheme) for scheme in spec.schemes)
    yield from (("steps", step) for step in spec.steps if step.amount and not step.hidden)
    yield from (("covers", cover) for cover in spec.covers)
    yield from (("policy_rules", rule) for rule in spec.policy_rules if rule.figure)
