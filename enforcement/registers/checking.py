"""Finds which rows of a register have cover on a day, by the same rule as the look-up."""

from collections.abc import Callable, Collection, Iterator, Sequence
from datetime import date
from itertools import islice

from django.utils.translation import gettext as _

from common.acts import snapshot
from common.language import show_number
from policies.identity.numbers import Number
from policies.models import Cover
from policies.timeline.dossier import require_upgraded
from spreadsheets import Cell
from spreadsheets.blocks import Block

from ..answering import DayOfCover
from ..chassis import RememberedPieces, chassis_among
from ..finding import CoverFinder, Match
from ..numbers import Reading
from ..searching import local_now
from .leads import Lead, Leads
from .outcomes import Outcome, Tally
from .reading import VehicleTable

# With three numbers to a row, their keys stay under the 999 values that an older SQLite takes.
_ROWS_AT_ONCE = 300
_HAS_COVER = {Outcome.INSURED, Outcome.OTHER_TARIFF}


class RegisterCheck:
    """Today is judged as at this moment. On another day, cover at any hour counts."""

    def __init__(self, table: VehicleTable, day: date) -> None:
        self.table = table
        self.day = day
        jurisdiction = table.decree.jurisdiction
        self._hour = local_now(jurisdiction).time() if day == jurisdiction.today() else None
        self._leads = Leads(table.formats)
        self._pieces = RememberedPieces(jurisdiction.pk)
        # One for each row below the header, in order.
        self.outcomes = bytearray()

    def run(self, report_progress: Callable[[int], None] = lambda _rows: None) -> None:
        require_upgraded()
        readings = self.table.readings()
        while some := list(islice(readings, _ROWS_AT_ONCE)):
            with snapshot():
                self.outcomes.extend(self._judge(some))
            report_progress(len(self.outcomes))

    def _judge(self, rows: list[Reading | Outcome]) -> list[Outcome]:
        readings = {place: row for place, row in enumerate(rows) if isinstance(row, Reading)}
        numbers = (number for reading in readings.values() for number in reading.numbers)
        finder = CoverFinder(self.table.formats, self.day, numbers)
        matches = {place: self._leads.certain_match(reading, finder) for place, reading in readings.items()}
        in_doubt = (match for match in matches.values() if not self._is_plainly_insured(match))
        that_day = DayOfCover(self.day, (row for match in in_doubt for row in match.rows))
        outcomes = [
            self._outcome(row, matches[place], that_day) if isinstance(row, Reading) else row
            for place, row in enumerate(rows)
        ]
        leads = {
            place: list(self._leads.of(reading, matches[place], finder))
            for place, reading in readings.items()
            if outcomes[place] not in _HAS_COVER
        }
        covered = self._with_cover([lead for each in leads.values() for lead in each])
        for place, each in leads.items():
            outcomes[place] = next((lead.outcome for lead in each if lead.number in covered), outcomes[place])
        return outcomes

    def _with_cover(self, leads: list[Lead]) -> set[Number]:
        covered: set[Number] = set()
        numbers = iter({lead.number for lead in leads})
        while some := list(islice(numbers, _ROWS_AT_ONCE)):
            finder = CoverFinder(self.table.formats, self.day, some)
            rows = {number: finder.match([number]).rows for number in some}
            that_day = DayOfCover(self.day, (row for each in rows.values() for row in each))
            covered.update(number for number in some if that_day.answers(rows[number], self._hour))
        return covered

    def _is_plainly_insured(self, match: Match) -> bool:
        return any(row.decree_id == self.table.decree.pk and row.holds_at(self.day, self._hour) for row in match.rows)

    def _outcome(self, reading: Reading, match: Match, that_day: DayOfCover) -> Outcome:
        if that_day.answers([row for row in match.rows if row.decree_id == self.table.decree.pk], self._hour):
            return Outcome.INSURED
        if that_day.answers(match.rows, self._hour):
            return Outcome.OTHER_TARIFF
        if any(row.holds_at(self.day, self._hour) for row in match.rivals):
            return Outcome.DOUBTFUL_NUMBER if "chassis" in reading.doubts else Outcome.OTHER_CHASSIS
        if match.rows:
            return Outcome.UNINSURED
        if (chassis := chassis_among(reading.numbers)) and self._pieces.include(chassis):
            # Short numbers often end alike by chance, so a sound plate with no cover outweighs the likeness.
            has_a_plate = any(number != chassis and number.kind not in reading.doubts for number in reading.numbers)
            return Outcome.PARTLY_READ if has_a_plate else Outcome.PIECE_OF_CHASSIS
        if not reading.doubts:
            return Outcome.UNINSURED
        has_a_sound_number = any(number.kind not in reading.doubts for number in reading.numbers)
        return Outcome.PARTLY_READ if has_a_sound_number else Outcome.DOUBTFUL_NUMBER

    @property
    def tally(self) -> Tally:
        return Tally.of(self.outcomes)

    @property
    def skipped(self) -> int:
        return self.outcomes.count(Outcome.NOT_A_VEHICLE)

    def blocks(self) -> Iterator[tuple[Block, bytearray]]:
        start = 0
        for block in self.table.records.blocks():
            yield block, self.outcomes[start : start + len(block)]
            start += len(block)

    def listed(self, wanted: Collection[Outcome]) -> Iterator[Sequence[Cell | int]]:
        """The headings, and then those rows as the file has them, each with its number and any remark."""
        yield [*self.table.headers, *map(self._free_heading, (_("Row"), _("Remark")))]
        remarks = {outcome.value: str(outcome.label) for outcome in wanted}
        for block, outcomes in self.blocks():
            for place, outcome in enumerate(outcomes):
                if outcome in remarks:
                    yield [*block.cells_at(place), block.numbers[place], remarks[outcome]]

    def _free_heading(self, heading: str) -> str:
        while heading in self.table.headers:
            heading += "*"
        return heading

    def notes(self) -> list[str]:
        """Whatever could make the result less than it seems."""
        survey = self.table.survey
        notes = []
        if len(survey.sheets) > 1:
            notes.append(_("Only the sheet “%(sheet)s” was read.") % {"sheet": survey.sheet})
        in_force = Cover.objects.filter(decree=self.table.decree).in_force(self.day).exclude(insured_object=None)
        if count := in_force.filter(**dict.fromkeys(self.table.columns.values(), "")).count():
            message = _(
                "Policies in force that bear no number of the kinds in this file: %(count)s. "
                "Their vehicles may be listed as having no cover."
            )
            notes.append(message % {"count": show_number(count)})
        return notes
