"""The words by which a decree in English, Spanish, Portuguese or French says what a table or a heading is."""

import re

from ..sheets.units import plain


class Words:
    """Patterns for whole words, in small letters with no accents."""

    def __init__(self, pattern: str, after: str = "") -> None:
        self._pattern = re.compile(rf"(?<![a-z])(?:{pattern})(?![a-z]){after}")

    def within(self, text: str) -> bool:
        return bool(self._pattern.search(plain(text)))

    def opening(self, text: str) -> str:
        """The start of the text, if it is one of these."""
        found = self._pattern.match(plain(text))
        return text[: found.end()] if found else ""

    def are(self, text: str) -> bool:
        return bool(self._pattern.fullmatch(plain(text).strip(" .:")))

    def end(self, text: str) -> bool:
        return any(found.end() == len(text) for found in self._pattern.finditer(plain(text)))

    def count(self, text: str) -> int:
        return len(self._pattern.findall(plain(text)))


_NUMBERED = (
    r"\.? ?(?:n[.o°]{1,2} ?|numero )?(?:[0-9]+(?:\.[0-9]+)?(?:\.?°|er|[a-z]\b)?|[ivx]+\b|[a-h]\b|prim\w+|premier)"
)
_TABLE = r"tables?|tableau|tabla|tabela|cuadro|quadro|schedule"
_ANNEX = r"annexe?|anexo|appendix|apendice"
_INSTRUMENT = (
    r"decree|decreto(?:.le[iy])?|decret|order|orden|ordonnance|arrete|resolution|resolucion|resolucao|regulations?"
    r"|reglamento|regulamento|portaria|notification|circular|circulaire|(?:legal )?notice|aviso|providencia"
    r"|acuerdo|ley|lei|loi"
)
_DIVISION = rf"art(?:icle|iculo|igo)?|section|{_ANNEX}|chapter|capitulo|chapitre|{_TABLE}"
PROVISION = Words(rf"(?:{_DIVISION})(?![a-z]){_NUMBERED}|(?:{_ANNEX}|schedule)$")
NAMED_CATEGORY = Words(r"categor\w+ (?:[0-9]+[a-z]?|[ivx]+|[a-h])")
_YEAR = r"(?: ?/[0-9]+| (?:of|de) [0-9]{4}|(?: de)? [a-z]+(?: de)? [0-9]{4})?"
INSTRUMENT = Words(_INSTRUMENT, r"[^0-9]{0,30}[0-9][\w/.-]*" + _YEAR)
DATED_INSTRUMENT = Words(rf"(?:{_INSTRUMENT}|rules|act),? (?:19|20)[0-9]{{2}}")
MASTHEAD = Words(r"gazette|gaceta|(?:diario|boletin|boletim|journal|bulletin) (?:off?ici[ae]l|da republica)")
TABLE = Words(_TABLE)
CAPTION = Words(rf"{_TABLE}|categor\w+|tarif+[ae]?s?|bareme|baremo|scale|escala")
CONTINUED = Words(r"continued|cont'?d|continuacion|continuacao|cont\.|suite")
PAGE = Words(r"(?:page|pagina|pag|p)\.? ?[0-9]+(?: ?(?:of|de|sur|/) ?[0-9]+)?|-? ?[0-9]{1,5} ?-?")
# A number after one of these is a name, not a figure.
NUMBERING = Words(
    rf"{_TABLE}|{_ANNEX}|{_INSTRUMENT}|art\w*|n[.o°]{{0,2}}|num\w*|item|code|codigo|s\.? ?no|sl\.? ?no|page|pagina|#"
    r"|section|chapter|capitulo|zon[ae]|cat\w*|clas+e?|gr[ou]+p[eo]?|typ[eo]|tipo|level|nivel|niveau|band|plan|region"
)
LINKING = Words(
    r"of|for|with|and|or|the|to|than|over|under|above|below|exceeding|from|by|in|de|del|con|para|por|en|y|o|a|la|el|los"
    r"|las|hasta|desde|do|da|dos|das|com|em|e|ou|ate|du|des|avec|pour|par|et|le|les|au|aux|pas|que|jusqu'a"
)
NO_FIGURE = Words(
    r"-+|n/?[ad]|n\.a|s/d|nil|none|free|exempt\w*|exent[oa]|isent[oa]|neant|gratu?i\w+|\W*il+[ei][gs]i\w+\W*|\?+"
    r"|on (?:request|application)|refer\w*|(?:a |sob )?consulta\w*|a convenir|sur (?:demande|devis)|no aplica"
    r"|(?:no|sin|sem|sans) (?:surcharge|discount|recargo|descuento|agravamento|desconto|majoration|reduction)"
)
FROM = Words(r"(?:from|desde|de|over|mas de|mais de|plus de)(?: \(.*\))?")
TO = Words(r"(?:to|up to|hasta|ate|a|jusqu'a)(?: \(.*\))?")

PREMIUM = Words(r"premiums?|primas?|premios?|primes?|tarif+[ae]?s?|cotisations?|price|precio|preco|prix")
LIMIT = Words(
    r"limit\w*|(?:sums?|sumas?|valor|somme|capita\w+) (?:insured|a?s+egur\w+|assur\w+)|deducti\w+|deducible|franqui\w+"
    r"|franchise|indemni\w+|compensation|plafonds?|fines?|multas?|coimas?|amendes?|garanti[ae]s?"
)
SURCHARGE = Words(r"surcharges?|loadings?|recargos?|sobre.?pr[ie]m\w+|agrav\w+|majorations?|surprimes?|aumentos?")
DISCOUNT = Words(
    r"discounts?|rebates?|reductions?|reducc?ion(?:es)?|reduc(?:ao|oes)|desc(?:ue|o)ntos?|rebajas?|bonifica\w+"
    r"|bonus(?!.malus)|remises?|abat+e?ments?"
)
# Rows that are printed among rates, and are none.
BESIDE_RATES = Words(r"deducti\w+|deducible|franqui\w+|franchise|excess|minimum premium|pr[ie]m\w+ minim\w+")
COEFFICIENT = Words(r"coef\w*|factors?|factores|fator(?:es)?|facteurs?|multipli\w+")
LEVY = Words(r"lev(?:y|ies)|tax(?:es|e)?|impuestos?|impostos?|vat|iva|tva|contribu\w+|gravam\w+|duty|duties")
FEE = Words(r"fees?|stamps?|timbres?|selos?|derechos|frais|accessoires|gastos de \w+|encargos")
SHORT_TERM = Words(
    r"short.(?:term|period)|corto plazo|curto prazo|courte duree|tempora\w+|duration|duracion|duracao|duree|period\w*"
    r"|vigencia|plazo|prazo|term"
)
OF_THE_SUM = Words(
    r"(?:sums?|sumas?|valor|value|valeur|somme|capital) (?:insured|a?s+egur\w+|assur\w+)|insured (?:value|sum|amount)"
    r"|por cada (?:cien|100)"
)
PER_MILLE = Words(r"‰|per (?:mille|thousand|1,?000)|por (?:cada )?(?:mil|millar|1[.,]?000)|pour mille|permilagem")
PERCENT = Words(r"%|per ?cent\w*|por ?c[ie]+nt\w+|pour ?cent\w*|por cada (?:cien|100)")
PER_UNIT = Words(
    r"(?:per|each|por|par|cada) (?:\w+ )?(?:seat|passenger|tonne|plaza|asiento|pasajero|viajero|tonelada|lugar"
    r"|passageiro|place|passager|persona?|personne|pessoa)"
)
PER_VEHICLE = Words(r"(?:per|por|par) (?:vehicle|vehiculo|veiculo|vehicule)")
CLASS = Words(r"(?:zon[ae]|gr[ou]+p[eo]?|clas+e?)(?: de tari\w+)?")
CATEGORY = Words(r"categor\w+|clas+e?s?|vehic\w+|veicul\w+|typ[eo]s?|tipos?|genre")
QUESTION = Words(r"zon[ae]s?|age|edad|idade|us[eo]|usage|power|potencia|puissance|cilindra\w+|cylindree|region|engine")
AGE = Words(r"age|edad|idade|antig\w+|ancien\w+|licen[cs]\w+|permis\w*|carta|experien\w+")
TOTAL = Words(r"totale?|ttc|gross|brut[ao]?")
MINIMUM = Words(r"min(?:im\w+)?")
MAXIMUM = Words(r"max(?:im\w+)?")
FLOOR = Words(r"minimum (?:tariff|premium|rate)s?|(?:tarif|prim|premio)\w* (?:minim\w+|plancher)")
FLOOR_AMOUNT = Words(
    r"(?:minimum premium|(?:prim|premio)\w* minim\w+)(?: [a-z]+){0,2}?(?: (?:is|be|of|es|sera|e|est|de|a)| ?[:|])+"
    r" (?:[a-z$€£.]{1,4} ?)?[0-9]+"
)
MONTHLY = Words(r"monthly|mensu?a(?:l|les|is)|mensuel\w*")
ANNUAL = Words(r"annual|yearly|anua(?:l|les|is)|annuel\w*")
MONTHS_OF = {1: MONTHLY, 3: Words(r"quarterly|trimestr\w+"), 6: Words(r"half.yearly|semestr\w+"), 12: ANNUAL}
MONEY = Words(
    r"euros?|dol+ar(?:e?s)?|pesos?|franco?s?|escudos?|pesetas?|shillings?|pounds?|rupees?|dirhams?|kwanzas?|meticais"
    r"|reais|soles|bolivares|bolivianos|balboas?|colones|quetzales|lempiras|cordobas|guaranies|naira|cedis|rand|ariary"
    r"|kwacha|dobras|dinars?|gourdes|f? ?cfas?|[kut]?shs?|rs|rm|rp|gs|dt|dh|da|ut|b/|bs|frw|ugx"
)

LANGUAGES = {
    "en": Words(r"the|of|and|to|for|shall|up|over|under|premiums?|seats|years?|vehicles?|than|cars?|engine"),
    "es": Words(r"el|los|las|del|y|hasta|mas|primas?|vehiculos?|plazas|articulo|con|toneladas|recargo|cuadro"),
    "pt": Words(r"os|do|da|das|ao|ate|mais|premios?|veiculos?|lugares|artigo|com|em|nao|tabela|agravamento"),
    "fr": Words(r"le|les|des|du|et|au|aux|jusqu|plus|moins|primes?|vehicules?|places|pour|tableau|puissance"),
}
