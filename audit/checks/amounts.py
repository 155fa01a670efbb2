"""The rows that change as a policy lives, against the frozen rows that they follow from."""

from collections.abc import Iterator
from itertools import pairwise

from django.db.models import Prefetch
from django.utils.translation import gettext as _

from common.acts import NotAllowed
from policies import line_totals
from policies.models import ChargeState, Claim, Cover, MovementKind, Policy, Term
from policies.prices import Price, price_of
from quotes.insured import IDENTIFIERS
from tariffs.engine.arithmetic import ZERO
from tariffs.engine.term import DAY
from tariffs.models import Decree, TariffVersion

from .base import Fault, Tally, pages


def check_policies(tally: Tally) -> Iterator[Fault]:
    versions = TariffVersion.objects.select_related("decree").defer("document").in_bulk()
    terms = Prefetch("terms", Term.objects.select_related("quote__review"))
    for page in pages(Policy.objects.prefetch_related("movements", "charges", "covers", terms)):
        for policy in page:
            for term in policy.terms.all():
                term.quote.version = versions[term.quote.version_id]
            yield from (Fault(policy.number, cause) for cause in _policy_differences(policy))
        tally.policies += len(page)


def _policy_differences(policy: Policy) -> Iterator[str]:
    movements = list(policy.movements.all())
    charges = [charge for charge in policy.charges.all() if charge.state != ChargeState.VOID]
    if Price.sum([Price(), *map(Price.of, charges)]) != Price.sum([Price(), *map(Price.of, movements)]):
        yield _("Its instalments and refunds do not add up to its premium, levies and fees.")
    terms = {term.pk: term for term in policy.terms.all()}
    begun = [each for each in movements if each.kind in (MovementKind.ISSUE, MovementKind.RENEWAL)]
    if any(Price.of(each) != _price(terms.get(each.term_id)) for each in begun):
        yield _("What it was issued for is not the price of its quote.")
    if not _days_agree(policy):
        yield _("Its days of cover are not those that its history gives.")
    if not all(map(_keys_agree, policy.covers.all())):
        yield _("Its holder or its object is filed under another number than its own.")


def _price(term: Term | None) -> Price | None:
    try:
        return price_of(term.quote, term) if term else None
    except (NotAllowed, AttributeError, LookupError, TypeError, ValueError):
        return None


def _days_agree(policy: Policy) -> bool:
    """Its covers follow one another with no gap, from its first movement to its cancellation or last day."""
    movements = list(policy.movements.all())
    if not movements:
        return False
    ends = [each.starts - DAY for each in movements if each.kind == MovementKind.CANCELLATION]
    first, last = movements[0].starts, min(ends) if ends else max(each.until for each in movements)
    if (policy.starts, policy.until, policy.cancelled) != (first, last, bool(ends)):
        return False
    days = sorted((each.starts, each.until) for each in policy.covers.all() if each.days > 0 and not each.route)
    edges = [(None, first - DAY), *days, (last + DAY, None)]
    return all(until and starts == until + DAY for (_starts, until), (starts, _until) in pairwise(edges))


def _keys_agree(cover: Cover) -> bool:
    try:
        insured = cover.insured
    except TypeError:
        return False
    names = [name for name in IDENTIFIERS if not (cover.route and name == "plate")]
    same_object = all(getattr(cover, name) == insured.identifiers.get(name, "") for name in names)
    return same_object and cover.holder_key == insured.holder_key


def check_claims(_tally: Tally) -> Iterator[Fault]:
    for page in pages(Claim.objects.prefetch_related("events")):
        for claim in page:
            for name in ("reserve", "paid", "recovered"):
                if getattr(claim, name) != sum((getattr(event, name) for event in claim.events.all()), ZERO):
                    yield Fault(
                        claim.number, _("Its totals are not the sums of its reserves, payments and recoveries.")
                    )
                    break


def check_line_totals(_tally: Tally) -> Iterator[Fault]:
    differing = line_totals.kept().items() ^ line_totals.counted_afresh().items()
    codes = dict(Decree.objects.values_list("pk", "code"))
    for line in sorted({f"{codes.get(key.decree_id)} {key.category}" for key, _total in differing}):
        yield Fault(line, _("Its running totals are not the sums of its premiums and claims."))
