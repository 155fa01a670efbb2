"""The invented tariffs of terms.md and bonus-malus.md in docs/authority, published and played year by year."""

import re
from datetime import date
from decimal import Decimal
from pathlib import Path

from django.core.files.uploadedfile import SimpleUploadedFile

from accounts.models import Jurisdiction
from policies.models import Declaration
from tariffs.models import Decree
from tariffs.publishing.versions import freeze, start_draft
from tests.engine.building import spec

DOCS = Path(__file__).parents[3] / "docs" / "authority"
CODE = "invented"
CAR = {"category": "car"}
COEFFICIENT, FORMULA, CLASSES = (
    "A coefficient that is cut once a year",
    "Shared fault, a free claim and a reset",
    "Classes with names",
)


def recipe(heading):
    pages = "".join((DOCS / name).read_text() for name in ("terms.md", "bonus-malus.md"))
    return re.search(rf"^### {re.escape(heading)}\n.*?```yaml\n(.*?)```", pages, re.S | re.M)[1]


def publish(*texts, since="2030-01-01"):
    """The first call makes the decree, and each further one a version of it."""
    place = Jurisdiction.objects.get(decrees__code="es-1964")
    about = {"jurisdiction": place, "title": {"en": "An invented tariff"}, "reference": "Invented decree"}
    decree, _made = Decree.objects.get_or_create(code=CODE, defaults=about)
    version = start_draft(decree, spec("\nrounding_unit: 0.01\n", *texts), date.fromisoformat(since), "Test", None)
    freeze(version, None)
    return version


class Years:
    """One insurer's clerk, with a calendar that moves as the acts need."""

    def __init__(self, office, set_today):
        self.office, self.set_today = office, set_today

    def insure(self, day="2030-01-01", risk=CAR, **details):
        self.set_today(day)
        return self.office.insure(CODE, {**CAR, **risk}, day, **{"plate": "AB1234", **details})

    def price(self, day, risk=CAR, **details):
        self.set_today(day)
        details = {"holder_id": "H-1", "plate": "AB1234", **details}
        return self.office.file(CODE, {**CAR, **risk}, day, **details).minimum

    def claim(self, policy, day, amount=None, **facts):
        self.set_today(day)
        claim = self.office.claim(policy, day, **facts)
        if amount:
            self.office.on_claim(claim, "reserve", damage="property", amount=amount)
        return claim

    def renew(self, policy, **data):
        self.set_today(policy.until.isoformat())
        return self.office.renew(policy, **data).premium

    def renewals(self, policy, count):
        return [self.renew(policy) for _ in range(count)]


def declare(manager_office, authority, text):
    upload = SimpleUploadedFile("history.csv", text.encode())
    manager_office.send("/policies/declared/new/", decree=CODE, file=upload)
    declaration = Declaration.objects.first()
    authority.send(f"{declaration.get_absolute_url()}decide/", status="approved")
    return declaration


def amounts(*figures):
    return [Decimal(str(figure)) for figure in figures]
