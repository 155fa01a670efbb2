"""The summary: totals of the register by month. It can be thrown away and folded again."""

from django.db import models

from accounts.models import Business
from common.fields import ExactField
from tariffs.models import Decree


class SummaryMark(models.Model):
    """The last row of each kind that the summary holds, and the keys below it that may yet be committed."""

    movement = models.BigIntegerField(default=0)
    event = models.BigIntegerField(default=0)
    quote = models.BigIntegerField(default=0)
    # By kind of row: see `summary.progress.Gap`.
    gaps = models.JSONField(default=dict)
    # It only rises, so a fold can tell that another was stored since it began to read.
    folds = models.BigIntegerField(default=0)

    def __str__(self) -> str:
        return f"{self.movement} {self.event} {self.quote}"


class Total(models.Model):
    """The fields of its unique constraint name a row, and the others are sums. `day` is the first of the month."""

    decree = models.ForeignKey(Decree, models.PROTECT, "+", db_index=False)
    day = models.DateField()

    class Meta:
        abstract = True

    def __str__(self) -> str:
        return f"{self.decree_id} {self.day}"


class Experience(Total):
    """Cover and earned premium are kept as changes, so that a policy touches two rows however long it runs.

    `covers` is the change in the number in force, and `rate` the change in premium earned a day. Each `_at` column
    sums those changes times the ordinal of their day. What has accrued by the end of day D is then
    (D + 1) × change − change_at, over the rows up to D.
    """

    currency = models.CharField(max_length=5)
    category = models.CharField(max_length=60)
    covers = models.BigIntegerField()
    covers_at = models.BigIntegerField()
    rate = ExactField()
    rate_at = ExactField()
    claims = models.BigIntegerField()
    incurred = ExactField()

    class Meta:
        abstract = True


class MarketTotal(Business, Experience):
    """Everything is added twice: to its month's row, and to its day's, which serves a month still in progress."""

    whole_month = models.BooleanField()
    terms = models.BigIntegerField()
    written = ExactField()
    levies = ExactField()
    commission = ExactField()
    # The written premium that its tariff splits by kind of damage, and the bodily part of that.
    split = ExactField()
    bodily_premium = ExactField()
    late_claims = models.BigIntegerField()
    paid = ExactField()
    recovered = ExactField()
    bodily_claims = ExactField()
    property_claims = ExactField()

    class Meta:
        constraints = [
            models.UniqueConstraint(
                fields=("decree", "whole_month", "day", "currency", "category", "insurer", "jurisdiction"),
                name="one_market_total",
            )
        ]


class FactorTotal(Experience):
    factor = models.CharField(max_length=60)
    level = models.CharField(max_length=60)

    class Meta:
        constraints = [
            models.UniqueConstraint(
                fields=("decree", "category", "day", "currency", "factor", "level"), name="one_factor_total"
            )
        ]


class BrokerTotal(Business, Total):
    currency = models.CharField(max_length=5)
    broker = models.CharField(max_length=200)
    assigned = models.BooleanField()
    terms = models.BigIntegerField()
    written = ExactField()
    commission = ExactField()

    class Meta:
        constraints = [
            models.UniqueConstraint(
                fields=("decree", "day", "currency", "broker", "assigned", "insurer", "jurisdiction"),
                name="one_broker_total",
            )
        ]


class QuoteTotal(Business, Total):
    verdict = models.CharField(max_length=15)
    quotes = models.BigIntegerField()

    class Meta:
        constraints = [
            models.UniqueConstraint(
                fields=("decree", "day", "verdict", "insurer", "jurisdiction"), name="one_quote_total"
            )
        ]


class CellTotal(Business, Total):
    """Filed quotes that used a doubtful figure. `cell` is its key, as JSON."""

    table = models.CharField(max_length=60)
    cell = models.TextField()
    quotes = models.BigIntegerField()

    class Meta:
        constraints = [
            models.UniqueConstraint(
                fields=("decree", "day", "table", "cell", "insurer", "jurisdiction"), name="one_cell_total"
            )
        ]


class ClaimTally(models.Model):
    """How a claim is counted in the summary now. A later event can deny, void or move it, or make it late."""

    claim = models.BigIntegerField(primary_key=True)
    counted = models.BooleanField()
    late = models.BooleanField()
    void = models.BooleanField(default=False)
    day = models.DateField(null=True)
    cover = models.BigIntegerField(null=True)

    def __str__(self) -> str:
        return str(self.claim)


class MissedRate(Business):
    """A risk that an insurer tried and the tariff has no figure for. It is not in the register, so it is not folded.

    Where the risk fell outside a table's headings there is no cell, and `field` names the answer that did.
    """

    decree = models.ForeignKey(Decree, models.PROTECT, "+", db_index=False)
    day = models.DateField()
    table = models.CharField(max_length=60, blank=True)
    cell = models.TextField(blank=True)
    field = models.CharField(max_length=200, blank=True)
    risk = models.CharField(max_length=64)

    class Meta:
        constraints = [models.UniqueConstraint("decree", "day", "risk", "insurer", name="missed_once_a_month")]
