"""Tells the label of a total, and a note, from the values of a record."""

import re

_TOTAL = (
    r"(?:sub|sous)?[- ]?tota(?:l|ls|les|is|ux|le)|sum|suma|sumas|sumatoria|soma|somas|somat[oó]rio|somme|"
    r"a transportar|transporte de p[aá]gina|average|promedio|m[eé]dia|moyenne|count|recuento|contagem"
)
_OF_ALL = (
    r"grand?e?|g[eé]n[eé]ral(?:es|e)?|ge?ral|global|final|flota|frota|fleet|flotte|parcial|y sigue|e segue|de|la|da"
)
_STARTS_OR_ENDS_AS_TOTAL = re.compile(rf"^[\W_]*(?:{_TOTAL})\b|\b(?:sub)?total(?:es)?[\W_]*$|^T O T A L", re.IGNORECASE)
_BARE_TOTAL = re.compile(rf"(?:[\W_]|\b(?:{_TOTAL}|{_OF_ALL})\b)+", re.IGNORECASE)
_COUNT = re.compile(r"[0-9]{1,6} (?:v[eé]h?[ií]cul[oe]s|vehicles|viaturas|regist(?:r?os)|records|p[oó]lizas)\b", re.I)
_NOTE = re.compile(
    r"[*†#]+ ?[^\W\d]+(?: |$)|[(\[](?:\*+|[0-9]{1,2}|[a-z])[)\]] ?\w|[^\W\d][^0-9:]{1,60}:(?: |$)|[-=_*.]{4}|"
    r"(?:notas?|notes?|n\.?b|obs|observa\w+|remarques?|fuente|fonte|source|p[aá]g(?:ina|e)?|hoja|folha|"
    r"(?:elabor|prepar|revis|aprob|aprov|gener|ger)(?:ado|ed)|[ée]tabli|impres+o|firma|assinatura|signature)\b",
    re.IGNORECASE,
)
_LONG_WORD = re.compile(r"[^\W\d_]{5}")
_LONGEST_LABEL = 120


def is_total(text: str) -> bool:
    """`Subtotal`, `Total taxis`, `Taxis total` and `3 vehicles`. So is many a company's name."""
    return len(text) <= _LONGEST_LABEL and bool(_STARTS_OR_ENDS_AS_TOTAL.search(text) or _COUNT.match(text))


def is_bare_total(text: str) -> bool:
    """`TOTAL:` and `Total general`, which say nothing else."""
    return is_total(text) and bool(_BARE_TOTAL.fullmatch(text))


def is_note(text: str) -> bool:
    """It starts as a footnote does, or with a label and a colon."""
    return bool(_NOTE.match(text))


def is_prose(text: str) -> bool:
    return " " in text and bool(_LONG_WORD.search(text))
