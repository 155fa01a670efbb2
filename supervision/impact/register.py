"""The policies in force under a decree, as risks. Of a large register it takes an even sample."""

from collections.abc import Iterator

from django.db.models import F
from django.db.models.functions import Mod

from accounts.models import Insurer
from policies.models import Cover
from tariffs.models import Decree

from .study import Risk

MOST_POLICIES = 50_000
# Multiplying by the golden section of a prime scatters consecutive numbers, so a sample follows no pattern of filing.
_PRIME = 1_000_003
_SCATTER = 618_035


class PoliciesInForce:
    def __init__(self, decree: Decree) -> None:
        self.day = decree.jurisdiction.today()
        self._covers = Cover.objects.in_force(self.day).filter(decree=decree)
        self.count = self._covers.count()
        self.is_sample = self.count > MOST_POLICIES

    def __iter__(self) -> Iterator[Risk]:
        covers = self._covers.order_by()
        if self.is_sample:
            lot = Mod(F("policy_id") * _SCATTER, _PRIME)
            covers = covers.alias(lot=lot).filter(lot__lt=_PRIME * MOST_POLICIES // self.count)
        insurers = {insurer.pk: f"{insurer.name} ({insurer.code})" for insurer in Insurer.objects.all()}
        for request, insurer in covers.values_list("quote__request", "insurer_id").iterator(2000):
            yield Risk(request, insurers[insurer])
