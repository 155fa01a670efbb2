"""One fleet, written in random spellings, units and layouts, gets the clean file's verdicts or a reasoned refusal.

TARIFARIO_FUZZ multiplies the number of files.
"""

import os
import random
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from xml.sax.saxutils import escape

import pytest

from spreadsheets import cell_text, csv_lines
from tests.spreadsheets.samples import Shown, spreadsheetml, styled_xlsx, web_page, zipped

FILES = 100 * int(os.environ.get("TARIFARIO_FUZZ", "1"))
FLEETS = {
    "gq-2020": [
        ["plate", "category", "date", "fuel", "power_cv", "seats", "trailer", "premium"],
        ["KN-1-A", "1", date(2027, 3, 4), "petrol", 8, None, False, 90084],
        ["KN-2-A", "2", date(2027, 5, 28), "diesel", 12, None, True, 150000],
        ["KN-3-A", "4a", date(2027, 1, 2), "petrol", 8, 5, None, 188549],
        ["KN-4-A", "4b", date(2027, 11, 12), "diesel", 12, 30, None, 1578905],
    ],
    "ve-2003": [
        ["plate", "category", "capacity_t", "weight_kg", "premium"],
        ["AB1CD", "cargo", Decimal("1.25"), None, Decimal("7.5")],
        ["AB2CD", "cargo", Decimal("14.2"), None, 30],
        ["AB3CD", "private", None, 790, Decimal("5.5")],
        ["AB4CD", "private", None, 1250, Decimal("6.49")],
    ],
}
HEADINGS = {
    "plate": ["Placa", "Nº de matrícula", "Immatriculation"],
    "category": ["Categoría", "CATEGORIA", "Catégorie"],
    "date": ["Fecha de inicio", "Primeiro dia", "Date d'effet", "Fecha"],
    "fuel": ["Combustible", "Tipo de combustível", "Énergie"],
    "power_cv": ["Potencia", "Potência fiscal", "Puissance fiscale"],
    "seats": ["Plazas", "N.º de lugares", "Nombre de places"],
    "trailer": ["Remolque", "Reboque", "Remorque"],
    "premium": ["Prima", "Prémio líquido", "Prime nette"],
    "capacity_t": ["Capacidad", "Capacidade de carga", "Charge utile"],
    "weight_kg": ["Peso", "Poids"],
}
WORDS = {
    "petrol": ["Gasolina", "Essence", "Gasolina sem chumbo 95"],
    "diesel": ["Diésel", "Gasóleo A", "GAZOLE"],
    True: ["Sí", "sim", "Oui"],
    False: ["No", "Não", "non"],
}
# By field: each unit's words, and how many of the tariff's unit it is. None does not convert.
UNITS = {
    "power_cv": [("CV", 1)] * 6 + [("kW", None)],
    "capacity_t": [("t", 1), ("toneladas", 1), ("kg", Decimal("0.001")), ("quilos", Decimal("0.001")), ("m3", None)],
    "weight_kg": [("kg", 1), ("Kgs.", 1), ("t", 1000), ("tonnes", 1000)],
    "gq-2020": [("FCFA", 1), ("francos CFA", 1), ("miles de FCFA", 1000), ("milhares", 1000), ("euros", None)],
    "ve-2003": [("UT", 1)] * 4 + [("Bs", None)],
}
MARKS = [(",", "."), (".", ","), (" ", ","), ("", ","), ("", ".")]
DAYS = ["%d/%m/%Y", "%m/%d/%Y", "%Y-%m-%d", "%d.%m.%y", "%d-%b-%Y"]


@dataclass
class Column:
    heading: str
    unit_below: str
    cells: list
    converts: bool


class Writer:
    def __init__(self, chance, tariff):
        self.chance, self.tariff = chance, tariff
        self.kind = chance.choice(["csv", "csv", "csv", "zip", "html", "xml", "xlsx"])
        self.marks, self.day_format = chance.choice(MARKS), chance.choice(DAYS)

    def number(self, number):
        if self.kind == "xlsx":
            return float(number)
        return self.as_text(number)

    def as_text(self, number):
        return f"{Decimal(number).normalize():,f}".translate({ord(","): self.marks[0], ord("."): self.marks[1]})

    def word(self, code, value):
        if isinstance(value, date):
            in_workbook = [value, (value - date(1899, 12, 30)).days]
            return self.chance.choice(in_workbook) if self.kind == "xlsx" else format(value, self.day_format)
        if code == "seats" and value:
            return self.chance.choice([str(value), f"{value - 1}+1", f"{value} plazas"])
        return self.chance.choice(WORDS.get(value, [value]))

    def column(self, code, values):
        heading = self.chance.choice(HEADINGS[code])
        if not (units := UNITS.get(self.tariff if code == "premium" else code)):
            return Column(heading, "", [self.word(code, value) for value in values], True)
        unit, size = self.chance.choice(units)
        place = self.chance.choice(["heading", "heading", "row", "cell", "format" if self.kind == "xlsx" else "cell"])

        def cell(value):
            number = Decimal(value) / (size or 1)
            if place == "cell":
                return f"{self.as_text(number)} {unit}"
            return Shown(float(number), f'0.000" {unit}"') if place == "format" else self.number(number)

        if place == "heading":
            heading = self.chance.choice(["{} ({})", "{} (en {})", "{} em {}", "{} [{}]", "{}, {}"]).format(
                heading, unit
            )
        below = self.chance.choice(["({})", "{}"]).format(unit) if place == "row" else ""
        return Column(heading, below, [value and cell(value) for value in values], size is not None)

    def block(self, codes, records):
        """Its rows, and whether each record is in units that convert."""
        columns = [self.column(code, values) for code, *values in zip(codes, *records, strict=True)]
        self.chance.shuffle(columns)
        header = [[column.heading for column in columns]]
        if self.chance.random() < 0.3:
            upper = [header[0][0], "Datos"] + [None] * (len(columns) - 2)
            header = [upper, [None, *header[0][1:]]]
        if any(column.unit_below for column in columns):
            header.append([column.unit_below or None for column in columns])
        rows = [list(row) for row in zip(*(column.cells for column in columns), strict=True)]
        converts = [all(each.converts or each.cells[n] is None for each in columns) for n in range(len(rows))]
        for label in self.chance.sample(["Subtotal", "TOTAL GERAL", "Total taxis:"], self.chance.randint(0, 1)):
            rows.append([label, *[None] * (len(columns) - 2), self.number(77)])
        return [*header, *rows], converts

    def rows(self):
        codes, *records = FLEETS[self.tariff]
        cut = self.chance.choice([2, len(records), len(records)])
        rows, converts = [["Flota de prueba"], []] if self.chance.random() < 0.4 else [], []
        for part in filter(None, (records[:cut], records[cut:])):
            block, its_converts = self.block(codes, part)
            rows += [*block, []]
            converts += its_converts
        notes = [["(*) Sin impuestos"], ["Elaborado por: Flotas"], ["Página 1 de 1"]]
        return rows + self.chance.sample(notes, self.chance.randint(0, 2)), converts

    def saved(self, rows):
        if self.kind == "xlsx":
            return styled_xlsx(rows)
        if self.kind == "html":
            return web_page(rows)
        if self.kind == "xml":
            cell = '<Cell><Data ss:Type="String">{}</Data></Cell>'.format
            return spreadsheetml("".join(f"<Row>{''.join(cell(escape(c or '')) for c in row)}</Row>" for row in rows))
        width = max(map(len, rows))
        text = "".join(csv_lines([row + [None] * (width - len(row)) for row in rows], self.chance.choice(",;\t")))
        content = text.encode(self.chance.choice(["utf-8", "utf-8-sig", "cp1252", "utf-16"]))
        return zipped({"flota.csv": content}) if self.kind == "zip" else content


def figures(result):
    return result["verdict"], result["minimum"], result["offered"]


@pytest.mark.parametrize("tariff", FLEETS)
def test_a_fleet_however_written_never_gets_another_price(tariff, check):
    clean = check("".join(csv_lines([[cell_text(cell) for cell in row] for row in FLEETS[tariff]])), tariff)
    assert len({result["verdict"] for result in clean} - {"refused"}) > 1
    readable = priced = 0
    for seed in range(FILES):
        writer = Writer(random.Random(f"{tariff} {seed}"), tariff)
        rows, converts = writer.rows()
        results = [result for result in check(writer.saved(rows), tariff) if result["verdict"] != "skipped"]
        assert len(results) == len(clean), (seed, rows)
        for result, expected, can_be_read in zip(results, clean, converts, strict=True):
            readable += can_be_read
            if result["verdict"] == "refused":
                causes = ["the file does not settle which", *([] if can_be_read else ["unit"])]
                assert any(cause in result["message"] for cause in causes), (seed, result["message"], rows)
            else:
                assert can_be_read and figures(result) == figures(expected), (seed, rows)
                priced += 1
    assert priced > 0.85 * readable
