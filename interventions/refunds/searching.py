"""Searches the register for overcharges, in the background, after a version is replaced or an erratum withdrawn."""

from collections import defaultdict
from contextlib import suppress
from typing import Any

from django.db.models import Q, QuerySet
from django.urls import reverse
from django.utils.translation import gettext_noop
from django_tasks import task

from accounts.notifications import inspectors_of, managers_of, notify
from common.acts import act
from common.locks import Busy, insurer_lock
from policies.models import Policy
from policies.timeline.index import differing
from tariffs.models import Withdrawal

from ..models import ErratumSearch, Overcharge, RefundState
from .following import concerned, reckonings_of, row_of, update_overcharges

READ_AT_ONCE = 200
STORED_AT_ONCE = 50


def unfinished() -> QuerySet[Withdrawal]:
    """Errata, and withdrawals of errata, whose policies have not all been looked at."""
    errata = Withdrawal.objects.filter(replaced_by__isnull=False).values("replaced_by")
    that_matter = Withdrawal.objects.filter(Q(replaced_by__isnull=False) | Q(version__in=errata))
    return that_matter.exclude(search__is_finished=True)


def search_after_erratum(instance: Withdrawal, raw: bool = False, **_signal: Any) -> None:
    if not raw:
        search_for_overcharges.enqueue(instance.pk)


def resume_searches() -> int:
    keys = list(unfinished().values_list("pk", flat=True))
    for pk in keys:
        search_for_overcharges.enqueue(pk)
    return len(keys)


@task()
def search_for_overcharges(withdrawal_id: int) -> None:
    while withdrawal := unfinished().filter(pk=withdrawal_id).select_related("version__decree").first():
        with suppress(Busy):
            _search_batch(withdrawal)


def _search_batch(withdrawal: Withdrawal) -> None:
    last = ErratumSearch.objects.filter(withdrawal=withdrawal).values_list("last_policy", flat=True).first() or 0
    ahead = concerned(Policy.objects.filter(decree=withdrawal.version.decree_id, pk__gt=last)).order_by("pk")
    policies = list(ahead.select_related("insurer", "jurisdiction")[:READ_AT_ONCE])
    for insurer_id, stale in _out_of_date(policies).items():
        for first in range(0, len(stale), STORED_AT_ONCE):
            keys = sorted(stale)[first : first + STORED_AT_ONCE]
            with act(insurer_lock(insurer_id)):
                update_overcharges(list(Policy.objects.filter(pk__in=keys).select_related("insurer", "jurisdiction")))
    progress = {"last_policy": policies[-1].pk if policies else last, "is_finished": len(policies) < READ_AT_ONCE}
    with act():
        is_first_to_end = progress["is_finished"] and unfinished().filter(pk=withdrawal.pk).exists()
        if is_first_to_end or not progress["is_finished"]:
            ErratumSearch.objects.update_or_create(withdrawal=withdrawal, defaults=progress)
        if is_first_to_end:
            _announce(withdrawal)


def _out_of_date(policies: list[Policy]) -> dict[int, set[int]]:
    """Their keys by insurer, found with no lock, so that a policy that owes nothing makes nobody wait."""
    rows = {row.term_id: row for row in Overcharge.objects.filter(policy__in=policies)}
    stale = defaultdict(set)
    for reckoning in reckonings_of(policies):
        values = row_of(reckoning)
        row = rows.get(reckoning.term.pk)
        if differing(row, values) if row and values else row or values:
            policy = reckoning.timeline.policy
            stale[policy.insurer_id].add(policy.pk)
    return stale


def _announce(withdrawal: Withdrawal) -> None:
    decree = withdrawal.version.decree
    due = Overcharge.objects.filter(policy__decree=decree).exclude(state=RefundState.SETTLED)
    if insurers := list(due.order_by().values_list("insurer", flat=True).distinct()):
        readers = [*managers_of(*insurers), *inspectors_of(decree.jurisdiction_id)]
        news = gettext_noop("After a correction of the tariff %(subject)s, holders are owed refunds.")
        notify(readers, news, decree.code, reverse("overcharges", query={"tariff": decree.code}))
