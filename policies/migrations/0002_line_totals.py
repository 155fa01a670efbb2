from collections import Counter, defaultdict
from collections.abc import Iterator
from decimal import Context, Decimal
from typing import Any

import django.db.models.deletion
from django.db import migrations, models

import common.fields

KEY = ("decree_id", "category", "starts", "cause", "paid")
WIDE = Context(prec=120)


def shares(apps: Any) -> Iterator[tuple[tuple[Any, ...], Decimal]]:
    def rows(model: str, *fields: str, **wanted: str) -> Any:
        records = apps.get_model("policies", model).objects.filter(**wanted).order_by()
        return records.values_list("decree", "category", *fields).iterator()

    for *day, premium in rows("Movement", "term__starts", "premium"):
        yield (*day, "", False), premium
    claims = rows("Claim", "cover__term__starts", "proven_cause", "first_paid_at", "paid", "reserve", denial="")
    for *kind, first_paid_at, paid, reserve in claims:
        yield (*kind, first_paid_at is not None), WIDE.add(paid, reserve)
    for *day, premium, claims in rows("DeclaredPeriod", "starts", "premium", "claims", declaration__status="approved"):
        yield (*day, "", False), premium or Decimal(0)
        for claim in claims:
            yield (*day, claim["cause"], claim["paid"]), Decimal(claim["amount"] or 0)


def add_up(apps: Any, _editor: Any) -> None:
    amounts: dict[tuple[Any, ...], Decimal] = defaultdict(Decimal)
    counts: Counter[tuple[Any, ...]] = Counter()
    for key, amount in shares(apps):
        amounts[key] = WIDE.add(amounts[key], amount)
        counts[key] += 1
    total = apps.get_model("policies", "LineTotal")
    rows = [total(**dict(zip(KEY, key, strict=True)), amount=amounts[key], count=counts[key]) for key in amounts]
    total.objects.bulk_create(rows, 1000)


class Migration(migrations.Migration):
    dependencies = [("policies", "0001_initial"), ("tariffs", "0001_initial")]

    operations = [
        migrations.CreateModel(
            name="LineTotal",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("category", models.CharField(max_length=60)),
                ("starts", models.DateField()),
                ("cause", models.CharField(blank=True, max_length=15)),
                ("paid", models.BooleanField()),
                ("amount", common.fields.ExactField()),
                ("count", models.PositiveIntegerField()),
                (
                    "decree",
                    models.ForeignKey(
                        db_index=False,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="tariffs.decree",
                    ),
                ),
            ],
            options={
                "constraints": [
                    models.UniqueConstraint(
                        fields=("decree", "category", "starts", "cause", "paid"), name="one_line_total"
                    )
                ],
            },
        ),
        migrations.RunPython(add_up, migrations.RunPython.noop),
    ]
