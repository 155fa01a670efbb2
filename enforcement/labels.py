"""Sees past a label, such as “VIN”, before a chassis number that begins with letters.

The register's keys keep such a label, and stored keys cannot change. So it is taken off here, both from what is asked
and from what a policy bears. On both sides, too, a chassis number with no digit is a remark and counts as none.
"""

from accounts.models import NumberKind
from policies.identity.numbers import Formats, Number
from policies.identity.shapes import has_digit
from quotes.insured import normalised

# A shorter prefix could well be the start of the number itself.
_SHORTEST_LABEL = 3


class LookUpFormats(Formats):
    def _labels(self, kind: str) -> list[str]:
        prefixes = self.prefixes(kind) if kind == NumberKind.CHASSIS else ()
        return [prefix for prefix in prefixes if len(prefix) >= _SHORTEST_LABEL]

    def read(self, kind: str, text: str) -> list[Number]:
        if kind == NumberKind.CHASSIS and not has_digit(text):
            return []
        for label in self._labels(kind):
            written = normalised(text)
            if written.startswith(label):
                return super().read(kind, written.removeprefix(label))
        return super().read(kind, text)

    def stored_keys(self, number: Number) -> set[str]:
        """Those under which the register may have it."""
        keys = {number.key}
        for label in self._labels(number.kind):
            keys.update(each.key for each in super().read(number.kind, label + number.written))
        return keys
