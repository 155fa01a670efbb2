"""An insurer files its expense loading, and the authority approves it from a day."""

from datetime import date
from decimal import Decimal

from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from accounts.locks import insurers_act
from accounts.models import User
from accounts.notifications import inspectors_of, managers_of, notify
from audit import log
from common.acts import NotAllowed
from common.language import show_number
from tariffs.catalogue import Catalogue
from tariffs.models import Decree, Status
from tariffs.wording.words import say

from .filing import require_licence
from .in_use import decrees_in_use
from .models import Approval, LoadingFiling


def decrees_with_loadings(user: User) -> list[Decree]:
    decrees = decrees_in_use(user).filter(versions__status=Status.PUBLISHED, versions__loading_minimum__isnull=False)
    return list(decrees.distinct())


def _require_lawful(decree: Decree, percent: Decimal, day: date, field: str) -> None:
    timeline = Catalogue().timeline(decree.code)
    version = timeline.in_force(day)
    if version is None:
        raise NotAllowed(say(timeline.not_in_force(day).message), "valid_from")
    low = version.loading_minimum
    high = version.loading_maximum
    if low is None or high is None:
        raise NotAllowed(_("On that day the tariff has no expense loadings."), "valid_from")
    if not low <= percent <= high:
        limits = {"low": show_number(low), "high": show_number(high), "source": version.loading_source}
        raise NotAllowed(_("The loading has to be from %(low)s%% to %(high)s%% (%(source)s).") % limits, field)


@insurers_act
def file_loading(by: User, decree: Decree, percent: Decimal, valid_from: date, grounds: str = "") -> LoadingFiling:
    require_licence(by.employer, decree.jurisdiction)
    _require_lawful(decree, percent, valid_from, "percent")
    filing, is_new = LoadingFiling.objects.get_or_create(
        insurer=by.employer,
        jurisdiction=decree.jurisdiction,
        decree=decree,
        percent=percent,
        valid_from=valid_from,
        status=Approval.FILED,
        defaults={"grounds": grounds},
    )
    if is_new:
        log.record(log.Action.LOADING_FILED, by, filing, reason=grounds, valid_from=valid_from)
        template = gettext_noop("%(subject)s has filed an expense loading.")
        notify(inspectors_of(filing.jurisdiction_id), template, filing.insurer, filing.get_absolute_url())
    return filing


@insurers_act
def decide_loading(filing: LoadingFiling, by: User, status: str, valid_from: date, comment: str = "") -> None:
    filing.refresh_from_db()
    if filing.status != Approval.FILED:
        raise NotAllowed(_("This has already been decided."))
    if status == Approval.APPROVED:
        _require_lawful(filing.decree, filing.percent, valid_from, "valid_from")
        filing.valid_from = valid_from
    elif not comment:
        raise NotAllowed(_("Say why it is rejected."), "comment")
    filing.status = status
    filing.comment = comment
    filing.save()
    facts = {"status": status, "valid_from": filing.valid_from, **log.sealed(filing)}
    log.record(log.Action.LOADING_DECIDED, by, filing, reason=comment, **facts)
    template = gettext_noop("The authority has decided on your expense loading for %(subject)s.")
    notify(managers_of(filing.insurer_id), template, filing.decree.code, filing.get_absolute_url())
