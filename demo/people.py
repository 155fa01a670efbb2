"""The demo's accounts: one for each role, with passwords generated here and kept beside the database."""

import secrets
from pathlib import Path

from django.conf import settings
from django.utils.translation import gettext as _

from accounts.models import INSURERS, Insurer, Jurisdiction, Licence, Role, User
from audit import log
from common.acts import NotAllowed, act

OPERATOR = "operator"
INSURER = "DEMO"


def passwords_file() -> Path:
    return Path(settings.HOME) / "demo-accounts.txt"


@act()
def demo_insurer(code: str = INSURER, name: str = "Aseguradora Demo") -> Insurer:
    details = {"name": name, "tax_id": f"{code}-000", "address": "Calle Demo, 1", "representative": "Demo"}
    details |= {"registry": "Registro Demo, tomo 0, folio 0", "contact": "demo@example.org"}
    details["claims_contact"] = "demo-claims@example.org"
    insurer, created = Insurer.objects.get_or_create(code=code, defaults={"is_demo": True, **details})
    if not insurer.is_demo:
        raise NotAllowed(_("A real insurer has the code %(code)s, which the demo needs.") % {"code": code})
    if created:
        Licence.objects.bulk_create(Licence(insurer=insurer, jurisdiction=each) for each in Jurisdiction.objects.all())
    return insurer


@act()
def demo_user(role: str, insurer: Insurer | None = None, password: str | None = None) -> User:
    """The demo's user in a role. One that is absent is added, and can sign in only if it is given a password."""
    username = _username(role, insurer)
    if user := User.objects.filter(username=username).first():
        if not user.is_demo:
            raise NotAllowed(_("A real user has the name %(name)s, which the demo needs.") % {"name": username})
        return user
    user = User.objects.create_user(
        username,
        f"{username}@example.org",
        password,
        role="" if role == OPERATOR else role,
        is_superuser=role == OPERATOR,
        insurer=insurer,
        is_demo=True,
    )
    if not insurer:
        user.jurisdictions.set(Jurisdiction.objects.all())
    log.record(log.Action.PERMISSION_CHANGED, None, user, role=role)
    return user


def _username(role: str, insurer: Insurer | None = None) -> str:
    return f"{(insurer.code if insurer else INSURER).lower()}-{role}"


@act()
def make_demo_accounts() -> None:
    """Add the accounts that are absent. One that is there keeps its password."""
    insurer = demo_insurer()
    lines = []
    for role in (*Role.values, OPERATOR):
        if not User.objects.filter(username=_username(role)).exists():
            password = secrets.token_urlsafe(12)
            user = demo_user(role, insurer if role in INSURERS else None, password)
            lines.append(f"{user.username:<16}{password}\n")
    passwords_file().touch(0o600)
    with passwords_file().open("a") as stream:
        stream.writelines(lines)
