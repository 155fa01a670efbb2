"""One fleet, saved as people save it, gives the same results by command and by upload."""

import csv
import io
from datetime import date
from xml.sax.saxutils import escape

import pytest

from tests.spreadsheets.samples import FIXTURES, ods, ods_cell, ods_row, xlsx

from .conftest import VANS, VANS_RESULTS, verdicts

ROWS = list(csv.reader(io.StringIO(VANS)))
HEADINGS = ["Matrícula", "TOMADOR", "Categoria", "Fecha", "combustible", "Potencia (CV)", "Plazas", "Remolque", "Prima"]
WORDS = {"petrol": "GASOLINA", "diesel": "Diésel", "yes": "Sí", "no": "No"}


def local(day_format, amount):
    lines = [HEADINGS]
    for *start, day, fuel, power, seats, trailer, premium in ROWS[1:]:
        day, premium = format(date.fromisoformat(day), day_format), premium and amount(int(premium))
        lines.append([*start, day, WORDS[fuel], power, seats, WORDS.get(trailer, ""), premium])
    return "".join(";".join(line) + "\n" for line in lines)


def typed(text):
    return int(text) if text.isdigit() else date.fromisoformat(text) if text.startswith("2026") else text or None


def grouped(amount):
    return f"{amount:,}".replace(",", ".")


FORMS = {
    "clean": VANS,
    "marked, with an unnamed first column": "\ufeff"
    + "".join(f"{number or ''},{line}\n" for number, line in enumerate(VANS.splitlines())),
    "an unnamed last column": "".join(f"{line},{number or ''}\n" for number, line in enumerate(VANS.splitlines())),
    "each line quoted": "".join('"{}"\r\n'.format(line.replace('"', '""')) for line in VANS.splitlines()),
    "latin-1": local("%d/%m/%Y", grouped).encode("latin-1"),
    "mac roman": local("%d/%m/%y", str).replace("\n", "\r").encode("mac-roman"),
    "utf-16, month first": local("%m/%d/%Y", "{:,} FCFA".format).replace(";", "\t").encode("utf-16"),
    "with times of day": local("%d.%m.%Y 09:30", "XAF {}".format),
    "titles and blank rows": "Flota de prueba\nFecha:;01/03/2026\n\n" + local("%d-%b-%Y", "{},00".format) + ";;;\n" * 9,
    "xlsx": xlsx([["Flota"], [], *([typed(text) for text in row] for row in ROWS)]),
    "ods": ods("".join(ods_row(*(ods_cell(f"<text:p>{escape(text)}</text:p>") for text in row)) for row in ROWS)),
}


@pytest.mark.parametrize("form", FORMS)
def test_every_form_gives_the_same_results(form, check, office):
    assert verdicts(check(FORMS[form])) == VANS_RESULTS
    assert verdicts(office.results(office.checked(FORMS[form]))) == VANS_RESULTS


def test_an_xls_file_is_checked_too(check, office):
    content, values = (FIXTURES / "fleet.xls").read_bytes(), {"category": "4a", "fuel": "petrol", "power_cv": "7"}
    by_command = check(content, "gq-2020", *(f"--set={name}={value}" for name, value in values.items()))
    fleet = office.upload(content)
    office.confirm(fleet, office.confirm(fleet, set_category="4a"), set_fuel="petrol", set_power_cv="7")
    typed_out = check("category,date,fuel,power_cv,seats\n4a,2026-08-03,petrol,7,12\n")
    assert verdicts(by_command) == verdicts(office.results(fleet)) == verdicts(typed_out)
    assert by_command[0]["holder"] == "Almacén Ñ"
