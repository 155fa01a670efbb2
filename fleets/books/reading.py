"""Turns a row that the fleet's reader has read into a policy as it was sold."""

from datetime import date

from django.utils.translation import gettext as _

from common.acts import NotAllowed
from policies.importing.sold import SoldPolicy
from quotes.insured import Insured
from tariffs.engine.request import unchecked_request

from ..reading import Entry, FleetReader
from ..reading.lengths import LENGTH
from .vocabulary import IN_MONEY

_EXTRAS = ("extra_cover", "fees", "commission_percent")


class BookReader:
    def __init__(self, reader: FleetReader) -> None:
        self._sources = sources = reader.sources
        self._premiums = sources.columns_of("premium")
        self._lengths = sources.of(LENGTH)

    def _is_in_units(self, entry: Entry) -> bool:
        """Whether the page, the heading or the cell says that the premium is in the tariff's own unit."""
        sources = self._sources
        measure = sources.vocabulary.fields["premium"].measure
        return any(
            sources.matching.unit_of(column)
            or measure.sense_of_heading(sources.table.headings[column]).has_unit
            or any(map(str.isalpha, str(entry.cells[column] or "")))
            for column in self._premiums
        )

    def _last_day(self, entry: Entry) -> str | None:
        """A fleet's request leaves out a last day that is the usual one."""
        request = entry.request
        length = self._lengths and "date" in request and self._lengths.value(entry.cells)
        return request.get("until") or (
            length.last_day(date.fromisoformat(request["date"])).isoformat() if length else None
        )

    def sold(self, entry: Entry) -> SoldPolicy:
        """Raises `NotAllowed` with everything that is wrong with the row."""
        if problems := [*entry.problems, *entry.filing_problems]:
            raise NotAllowed(" ".join(problems))
        filing = entry.filing
        # Some systems fill an empty date with a dash or zeros.
        if any(digit in filing.get("cancelled_on", "") for digit in "123456789"):
            message = _(
                "The file says that it was cancelled on %(day)s. If it still runs, give its real last day and empty "
                "that cell."
            )
            raise NotAllowed(message % {"day": filing["cancelled_on"]})
        premium = filing.get(IN_MONEY, entry.premium)
        until = self._last_day(entry)
        needed = {
            _("The insurer's own number"): filing.get("own_number"),
            _("First day of cover"): entry.request.get("date"),
            _("Last day of cover"): until,
            _("Premium"): premium,
        }
        if absent := [label for label, value in needed.items() if value is None]:
            raise NotAllowed(" ".join(_("“%(question)s” needs an answer.") % {"question": each} for each in absent))
        assert premium is not None
        is_indexed = self._sources.vocabulary.latest.spec.indexed
        return SoldPolicy(
            own_number=filing["own_number"],
            request=unchecked_request(entry.request | {"until": until}),
            insured=Insured.among(filing),
            premium=premium,
            premium_in="money" if IN_MONEY in filing else "units" if is_indexed and self._is_in_units(entry) else "",
            extras={name: filing[name] for name in _EXTRAS if name in filing},
            is_paid=filing["paid"] == "yes" if "paid" in filing else None,
            broker=filing.get("broker", ""),
            bonus_class=filing.get("bonus_class", ""),
        )
