"""A small register to race, crash and back up, and ways to look at it. All of it runs inside an installation."""

import hashlib
import json
from datetime import date

from django.apps import apps
from django.core.files.storage import default_storage
from django.core.files.uploadedfile import SimpleUploadedFile
from django.core.management import call_command
from django.db import models

from accounts.models import Jurisdiction, User
from audit.checks import Tally, verify_register
from tariffs.shipping.shipped import install_example_index_values
from tests.conftest import make_insurer, make_user
from tests.office import LORRY, VAN, Office

TODAY = "2026-06-15"
# Signing in and being counted change these, and neither is business.
_PASSING = {"django_session", "common_callcount", "operations_storedfile"}


def set_today(day):
    Jurisdiction.today = lambda _self: date.fromisoformat(day)


def user(name):
    return User.objects.get(username=name)


def office(name="clerk"):
    set_today(TODAY)
    return Office(user(name))


def furnish():
    """Two insurers; three lorries that renew by themselves; a paid van with a claim and a printed PDF."""
    call_command("setup", verbosity=0)
    alfa, beta = make_insurer("ALFA", "Alfa Test Insurance"), make_insurer("BETA", "Beta Test Insurance")
    for name, role, insurer in (("clerk", "clerk", alfa), ("manager", "manager", alfa), ("other-clerk", "clerk", beta)):
        make_user(name, role, insurer)
    desk = office()
    install_example_index_values()
    for number in range(3):
        desk.insure("ve-2003", LORRY, plate=f"LORRY-{number}", holder_id=f"H-{number}")
    desk.file("ve-2003", LORRY, premium="1")
    van = desk.insure("gq-2020", VAN, plate="VAN-1", holder_name="Ñandú «Test» \\ O'Neill")
    desk.pay(van.charges.get(), TODAY)
    sketch = SimpleUploadedFile("croquis ñ.txt", b"a sketch")
    desk.claim(van, TODAY, description="Two lines,\n\tand a tab", attachment=sketch)
    desk.pdf(van.documents.get(kind="certificate"))


def faults():
    return [str(fault) for fault in verify_register(Tally())]


def _tables():
    every = apps.get_models(include_auto_created=True)
    return [model for model in every if not model._meta.proxy and model._meta.db_table not in _PASSING]


def row_counts():
    return {model._meta.db_table: model._base_manager.count() for model in _tables()}


def contents():
    """A digest of each table's rows and of each stored file, read through the models and not as a backup reads."""
    found = {}
    for model in _tables():
        rows = list(model._base_manager.values())
        lines = sorted(json.dumps(row, sort_keys=True, default=str) for row in rows)
        found[model._meta.db_table] = hashlib.sha256("".join(lines).encode()).hexdigest()
        files = [field.attname for field in model._meta.concrete_fields if isinstance(field, models.FileField)]
        for name in filter(None, (row[field] for row in rows for field in files)):
            with default_storage.open(name) as stored:
                found[name] = hashlib.sha256(stored.read()).hexdigest()
    return found


def changed(before, after):
    return sorted(name for name in before | after if before.get(name) != after.get(name))
