"""The demo's accounts: one for each role, with passwords generated here and kept beside the database."""

import secrets
from pathlib import Path

from django.conf import settings

from common.acts import act

from . import audit
from .models import INSURERS, Insurer, Jurisdiction, Licence, Role, User

OPERATOR = "operator"


def passwords_file() -> Path:
    return Path(settings.HOME) / "demo-accounts.txt"


def demo_insurer(code: str = "DEMO", name: str = "Aseguradora Demo") -> Insurer:
    details = {"name": name, "tax_id": f"{code}-000", "address": "Calle Demo, 1", "representative": "Demo"}
    insurer, created = Insurer.objects.get_or_create(code=code, is_demo=True, defaults=details)
    if created:
        Licence.objects.bulk_create(Licence(insurer=insurer, jurisdiction=each) for each in Jurisdiction.objects.all())
    return insurer


@act()
def make_demo_accounts() -> None:
    """Add the accounts that are absent. One that is there keeps its password."""
    insurer, lines = demo_insurer(), []
    for role in (*Role.values, OPERATOR):
        username = f"demo-{role}"
        if User.objects.filter(username=username).exists():
            continue
        password = secrets.token_urlsafe(12)
        user = User.objects.create_user(
            username,
            f"{username}@example.org",
            password,
            role="" if role == OPERATOR else role,
            is_superuser=role == OPERATOR,
            insurer=insurer if role in INSURERS else None,
            is_demo=True,
        )
        if not user.insurer:
            user.jurisdictions.set(Jurisdiction.objects.all())
        audit.record(audit.Action.PERMISSION_CHANGED, None, user, role=role)
        lines.append(f"{username:<16}{password}\n")
    passwords_file().touch(0o600)
    with passwords_file().open("a") as stream:
        stream.writelines(lines)
