"""Whose business a record is. Every list and look-up of such records starts from `visible_to`."""

from typing import Self, TypeVar

from django.db import models
from django.utils.translation import gettext_lazy as _

from .organisations import Insurer, Jurisdiction
from .users import User

Record = TypeVar("Record", bound=models.Model)


class BusinessQuerySet(models.QuerySet[Record]):
    def visible_to(self, user: User) -> Self:
        if user.is_superuser:
            return self.all()
        if user.insurer_id:
            return self.filter(insurer=user.insurer_id)
        return self.filter(jurisdiction__in=list(user.workplaces().values_list("pk", flat=True)))


class Business(models.Model):
    """A record of one insurer in one jurisdiction: only that insurer and that authority see it."""

    insurer = models.ForeignKey(Insurer, models.PROTECT, "+", verbose_name=_("insurer"))
    jurisdiction = models.ForeignKey(Jurisdiction, models.PROTECT, "+", verbose_name=_("jurisdiction"))

    objects = BusinessQuerySet.as_manager()

    class Meta:
        abstract = True
