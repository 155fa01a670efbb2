"""Checks an insurer's proposals, and files them as numbered, frozen quotes."""

import hashlib
import json
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from datetime import date
from decimal import Decimal
from typing import Any

from django.db.models import QuerySet
from django.urls import reverse
from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from accounts.models import Insurer, Jurisdiction, User
from accounts.notifications import inspectors_of, notify
from audit import log
from common.acts import NotAllowed, act, hold
from common.batches import add_all, batch, once_a_batch
from common.compiled import compiled
from common.locks import decree_lock, insurer_lock
from common.models import take_numbers
from tariffs.catalogue import Catalogue, Outcome, rate_on, tariff_of
from tariffs.engine import Rating, Refusal
from tariffs.engine.arithmetic import ZERO
from tariffs.engine.jsontext import storable
from tariffs.engine.rating import first_day
from tariffs.engine.request import Request
from tariffs.engine.term import DaysOfCover, read_term
from tariffs.models import Decree, TariffVersion
from tariffs.wording.answers import answer
from tariffs.wording.words import say

from .drivers import named_drivers
from .history_notes import HistoryNote
from .insured import DETAILS, History, Insured, history_register
from .models import Quote, Review, Verdict
from .money import rounded
from .signals import rate_missed
from .verdicts import Assessment, Loadings, assess


@dataclass(frozen=True)
class Proposal:
    """A rating request and what the insurer would charge. With no premium, it is the lowest that it may charge."""

    request: Request
    premium: Decimal | None = None
    insured: Insured = field(default_factory=Insured)
    extra_cover: Decimal = ZERO
    extra_cover_text: str = ""
    fees: Decimal = ZERO
    commission_percent: Decimal = ZERO
    reference: str = ""
    key: str = ""
    batch: str = ""

    def digest(self) -> str:
        # Further details count only where given, so that a key filed before they existed still matches.
        insured = {name: text for name, text in vars(self.insured).items() if text or name in DETAILS}
        proposed = storable(vars(self) | {"insured": insured})
        return hashlib.sha256(json.dumps(proposed, sort_keys=True, default=str).encode()).hexdigest()


@dataclass(frozen=True)
class Checked:
    """`request` is the one that was rated: with its day, and with the register's history."""

    proposal: Proposal
    request: Request
    outcome: Outcome
    assessment: Assessment
    history_notes: list[HistoryNote]


class KeyReused(NotAllowed):
    pass


class QuoteChecker:
    """Checks proposals as one insurer: by its approved loading and the register's history. Make one for each batch."""

    def __init__(self, insurer: Insurer, by: User | None) -> None:
        self.insurer = insurer
        self.catalogue = Catalogue()
        self.loadings = Loadings(insurer)
        self.register = history_register(insurer, by)

    def check(self, proposal: Proposal) -> Checked:
        """A history in the request is a simulation: it is checked, and cannot be filed."""
        request = proposal.request
        outcome = self.catalogue.rate(request, proposal.premium)
        version = outcome.version
        refused = isinstance(outcome.result, Refusal) and outcome.result.reason == "invalid"
        if version is None or refused:
            return Checked(proposal, request, outcome, assess(outcome, None), [])
        starts = first_day(request, version.decree.jurisdiction.today())
        request = {**request, "date": starts.isoformat()}
        history = History([], [])
        if not request.get("history") and tariff_of(version).spec.schemes:
            history = self.history_for(version, request, proposal.insured, starts)
        if history.periods or history.refusal:
            request["history"] = history.periods
            outcome = _rated(version, request, proposal.premium, history)
        return self._assessed(proposal, request, outcome, history.notes)

    def history_for(self, version: TariffVersion, request: Request, insured: Insured, starts: date) -> History:
        """Where each named driver has a history, it is the one that costs the most."""
        category = request["category"]
        drivers = named_drivers(tariff_of(version).categories[category], request.get("risk"))
        if not drivers:
            return self.register.look_up(version, category, insured, starts)

        def dearness(history: History) -> tuple[bool, Decimal]:
            result = _rated(version, {**request, "history": history.periods}, None, history).result
            return (True, ZERO) if isinstance(result, Refusal) else (False, result.minimum)

        with self.register.logging_together():
            histories = [self.register.look_up_driver(version, category, number, starts) for number in drivers]
        return max(histories, key=dearness)

    def check_on(self, version: TariffVersion, proposal: Proposal, history: History) -> Checked:
        """Check a change to a running contract, which keeps its version and its history."""
        request: Request = {**proposal.request, "history": history.periods}
        return self._assessed(proposal, request, _rated(version, request, proposal.premium, history), history.notes)

    def _assessed(self, proposal: Proposal, request: Request, outcome: Outcome, notes: list[HistoryNote]) -> Checked:
        if isinstance(outcome.result, Refusal) and outcome.result.reason == "no_rate":
            rate_missed.send(QuoteChecker, insurer=self.insurer, request=request, outcome=outcome)
        assessment = assess(outcome, proposal.premium, self.loadings)
        if assessment.loading is not None and proposal.premium is None and outcome.version:
            outcome = rate_on(outcome.version, request, assessment.minimum)
        return Checked(proposal, request, outcome, assessment, notes)


def _rated(version: TariffVersion, request: Request, charged: Decimal | None, history: History) -> Outcome:
    return Outcome(history.refusal, version) if history.refusal else rate_on(version, request, charged)


@once_a_batch
def require_licence(insurer: Insurer, jurisdiction: Jurisdiction) -> None:
    if not insurer.may_write_in(jurisdiction):
        message = _("%(insurer)s is not licensed to write new business in %(jurisdiction)s.")
        raise NotAllowed(message % {"insurer": insurer, "jurisdiction": jurisdiction})


@compiled
def _decrees_coded(codes: list[str]) -> QuerySet[Decree, Any]:
    return Decree.objects.filter(code__in=codes).order_by().values_list("pk", flat=True)


@compiled
def _filed_as(insurer_id: int, keys: list[str]) -> QuerySet[Quote]:
    return Quote.objects.filter(insurer=insurer_id, filing_key__in=keys).exclude(filing_key="").order_by()


def file_quote(proposal: Proposal, by: User) -> Quote:
    """Check a proposal against the tariff, and file it for the insurer that employs `by`."""
    return file_quotes([proposal], by)[0]


def file_quotes(proposals: Sequence[Proposal], by: User) -> list[Quote]:
    """File all or none. A proposal whose key is already filed gives back the quote that it made then."""
    with act(insurer_lock(by.employer.pk)):
        codes = {code for proposal in proposals if isinstance(code := proposal.request.get("tariff"), str)}
        hold(*(decree_lock(pk).shared for pk in _decrees_coded(list(filter(str.isprintable, codes)))))
        with batch({Quote: len(proposals)}):
            return _file(proposals, by)


def _file(proposals: Sequence[Proposal], by: User) -> list[Quote]:
    checker = QuoteChecker(by.employer, by)
    keys = [proposal.key for proposal in proposals if proposal.key]
    filed = {quote.filing_key: quote for quote in _filed_as(by.employer.pk, keys)} if keys else {}
    checker.register.preload([proposal.insured for proposal in proposals if proposal.key not in filed])
    quotes = []
    with checker.register.logging_together():
        for proposal in proposals:
            quote = filed.get(proposal.key) or quote_to_file(checker.check(proposal), by.employer, by)
            if quote.filing_digest != proposal.digest():
                message = _("This was already filed with other details, as %(number)s.")
                raise KeyReused(message % {"number": quote}, "key")
            if proposal.key:
                filed[proposal.key] = quote
            quotes.append(quote)
    store_quotes(list({id(quote): quote for quote in quotes if quote.pk is None}.values()), by)
    return quotes


def quote_to_file(checked: Checked, insurer: Insurer, by: User | None) -> Quote:
    """The quote that a check gives, not yet stored."""
    result = checked.outcome.result
    version = checked.outcome.version
    if isinstance(result, Refusal) and checked.assessment.verdict == Verdict.REFUSED:
        raise NotAllowed(say(result.message), result.field)
    if checked.proposal.request.get("history"):
        raise NotAllowed(
            _("A filed quote takes its claims history from the register. Remove the typed one."), "history"
        )
    assert version is not None
    lengths = tariff_of(version).categories[checked.request["category"]].lengths
    term = read_term(first_day(checked.request, version.valid_from), checked.request.get("until"), lengths)
    return quote_of(checked, term, insurer, by)


def quote_of(checked: Checked, term: DaysOfCover, insurer: Insurer, by: User | None) -> Quote:
    """Whatever its verdict."""
    proposal = checked.proposal
    assessment = checked.assessment
    result = checked.outcome.result
    version = checked.outcome.version
    assert version is not None
    jurisdiction = version.decree.jurisdiction
    with jurisdiction.writing.active():
        explained = answer(checked.outcome)
    rated = result if isinstance(result, Rating) else None
    return Quote(
        insurer=insurer,
        jurisdiction=jurisdiction,
        filed_by=by,
        filing_key=proposal.key,
        filing_digest=proposal.digest(),
        version=version,
        category=rated.category.category.code if rated else checked.request["category"],
        starts=term.start,
        until=term.until,
        request=storable(checked.request),
        answer=explained,
        insured=proposal.insured.as_json(),
        history_notes=checked.history_notes,
        currency=version.currency,
        premium=assessment.minimum if proposal.premium is None else proposal.premium,
        verdict=Verdict.COMPLIANT if assessment.verdict == Verdict.RATED else assessment.verdict,
        levies=rated.levies if rated else ZERO,
        **{name: getattr(assessment, name) for name in ("minimum", "maximum", "loading", "difference", "source")},
        **{name: getattr(proposal, name) for name in _AS_PROPOSED} | _rounded_extras(proposal, version),
    )


def _rounded_extras(proposal: Proposal, version: TariffVersion) -> dict[str, Decimal]:
    """A decree that rounds every amount on its own rounds the typed ones too."""
    names = ("fees", "extra_cover") if version.round_each_step else ()
    return {name: rounded(getattr(proposal, name), version) for name in names}


_AS_PROPOSED = ("extra_cover", "extra_cover_text", "fees", "commission_percent", "reference", "batch")


def store_quotes(quotes: Sequence[Quote], by: User | None, new_business: bool = True) -> None:
    """Number and log one insurer's quotes, within an act, and queue those that the authority has to see."""
    by_place: dict[Jurisdiction, list[Quote]] = defaultdict(list)
    for quote in quotes:
        by_place[quote.jurisdiction].append(quote)
    for jurisdiction, group in by_place.items():
        insurer = group[0].insurer
        if new_business:
            require_licence(insurer, jurisdiction)
        for quote, number in zip(group, take_numbers(insurer.series("Q", jurisdiction), len(group)), strict=True):
            quote.number = number
        add_all(group)
        log.append(log.entry(log.Action.QUOTE_FILED, by, q, verdict=q.verdict, seal=log.seal(q)) for q in group)
        _queue([quote for quote in group if quote.verdict not in (Verdict.COMPLIANT, Verdict.IMPORTED)])


def _queue(quotes: list[Quote]) -> None:
    if not quotes:
        return
    first = quotes[0]
    Review.objects.bulk_create(Review(quote=q, insurer=q.insurer, jurisdiction=q.jurisdiction) for q in quotes)
    if len(quotes) == 1:
        template = gettext_noop("Quote %(subject)s awaits review.")
        subject = first
        url = first.get_absolute_url()
        notify(inspectors_of(first.jurisdiction_id), template, subject, url)
    else:
        template = gettext_noop("Several quotes of %(subject)s await review.")
        notify(inspectors_of(first.jurisdiction_id), template, first.insurer, reverse("reviews"))


def proposal_of(quote: Quote, **changes: Any) -> Proposal:
    """The proposal that would file the same risk again."""
    request = quote.request.copy()
    request.pop("history", None)
    as_proposed = {name: getattr(quote, name) for name in _AS_PROPOSED}
    return replace(Proposal(request, quote.premium, Insured(**quote.insured), **as_proposed), **changes)


# As release 0.1.0 named them.
Desk = QuoteChecker
frozen = quote_to_file
