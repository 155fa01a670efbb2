import zipfile

import pytest

from manual.pages import FOLDER
from tests.installation import ROOT
from tests.operations import test_package

repository = test_package.repository
wheel = test_package.wheel


@pytest.mark.package
def test_the_wheel_carries_every_help_page(wheel):
    wanted = {f"tarifario/project/{path.relative_to(ROOT)}" for path in FOLDER.rglob("*") if path.is_file()}
    assert "tarifario/project/docs/help/topics.yaml" in wanted
    assert wanted <= set(zipfile.ZipFile(wheel).namelist())
