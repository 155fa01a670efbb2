"""A key signs only until its certificate expires, and the operator hears of that in time."""

from datetime import timedelta

from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from accounts.models import Jurisdiction, User
from accounts.notifications import notify
from common.acts import act
from common.language import show_moment
from common.locks import REGISTER
from common.pdf import CannotSign

from ..models import SigningKey

WARNING_TIME = timedelta(days=60)
_EXPIRES = gettext_noop("The certificate of the signing key %(subject)s expires soon. Install a new key.")
_EXPIRED = gettext_noop("The certificate of the signing key %(subject)s has expired. Install a new key.")


def keys_in_use() -> list[SigningKey]:
    """The latest key of each jurisdiction that has its own, and the installation's if any is left to it."""
    latest = {key.jurisdiction_id: key for key in SigningKey.objects.order_by("pk")}
    own = [place for place in latest if place is not None]
    if own and not Jurisdiction.objects.exclude(pk__in=own).exists():
        latest.pop(None, None)
    return list(latest.values())


def _runs_out(key: SigningKey) -> bool:
    return key.expires_at - timezone.now() <= WARNING_TIME


def expiry_warning(key: SigningKey) -> str:
    if key.has_expired:
        message = _(
            "The signing certificate “%(name)s” expired on %(moment)s, and no longer signs documents. "
            "Install a new key with: %(command)s"
        )
    else:
        message = _(
            "The signing certificate “%(name)s” expires on %(moment)s, and will then sign no more documents. "
            "Install a new key with: %(command)s"
        )
    scope = f" --jurisdiction {key.jurisdiction.code}" if key.jurisdiction else ""
    command = f"tarifario signing_key --pkcs12 FILE{scope}"
    return message % {"name": key.subject, "moment": show_moment(key.expires_at), "command": command}


def expiry_warnings() -> list[str]:
    return [expiry_warning(key) for key in keys_in_use() if _runs_out(key)]


def tell_operators_of_expiry(key: SigningKey) -> None:
    """Each is told once that it is near, and once that it is past."""
    if not _runs_out(key):
        return
    template = _EXPIRED if key.has_expired else _EXPIRES
    subject = f"{key.short_name} ({key.expires_at:%Y-%m-%d})"
    operators = User.objects.filter(is_superuser=True, is_active=True)
    untold = [each for each in operators if not each.notifications.filter(template=template, subject=subject).exists()]
    if untold:
        with act(REGISTER.shared):
            notify(untold, template, subject, reverse("home"))


def require_unexpired(key: SigningKey) -> None:
    if key.has_expired:
        message = _(
            "The certificate that signs documents expired on %(moment)s. Nothing is lost: "
            "ask the operator to install a new signing key, and then print again."
        )
        raise CannotSign(message % {"moment": show_moment(key.expires_at)})
