"""Invented decrees, and the means to print them in each format."""

import io
from datetime import date

import docx
from lxml import html

from tariffs.engine import Rating, Spec, compile_tariff, rate
from tariffs.intake.building import with_tables
from tariffs.intake.reading import read_gazette

STYLE = "body {font: 10pt sans-serif} table {border-collapse: collapse; margin: 1em 0} td, th {padding: 3pt 8pt} "
RULED = "td, th {border: 0.5pt solid}"
UNRULED = "td:not(:first-child) {text-align: right}"
BOOK = "thead {border-block: 1pt solid} td + td {text-align: center} tbody tr:nth-child(even) {background: #eee}"
NUMBERED = "@page {@top-center {content: 'Official Gazette No. 12'} @bottom-center {content: counter(page)}}"

EJEMPLIA = """<html><body>
<h1>Decree 7/2020 on the motor liability tariff of Ejemplia</h1>
<p>Article 1. The annual premium of a private car shall be that of the following table, in euros.</p>
<h2>Table 1. Private cars</h2>
<table><thead>
<tr><th rowspan=2>Engine capacity</th><th colspan=2>Zone A</th><th colspan=2>Zone B</th></tr>
<tr><th>Petrol</th><th>Diesel</th><th>Petrol</th><th>Diesel</th></tr></thead>
<tr><td>Not exceeding 1,000 cc</td><td>410.50</td><td>450.00</td><td>380.00</td><td>395.25</td></tr>
<tr><td>Exceeding 1,000 cc but not exceeding 1,500 cc</td>
<td>620.00</td><td>700.00</td><td>560.00</td><td>610.00</td></tr>
<tr><td>Exceeding 1,500 cc</td><td>1,050</td><td>1,200</td><td>930.00</td><td>990.00</td></tr></table>
<p>Article 2. The premium shall be raised for the age of the youngest driver.</p>
<h2>Table 2. Young drivers</h2>
<table><thead><tr><th>Age of the driver</th><th>Surcharge</th></tr></thead>
<tr><td>Under 21 years</td><td>50%</td></tr><tr><td>21 to 24 years</td><td>25%</td></tr>
<tr><td>25 years or more</td><td>0%</td></tr></table>
<p>Article 3. Cover for less than a year shall pay a share of the annual premium.</p>
<h2>Table 3. Short periods</h2>
<table><thead><tr><th>Period of cover</th><th>Share of the annual premium</th></tr></thead>
<tr><td>Up to 15 days</td><td>10%</td></tr><tr><td>16 days to 3 months</td><td>40%</td></tr>
<tr><td>Over 3 up to 6 months</td><td>70%</td></tr><tr><td>Over 6 months</td><td>100%</td></tr></table>
</body></html>"""

EXEMPLIE = """<html><body>
<h1>Arrêté n° 14/2021 fixant le tarif de la responsabilité civile automobile</h1>
<p>Article premier. Les primes sont exprimées en francs CFA pour les véhicules du tableau qui suit.</p>
<h2>Tableau 1. Primes annuelles</h2>
<table><thead><tr><th>Genre</th><th>Tranche</th><th>Ville</th><th>Campagne</th></tr></thead>
<tr><td rowspan=3>Voitures</td><td>Jusqu’à 6 CV</td><td>45 181</td><td>41 000</td></tr>
<tr><td>De 7 à 10 CV</td><td>51 078</td><td>47 500</td></tr>
<tr><td>11 CV et plus</td><td>165 677</td><td>160 250</td></tr>
<tr><td rowspan=2>Camions</td><td>Moins de 3,5 tonnes</td><td>127 880</td><td>120 000</td></tr>
<tr><td>3,5 tonnes et plus</td><td>1 208 597</td><td>990 400</td></tr></table>
<h2>Tableau 2. Usage</h2>
<table><thead><tr><th>Usage</th><th>Coefficient</th></tr></thead>
<tr><td>Promenade</td><td>1,00</td></tr><tr><td>Affaires</td><td>1,20</td></tr></table>
</body></html>"""

EXEMPLIA = """<html><body>
<h1>Portaria n.º 31/2022 que aprova a tarifa do seguro automóvel</h1>
<p>Artigo 1.º Os prémios dos veículos são os da tabela, em euros.</p>
<h2>Tabela I – Prémios</h2>
<table><thead><tr><th rowspan=2>N.º</th><th rowspan=2>Tipo de veículo</th><th colspan=2>Prémio</th></tr>
<tr><th>Mínimo</th><th>Máximo</th></tr></thead>
<tr><td>I</td><td>Ligeiros de passageiros</td><td></td><td></td></tr>
<tr><td>1</td><td>Até 5 lugares</td><td>980,00</td><td>1.100,00</td></tr>
<tr><td>2</td><td>De 6 a 9 lugares</td><td>1.250,00</td><td>1.400,00</td></tr>
<tr><td>II</td><td>Pesados de mercadorias</td><td></td><td></td></tr>
<tr><td>1</td><td>Não superior a 8 toneladas</td><td>2.000,00</td><td>2.300,00</td></tr>
<tr><td>2</td><td>Mais de 8 toneladas</td><td>3.100,50</td><td>3.600,00</td></tr>
<tr><td>III</td><td>Ambulâncias</td><td>700,00</td><td>800,00</td></tr></table>
<h2>Tabela II – Descontos</h2>
<table><thead><tr><th>Anos sem sinistros</th><th>Desconto (%)</th></tr></thead>
<tr><td>2</td><td>10</td></tr><tr><td>3</td><td>15</td></tr><tr><td>4 ou mais</td><td>25</td></tr></table>
</body></html>"""

EJEMPLO = """<html><body>
<h1>Resolución 88/2023 por la que se fijan las primas del seguro obligatorio</h1>
<p>Artículo 1. Las primas de los vehículos de carga, en pesos, son las del cuadro.</p>
<h2>Cuadro 1. Carga</h2>
<table><thead><tr><th rowspan=2>Capacidad</th><th colspan=3>Zona</th></tr>
<tr><th>1</th><th>2</th><th>3</th></tr></thead>
<tr><td>Hasta 2 toneladas</td><td>$ 45.000</td><td>$ 52.000</td><td>$ 60.500</td></tr>
<tr><td>Más de 2 hasta 5 toneladas</td><td>$ 71.000</td><td>$ 80.000</td><td>$ 93.250</td></tr>
<tr><td>Más de 5 toneladas</td><td>$ 110.000</td><td>$ 125.000</td><td>$ 140.000</td></tr></table>
<h2>Cuadro 2. Recargos</h2>
<table><thead><tr><th>Circunstancia</th><th>Recargo</th></tr></thead>
<tr><td>Materias inflamables</td><td>50 %</td></tr><tr><td>Con remolque</td><td>20 %</td></tr></table>
</body></html>"""


def as_html(page):
    return page.encode()


def as_pdf(page, style=RULED):
    from weasyprint import HTML

    return HTML(string=f"<style>{STYLE}{style}</style>{page}").write_pdf()


def _laid_out(table):
    """Each cell with its first and last row and column."""
    taken = set()
    for top, row in enumerate(table.iter("tr")):
        left = 0
        for cell in row:
            while (top, left) in taken:
                left += 1
            bottom, right = top + int(cell.get("rowspan", 1)) - 1, left + int(cell.get("colspan", 1)) - 1
            taken |= {(y, x) for y in range(top, bottom + 1) for x in range(left, right + 1)}
            yield cell.text_content(), top, left, bottom, right


def as_docx(page):
    document = docx.Document()
    for element in html.fromstring(page).body:
        if element.tag != "table":
            document.add_paragraph(element.text_content(), "Normal" if element.tag == "p" else "Heading 1")
            continue
        cells = list(_laid_out(element))
        table = document.add_table(max(cell[3] for cell in cells) + 1, max(cell[4] for cell in cells) + 1)
        for text, top, left, bottom, right in cells:
            table.cell(top, left).merge(table.cell(bottom, right)).text = text
    content = io.BytesIO()
    document.save(content)
    return content.getvalue()


def as_text(page, shape="tabs"):
    """A merged cell's text is in its first place, as a spreadsheet copies it."""
    blocks = []
    for element in html.fromstring(page).body:
        if element.tag != "table":
            blocks.append(element.text_content())
            continue
        cells = {(top, left): text for text, top, left, _bottom, _right in _laid_out(element)}
        height, width = (max(place[side] for place in cells) + 1 for side in (0, 1))
        rows = [[cells.get((top, left), "") for left in range(width)] for top in range(height)]
        widths = [max(len(row[left]) for row in rows) + 3 for left in range(width)]
        lines = {
            "tabs": ["\t".join(row) for row in rows],
            "bars": [f"| {' | '.join(row)} |" for row in (rows[0], ["---"] * width, *rows[1:])],
            "spaces": ["".join(map(str.ljust, row, widths)) for row in rows],
        }
        blocks.append("\n".join(lines[shape]))
    return "\n\n".join(blocks).encode()


def tariff_from(content, draft=None):
    gazette = read_gazette(content.encode() if isinstance(content, str) else content, draft=draft)
    start = draft or Spec(regime=gazette.regime, currency=gazette.currency or "XXX")
    return with_tables(start, dict(enumerate(gazette.tables)), gazette.language)


def premium(spec, category, until=None, **risk):
    """The minimum, or the reason for refusing. Cover starts on 1 January 2030."""
    request = {"category": category, "risk": risk} | ({"until": until} if until else {})
    outcome = rate(compile_tariff(spec), request, date(2030, 1, 1))
    return outcome.minimum if isinstance(outcome, Rating) else outcome.reason


def figures(table):
    """Each cell's figure by its keys, and its status too unless it is as printed."""
    shown = {}
    for cell in table.cells:
        text = None if cell.figure is None else format(cell.figure, "f")
        shown["|".join(cell.key)] = text if cell.status == "ok" else (text, cell.status)
    return shown
