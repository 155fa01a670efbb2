"""Every database test starts from the five shipped tariffs, and is rolled back."""

from datetime import date

import pytest
from django.test import Client
from django.utils import translation

from accounts.models import Insurer, Jurisdiction, Licence, User
from tariffs.shipping.shipped import install_shipped
from tests.migrated import begin_from_migrated


@pytest.fixture(scope="session")
def _migrated_before():
    begin_from_migrated()


@pytest.fixture(scope="session")
def django_db_setup(_migrated_before, django_db_setup, django_db_blocker):
    with django_db_blocker.unblock():
        install_shipped()


@pytest.fixture(autouse=True)
def _in_english():
    with translation.override("en"):
        yield


def make_insurer(code, name):
    insurer = Insurer.objects.create(code=code, name=name, tax_id=f"{code}-1", address="1 Test Street")
    Licence.objects.bulk_create(Licence(insurer=insurer, jurisdiction=each) for each in Jurisdiction.objects.all())
    return insurer


def make_user(username, role, insurer=None, jurisdictions=None):
    """The authority's staff work in every jurisdiction, unless `jurisdictions` lists some codes.

    Numbers follow the page's language, so that a test in English reads the same in every jurisdiction.
    """
    choices = {"language": "en", "number_choice": "language"}
    user = User.objects.create_user(username, f"{username}@example.org", role=role, insurer=insurer, **choices)
    if insurer is None:
        everywhere = Jurisdiction.objects.all()
        user.jurisdictions.set(everywhere if jurisdictions is None else everywhere.filter(code__in=jurisdictions))
    return user


def signed_in(user):
    client = Client()
    client.force_login(user)
    return client


@pytest.fixture
def insurer(db):
    return make_insurer("ALFA", "Alfa Test Insurance")


@pytest.fixture
def other_insurer(db):
    return make_insurer("BETA", "Beta Test Insurance")


@pytest.fixture
def clerk(insurer):
    return make_user("clerk", "clerk", insurer)


@pytest.fixture
def manager(insurer):
    return make_user("manager", "manager", insurer)


@pytest.fixture
def other_clerk(other_insurer):
    return make_user("other-clerk", "clerk", other_insurer)


@pytest.fixture
def editor(db):
    return make_user("editor", "editor")


@pytest.fixture
def approver(db):
    return make_user("approver", "approver")


@pytest.fixture
def inspector(db):
    return make_user("inspector", "inspector")


@pytest.fixture
def operator(db):
    return User.objects.create_superuser("operator", "operator@example.org", number_choice="language")


@pytest.fixture
def set_today(monkeypatch):
    """set_today("2005-03-01") moves every jurisdiction's calendar to that day."""
    return lambda day: monkeypatch.setattr(Jurisdiction, "today", lambda _self: date.fromisoformat(day))
