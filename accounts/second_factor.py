"""The second factor: codes from an authenticator app, and recovery codes that each work once."""

import hashlib
import math
import re
import secrets

from django.conf import settings
from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy, ngettext
from django_otp.oath import TOTP
from django_otp.plugins.otp_static.models import StaticDevice, StaticToken
from django_otp.plugins.otp_totp.models import TOTPDevice

from common.acts import NotAllowed, act

from . import mail
from .models import Role, User
from .rights import change, log_change

RECOVERY_CODES = 10
# Without the letters and digits that are mistaken for each other.
_LETTERS = "abcdefghjkmnpqrstuvwxyz23456789"
_LABEL = gettext_lazy("Second factor")
_WRONG = gettext_lazy("That code is wrong or was already used. Enter the one that your app shows now.")


def needs_second_factor(user: User) -> bool:
    return settings.PRODUCTION and (user.is_staff or user.role == Role.POLICE)


def has_second_factor(user: User) -> bool:
    return bool(TOTPDevice.objects.filter(user=user).exists())


def recovery_codes_left(user: User) -> int:
    return int(StaticToken.objects.filter(device__user=user).count())


def _bare(code: str) -> str:
    return re.sub(r"[\s-]", "", code).lower()


def _digest(user: User, code: str) -> str:
    return hashlib.sha256(f"{user.pk} {_bare(code)}".encode()).hexdigest()[:16]


def _is_from_an_app(code: str) -> bool:
    return bool(re.fullmatch(r"[0-9]{6}", code))


def _new_recovery_codes(user: User) -> list[str]:
    StaticDevice.objects.filter(user=user).delete()
    device = StaticDevice.objects.create(user=user, name="recovery")
    codes = [
        "-".join("".join(secrets.choice(_LETTERS) for _letter in range(4)) for _group in range(3))
        for _code in range(RECOVERY_CODES)
    ]
    StaticToken.objects.bulk_create(StaticToken(device=device, token=_digest(user, code)) for code in codes)
    return codes


@act()
def enrol(user: User, key: str, code: str) -> list[str]:
    """Keep the app's key once a code proves that the app has it. Gives the recovery codes."""
    device = TOTPDevice(user=user, name="app", key=key)
    clock = TOTP(device.bin_key)
    code = _bare(code)
    if not (_is_from_an_app(code) and clock.verify(int(code), device.tolerance)):
        raise NotAllowed(_WRONG, "code")
    replaced, _kinds = TOTPDevice.objects.filter(user=user).delete()
    device.last_t = clock.t()
    device.save()
    user.end_sessions()
    log_change(user, user, [change("second_factor", _LABEL, bool(replaced), True)])
    mail.tell(user, gettext_lazy("An authenticator app was set up for your account."))
    return _new_recovery_codes(user)


def check_code(user: User, code: str) -> None:
    """Each wrong code doubles the wait before the next. Not for use within an act, which would undo that count."""
    code = _bare(code)
    kind, token = (TOTPDevice, code) if _is_from_an_app(code) else (StaticDevice, _digest(user, code))
    with transaction.atomic():
        device = kind.objects.select_for_update().filter(user=user).first()
        _allowed, delay = device.verify_is_allowed() if device else (True, None)
        if device and device.verify_token(token):
            return
    if not delay:
        raise NotAllowed(_WRONG, "code")
    seconds = max(math.ceil((delay["locked_until"] - timezone.now()).total_seconds()), 1)
    wait = ngettext(
        "Wait %(count)s second before trying another code.",
        "Wait %(count)s seconds before trying another code.",
        seconds,
    )
    raise NotAllowed(wait % {"count": seconds}, "code")


@act()
def renew_recovery_codes(user: User) -> list[str]:
    log_change(user, user, [change("recovery_codes", _("Recovery codes"), recovery_codes_left(user), RECOVERY_CODES)])
    return _new_recovery_codes(user)


@act()
def remove_second_factor(user: User, by: User | None, reason: str = "") -> None:
    """By its owner, the operator, or (with no `by`) the server's command line."""
    if by == user and needs_second_factor(user):
        raise NotAllowed(_("Your role requires a second factor."))
    if by and by != user and not by.is_superuser:
        raise NotAllowed(_("Only the operator resets a second factor."))
    if not has_second_factor(user):
        raise NotAllowed(_("This account has no second factor."))
    TOTPDevice.objects.filter(user=user).delete()
    StaticDevice.objects.filter(user=user).delete()
    user.end_sessions()
    log_change(user, by, [change("second_factor", _LABEL, True, False)], reason)
    mail.tell(user, gettext_lazy("The second factor of your account was removed."))
