from datetime import date, timedelta

import pytest

from tariffs.models import RateTable, TariffVersion
from tariffs.publishing.versions import amend
from tests.conftest import make_user, signed_in

SHIPPED = ["cv-maritime", "es-1964", "gq-2020", "pa-2006", "ve-2003"]
NEXT_MONTH = date.today() + timedelta(days=30)


def first_version(code):
    return TariffVersion.objects.get(decree__code=code, number=1)


def table_of(version, code):
    return RateTable.objects.get(version=version, code=code)


def figure(table, key=""):
    return table.cells.get(key=key).figure


@pytest.fixture
def draft_of(editor):
    return lambda code: amend(first_version(code), NEXT_MONTH, "Yearly revision", editor)


@pytest.fixture
def draft(draft_of):
    return draft_of("ve-2003")


@pytest.fixture
def desk(editor):
    return signed_in(editor)


@pytest.fixture
def colleague(db):
    return signed_in(make_user("colleague", "editor"))
