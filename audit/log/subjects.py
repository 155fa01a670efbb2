"""The log stores its subjects in English, under a digest. This words them for the reader."""

import re

from django.utils.translation import gettext_lazy as _

_WORDINGS = {
    r"API key (?P<prefix>\w+)": _("API key %(prefix)s"),
    r"declaration (?P<number>\d+)": _("Declared history %(number)s"),
    r"tender (?P<number>\d+)": _("Call for offers %(number)s"),
    r"(?P<insurer>\S+) tender (?P<number>\d+)": _("Offer of %(insurer)s in call for offers %(number)s"),
    r"(?:party|object) (?P<number>\d+)": _("Record %(number)s"),
    r"(?P<code>\S+) returns": _("Calendar of returns of %(code)s"),
}


def subject_words(subject: str) -> str:
    for pattern, wording in _WORDINGS.items():
        if parts := re.fullmatch(pattern, subject):
            return str(wording) % parts.groupdict()
    return subject
