"""A sheet of published prices has its units read as any other file has."""

import pytest

from tariffs.sheets.resources import BadFile
from tests.tariffs.test_short_workbooks import priced


@pytest.mark.parametrize(
    ("heading", "cell"),
    [
        *[(heading, "95") for heading in ["Prima (miles de XTS)", "Prima en miles", "Prime (x 1000)"]],
        ("Prima", "95 mil"),
        ("Prima (sin impuestos)", "95000"),
    ],
)
def test_a_price_is_read_in_its_scale(heading, cell):
    [example] = priced(f"Categoría;{heading};Máxima (millones)\nboat;{cell};0,2\n")
    assert (example.minimum, example.maximum) == (95_000, 200_000)


@pytest.mark.parametrize(
    "text",
    [
        "Categoría;Prima (euros)\nboat;95\n",
        "Categoría;Prima (x100)\nboat;95\n",
        "Precios (en miles)\n\nCategoría;Prima\nboat;95\n",
        "Categoría;Potencia;Prima\ncar;12 HP;95\n",
        "Categoría;Potencia;Prima\ncar;66 kW;95\n",
    ],
)
def test_a_unit_that_is_foreign_or_in_doubt_is_refused(text):
    with pytest.raises(BadFile, match="unit"):
        priced(text)
