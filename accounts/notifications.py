"""Tells people what awaits them, in the site and by e-mail."""

from collections.abc import Iterable

from django.conf import settings
from django.db.models import QuerySet
from django.http import HttpResponse
from django.shortcuts import render
from django.utils import translation
from django.utils.translation import gettext as _

from common.bookkeeping import unless_busy

from . import mail
from .access import ANY_ACCOUNT, SignedIn, allow
from .models import Notification, Role, User

SHOWN = 100


def inspectors_of(jurisdiction_id: int) -> QuerySet[User]:
    return User.objects.filter(is_active=True, role=Role.INSPECTOR, jurisdictions=jurisdiction_id)


def managers_of(*insurer_ids: int) -> QuerySet[User]:
    return User.objects.filter(is_active=True, role=Role.MANAGER, insurer__in=insurer_ids)


def notify(users: Iterable[User | None], template: str, subject: object, url: str) -> None:
    """`template` is marked with gettext_noop, and holds `%(subject)s`. E-mail leaves only once the act commits."""
    readers = {user for user in users if user and user.is_active}
    notifications = [
        Notification(user=user, template=template, subject=str(subject)[:120], url=url) for user in readers
    ]
    Notification.objects.bulk_create(notifications)
    for notification in notifications:
        if notification.user.email:
            with translation.override(notification.user.language):
                text = " ".join(str(notification).split())
            mail.queue(notification.user.email, text, f"{text}\n\n{settings.SITE_URL}{url}\n", notification.user)


@allow(*ANY_ACCOUNT)
def notifications(request: SignedIn) -> HttpResponse:
    latest = list(request.user.notifications.all()[:SHOWN])
    # One that arrives meanwhile has not been seen.
    unread = request.user.notifications.filter(read=False, pk__lte=latest[0].pk if latest else 0)
    if unread.exists():
        unless_busy(lambda: unread.update(read=True))
    return render(request, "accounts/notifications.html", {"title": _("Notifications"), "notifications": latest})
