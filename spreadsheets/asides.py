"""What a heading adds to its name, in brackets or after `in`, and the words there that are known to be no unit."""

import re
from collections.abc import Iterator

_ASIDE = re.compile(r"[(\[]([^()\[\]]*)[)\]]|[\s_](?:in|en|em)[\s_]+([^()\[\]]+)", re.IGNORECASE)
_REFERENCE = re.compile(r"\b(?:art[a-zí]*|notas?|notes?|anexos?|annexe?)\.? ?[0-9]{1,3}\S*", re.IGNORECASE)
_FOOTNOTE = re.compile(r"[*†?!.\s–—-]*|[0-9]|[a-e]")
_YEAR = re.compile(r"(?:19|20)[0-9]{2}")
_REMARKS = (
    "a al and ao au com con da das del des do dos du e el et for la las le les los o on ou or par para per por pour "
    "sans sem sin the with without y",
    "max maximum maximo maxima maximal maximale min minimum minimo minima total totale approx aprox aproximado "
    "aproximada estimated estimado estimada declared declarado declarada declaree exacto exacta",
    "net neto neta nette liquido liquida gross bruto bruta brut brute useful util utile empty vacio vazio vide tara "
    "authorised authorized autorizado autorizada autorise autorisee orden ordem ordre marcha marche mma pma ptac",
    "annual yearly anual annuel annuelle 12 current actual atual actuelle vigente vigor new nueva nuevo nova novo "
    "offered ofrecida ofertada proposed propuesta proposto proposta proposee base basic basica comercial rc",
    "tax taxes impuestos impostos iva vat tva ht hors excl excluding excluido excluida",
    "incl including included incluido incluida incluidos incluyendo incluindo compris driver conductor condutor "
    "conducteur motorista chofer chauffeur seated sentados sentadas assises",
    "optional opcional facultatif required obligatorio obrigatorio obligatoire if si se applicable aplica aplicavel",
    "n no nr num number numero nombre cantidad quantidade qty amount importe monto valor montante montant value "
    "entero inteiro entier cifras moneda moeda currency local",
    "vehicle vehiculo veiculo viatura vehicule engine motor moteur segun segundo selon ficha tecnica",
)
REMARKS = frozenset(word for words in _REMARKS for word in words.split())


def asides_in(heading: str) -> Iterator[str]:
    """Without those that only point to a footnote or an article."""
    for bracketed, following in _ASIDE.findall(heading):
        aside = _REFERENCE.sub("", bracketed or following).strip()
        if not _FOOTNOTE.fullmatch(aside):
            yield aside


def is_remark_word(word: str) -> bool:
    return word in REMARKS or bool(_YEAR.fullmatch(word))
