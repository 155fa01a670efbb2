"""Draws up a sold policy's quote and term, and finds what has to be reported about it. It stores nothing."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import timedelta
from typing import Any

from django.utils.translation import gettext as _

from accounts.models import User
from common.acts import NotAllowed
from common.language import show_day
from quotes.filing import Checked, Proposal, QuoteChecker
from quotes.imported import as_sold, for_usual_term, is_unsold_length
from quotes.insured import History, Insured
from quotes.replay import Rules
from quotes.verdicts import assess
from spreadsheets import Spelling, ValueProblem
from tariffs.catalogue import Outcome, Timeline, rate_on, tariff_of
from tariffs.engine import Refusal
from tariffs.engine.compiler import CompiledCategory
from tariffs.engine.lengths import MOST_YEARS, YEAR
from tariffs.engine.messages import Refused, echo
from tariffs.engine.questions import read_answers
from tariffs.engine.request import Request
from tariffs.engine.term import add_months, read_date
from tariffs.models import TariffVersion
from tariffs.wording.words import say

from ..history.declared_classes import read_standing
from ..history.disclosure import disclose
from ..history.insured_periods import Stated
from ..identity.details import complete
from ..identity.numbers import Formats
from ..models import Term
from ..money.prices import index_value_on, new_term
from .findings import Finding, FindingKind
from .premiums import in_index_units, keep_as_sold, price_findings
from .sold import SoldPolicy

# A policy may lapse between the export of a book and its import, and is still to be renewed.
LONGEST_LAPSE = timedelta(days=30)


@dataclass
class Draft:
    sold: SoldPolicy
    term: Term
    insured: Insured
    findings: list[Finding]


class Drafter:
    """Make one for each batch."""

    def __init__(self, checker: QuoteChecker, timeline: Timeline, formats: Formats, by: User | None) -> None:
        self._checker = checker
        self._timeline = timeline
        self._formats = formats
        self._by = by
        self._today = timeline.today()

    def draft(self, sold: SoldPolicy) -> Draft:
        """Raises `NotAllowed` for one that cannot be read as a policy under this tariff."""
        try:
            return self._draft(sold)
        except Refused as refused:
            raise NotAllowed(say(refused.refusal.message)) from refused
        except ValueProblem as problem:
            raise NotAllowed(problem) from problem

    def _draft(self, sold: SoldPolicy) -> Draft:
        self._require_plausible_days(sold)
        version = self._timeline.nearest(sold.starts)
        category = _category_of(sold, version)
        opening = _opening_class(sold, category)
        history, is_class_used = self._history(sold, version, category, opening)
        request = sold.request | {"history": history.periods} if history.periods else sold.request
        index = index_value_on(version, min(self._today, sold.starts))
        premium = sold.premium
        if index:
            lawful = assess(_as_priced(rate_on(version, request), request), None, self._checker.loadings)
            premium = in_index_units(sold, index, lawful)
        outcome = rate_on(version, request, premium)
        _require_readable(_as_priced(outcome, request), request)
        assessment = assess(outcome, premium, self._checker.loadings)
        proposal = Proposal(
            sold.request, premium, sold.insured, reference=sold.own_number, **dict[str, Any](sold.extras)
        )
        quote = as_sold(Checked(proposal, request, outcome, assessment, history.notes), self._checker.insurer, self._by)
        insured = complete(sold.insured, quote, self._formats)
        # Its documents will need its limits, which a risk with no price may not have either.
        Rules(quote).covers  # noqa: B018
        term = new_term(quote, index)
        term.opening = opening
        keep_as_sold(sold, term)
        if self._timeline.in_force(sold.starts):
            findings = list(price_findings(quote, outcome, assessment))
        else:
            findings = [
                {"kind": FindingKind.NOT_IN_FORCE, "text": say(self._timeline.not_in_force(sold.starts).message)}
            ]
        return Draft(sold, term, insured, [*findings, *self._remarks(sold, opening, is_class_used)])

    def _require_plausible_days(self, sold: SoldPolicy) -> None:
        starts, until = (read_date(sold.request.get(name), name) for name in ("date", "until"))
        if until < starts:
            raise NotAllowed(_("The last day of cover is before the first. Choose a later day."))
        if until < self._today - LONGEST_LAPSE:
            message = _("It ended on %(day)s. Only policies in force are imported: declare earlier ones as history.")
            raise NotAllowed(message % {"day": show_day(until)})
        if starts > YEAR.last_day(self._today) or until > add_months(starts, YEAR.months * MOST_YEARS):
            message = _("It begins more than a year from now, or lasts more than %(limit)s years. Check its dates.")
            raise NotAllowed(message % {"limit": MOST_YEARS})

    def _history(
        self, sold: SoldPolicy, version: TariffVersion, category: CompiledCategory, opening: dict[str, str]
    ) -> tuple[History, bool]:
        """The history by which its price is judged, and whether that is its own class."""
        if not category.program.bonus_malus.schemes:
            return History([], []), False
        known = self._checker.history_for(version, sold.request, sold.insured, sold.starts)
        is_inherited = bool(known.notes) and all(note.get("inherited") for note in known.notes)
        if opening and (is_inherited or not known.periods):
            return disclose([Stated(sold.starts, opening)], category.program.bonus_malus), True
        return known, False

    def _remarks(self, sold: SoldPolicy, opening: dict[str, str], is_class_used: bool) -> Iterator[Finding]:
        if sold.until < self._today:
            yield {"kind": FindingKind.ENDED}
        if doubts := self._formats.doubts(sold.insured):
            yield {"kind": FindingKind.DOUBTFUL_NUMBER, "text": " ".join(doubts.values())}
        if sold.bonus_class and not is_class_used:
            if opening:
                why = _("The register already has this history from an earlier day, and works the class out from it.")
            else:
                why = _("On that day the tariff has no such class or coefficient for this category.")
            yield {"kind": FindingKind.CLASS_UNUSED, "text": why}


def _category_of(sold: SoldPolicy, version: TariffVersion) -> CompiledCategory:
    """Once its answers have been read."""
    category = tariff_of(version).categories.get(sold.request["category"])
    if category is None:
        message = _("Version %(number)s of the tariff has no category “%(name)s”. Choose one.")
        raise NotAllowed(message % {"number": version.number, "name": echo(sold.request["category"])})
    read_answers(category.questions, sold.request.get("risk") or {})
    return category


def _opening_class(sold: SoldPolicy, category: CompiledCategory) -> dict[str, str]:
    schemes = category.program.bonus_malus
    if not (sold.bonus_class and schemes.shown):
        return {}
    scheme = schemes.shown[0]
    return {scheme.code: read_standing(schemes, scheme, Spelling(), sold.bonus_class, 0)}


def _as_priced(outcome: Outcome, request: Request) -> Outcome:
    """The nearest that the tariff comes to a price for it."""
    assert outcome.version is not None
    return for_usual_term(outcome.version, request) if is_unsold_length(outcome) else outcome


def _require_readable(outcome: Outcome, request: Request) -> None:
    """The answers of its other uses have not been read yet."""
    result = outcome.result
    if isinstance(result, Refusal) and result.reason == "invalid" and request.get("also"):
        raise NotAllowed(say(result.message))
