"""A restore replaces only what `setup` would make again."""

from django.core.management.base import CommandError
from django.db import connection

from accounts.models import AuditEntry, Insurer, User
from audit.log import SYSTEM
from policies.models import SigningKey
from tariffs.models import Decree, TariffVersion
from tariffs.shipping.textformat import read_yaml, shipped_folders


def require_empty() -> None:
    if held := _held():
        raise CommandError(
            f"This installation is not empty: it has {held}. Restore into a new TARIFARIO_HOME, or with PostgreSQL "
            "a new database, before starting it."
        )


def _held() -> str:
    tables = set(connection.introspection.table_names())
    shipped = [read_yaml(folder / "decree.yaml")["decree"]["code"] for folder in shipped_folders()]
    beyond_setup = [
        ("user accounts", User.objects.all()),
        ("insurers", Insurer.objects.all()),
        ("tariffs of its own", Decree.objects.exclude(code__in=shipped)),
        ("tariff versions of its own", TariffVersion.objects.filter(number__gt=1)),
        ("signing keys of its own", SigningKey.objects.all()[1:]),
        ("acts in its audit log", AuditEntry.objects.exclude(actor=SYSTEM)),
    ]
    return next((what for what, rows in beyond_setup if rows.model._meta.db_table in tables and rows.exists()), "")
