import uuid

from django.db import models
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from accounts.models import Jurisdiction, User
from tariffs.models import Decree


class Stage(models.TextChoices):
    CHECKING = "checking", _("Being checked")
    CHECKED = "checked", _("Checked")
    UNREADABLE = "unreadable", _("Could not be read")


def new_key() -> str:
    return uuid.uuid4().hex[:16]


def stored_name(_register: "RegisterFile", _name: str) -> str:
    return f"registers/{uuid.uuid4().hex}"


class RegisterFile(models.Model):
    """A register of vehicles that the authority uploaded, with its latest check. Only that authority sees it."""

    key = models.SlugField(max_length=16, unique=True, default=new_key)
    jurisdiction = models.ForeignKey(Jurisdiction, models.PROTECT, "+")
    decree = models.ForeignKey(Decree, models.PROTECT, "+", verbose_name=_("tariff"))
    name = models.CharField(_("file"), max_length=255)
    file = models.FileField(upload_to=stored_name)
    uploaded_at = models.DateTimeField(_("uploaded"), default=timezone.now)

    # What was asked for, by whom and in which language. `chosen` gives headings their kind of number, or none.
    day = models.DateField(_("day"))
    sheet = models.TextField(blank=True)
    chosen = models.JSONField(default=dict)
    by = models.ForeignKey(User, models.PROTECT, "+")
    language = models.CharField(max_length=2)

    stage = models.CharField(_("status"), max_length=12, choices=Stage, default=Stage.CHECKING)
    problem = models.TextField(blank=True)
    # Only the latest run may write, so a worker that was taken for dead can do no harm.
    run = models.PositiveIntegerField(default=0)
    done = models.PositiveIntegerField(default=0)
    total = models.PositiveIntegerField(default=0)

    # How the file was read. `columns` gives the kind of number under each heading that has one.
    sheets = models.JSONField(default=list)
    headers = models.JSONField(default=list)
    columns = models.JSONField(default=dict)

    checked_at = models.DateTimeField(null=True)
    counts = models.JSONField(default=dict)
    notes = models.JSONField(default=list)
    first_uninsured = models.JSONField(default=list)
    uninsured_list = models.FileField(upload_to=stored_name, blank=True)
    apart_list = models.FileField(upload_to=stored_name, blank=True)

    class Meta:
        ordering = ["-pk"]

    def __str__(self) -> str:
        return self.name

    def get_absolute_url(self) -> str:
        return reverse("register_file", args=[self.key])


class ColumnTally(models.Model):
    """For each value in one column, the largest first: the value, and its insured, uninsured and unreadable rows."""

    register = models.ForeignKey(RegisterFile, models.CASCADE, "tallies", db_index=False)
    position = models.PositiveSmallIntegerField()
    groups = models.JSONField()
    group_count = models.PositiveIntegerField()

    class Meta:
        ordering = ["position"]
        constraints = [models.UniqueConstraint("register", "position", name="one_tally_a_column")]

    def __str__(self) -> str:
        return str(self.position)
