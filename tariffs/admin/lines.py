"""Choices and headings as lines of text, which can be typed or pasted from a spreadsheet."""

import re
from collections.abc import Iterable, Iterator
from typing import Any

from django import forms
from django.utils.text import slugify
from django.utils.translation import gettext as _

from common.language import language

from ..engine.spec import CODE_PATTERN, LANGUAGES, Choice, Key, Texts
from ..engine.tables import key_choices
from ..sheets.bands import ambiguity, heading_problem, written_band
from ..sheets.headings import HeadingWidget

LONGEST_TEXT = 200_000
_BAR = re.compile(r"(?<!\\)\|")


def code_from(label: str) -> str:
    return slugify(label).replace("-", "_")[:50].strip("_")


class LinesField(forms.CharField):
    def __init__(self, **kwargs: Any) -> None:
        widget = forms.Textarea({"rows": 6, "class": "lines", "wrap": "off", "spellcheck": "false"})
        super().__init__(required=False, max_length=LONGEST_TEXT, widget=widget, **kwargs)

    def has_changed(self, initial: Any, data: Any) -> bool:
        """A browser sends its own line endings."""
        return bool((initial or "").strip().splitlines() != (data or "").strip().splitlines())


def _line(code: str, label: Texts, extras: list[str]) -> str:
    """One label alone is in the reader's language; several are in the order of the languages."""
    if label.keys() <= {language()} and not any(extras):
        columns = [code, *label.values()]
    else:
        columns = [code, *(label.get(each, "") for each in LANGUAGES), *extras]
        while len(columns) > len(LANGUAGES) + 1 and not columns[-1]:
            columns.pop()
    return " | ".join(" ".join(column.replace("|", "\\|").splitlines()) for column in columns)


def _columns(text: str, most_extras: int) -> Iterator[tuple[int, str, Texts, list[str]]]:
    for number, line in enumerate(text.splitlines(), 1):
        pieces = line.split("\t") if "\t" in line else _BAR.split(line)
        code, *rest = (piece.strip().replace("\\|", "|") for piece in pieces)
        if any(rest[len(LANGUAGES) + most_extras :]):
            raise _at(number, _("There are too many columns."))
        if code or any(rest):
            labels = zip([language()] if len(rest) == 1 else LANGUAGES, rest, strict=False)
            yield number, code, {each: label for each, label in labels if label}, rest[len(LANGUAGES) :]


def _at(number: int, problem: str) -> forms.ValidationError:
    return forms.ValidationError(_("Line %(line)s: %(problem)s") % {"line": number, "problem": problem})


def _coded(number: int, text: str, label: Texts) -> tuple[str, Texts]:
    """A line that is only a label gets a code made from it."""
    if re.fullmatch(CODE_PATTERN, text) and (label or not text.istitle()):
        return text, label
    if text and label:
        raise _at(number, _("Use letters without accents, digits, - and _."))
    label = label or {language(): text}
    if code := code_from(next(iter(label.values()))):
        return code, label
    raise _at(number, _("Start the line with a code and |."))


def choice_lines(choices: Iterable[Choice]) -> str:
    return "\n".join(_line(c.code, c.label, [c.synonyms.get(each, "") for each in LANGUAGES]) for c in choices)


def read_choices(text: str) -> tuple[Choice, ...]:
    choices = []
    for number, written, given, extras in _columns(text, len(LANGUAGES)):
        code, label = _coded(number, written, given)
        synonyms = {each: words for each, words in zip(LANGUAGES, extras, strict=False) if words}
        choices.append(Choice(code=code, label=label, synonyms=synonyms))
    return tuple(choices)


def heading_lines(keys: Iterable[Key]) -> str:
    return "\n".join(_line(key.key, key.label, [key.printed]) for key in keys)


def read_headings(text: str, kind: str, known_codes: Iterable[str], choices: HeadingWidget) -> tuple[Key, ...]:
    keys, known = [], set(known_codes)
    for number, written, label, extras in _columns(text, 1):
        printed = "".join(extras[:1])
        if kind == "bands":
            if written not in known and (doubt := ambiguity(written)):
                raise _at(number, doubt)
            written, printed = written_band(written), written_band(printed)
        elif not known.issuperset(key_choices(written)):
            named = choices.find(written)
            written, label = (named, label) if named else _coded(number, written, label)
        key = Key(key=written, label=label, printed=printed)
        if problem := heading_problem(key, kind):
            raise _at(number, problem)
        keys.append(key)
    return tuple(keys)
