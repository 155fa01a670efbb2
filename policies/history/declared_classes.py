"""The columns that a tariff adds to a file of declared history: its classes, and its questions about a claim."""

from collections.abc import Iterator, Sequence
from datetime import date
from decimal import Decimal
from functools import cache, partial
from typing import Any

from django.utils.translation import gettext as _

from quotes.insured import IDENTIFIERS, Insured
from spreadsheets import Cell, FileProblem, Spelling, ValueProblem, cell_text, fold, read_yes_no
from tariffs.catalogue import Catalogue, Timeline, tariff_of
from tariffs.engine.arithmetic import plain
from tariffs.engine.carrying import CARRIED, BonusMalus
from tariffs.engine.jsontext import storable
from tariffs.engine.messages import Refused
from tariffs.engine.questions import Question
from tariffs.engine.schemes import claim_questions
from tariffs.engine.spec import Scheme, Texts
from tariffs.engine.succession import written
from tariffs.models import Decree
from tariffs.wording.words import say

from ..models import DeclaredPeriod
from .drivers import covers_driven
from .holders import Holders
from .judging import rule_of, schemes_of

# Before a code, these name the column of a scheme and of a question.
SCHEME = "scheme:"
QUESTION = "question:"


def own_columns(timeline: Timeline) -> Iterator[tuple[str, Texts]]:
    """Of every version, the latest first."""
    for spec in (tariff_of(version).spec for version in reversed(timeline.versions)):
        yield from ((SCHEME + each.code, each.label) for each in spec.schemes if each.kind in CARRIED)
        yield from ((QUESTION + each.code, each.label) for each in claim_questions(spec))


def schemes_on(timeline: Timeline, day: date, category: str) -> BonusMalus:
    return schemes_of(timeline.nearest(day), category)


def scheme_meant(schemes: BonusMalus, column: str) -> Scheme:
    """A column that names no scheme is for the first one that a holder is told of."""
    meant = [each for each in schemes.carried if SCHEME + each.code == column] if ":" in column else schemes.shown
    if not meant:
        raise ValueProblem(_("On that day the tariff has no such class or coefficient for this category."))
    return meant[0]


def read_standing(schemes: BonusMalus, scheme: Scheme, spelling: Spelling, cell: Cell, column: int) -> str:
    value = cell_text(cell) if scheme.code in schemes.classes else spelling.number(cell, column)
    try:
        standing = schemes.read_standing(scheme, value)
        if isinstance(standing, Decimal) and not schemes.has_row_for(scheme, standing):
            raise ValueProblem(_("“%(name)s” is not one of the choices.") % {"name": plain(standing)})
    except Refused as refused:
        raise ValueProblem(say(refused.refusal.message)) from None
    return written(standing)


def read_answer(question: Question, spelling: Spelling, cell: Cell, column: int) -> Any:
    factor = question.factor
    value: Any
    if factor.kind == "yes_no":
        value = read_yes_no(cell)
    elif factor.kind == "choice":
        codes = {fold(name): choice.code for choice in factor.choices for name in (*choice.label.values(), choice.code)}
        value = codes.get(fold(cell_text(cell)), cell_text(cell))
    else:
        value = spelling.number(cell, column)
    try:
        return storable(question.read(value))
    except Refused as refused:
        raise ValueProblem(say(refused.refusal.message)) from None


def classes_too_late(periods: Sequence[DeclaredPeriod], decree: Decree) -> Iterator[FileProblem]:
    """A class opens a history. Declared in the middle of one, it would wash out the claims before it."""
    opened = {period.row: (period, _insured(period)) for period in periods if period.opening}
    if not opened:
        return
    timeline = Catalogue().timeline(decree.code)

    @cache
    def parties(by_owner: bool) -> Holders:
        holders = Holders(decree.jurisdiction_id, by_owner)
        holders.preload([insured for _period, insured in opened.values()])
        return holders

    for row, (period, insured) in opened.items():
        rule = partial(rule_of, timeline.nearest(period.starts), period.category)
        holders = parties(rule("owner_history") is not None)
        covers = holders.history_of(insured, decree.pk, period.category, period.starts)[0]
        if joined := rule("holder_history"):
            covers = [each for each in holders.all_of(insured)[0] if joined.applies_to_category(each[0].category)]
        if rule("driver_history"):
            covers += covers_driven(holders.keys(insured), holders.formats)
        if any(cover.decree_id == decree.pk and cover.starts < period.starts for cover, _claims in covers):
            message = _("The register already has this history from an earlier day, and works the class out from it.")
            yield FileProblem(message, row=row)


def _insured(period: DeclaredPeriod) -> Insured:
    return Insured(holder_id=period.holder_key, **{name: getattr(period, name) for name in IDENTIFIERS})
