"""Choices and headings as lines of text, which can be typed or pasted from a spreadsheet."""

import re
from collections.abc import Iterable, Iterator
from typing import Any, NamedTuple

from django import forms
from django.utils.text import format_lazy, slugify
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from common.language import language
from common.locales import locale_of, tidy_code

from ..engine.spec import CODE_PATTERN, LANGUAGES, Choice, Key, Texts
from ..engine.tables import key_choices
from ..sheets.bands import ambiguity, heading_problem, written_band
from ..sheets.headings import HeadingWidget

LONGEST_TEXT = 200_000
_BAR = re.compile(r"(?<!\\)\|")
# A column that names its language: `[vi] a label`, or `[vi+] its synonyms`.
_NAMED = re.compile(r"\[([A-Za-z0-9_-]{2,12})(\+?)\] *(.*)")


class _Columns(NamedTuple):
    number: int
    code: str
    label: Texts
    extras: list[str]
    named_synonyms: Texts


# Such as A or M2, which the cells of a table of classes repeat as it is written.
_CLASS_NAME = re.compile(r"[A-Z][0-9]{0,2}")


def code_from(label: str) -> str:
    return slugify(label).replace("-", "_")[:50].strip("_")


class LinesField(forms.CharField):
    def __init__(self, **kwargs: Any) -> None:
        widget = forms.Textarea({"rows": 6, "class": "lines", "wrap": "off", "spellcheck": "false"})
        super().__init__(required=False, max_length=LONGEST_TEXT, widget=widget, **kwargs)
        other_languages = gettext_lazy("For a label in any other language, add a column such as: | [fr] Voiture")
        self.help_text = format_lazy("{} {}", self.help_text, other_languages)

    def has_changed(self, initial: Any, data: Any) -> bool:
        """A browser sends its own line endings."""
        return bool((initial or "").strip().splitlines() != (data or "").strip().splitlines())


def _named_columns(texts: Texts, sign: str = "") -> list[str]:
    return [f"[{code}{sign}] {text}" for code, text in sorted(texts.items()) if code not in LANGUAGES]


def _line(code: str, label: Texts, extras: list[str], named_synonyms: Iterable[str] = ()) -> str:
    """One label alone is in the reader's language. Several are in the order of LANGUAGES, and others name theirs."""
    if label.keys() <= {language()} and not any(extras):
        columns = [code, *label.values()]
    elif label.keys().isdisjoint(LANGUAGES) and not any(extras):
        columns = [code, *_named_columns(label)]
    else:
        columns = [code, *(label.get(each, "") for each in LANGUAGES), *extras]
        while len(columns) > len(LANGUAGES) + 1 and not columns[-1]:
            columns.pop()
        columns += _named_columns(label)
    return " | ".join(" ".join(column.replace("|", "\\|").splitlines()) for column in [*columns, *named_synonyms])


def _columns(text: str, most_extras: int) -> Iterator[_Columns]:
    for number, line in enumerate(text.splitlines(), 1):
        pieces = line.split("\t") if "\t" in line else _BAR.split(line)
        code, *others = (piece.strip().replace("\\|", "|") for piece in pieces)
        in_order: list[str] = []
        named_labels: Texts = {}
        named_synonyms: Texts = {}
        for column in others:
            named = _NAMED.fullmatch(column)
            if named and locale_of(tidy_code(named[1])):
                (named_synonyms if named[2] else named_labels)[tidy_code(named[1])] = named[3]
            else:
                in_order.append(column)
        if any(in_order[len(LANGUAGES) + most_extras :]):
            raise _at(number, _("There are too many columns."))
        if code or any(others):
            labels = dict(zip([language()] if len(in_order) == 1 else LANGUAGES, in_order, strict=False)) | named_labels
            label = {each: words for each, words in labels.items() if words}
            yield _Columns(number, code, label, in_order[len(LANGUAGES) :], named_synonyms)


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
    return "\n".join(map(_choice_line, choices))


def _choice_line(choice: Choice) -> str:
    synonyms = [choice.synonyms.get(each, "") for each in LANGUAGES]
    return _line(choice.code, choice.label, synonyms, _named_columns(choice.synonyms, "+"))


def read_choices(text: str) -> tuple[Choice, ...]:
    choices = []
    for number, written, given, extras, named_synonyms in _columns(text, len(LANGUAGES)):
        code, label = _coded(number, written, given)
        synonyms = {each: words for each, words in zip(LANGUAGES, extras, strict=False) if words}
        choices.append(Choice(code=code, label=label, synonyms=synonyms | named_synonyms))
    return tuple(choices)


def heading_lines(keys: Iterable[Key]) -> str:
    return "\n".join(_line(key.key, key.label, [key.printed]) for key in keys)


def read_headings(text: str, kind: str, known_codes: Iterable[str], choices: HeadingWidget) -> tuple[Key, ...]:
    keys = []
    known = set(known_codes)
    for number, written, label, extras, _synonyms in _columns(text, 1):
        printed = "".join(extras[:1])
        if kind == "bands":
            if written not in known and (doubt := ambiguity(written)):
                raise _at(number, doubt)
            written = written_band(written)
            printed = written_band(printed)
        elif not known.issuperset(key_choices(written)):
            named = choices.find(written) or (written if _CLASS_NAME.fullmatch(written) else None)
            written, label = (named, label) if named else _coded(number, written, label)
        key = Key(key=written, label=label, printed=printed)
        if problem := heading_problem(key, kind):
            raise _at(number, problem)
        keys.append(key)
    return tuple(keys)
