from datetime import date
from decimal import Decimal

import pytest

from spreadsheets import Measure, Percentage, QuantityColumn, Records, Spelling, ValueProblem, open_file, read_yes_no
from spreadsheets.formats.values import number_style, styled


def shown(number, code):
    return styled(Decimal(number), number_style(code))


def read(unit, heading, cell, **column):
    return QuantityColumn(Spelling(","), 0, Measure(unit, ["Edad"] if not unit else []), heading, **column).read(cell)


@pytest.mark.parametrize(
    ("unit", "heading", "cell", "number"),
    [
        *[
            ("t", heading, "1500", "1.5")
            for heading in ["Carga en kg", "Kilos de carga", "Carga [Kg.]", "Carga/kg", "Carga (em quilos) *", "x_kg"]
        ],
        ("kg", "Poids (en tonnes métriques)", "1,5", "1500"),
        ("kg", "Peso (lb)", "1000", "453.59237"),
        ("kg", "Peso (short tons)", "1", "907.18474"),
        ("kg", "Peso", "1 tonelada larga", "1016.0469088"),
        ("kg", "Peso (en vacío) (1)", "900", "900"),
        ("CV", "Potencia fiscal (HP)", "9", "9"),
        *[("CV", "Potencia", cell, "9") for cell in ["9 CV", "9 HP fiscales", "9 fiscal HP"]],
        ("CV", "Potencia fiscal", "9 HP", "9"),
        ("HP", "Potencia", "9 HP", "9"),
        ("XAF", "Prima (neta, sin impuestos, 2027)", "9", "9"),
        ("XAF", "Prima (millones)", "9", "9000000"),
        ("PAB", "Prima (cents)", "900", "9"),
        ("m", "Eslora (pies)", "100", "30.48"),
        ("m²", "Área (pies cuadrados)", "100", "9.290304"),
        ("cc", "Cilindrada", "1,6 L", "1600"),
        ("t", "Carga (kg)", "7 t", "7"),
        ("t", "Carga (máxima)", "7", "7"),
        ("t", "Carga", shown(1500, '#,##0" kg"'), "1.5"),
        ("kg", "Peso (kg)", shown(1500, '0.0," t"'), "1500"),
        *[
            ("XAF", heading, "95", "95000")
            for heading in ["Prima (miles de FCFA)", "Prémio em milhares", "Prime (kFCFA)", "Prima ('000)", "P x1.000"]
        ],
        ("XAF", "Prime en millions de francs CFA", "0,095", "95000"),
        ("XAF", "Prima (miles)", shown(95, '0 "FCFA"'), "95000"),
        ("XAF", "Prima (miles)", shown(95000, "#,##0,"), "95000"),
        ("XAF", "Prima", shown(95000, '#,##0,"K"'), "95000"),
        *[
            ("XAF", "Prima anual 2027", cell, "95000")
            for cell in ["95.000 francos CFA", "95 000 F CFA", "95.000,-", "95 mil", "FCFA 95.000", "95.000.- Frs"]
        ],
        ("CVE", "Prémio", "95.000 escudos cabo-verdianos", "95000"),
        ("CVE", "Prémio", "95.000$00", "95000"),
        ("CVE", "Prémio (contos)", "95", "95000"),
        ("PAB", "Prima", "$450", "450"),
        ("PAB", "Prima (B/.)", "450 balboas", "450"),
        ("UT", "Prima (en unidades tributarias)", "6,5 U.T.", "6.5"),
        ("", "Edad (años)", "40 ans", "40"),
        ("%", "Comisión", "5 %", "5"),
    ],
)
def test_a_unit_is_converted_wherever_it_is_written(unit, heading, cell, number):
    assert read(unit, heading, cell) == Decimal(number)


@pytest.mark.parametrize(
    ("unit", "heading", "cell"),
    [
        *[("CV", heading, "66") for heading in ["Potencia en kW", "kW", "Puissance (ch)", "Potencia (CV DIN)"]],
        *[("t", heading, "9") for heading in ["Carga (m3)", "Carga (quintales)", "Carga (en sacos)", "Carga (kg/t)"]],
        *[("XAF", heading, "9") for heading in ["Prima €", "Prima (en dólares)", "Prima (mensual)", "Prima (M)"]],
        *[("XAF", "Prima", cell) for cell in ["145 euros", "$145", "1e2 EUR", "5%", "9 francs suisses", "9 escudos"]],
        *[("t", f"Carga ({unit})", "9") for unit in ["sacos", "cwt", "stone", "litres", "USD", "кг"]],
        *[("CV", f"Potencia ({unit})", "9") for unit in ["HP", "PS", "PK", "real"]],
        *[("XAF", f"Prima ({unit})", "9") for unit in ["USD", "x100", "6 meses", "trimestral", "MM", "bn"]],
        *[("CV", "Potencia (CV)", cell) for cell in ["12 HP", "12hp", "12 H.P.", "12 horsepower", shown(12, '0" HP"')]],
        *[("CV", heading, "12") for heading in ["HP", "Potencia HP", "potencia_hp"]],
        ("m", "Eslora (')", "9"),
        ("XAF", "Prima (francos suizos)", "9"),
        ("XAF", "Prima", shown(145, "#,##0.00\\ [$€-C0A]")),
        ("XAF", "Prima", Percentage("0.05")),
        ("XAF", "Prima (miles)", "95.000 FCFA"),
        ("t", "Carga (t)", shown(1500, '0" kg"')),
        ("UT", "Prima (Bs.)", "9"),
        ("", "Edad (meses)", "9"),
    ],
)
def test_a_unit_that_does_not_convert_is_refused(unit, heading, cell):
    with pytest.raises(ValueProblem, match="unit"):
        read(unit, heading, cell)


def test_a_note_s_unit_is_asked_about_and_a_stated_one_settles_it():
    noted = Records(open_file(b"Flota (importes en miles de FCFA)\nplaca;prima\nA;95")[0]).layout.noted_units
    with pytest.raises(ValueProblem, match="says “en miles de FCFA”"):
        read("XAF", "Prima", "95", noted_units=noted)
    assert read("XAF", "Prima", "95", noted_units=noted, stated="1000 XAF") == 95000
    assert read("CV", "Potencia", "9", noted_units=noted) == 9


def test_indian_grouping_and_french_words_are_read():
    assert Spelling().number("1,25,000.50", 0) == Decimal("125000.50")
    days = [Spelling().date(text, 0) for text in ("le 1er juillet 2027", "mar. 1 juin 2027", "1-août-27")]
    assert days == [date(2027, 7, 1), date(2027, 6, 1), date(2027, 8, 1)]
    assert [read_yes_no(text) for text in ("Oui", "NON", "vrai", "Faux")] == [True, False, True, False]


def test_the_rows_above_a_fuller_header_are_never_taken_for_titles():
    records = Records(open_file(b"a,b\n1,2\na,b,c\n3,4,5")[0], {"a", "b", "c"}.__contains__)
    assert [(row.number, bool(row.problem)) for row in records] == [(2, False), (3, True), (4, True)]


def test_any_import_puts_a_reordered_block_back_in_order():
    records = Records(open_file(b"a,b\n1,2\nb,a\n3,4")[0], {"a", "b"}.__contains__)
    assert [row.cells for row in records] == [["1", "2"], ["4", "3"]]
