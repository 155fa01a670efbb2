"""Inviting people, changing their rights, and deactivating them."""

import hashlib
import secrets

from django.conf import settings
from django.db.models import Q
from django.urls import reverse
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from common.acts import NotAllowed, act

from . import mail
from .lockout import unlock
from .models import Invitation, User
from .models.invitations import INVITATION_DAYS
from .rights import Rights, change, differences, log_change, managed_by, persons, require_may_grant

NO_RIGHTS = Rights("")


def _digest(token: str) -> str:
    return hashlib.sha256(token.encode()).hexdigest()


def _require_free_address(email: str, owner: User | None = None) -> None:
    if User.objects.filter(email__iexact=email, is_active=True).exclude(pk=owner.pk if owner else 0).exists():
        raise NotAllowed(_("Someone already has an account with this e-mail address."), "email")


def _require_may_manage(by: User, user: User) -> None:
    # Both are read again under the act's lock, so that two managers cannot each remove the other.
    by.refresh_from_db()
    user.refresh_from_db()
    if by == user:
        raise NotAllowed(_("Nobody changes their own rights. Ask a colleague."))
    if not (by.is_active and managed_by(by, persons()).contains(user)):
        raise NotAllowed(_("You do not manage this person."))


@act()
def invite(email: str, language: str, rights: Rights, by: User | None) -> str:
    """Gives the link. With no `by`, it comes from the server's command line. An earlier link stops working."""
    earlier = Invitation.objects.filter(email__iexact=email)
    if by:
        if not (rights.is_superuser and by.is_superuser):
            require_may_grant(by, rights)
        earlier = managed_by(by, earlier)
    _require_free_address(email)
    earlier.delete()
    token = secrets.token_urlsafe(32)
    invitation = Invitation.objects.create(
        email=email,
        language=language,
        role=rights.role,
        insurer=rights.insurer,
        is_superuser=rights.is_superuser,
        invited_by=by,
        digest=_digest(token),
    )
    invitation.jurisdictions.set(rights.jurisdictions)
    log_change(invitation, by, [change("invitation", _("Invitation"), None, email), *differences(NO_RIGHTS, rights)])
    link = settings.SITE_URL + reverse("invitation", args=[token])
    subject = gettext_lazy("Your invitation to Tarifario")
    mail.send(email, language, subject, "invitation", invitation=invitation, link=link, days=INVITATION_DAYS)
    return link


@act()
def withdraw_invitation(invitation: Invitation, by: User) -> None:
    log_change(invitation, by, [change("invitation", _("Invitation"), invitation.email, None)])
    invitation.delete()


def open_invitation(token: str) -> Invitation | None:
    """An invitation holds only while whoever sent it could still send it."""
    found = Invitation.objects.filter(digest=_digest(token))
    invitation = found.first()
    if invitation is None or invitation.has_expired:
        return None
    sender = invitation.invited_by
    return invitation if sender is None or (sender.is_active and managed_by(sender, found).exists()) else None


@act()
def accept_invitation(token: str, user: User) -> User:
    """`user` is unsaved, and holds a name and a password. Every right comes from the invitation."""
    invitation = open_invitation(token)
    if invitation is None:
        raise NotAllowed(_("This invitation is no longer valid."))
    _require_free_address(invitation.email)
    if User.objects.filter(Q(username__iexact=user.username) | Q(email__iexact=user.username)).exists():
        raise NotAllowed(_("This username is taken."), "username")
    rights = Rights.of(invitation)
    sender = invitation.invited_by
    user.email = invitation.email
    user.language = invitation.language
    user.role = rights.role
    user.insurer = rights.insurer
    user.is_superuser = rights.is_superuser
    user.is_demo = bool(sender and sender.is_demo)
    user.save()
    user.jurisdictions.set(rights.jurisdictions)
    invitation.delete()
    log_change(user, sender, [change("invitation", _("Invitation"), user.email, None), *differences(NO_RIGHTS, rights)])
    return user


@act()
def change_rights(user: User, rights: Rights, by: User, reason: str = "") -> None:
    _require_may_manage(by, user)
    require_may_grant(by, rights)
    before = Rights.of(user)
    if rights.insurer != before.insurer or before.is_superuser:
        raise NotAllowed(_("An account stays with its organisation. Invite the person to a new one."), "role")
    if changes := differences(before, rights):
        user.role = rights.role
        user.save()
        user.jurisdictions.set(rights.jurisdictions)
        log_change(user, by, changes, reason, before.jurisdictions)


@act()
def set_active(user: User, active: bool, by: User | None, reason: str = "") -> None:
    if by:
        _require_may_manage(by, user)
    if user.is_active == active:
        return
    if active and user.is_demo and settings.PRODUCTION:
        raise NotAllowed(_("A demo account cannot be used in production."))
    if active and user.email:
        _require_free_address(user.email)
    user.is_active = active
    user.save()
    user.end_sessions()
    log_change(user, by, [change("is_active", _("Active"), not active, active)], reason)


@act()
def set_password(user: User, password: str) -> None:
    """By its owner. Their other sessions end, because a session is tied to the password."""
    user.set_password(password)
    user.save(update_fields=["password"])
    unlock(user)
    log_change(user, user, [change("password", _("New password"), None, True)])
    mail.tell(user, gettext_lazy("Your password was changed."))


@act()
def set_email(user: User, email: str) -> None:
    _require_free_address(email, user)
    mail.tell(user, gettext_lazy("The e-mail address of your account was changed."))
    log_change(user, user, [change("email", _("E-mail address"), user.email, email)])
    user.email = email
    user.save(update_fields=["email"])
