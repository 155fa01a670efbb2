from typing import Any

from django import forms
from django.utils.translation import gettext as _

from common.forms import DayField, NumberField, reason_field
from common.period import Period
from tariffs.catalogue import Timeline

from ..books import BookOfBusiness
from ..return_lines import Line
from ..return_tables import line_name


class ReturnForm(forms.Form):
    """What the register does not know: each line's expenses. Those of earlier periods are corrections."""

    def __init__(self, data: Any, timeline: Timeline, period: Period, lines: list[Line]) -> None:
        super().__init__(data)
        self.lines = lines
        self.fields |= {"seen": forms.CharField(), "until": DayField()}
        self.fields["note"] = reason_field(_("Note to the authority"), required=False)
        for line in lines:
            book = BookOfBusiness(timeline, line.currency, period.until)
            name = line_name(book, line)
            self.fields[line.key] = NumberField(
                label=f"{' · '.join(filter(None, [name.value, name.remark]))} ({line.currency})",
                places=-int(book.unit.as_tuple().exponent),
                minimum=None if line.earlier else 0,
                required=not line.earlier,
            )

    def expenses(self) -> list[forms.BoundField]:
        return [self[line.key] for line in self.lines]
