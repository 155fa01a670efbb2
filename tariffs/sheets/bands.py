"""Bands as decrees and people write them, turned into the tariff's own notation."""

import re

from django.utils.translation import gettext as _

from ..engine.bands import parse_band
from ..engine.spec import Key
from ..models.tables import KEY_SEPARATOR
from .phrases import read_phrase

LONGEST_HEADING = 160
_COULD_BE_THOUSANDS = re.compile(r"(?<![0-9])(?<![0-9][.,])[1-9][0-9]{0,2}[.,][0-9]{3}(?![0-9])")


def written_band(text: str) -> str:
    """`3-6`, `de 3 a 6`, `under 6 seats`, `12+` or `≤2,5`. Any other text comes back for its reader to refuse."""
    text = " ".join(text.replace("≤", "<=").replace("≥", ">=").replace("–", "-").split())
    # A comma before exactly three digits could as well separate thousands, so that one is left to be refused.
    text = re.sub(r",(?![0-9]{3}(?![0-9]))", ".", text)
    phrase = None if parse_band(text) else read_phrase(text)
    if phrase is None or phrase.subject or phrase.rest or phrase.mixes_units or text.startswith("-"):
        return text
    if any(edge.noughts for edge in phrase.edges):
        return text
    return phrase.notation(lambda edge: edge.number)


def ambiguity(band: str) -> str:
    """Why a band that someone typed cannot be trusted, if one of its edges is like 1.000."""
    if edge := _COULD_BE_THOUSANDS.search(band):
        text = _("“%(value)s” could have a thousands separator or decimals. Write %(whole)s or %(fraction)s.")
        whole = re.sub("[.,]", "", edge[0])
        fraction = edge[0].replace(",", ".") + "0"
        return text % {"value": edge[0], "whole": whole, "fraction": fraction}
    return ""


def heading_problem(key: Key, kind: str) -> str:
    if KEY_SEPARATOR in key.key or len(key.key) > LONGEST_HEADING:
        return _("A heading has at most %(limit)s characters, and no “|”.") % {"limit": LONGEST_HEADING}
    for text in filter(None, (key.key, key.printed)):
        if kind == "bands" and parse_band(text) is None:
            return _("“%(text)s” is not a band. Write it like 7, 3..6, <=2, >2 <=5 or >12.") % {"text": text}
    return ""
