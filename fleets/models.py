import uuid
from datetime import timedelta

from django.db import models
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from accounts.models import Business, Insurer, User
from quotes.models import Quote
from tariffs.models import Decree

from .books.models import BookRow as BookRow
from .results import Result

SILENCE = timedelta(minutes=1)


class Stage(models.TextChoices):
    READING = "reading", _("Being read")
    UNREADABLE = "unreadable", _("Could not be read")
    MATCHING = "matching", _("Columns to confirm")
    CHECKING = "checking", _("Being checked")
    CHECKED = "checked", _("Checked")
    FILING = "filing", _("Being filed")
    IMPORTING = "importing", _("Being imported")
    IMPORTED = "imported", _("Imported")
    UNDOING = "undoing", _("Being taken back")
    UNDONE = "undone", _("Taken back")


BUSY = (Stage.READING, Stage.CHECKING, Stage.FILING, Stage.IMPORTING, Stage.UNDOING)
# The names of the pages that both kinds of file have, by whether it is a book.
_PAGES = {
    False: {"file": "fleet", "list": "fleets", "upload": "upload_fleet", "columns": "fleet_columns"}
    | {"sheet": "fleet_sheet", "resume": "resume_fleet", "delete": "delete_fleet"},
    True: {"file": "import", "list": "imports", "upload": "upload_import", "columns": "import_columns"}
    | {"sheet": "import_sheet", "resume": "resume_import", "delete": "delete_import"},
}


def new_batch() -> str:
    return f"fleet-{uuid.uuid4().hex[:16]}"


def stored_name(fleet: "FleetFile", _name: str) -> str:
    return f"fleets/{fleet.batch}"


class FleetFile(Business):
    """A file of risks to check and file or, if it `is_book`, of policies in force to import."""

    is_book = models.BooleanField(default=False, db_default=False)
    # Names it in addresses, and on the quotes filed from it.
    batch = models.SlugField(max_length=60, unique=True, default=new_batch)
    decree = models.ForeignKey(Decree, models.PROTECT, "+", verbose_name=_("tariff"))
    name = models.CharField(_("file"), max_length=255)
    file = models.FileField(upload_to=stored_name)
    digest = models.CharField(max_length=64, db_index=True)
    uploaded_at = models.DateTimeField(_("uploaded"), default=timezone.now)

    sheet = models.TextField(blank=True)
    survey = models.JSONField(default=dict)
    matching = models.JSONField(default=dict)
    row_count = models.PositiveIntegerField(_("rows"), null=True)
    # Rows by verdict, and how many of them are filed or can be.
    counts = models.JSONField(default=dict)
    # That of its packs' CSV, which suits the numbers of whoever asked for the check.
    separator = models.CharField(max_length=1, default=",", db_default=",")
    filed_count = models.PositiveIntegerField(_("filed"), default=0)

    stage = models.CharField(_("status"), max_length=12, choices=Stage)
    problem = models.TextField(blank=True)
    # Who asked for the present stage, and in which language. Nobody did where it was asked from the shell.
    by = models.ForeignKey(User, models.PROTECT, "+", null=True)
    language = models.CharField(max_length=2)
    with_rated = models.BooleanField(default=False)
    # For a book: the day on which its import was confirmed, and why it was taken back.
    imported_on = models.DateField(null=True)
    reason = models.TextField(blank=True, db_default="", default="")
    # Only the latest run may write, so a worker that was taken for dead can do no harm.
    run = models.PositiveIntegerField(default=0)
    done = models.PositiveIntegerField(default=0)
    total = models.PositiveIntegerField(default=0)
    # Those that a worker began and did not survive or has not ended, since a row was last done.
    attempts = models.PositiveSmallIntegerField(default=0, db_default=0)
    advanced_at = models.DateTimeField(default=timezone.now)

    class Meta:
        ordering = ["-pk"]

    def __str__(self) -> str:
        return self.name

    def get_absolute_url(self) -> str:
        return reverse(self.pages["file"], args=[self.batch])

    @property
    def pages(self) -> dict[str, str]:
        return _PAGES[self.is_book]

    @property
    def busy(self) -> bool:
        return self.stage in BUSY

    @property
    def stalled(self) -> bool:
        return self.busy and (bool(self.problem) or timezone.now() - self.advanced_at > SILENCE)

    @property
    def changeable(self) -> bool:
        """Once quotes are filed or policies imported from it, it is their record."""
        return not (self.filed_count or self.imported_on) and self.stage != Stage.FILING


class FleetPack(models.Model):
    """Some hundreds of checked rows. Storing each on its own would take longer than checking it.

    `packing` writes and reads its contents. It gives way to `FleetRow`s when the fleet is filed.
    """

    fleet = models.ForeignKey(FleetFile, models.CASCADE, "packs", db_index=False)
    first_row = models.PositiveIntegerField()
    # Its rows by verdict, and those of them that can be filed.
    verdicts = models.JSONField()
    fileable = models.JSONField()
    # The primary key of each quote that was filed before the check, by its row's number.
    quotes = models.JSONField(default=dict)
    table = models.BinaryField()
    # Lists in JSON: each row's holder and object, and the key, request and premium of each that may be filed.
    filings = models.BinaryField()
    offers = models.BinaryField()

    class Meta:
        ordering = ["first_row"]
        constraints = [models.UniqueConstraint("fleet", "first_row", name="fleet_pack_once")]

    def __str__(self) -> str:
        return str(self.first_row)


class UnpackingManager(models.Manager["FleetRow"]):
    """`fleet.rows` unpacks that fleet's rows first, and `FleetRow.objects` those of every fleet."""

    def get_queryset(self) -> models.QuerySet["FleetRow"]:
        from .storing import unpack

        own = getattr(self, "instance", None)
        # A prefetch asks one fleet's manager for the rows of many.
        if own is None or hasattr(own, "_prefetched_objects_cache"):
            for fleet in FleetFile.objects.filter(pk__in=FleetPack.objects.values("fleet")).only("batch"):
                unpack(fleet)
        else:
            unpack(own)
        return super().get_queryset()


class FleetRow(models.Model):
    """A row's result. Its cells stay in the file. `stored` leaves out the rows that are still in a pack."""

    fleet = models.ForeignKey(FleetFile, models.CASCADE, "rows", db_index=False)
    row = models.PositiveIntegerField()
    verdict = models.CharField(max_length=15)
    findings = models.JSONField()
    label = models.CharField(max_length=200, blank=True)
    # Only a row that may be filed has a proposal. The key is the same wherever that row turns up again.
    proposal = models.JSONField(null=True)
    key = models.CharField(max_length=60, blank=True)
    quote = models.ForeignKey(Quote, models.PROTECT, "+", null=True, db_index=False)

    objects = UnpackingManager()
    stored = models.Manager["FleetRow"]()

    class Meta:
        ordering = ["row"]
        constraints = [models.UniqueConstraint("fleet", "row", name="fleet_row_once")]
        indexes = [models.Index(fields=["fleet", "verdict", "row"], name="fleet_rows_by_verdict")]

    def __str__(self) -> str:
        return str(self.row)

    @property
    def result(self) -> Result:
        return Result.restored(self.row, self.verdict, self.findings)

    def take(self, result: Result) -> None:
        self.row = result.row
        self.verdict = result.verdict
        self.findings = result.findings()


class SavedMatching(models.Model):
    """What an insurer last confirmed for files with these headings."""

    insurer = models.ForeignKey(Insurer, models.CASCADE, "+")
    decree = models.ForeignKey(Decree, models.CASCADE, "+")
    layout = models.CharField(max_length=64)
    is_book = models.BooleanField(default=False, db_default=False)
    # The headings whose match the user changed, which also serve in other layouts.
    corrections = models.JSONField()
    matching = models.JSONField()
    saved_at = models.DateTimeField(auto_now=True)

    class Meta:
        constraints = [models.UniqueConstraint("insurer", "decree", "layout", name="one_matching_a_layout")]

    def __str__(self) -> str:
        return self.layout
