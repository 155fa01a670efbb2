import pytest

from tests.installation import POSTGRES, Installation
from tests.operations.inside import inside
from tests.operations.register import furnish

needs_postgres = pytest.mark.skipif(not POSTGRES, reason="runs under bin/with-postgres")


@pytest.fixture(scope="session")
def furnished(tmp_path_factory):
    """Shared: copy it before changing anything."""
    installation = Installation(tmp_path_factory.mktemp("furnished"))
    inside(installation, furnish)
    return installation


@pytest.fixture
def site(furnished, tmp_path):
    return furnished.copy(tmp_path / "home")
