"""What a single quote and the other imports gain from the fleet reader's checks."""

from decimal import Decimal

import pytest

from policies.history.declared_file import Unreadable, read_declared
from tariffs.catalogue import Catalogue
from tariffs.models import Decree
from tariffs.wording.answers import answer

pytestmark = pytest.mark.django_db


def test_a_single_quote_warns_of_an_implausible_answer():
    request = {"tariff": "gq-2020", "category": "1", "risk": {"fuel": "petrol", "power_cv": 88}}
    [warning] = answer(Catalogue().rate(request))["warnings"]
    assert (warning["kind"], warning["field"], warning["source"]) == ("implausible", "power_cv", "Art. 7")
    assert "is 88 CV, and is seldom above 60 CV" in warning["message"]


def test_a_declared_history_has_its_units_read_and_its_totals_skipped():
    def declared(heading, premium):
        content = f"holder_id;plate;category;date;{heading}\nH1;KN-1;1;2021-03-28;{premium}\nTOTAL;;;;95"
        return read_declared(content.encode(), Decree.objects.get(code="gq-2020"))

    assert [period.premium for period in declared("Prima (miles de FCFA)", "95,5")] == [Decimal(95500)]
    with pytest.raises(Unreadable) as refused:
        declared("Prima", "145 euros")
    assert "is in another unit" in str(refused.value.problems[0])
