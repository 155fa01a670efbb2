"""Each shipped decree has its table in docs/decrees, and the tests that it names exist."""

import re

import pytest

from tests.installation import ROOT

from .conftest import SHIPPED


@pytest.mark.parametrize("code", SHIPPED)
def test_every_provision_that_is_carried_out_names_a_test(code):
    page = ROOT / "docs" / "decrees" / f"{code}.md"
    rows = [line.strip("| ").split(" | ") for line in page.read_text().splitlines() if line.startswith("| ")][2:]
    assert len(rows) > 10
    for article, what, held_by in rows:
        tests = re.findall(r"\[(\w+)\]\((\S+?)\)", held_by)
        assert tests or what.startswith("Nothing:"), article
        assert [name for name, file in tests if f"def test_{name}(" not in (page.parent / file).read_text()] == []
