"""Claims and running totals, against the frozen rows that they follow from."""

from collections.abc import Iterator

from django.utils.translation import gettext as _

from policies.claims.state import derived_claim, proven_cause
from policies.history import line_totals
from policies.models import Claim
from policies.timeline.index import differing
from quotes.replay import Rules
from tariffs.engine.arithmetic import ZERO
from tariffs.models import Decree, TariffVersion

from .base import Fault, Tally, pages
from .policies import check_policies as check_policies


def check_claims(_tally: Tally) -> Iterator[Fault]:
    versions = TariffVersion.objects.select_related("decree").defer("document").in_bulk()
    for page in pages(Claim.objects.select_related("cover__quote", "cover__term").prefetch_related("events")):
        for claim in page:
            events = list(claim.events.all())
            sums = {name: sum((getattr(e, name) for e in events), ZERO) for name in ("reserve", "paid", "recovered")}
            if differing(claim, sums):
                yield Fault(claim.number, _("Its totals are not the sums of its reserves, payments and recoveries."))
            if not _facts_agree(claim, versions):
                yield Fault(claim.number, _("Its details are not those that its history gives."))


def _facts_agree(claim: Claim, versions: dict[int, TariffVersion]) -> bool:
    cover = claim.cover
    try:
        cover.quote.version = versions[cover.quote.version_id]
        derived = derived_claim(claim, list(claim.events.all())) | {
            "proven_cause": proven_cause(claim, Rules(cover.quote))
        }
    except Exception:
        # Whatever was done to these rows, the others still have to be checked.
        return False
    on_its_cover = cover.policy_id == claim.policy_id and cover.starts <= claim.occurred_on <= cover.term.until
    return on_its_cover and not differing(claim, derived)


def check_line_totals(_tally: Tally) -> Iterator[Fault]:
    differing = line_totals.kept().items() ^ line_totals.counted_afresh().items()
    codes = dict(Decree.objects.values_list("pk", "code"))
    for line in sorted({f"{codes.get(key.decree_id)} {key.category}" for key, _total in differing}):
        yield Fault(line, _("Its running totals are not the sums of its premiums and claims."))
