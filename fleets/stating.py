"""Turns what the operator states in the shell into a file's matching, as the matching page does for a clerk."""

from collections.abc import Iterable
from dataclasses import dataclass

from django.utils.translation import gettext as _

from spreadsheets import QuantityColumn, Spelling, ValueProblem, column_letter, read_yes_no
from spreadsheets.unit_words import unit_in_heading

from .reading import Field, Matching, Survey, Vocabulary, match_columns
from .reading.fields import NUMERIC
from .reading.lengths import length_unit
from .reading.matching import WORDED, best_field, categories_in
from .reading.names import name_key
from .reading.quantities import number_key


class Misstated(Exception):
    """An option names what the file or the tariff does not have."""


def split_pair(text: str, at_last: bool = False) -> tuple[str, str]:
    name, sign, value = text.rpartition("=") if at_last else text.partition("=")
    if not (name.strip() and sign):
        raise Misstated(_("“%(text)s” should be a name, an equals sign and a value.") % {"text": text})
    return name.strip(), value.strip()


@dataclass
class Statements:
    """Each method takes the texts of one option. Call them in their order here."""

    survey: Survey
    vocabulary: Vocabulary
    matching: Matching

    def set_values(self, texts: Iterable[str]) -> None:
        self.matching.columns = match_columns(self.survey, self.vocabulary)
        pairs = sorted(map(split_pair, texts), key=lambda pair: "category" not in self.vocabulary.candidates(pair[0]))
        for name, value in pairs:
            target = self._field(name, [value])
            has_unit = target.kind in (*NUMERIC, "length") and name != target.code and value[-1:].isdigit()
            unit = length_unit(name) if target.kind == "length" else unit_in_heading(name)
            self.matching.values[target.code] = f"{value} {unit}".strip() if has_unit else value

    def map_columns(self, texts: Iterable[str]) -> None:
        chosen = {}
        for header, name in (split_pair(text, at_last=True) for text in texts):
            for index in self._columns(header):
                chosen[index] = name and self._field(name, self.survey.values[index]).code
        self.matching.columns = match_columns(self.survey, self.vocabulary, chosen, self._set_categories())

    def state_units(self, texts: Iterable[str]) -> None:
        self.matching.units = [""] * len(self.survey.headers)
        for name, unit in (split_pair(text, at_last=True) for text in texts):
            for index in self._matched_columns(name):
                target = self.vocabulary.fields[self.matching.columns[index]]
                if not _is_unit_of(target, unit):
                    message = _("“%(unit)s” is not a unit of “%(field)s”.")
                    raise Misstated(message % {"unit": unit, "field": target.label})
                self.matching.units[index] = unit

    def confirm(self, names: Iterable[str]) -> None:
        self.matching.confirmed = [index for name in names for index in self._matched_columns(name)]

    def translate(self, texts: Iterable[str]) -> None:
        for text in texts:
            written, meaning = split_pair(text, at_last=True)
            name, colon, value = (part.strip() for part in written.partition(":"))
            if not (name and colon and value):
                raise Misstated(_("“%(text)s” should be written as column:value=meaning.") % {"text": text})
            for index in self._matched_columns(name):
                target = self.vocabulary.fields[self.matching.columns[index]]
                key = number_key(value) if target.kind in NUMERIC else name_key(value)
                self.matching.translations.setdefault(target.code, {})[key] = meaning and _meaning(target, meaning)

    def _set_categories(self) -> set[str]:
        code = self.vocabulary.fields["category"].names.category(self.matching.values.get("category", ""))
        return {code} if code else set()

    def _field(self, name: str, values: list[str]) -> Field:
        categories = categories_in(self.survey, self.matching.columns, self.vocabulary) | self._set_categories()
        if found := best_field(name, values, self.vocabulary, categories) or best_field(
            name, [], self.vocabulary, categories
        ):
            return self.vocabulary.fields[found[1]]
        codes = ", ".join(code for code in self.vocabulary.fields if "." not in code)
        message = _("The tariff has no field “%(name)s”. Its fields are %(codes)s.")
        raise Misstated(message % {"name": name, "codes": codes})

    def _matched_columns(self, name: str) -> list[int]:
        """By the code of the field that it holds, or as a column is named."""
        found = [index for index, code in enumerate(self.matching.columns) if code == name] or self._columns(name)
        if not all(self.matching.columns[index] for index in found):
            raise Misstated(_("The column “%(name)s” passes through. Say first what it holds.") % {"name": name})
        return found

    def _columns(self, header: str) -> list[int]:
        """By its heading as written, or loosely, or else by its letter."""
        headers = self.survey.headers
        places = range(len(headers))
        found = (
            [index for index in places if headers[index] == header]
            or [index for index in places if name_key(headers[index]) == name_key(header)]
            or [index for index in places if column_letter(index) == header]
        )
        if not found:
            message = _("The file has no column “%(name)s”. Its columns are %(headers)s.")
            raise Misstated(message % {"name": header, "headers": ", ".join(headers)})
        return found


def _is_unit_of(target: Field, unit: str) -> bool:
    if target.kind == "length":
        return bool(length_unit(unit))
    sense = target.measure.sense_of(unit)
    return target.kind in NUMERIC and sense.says_something and not sense.has_other_words


def _meaning(target: Field, text: str) -> str:
    """As a matching stores it."""
    try:
        if target.kind in NUMERIC:
            return format(QuantityColumn(Spelling(), 0, target.measure).read(text), "f")
        if target.kind in ("yes_no", "tick"):
            return "yes" if read_yes_no(text) else "no"
    except ValueProblem as problem:
        raise Misstated(str(problem)) from problem
    if target.kind in WORDED and (code := target.names.one(text) or target.names.category(text)):
        return code
    message = _("“%(value)s” is not one of the choices: %(choices)s.")
    raise Misstated(message % {"value": text, "choices": ", ".join(target.options) or "—"})
