from io import BytesIO, StringIO

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.core.management import call_command
from django.core.management.color import no_style
from django.db import connection
from PIL import Image

from common import guards
from common.throttle import forget_calls


@pytest.fixture(autouse=True)
def _a_fresh_minute(db):
    forget_calls()


@pytest.fixture
def emptied(db):
    """The database as `migrate` leaves it, until the test is rolled back."""
    tables = [name for name in connection.introspection.table_names() if name.startswith(("tariffs_", "accounts_"))]
    guards.lift()
    connection.ops.execute_sql_flush(connection.ops.sql_flush(no_style(), tables, allow_cascade=True))
    guards.install()


def set_up(*arguments):
    said = StringIO()
    call_command("setup", *arguments, stdout=said)
    return said.getvalue()


def picture(colour="red", size=(600, 400), kind="PNG", mode="RGB", after=b"", **options):
    stream = BytesIO()
    Image.new(mode, size, colour).save(stream, kind, **options)
    return SimpleUploadedFile(f"crest.{kind.lower()}", stream.getvalue() + after)
