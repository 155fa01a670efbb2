"""docs/operators/limits.md says what the code does."""

import re
from datetime import timedelta
from decimal import Decimal
from pkgutil import resolve_name

import pytest

from tests.installation import ROOT

PAGE = (ROOT / "docs/operators/limits.md").read_text()
ROWS = re.findall(r"^\| .* \| ([\d,.]+) ?(\w*) \| `([\w.]+)` \| \[(\w+)\]\(\.\./\.\./(\S+)\) \|$", PAGE, re.M)
UNITS = {"": 1, "MB": 2**20, "seconds": 1, "minutes": 60, "hours": 3600, "days": 86_400}


def test_every_row_is_read():
    assert len(ROWS) == PAGE.count("\n| ") - 2 * PAGE.count("\n## ") > 0


@pytest.mark.parametrize(("figure", "unit", "constant", "test", "file"), ROWS, ids=[row[2] for row in ROWS])
def test_a_row_has_its_constants_value_and_a_test(figure, unit, constant, test, file):
    value = resolve_name(re.sub(r"^settings\.", "django.conf:settings.", constant))
    value = value.total_seconds() if isinstance(value, timedelta) else value
    in_its_own_unit = constant.endswith(("MEGABYTES", "_DAYS"))
    assert value == Decimal(figure.replace(",", "")) * (1 if in_its_own_unit else UNITS[unit])
    assert f"def test_{test}(" in (ROOT / file).read_text()
