"""Reads a register of vehicles as a fleet file is read, for its plates, chassis and ship's numbers alone."""

from collections.abc import Iterator, Mapping
from datetime import date
from pathlib import Path
from typing import BinaryIO

from django.utils.translation import gettext as _

from fleets.reading import Matching, Survey, Vocabulary, match_columns, open_table
from fleets.reading.names import name_key
from fleets.reading.skipping import Skipping
from fleets.reading.sources import Sources
from fleets.reading.values import identity_reader, is_placeholder
from quotes.insured import IDENTIFIERS, IDENTIFIERS_OF
from spreadsheets import Cell, FileProblem, ValueProblem
from spreadsheets.blocks import Block
from spreadsheets.remarks import is_note, is_total
from tariffs.catalogue import Timeline, tariff_of

from ..labels import LookUpFormats
from ..numbers import Reading, read_numbers
from .outcomes import Outcome

_read_text = identity_reader()


def kinds_of_number(timeline: Timeline) -> list[str]:
    """Those that the tariff's policies record."""
    objects = {each.object_kind for version in timeline.versions for each in tariff_of(version).spec.categories}
    return [kind for kind in IDENTIFIERS if any(kind in IDENTIFIERS_OF[each] for each in objects)]


class VehicleTable:
    """`chosen` gives headings their kind of number, or "" for none. `columns` gives each kind by its column's index."""

    def __init__(
        self, source: Path | BinaryIO, timeline: Timeline, sheet: str = "", chosen: Mapping[str, str] | None = None
    ) -> None:
        chosen = chosen or {}
        self.decree = timeline.decree
        self.formats = LookUpFormats.of(timeline.decree.jurisdiction_id)
        self._vocabulary = Vocabulary.of(timeline)
        headings = [heading for heading, kind in chosen.items() if kind]
        self.records, self.sheets = open_table(source, self._vocabulary, headings, sheet)
        self.survey = Survey.of(self.records, self.sheets)
        self.headers = self.records.headers
        self.columns = self._find_columns(kinds_of_number(timeline), chosen)

    def _code_of(self, kind: str) -> str:
        """The vocabulary's, in which a question of the tariff may have taken the plain one."""
        return f"filing-{kind}" if f"filing-{kind}" in self._vocabulary.fields else kind

    def _index_of(self, heading: str) -> int:
        alike = (index for index, header in enumerate(self.headers) if name_key(header) == name_key(heading))
        index = self.headers.index(heading) if heading in self.headers else next(alike, None)
        if index is None:
            raise FileProblem(_("The file has no column “%(heading)s”.") % {"heading": heading})
        return index

    def _find_columns(self, kinds: list[str], chosen: Mapping[str, str]) -> dict[int, str]:
        stated = {self._index_of(heading): self._code_of(kind) for heading, kind in chosen.items()}
        kind_of = {self._code_of(kind): kind for kind in IDENTIFIERS}
        matched = match_columns(self.survey, self._vocabulary, stated)
        columns = {index: kind_of[code] for index, code in enumerate(matched) if code in kind_of}
        if kinds == ["ship_number"] and "ship_number" not in columns.values():
            # A register of ships heads their numbers with the same words as one of cars.
            columns = {index: "ship_number" for index, kind in columns.items() if kind == "plate"}
        return {index: kind for index, kind in columns.items() if kind in kinds}

    def readings(self) -> Iterator[Reading | Outcome]:
        """For each row below the header, its numbers, or else why it has none to look for."""
        if not self.columns:
            raise FileProblem(_("No column was found with plates, chassis or ship's numbers. Say which it is."))
        codes = [self._code_of(self.columns.get(index, "")) for index in range(len(self.headers))]
        skipping = Skipping(Sources(self.records, self._vocabulary, Matching(codes)))
        for block in self.records.blocks():
            skipped = skipping.reasons_in(block)
            for place, number in enumerate(block.numbers):
                if number in skipped and not self._is_vehicle(block, place):
                    yield Outcome.NOT_A_VEHICLE
                elif number in block.problems:
                    yield Outcome.SHIFTED
                else:
                    yield self._read(block, place)

    def _is_vehicle(self, block: Block, place: int) -> bool:
        """A fleet file skips a row that has nothing under its known headings. Here that is a vehicle with no number."""
        cells = block.cells_at(place)
        texts = [str(cell) for cell in cells if cell is not None]
        if block.numbers[place] in self.records.heading_rows or not texts:
            return False
        if len(texts) > 1:
            return not (is_note(texts[0]) or any(map(is_total, texts)))
        return any(cells[index] and not self.formats.read(kind, texts[0]) for index, kind in self.columns.items())

    def _read(self, block: Block, place: int) -> Reading | Outcome:
        texts: dict[str, str] = {}
        faults: dict[str, str] = {}
        for index, kind in self.columns.items():
            try:
                if text := _text_of(block.column(index)[place]):
                    texts.setdefault(kind, text)
            except ValueProblem as problem:
                faults[kind] = str(problem)
        reading = read_numbers(self.formats, texts)
        if not reading.numbers:
            return Outcome.DOUBTFUL_NUMBER if faults else Outcome.NO_NUMBER
        # A word such as “illegible” is far more often a remark than a plate.
        words = {number.kind: number.written for number in reading.numbers if number.written.isalpha()}
        return reading._replace(doubts=reading.doubts | faults | words)


def _text_of(cell: Cell) -> str | None:
    if isinstance(cell, date | bool):
        raise ValueProblem(Outcome.DOUBTFUL_NUMBER.label)
    return None if cell is None or is_placeholder(cell) else _read_text(cell)
