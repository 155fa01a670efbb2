import pytest

from tests.installation import POSTGRES
from tests.migrated import migrated
from tests.operations.inside import inside
from tests.operations.register import furnish
from tests.shared import made_once

needs_postgres = pytest.mark.skipif(not POSTGRES, reason="runs under bin/with-postgres")


def _furnish(installation):
    inside(migrated(installation), furnish)


@pytest.fixture(scope="session")
def furnished(tmp_path_factory):
    """Shared: copy it before changing anything."""
    return made_once("furnished", _furnish).copy(tmp_path_factory.mktemp("furnished"))


@pytest.fixture
def site(furnished, tmp_path):
    return furnished.copy(tmp_path / "home")
