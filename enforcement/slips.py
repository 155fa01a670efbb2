"""A misspelt `date` would be ignored, and the answer would be for another day. So an address with a slip is refused."""

import re
from difflib import get_close_matches

from django.http import QueryDict
from django.utils.translation import gettext as _

from quotes.insured import IDENTIFIERS
from spreadsheets.problems import shorten

from .look_up import Unclear

PARAMETERS = (*IDENTIFIERS, "date", "hour", "jurisdiction")
_DAY_OR_HOUR = re.compile(r"[0-9]{1,4}[-/.][0-9]{1,2}[-/.][0-9]|[0-9]{1,2}:[0-9]{2}")


def require_no_slip(query: QueryDict) -> None:
    for name, values in query.lists():
        shown = shorten(name)
        if name in PARAMETERS:
            if len(set(values)) > 1:
                raise Unclear(_("“%(name)s” is given more than once.") % {"name": shown}, name)
        elif get_close_matches(shown.lower(), PARAMETERS) or any(map(_DAY_OR_HOUR.match, values)):
            message = _("There is no parameter “%(name)s”. The parameters are %(known)s.")
            raise Unclear(message % {"name": shown, "known": ", ".join(PARAMETERS)}, shown)
