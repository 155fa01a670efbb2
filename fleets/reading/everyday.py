"""The everyday words of offices, in English, Spanish, Portuguese and French, for what a tariff names more formally.

They belong to the languages and to no decree. A tariff's own labels and synonyms come before them.
"""

from collections.abc import Iterable, Iterator
from itertools import product
from typing import NamedTuple

from spreadsheets import fold


class Term(NamedTuple):
    """Whatever goes by one of the `names` also goes by the others and by the `words`.

    `measure` is what its unit has to measure. A `precise` term's words are as good as a label.
    """

    names: str
    words: str
    measure: str = ""
    precise: bool = False


def listed(words: str) -> list[str]:
    return [word.strip() for word in words.split(",")]


def _combined(*parts: str) -> str:
    return ", ".join(" ".join(words) for words in product(*map(listed, parts)))


# By the code of a column that every tariff has.
COLUMNS = {
    "category": "catégorie, catégorie tarifaire, categoría del vehículo, categoría de tarifa, grupo tarifario",
    "date": "début, date de début, date d'effet, prise d'effet, premier jour, primer día, primeiro dia, efecto, "
    "inception, inception date, valid from, válido desde, from, "
    + _combined(
        ", fecha de, data de, date de",
        "inicio, début",
        "de cobertura, del seguro, de póliza, de apólice, de vigencia, de garantie, de couverture",
    ),
    "until": "date de fin, dernier jour, último día, jusqu'au, to, expiry, expiry date, valid until, válido hasta, "
    "válido até, vencimiento, vencimento, termo, échéance, date d'échéance, expiration, date d'expiration, "
    "fecha de vencimiento, data de vencimento, data de termo, fecha final, data final, fecha de término, "
    + _combined(
        ", fecha de, data de, date de",
        "fin, fim",
        "de cobertura, del seguro, de póliza, de apólice, de vigencia, de garantie, de couverture",
    ),
    "premium": "prime, cotisation, net premium, annual premium, premium amount, prêmio, "
    + _combined(
        "prima, prémio, prime",
        "neta, líquido, nette, anual, annuelle, neta anual, comercial, commerciale, "
        "simples, propuesta, proposée, offerte, cobrada, cobrado, HT, sin impuestos, sem impostos, del seguro",
    )
    + ", "
    + _combined("importe, monto, valor, montante, montant", "prima, prémio, prime"),
    "history": "sinistralité, antécédents",
    "holder_name": "souscripteur, assuré, preneur d'assurance, propriétaire, titulaire, tomador do seguro, "
    "proprietário, razón social, raison sociale, "
    + _combined("nombre, nome, nom, name", "tomador, asegurado, segurado, titular, souscripteur, assuré, holder"),
    "holder_id": "NIU, NIPC, NUIT, " + _combined("NIF, DNI, CIF, RIF, RUC, cédula", "tomador, asegurado, segurado"),
    "holder_address": "adresse",
    "plate": "immatriculation, plaque, plaque d'immatriculation, placa de matrícula, chapa de matrícula, patente, reg",
    "chassis": "châssis, quadro, serial de carrocería",
    "description": "désignation",
    "reference": "référence",
}
# A total includes the levies, so these name the premium only under a tariff that has none.
TOTAL_PREMIUM = "total premium, prima total, prémio total, prime totale, prime TTC"
LENGTH_OF_COVER = _combined(
    "duration, length, years, months, days, duración, años, meses, días, duração, durée, années, mois, jours",
    "of cover, of insurance, de cobertura, del seguro, de vigencia, de póliza, de apólice, de garantie, d'assurance",
)
DURATION = "duration, duración, duração, durée"
# These may as well be an age or an instalment, so they name a length only under a tariff that lists its lengths.
BARE_LENGTH = "term, policy term, plazo, prazo, years, años, ans, années, months, meses, mois"
# A date of anything at all.
BARE_DATE = "date, fecha, data"

QUESTIONS = (
    Term("fuel, combustible", "comb, carburant, énergie, carburante, propulsión, source d'énergie"),
    Term(
        "fiscal power, potencia fiscal",
        "puissance fiscale, puissance administrative, fiscal horsepower, tax horsepower, CVF, "
        + _combined("pot, CV, HP, caballos, cavalos, chevaux", "fiscal, fiscales, fiscais, fiscaux"),
        precise=True,
    ),
    Term("fiscal power, potencia fiscal", "puissance, chevaux, CV"),
    Term("seats, plazas", "places, sièges, places assises, puestos, asientos, assentos, lotação, lugares sentados"),
    Term("passengers, pasajeros", "passagers, pax"),
    Term("with a trailer, con remolque", "remorque, avec remorque, lleva remolque, tem reboque, atrelado"),
    Term("engine size, cilindrada", "cylindrée, engine capacity, displacement, cubicaje, cc"),
    Term("weight, peso", "poids, peso del vehículo", "mass"),
    Term("total weight, peso total", "poids total, PTAC, PTC, MMA, PMA, peso bruto, gross weight, GVW", "mass"),
    Term(
        "capacity, capacidad, load capacity, capacidad de carga",
        "capacidade, capacidade de carga, capacité, capacité de charge, carga, carga útil, carga máxima, charge, "
        "charge utile, payload, load, tonelaje, tonelagem, tonnage",
        "mass",
    ),
    Term("kind of vehicle, tipo de vehículo", "type de véhicule, genre, vehicle type, clase de vehículo"),
    Term("use, uso", "usage, utilisation, utilización"),
    Term("dangerous goods", "matières dangereuses, marchandises dangereuses, carga peligrosa, carga perigosa"),
    Term("sum insured, suma asegurada", "somme assurée, capital assuré, capital asegurado, valor asegurado"),
    Term("length, eslora", "longueur, eslora total, comprimento total", "length"),
    Term("gross tonnage, arqueo bruto", "jauge brute, jauge, arqueo, arqueação"),
    Term("area, superficie", "surface", "area"),
    Term("covers, coberturas", "garanties, garantías"),
    Term("route, ruta", "trajet, itinéraire, rota"),
    Term("people, personas", "personnes"),
)

_PETROL = "gasolina, petrol, gasoline, essence, nafta, bencina"
_UNLEADED = "sin plomo, sem chumbo, sans plomb, unleaded, SP"
_GAS = "GLP, GPL, LPG, GNC, CNG, GNV, gas, gaz, autogás"
_ELECTRIC = "eléctrico, eléctrica, elétrico, electric, électrique"
_HYBRID = "híbrido, híbrida, hybrid, hybride"
CHOICES = (
    Term(
        "petrol, gasolina",
        ", ".join(
            [
                _combined(_PETROL, f", súper, {_UNLEADED}", ", 91, 93, 95, 97, 98"),
                _combined(_PETROL, "normal, regular, premium, extra, simples, simples 95, 95 E5, 95 E10, E5, E10"),
                _combined(_UNLEADED, ", 95, 98"),
            ]
        ),
    ),
    Term(
        "diesel",
        _combined("diésel, gasóleo, gasoil, gazole", ", A, B, B7, B10, simples, rodoviário, normal, premium, especial"),
    ),
    # An engine that burns both is a converted one, and is registered as running on gas.
    Term(
        "gas",
        ", ".join(
            [
                _GAS,
                "gas natural, gaz naturel, gas licuado",
                _combined(_PETROL, ", y, e, et", _GAS),
                _combined(_GAS, _PETROL),
            ]
        ),
    ),
    Term(
        "hybrid, híbrido",
        ", ".join(
            [
                "HEV, PHEV",
                _combined(_HYBRID, f", enchufable, plug-in, rechargeable, {_PETROL}"),
                _combined(_PETROL, f"{_ELECTRIC}, {_HYBRID}"),
                _combined(_ELECTRIC, _PETROL),
            ]
        ),
    ),
    Term("car, turismo", "voiture, automóvil, coche, ligeiro"),
    Term("lorry, camión", "truck, caminhão, poids lourd"),
    Term("trailer, remolque", "remorque, semirremolque, semirreboque, atrelado"),
    Term("motorcycles, motocicletas", "moto, motos, motocyclette, motocyclettes, mota, motas"),
    Term("buses, autobuses", "autocar, autocars, ônibus"),
    Term("goods vehicles", "marchandises, mercancías, mercadorias"),
    Term("private vehicles, particulares", "particulier, particuliers, véhicule particulier"),
    Term("urban, urbana", "urbain, urbaine"),
    Term("suburban, suburbana", "suburbain, suburbaine"),
    Term("interurban, interurbana", "interurbain, interurbaine"),
    Term("passengers, pasajeros", "passagers"),
    Term("baggage, equipaje", "bagages"),
    Term("environment, medio ambiente", "environnement"),
    Term("man, hombre", "homme, masculin"),
    Term("woman, mujer", "femme, féminin"),
)


def terms_for(terms: Iterable[Term], names: Iterable[str], measures: Iterable[str] = ()) -> Iterator[Term]:
    """Those that apply to something with these names, whose unit has these measures."""
    folded = set(map(fold, names))
    for term in terms:
        if term.measure in ("", *measures) and not folded.isdisjoint(map(fold, listed(term.names))):
            yield term
