"""Opens terms, one or hundreds in an act. Issuing, renewing and importing all come here."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping, Sequence
from contextlib import AbstractContextManager
from typing import Any, TypeVar

from django.utils.translation import gettext as _

from accounts.models import User
from common.acts import NotAllowed, act, give_way
from common.batches import add, batch
from common.inserts import Table
from common.locks import Busy, Lock
from quotes.filing import QuoteChecker
from quotes.insured import Insured
from quotes.models import Quote

from ..identity.linking import linker_of
from ..models import Charge, Cover, Document, Fact, FlagKind, Identifier, Identity, Movement, MovementKind, Policy, Term
from .dossier import Dossier
from .history_flags import flags_of_issue
from .imports import is_import
from .index import show_on_policy
from .planning import new_fact, plan_fact
from .recording import record_plan
from .state import PolicyTimeline

Item = TypeVar("Item")
Done = TypeVar("Done")
# The insurer's other acts wait for this many, which takes under a second. PostgreSQL's table of locks is finite too.
TERMS_AN_ACT = 100
_ON_MOVEMENT = ("earlier_starts", "earlier_premium", "referral", "settled_until")
_OF_EVERY_TERM: dict[Table, int] = {Term: 1, Cover: 1, Fact: 1, Movement: 1, Charge: 1, Document: 2}
_OF_A_NEW_POLICY: dict[Table, int] = {Policy: 1, Identity: 2, Identifier: 3}


class NotNow(NotAllowed):
    """Nothing is wrong with it, and it can be tried again."""


def opening_terms(count: int, new_policies: bool) -> AbstractContextManager[None]:
    rows = _OF_EVERY_TERM | (_OF_A_NEW_POLICY if new_policies else {Quote: 1})
    return batch({table: each * count for table, each in rows.items()})


def reserve(wanted: Sequence[tuple[int, Insured, Cover | None]], checker: QuoteChecker | None = None) -> None:
    """Lock and read, all at once, who and what each term will insure: in which jurisdiction, and after which cover."""
    by_place = defaultdict(list)
    for jurisdiction_id, insured, cover in wanted:
        by_place[jurisdiction_id].append((insured, cover))
    for jurisdiction_id, group in sorted(by_place.items()):
        covers = [cover for _insured, cover in group if cover]
        records = [key for each in covers for key in (each.holder_id, each.owner_id, each.insured_object_id)]
        linker_of(jurisdiction_id).reserve([insured for insured, _cover in group], records)
    if checker:
        checker.register.preload([insured for _place, insured, _cover in wanted])


def in_short_acts(
    items: Sequence[Item],
    locks_for: Callable[[Item], Iterable[Lock]],
    perform: Callable[[Sequence[Item]], Sequence[Done | NotAllowed]],
) -> list[Done | NotAllowed]:
    """`perform` answers for each item. Where it refuses a whole act, that act's items are taken one by one.

    Once the register is too busy for an act, its items and all later ones are answered with `NotNow`.
    """
    outcomes: list[Done | NotAllowed] = []
    for start in range(0, len(items), TERMS_AN_ACT):
        some = items[start : start + TERMS_AN_ACT]
        try:
            with act(*{lock for item in some for lock in locks_for(item)}):
                done = perform(some)
        except Busy:
            later = NotNow(_("The register was too busy for this one. Try it again."))
            return [*outcomes, *[later] * (len(items) - start)]
        except NotAllowed as refusal:
            done = [refusal] if len(some) == 1 else [in_short_acts([item], locks_for, perform)[0] for item in some]
        outcomes += done
        if len(some) == TERMS_AN_ACT:
            give_way()
    return outcomes


def only(outcomes: Sequence[Done | NotAllowed]) -> Done:
    (outcome,) = outcomes
    if isinstance(outcome, NotAllowed):
        raise outcome
    return outcome


def open_term(
    dossier: Dossier,
    term: Term,
    insured: Insured,
    kind: MovementKind,
    by: User | None,
    details: Mapping[str, Any],
    raised: Sequence[FlagKind] = (),
) -> None:
    """A new policy's first term, or a further one. `raised` are the flags that the caller has found."""
    policy = dossier.policy
    is_new = policy.pk is None
    if is_new:
        policy.until = term.until
        show_on_policy(policy, term.quote, insured)
    term.policy = policy
    # A quote that was stored after the term was drawn up has only now a key. Setting that key alone would have the
    # quote read again.
    term.quote = term.quote
    dossier.terms.append(add(term))
    timeline = PolicyTimeline(dossier)
    fact = new_fact(timeline, MovementKind.ISSUE if is_new else MovementKind.RENEWAL, term, term.quote.starts, by)
    fact.changes = insured.as_json() if is_new else {}
    fact.details = dict(details)
    # Only a term that was sold earlier, or that the decree itself renews, covers the hours before it is recorded.
    if fact.starts == fact.recorded_on and not is_import(fact) and (is_new or not policy.renews_itself):
        fact.hour = policy.jurisdiction.hour_now()

    def flags() -> list[FlagKind]:
        if is_new:
            return [*raised, *flags_of_issue(dossier.covers[0])]
        return [FlagKind.RESTATED] if "changed" in details else []

    shown = {name: text for name, text in details.items() if name in _ON_MOVEMENT}
    record_plan(plan_fact(timeline, fact), kind, shown, more_flags=flags)
