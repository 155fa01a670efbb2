"""The wording as a spreadsheet, which a translator can fill in away from the site."""

from collections.abc import Iterator
from typing import BinaryIO

from django.utils import translation
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from common.language import language
from common.locales import LOCALES, own_name
from common.writing import Writing
from spreadsheets import FileProblem, Limits, Records, Row, best_sheet, cell_text, column_letter, fold, open_file

from .changing import tidy_wording, wording_problem
from .phrases import DocumentPhrase, document_phrases

MOST_ROWS = 5000
_KEY = gettext_lazy("Key of the phrase")
_WORDING = gettext_lazy("Your wording")


class BadWording(Exception):
    def __init__(self, problems: list[FileProblem]) -> None:
        super().__init__(problems)
        self.problems = problems


def wording_rows(writing: Writing) -> Iterator[list[str]]:
    """The phrase in English and in the reader's language stand beside each wording, and are not read back."""
    aids = list(dict.fromkeys(["en", language()]))
    yield [str(_KEY), _("Document"), *map(own_name, aids), str(_WORDING)]
    for phrase in document_phrases():
        yield [phrase.key, str(phrase.part), *map(phrase.shipped_in, aids), writing.phrases.get(phrase.message, "")]


def _spellings(heading: object) -> set[str]:
    spellings = set()
    for code in LOCALES:
        with translation.override(code):
            spellings.add(fold(str(heading)))
    return spellings


def _column(records: Records, heading: object) -> int:
    spellings = _spellings(heading)
    for index, text in enumerate(records.headers):
        if fold(text) in spellings:
            return index
    message = _("The column “%(heading)s” is missing. Start from the spreadsheet that this page gives.")
    raise FileProblem(message % {"heading": heading}, records.sheet.name)


def read_wording(stream: BinaryIO) -> dict[DocumentPhrase, str]:
    """The phrases that the file words. One whose cell is empty, or whose row is absent, is left as it is."""
    headings = _spellings(_KEY) | _spellings(_WORDING)

    def is_known(heading: str) -> bool:
        return fold(heading) in headings

    try:
        records = Records(best_sheet(open_file(stream, Limits(max_rows=MOST_ROWS)), is_known), is_known)
        reader = _RowReader(records)
    except FileProblem as problem:
        raise BadWording([problem]) from None
    problems = []
    for row in records:
        try:
            reader.read(row)
        except FileProblem as problem:
            problems.append(problem)
    if problems:
        raise BadWording(problems)
    return reader.wording


class _RowReader:
    def __init__(self, records: Records) -> None:
        self._sheet = records.sheet.name
        self._key_column = _column(records, _KEY)
        self._wording_column = _column(records, _WORDING)
        self._phrases = {phrase.key: phrase for phrase in document_phrases()}
        self.wording: dict[DocumentPhrase, str] = {}

    def read(self, row: Row) -> None:
        if row.problem:
            raise FileProblem(row.problem, self._sheet, row.number)
        text = tidy_wording(cell_text(row.cells[self._wording_column]))
        if not text:
            return
        phrase = self._phrases.get(cell_text(row.cells[self._key_column]).strip().lower())
        if phrase is None:
            message = _("No phrase has this key. Start from the spreadsheet that this page gives.")
            raise FileProblem(message, self._sheet, row.number, column_letter(self._key_column))
        problem = wording_problem(phrase, text)
        if not problem and self.wording.setdefault(phrase, text) != text:
            problem = _("An earlier row words this phrase in another way.")
        if problem:
            raise FileProblem(problem, self._sheet, row.number, column_letter(self._wording_column))
