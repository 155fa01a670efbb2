"""The words that name units and scales, in English, Spanish, Portuguese and French, and where a text has them."""

import re
import unicodedata
from decimal import Decimal
from functools import lru_cache
from itertools import takewhile

from .currencies import is_currency_word

# What each measures, its size within that measure, and its names. The first name is its symbol.
_UNITS = (
    ("mass", "1", "kg kgs kgr kgrs kilo kilos kilogram kilograms kilogramo kilogramos kilogramme kilogrammes"),
    ("mass", "1", "kg quilo quilos quilograma quilogramas"),
    ("mass", "1000", "t tn tns tm tms mt ton tons tonne tonnes tonelada toneladas"),
    ("mass", "0.45359237", "lb lbs libra libras pounds"),
    ("mass", "0.001", "g grams gramos gramas grammes"),
    ("mass", "907.18474", "shortton"),
    ("mass", "1016.0469088", "longton"),
    ("length", "1", "m mt mts metre metres meter meters metro metros"),
    ("length", "0.01", "cm centimetres centimeters centimetros"),
    ("length", "0.001", "mm millimetres millimeters milimetros"),
    ("length", "1000", "km kms kilometres kilometers kilometros quilometros"),
    ("length", "0.3048", "ft feet foot pie pies pes pieds"),
    ("area", "1", "m2 mt2 mts2 sqm"),
    ("area", "10000", "ha hectare hectares hectarea hectareas"),
    ("area", "0.09290304", "ft2 pie2 pies2 pes2 sqft"),
    ("area", "0.0001", "cm2"),
    ("area", "1000000", "km2"),
    ("volume", "1", "cc cm3 ccm cmc ml"),
    ("volume", "1000", "l lt lts litre litres liter liters litro litros"),
    ("volume", "1000000", "m3 mt3 mts3"),
    # A tax rating is worked out from the engine's build, so no figure of real power converts into it.
    ("horsepower", "1", "cv hp cvf cf caballos cavalos chevaux"),
    ("power", "1", "kw kilowatt kilowatts kilovatio kilovatios quilowatt quilowatts"),
    ("power", "0.001", "w watts vatios"),
    ("brake horsepower", "1", "bhp ps ch din"),
    ("years", "1", "years year yrs anos ano ans annees"),
    ("months", "1", "months meses mois"),
    ("weeks", "1", "weeks semanas semaines"),
    ("days", "1", "days dias jours"),
    ("each month", "1", "monthly month mes mensual mensal mensuel mensuelle"),
    ("percent", "1", "%"),
    ("per mille", "1", "‰"),
    # Each of these has another size in each country.
    ("varying", "1", "qq quintal quintales quintais quintaux arroba arrobas gal gallons galones galoes"),
    ("varying", "1", "cwt oz ounces onzas oncas onces fanegas varas barriles barris barils"),
    ("varying", "1", "billion billions billones bilioes"),
)
UNITS: dict[str, dict[str, Decimal]] = {}
SYMBOLS: dict[str, dict[Decimal, str]] = {}
for _measure, _size, _names in _UNITS:
    SYMBOLS.setdefault(_measure, {})[Decimal(_size)] = _names.split()[0]
    for _name in _names.split():
        UNITS.setdefault(_name, {})[_measure] = Decimal(_size)

SCALES = {
    name: Decimal(size)
    for size, names in (
        ("0.01", "cents centavos centimos centimes"),
        ("100", "hundreds cientos centenas centaines"),
        ("1000", "k 000 1000 thousand thousands mil miles millar millares milhar milhares mille millier milliers"),
        ("1000", "conto contos"),
        ("100000", "lakh lakhs"),
        ("10000000", "crore crores"),
        ("1000000", "000000 1000000 million millions millon millones milhao milhoes mill mio"),
        ("1000000000", "milliard milliards"),
    )
    for name in names.split()
}
_PREPOSITIONS = ("in", "en", "em")
FILLERS = frozenset({*_PREPOSITIONS, "of", "de", "x", "s", "metric", "metricas", "metriques", "fiscal", "fiscales"})
FILLERS |= {"fiscais", "fiscaux", "expressed", "expresado", "expresada", "expresso", "expressa", "exprime"}

_LONGEST = 200
_WORD = re.compile(r"\b(?:[bs]/(?![a-z])|r\$)|[a-z]+(?:[23](?![0-9]))?|[0-9]+(?:[.,' ][0-9]{3})*|[^\w\s]")
_DOT_IN_INITIALS = re.compile(r"(?<=\b[a-z])\.(?=[a-z]\b)")
_ELISION = re.compile(r"\b[dl]['’](?=[a-z])")
_POWERS = (
    (re.compile(r"([a-z]+) (?:cuadrados?|quadrados?|carres?)\b|\b(?:square|sq\.?) ([a-z]+)"), "2"),
    (re.compile(r"([a-z]+) (?:cubicos?|cubes?)\b|\bcubic ([a-z]+)"), "3"),
)
_TONS = r"(?:t|tn|tons?|tonnes?|toneladas?)"
_OTHER_TONS = (
    (re.compile(rf"\b(?:short|us) {_TONS}\b|\b{_TONS} (?:cortas?|curtas?|courtes?)\b"), "shortton"),
    (re.compile(rf"\b(?:long|uk|imperial) {_TONS}\b|\b{_TONS} (?:largas?|longas?|longues?)\b"), "longton"),
)
_ASIDE = re.compile(r"[(\[]([^()\[\]]*)[)\]]")
_PIECE = re.compile(r"[^\s_,:*/–-]+(?:/\.?(?!\w))?")


@lru_cache(4096)
def words_in(text: str) -> tuple[str, ...]:
    """Its words, numbers and signs of units, with no case or accents: `C.C.` is `cc`, and `square metres` is `m2`."""
    letters = unicodedata.normalize("NFKD", text[:_LONGEST].replace("º", "").replace("ª", "")).casefold()
    plain = "".join(letter for letter in letters if not unicodedata.combining(letter)).replace("_", " ")
    plain = _ELISION.sub("", _DOT_IN_INITIALS.sub("", plain))
    for pattern, power in _POWERS:
        plain = pattern.sub(lambda found: _raised(found, power), plain)  # noqa: B023 - called at once
    for pattern, name in _OTHER_TONS:
        plain = pattern.sub(name, plain)
    words = [re.sub(r"[.,' ]", "", word) if word[0].isdigit() else word for word in _WORD.findall(plain)]
    return tuple(word for word in words if word[0].isalnum() or word in UNITS or is_currency_word(word))


def _raised(found: re.Match[str], power: str) -> str:
    size = UNITS.get(found[1] or found[2], {}).get("length")
    return SYMBOLS["length"][size] + power if size else found[0]


def is_unit_word(word: str) -> bool:
    return word in UNITS or word in SCALES or is_currency_word(word)


def is_unit_text(text: str) -> bool:
    """Whether it names a unit and nothing else, as `(en miles de FCFA)` does and `1000 kg` does not."""
    words = [word for word in words_in(text) if word not in FILLERS]
    return bool(words) and all(map(is_unit_word, words)) and text[0] not in "123456789"


def split_heading(heading: str) -> tuple[str, str]:
    """`Weight (kg)`, `Weight in kg` and `weight_kg` are `Weight` and their unit. Whatever is in brackets goes too."""
    if len(heading) > _LONGEST:
        return heading, ""
    name = _ASIDE.sub(" ", heading)
    asides = [aside.strip() for aside in _ASIDE.findall(heading)]
    for piece in list(_PIECE.finditer(name))[1:]:
        ending = name[piece.start() :].strip(" *:")
        if is_unit_text(f"({ending})") and not set(words_in(piece[0])) & (FILLERS - {*_PREPOSITIONS, "x"}):
            name = name[: piece.start()]
            asides.insert(0, ending)
            break
    name = " ".join(name.split()).rstrip(" _,:*/–-")
    unit = " ".join(asides).strip()
    return (name, unit) if name and unit else (heading, "")


def unit_in_heading(heading: str) -> str:
    """What `split_heading` takes off, unless that is only a remark."""
    unit = split_heading(heading)[1]
    return unit if any(map(is_unit_word, words_in(unit))) else ""


def units_in_note(note: str) -> list[str]:
    """`Amounts in thousands of euros, before tax` has `in thousands of euros`, and `Fleet (euros)` has `euros`."""
    pieces = re.findall(r"[^\s()\[\],;:]+", note[:1000])
    found = []
    for place, piece in enumerate(pieces):
        if piece.lower() in _PREPOSITIONS:
            following = list(takewhile(_goes_in_a_unit, pieces[place + 1 : place + 6]))
            if is_unit_text(" ".join(following)):
                found.append(" ".join([piece, *following]).rstrip("."))
    asides = [aside.strip() for aside in _ASIDE.findall(note[:1000])]
    return found + [aside for aside in asides if _is_money_text(aside) and not any(each in aside for each in found)]


def _is_money_text(text: str) -> bool:
    """A single letter in brackets marks a footnote."""
    words = [word for word in words_in(text) if len(word) > 1 or not word.isalpha()]
    return is_unit_text(text) and any(word in SCALES or is_currency_word(word) for word in words)


def _goes_in_a_unit(piece: str) -> bool:
    return all(is_unit_word(word) or word in FILLERS for word in words_in(piece))
