"""What every worker shares: gapless numbers, calls against a rate limit, and parts of frozen JSON."""

import collections

from django.db import connection, models

from .batches import once_a_batch, put_off
from .guards import APPEND_ONLY


class Counter(models.Model):
    series = models.CharField(max_length=80, primary_key=True)
    last = models.PositiveBigIntegerField(default=0)

    def __str__(self) -> str:
        return self.series


class CallCount(models.Model):
    caller = models.CharField(max_length=64)
    minute = models.PositiveBigIntegerField(db_index=True)
    used = models.PositiveIntegerField(default=0)

    class Meta:
        constraints = [models.UniqueConstraint("caller", "minute", name="one_count_a_minute")]

    def __str__(self) -> str:
        return self.caller


class SharedPart(models.Model):
    """Some keys of a JSON object, named by their digest. See `common.shared_json`."""

    guards = APPEND_ONLY

    digest = models.CharField(max_length=32, primary_key=True)
    content = models.JSONField()

    def __str__(self) -> str:
        return self.digest


def numbered(series: str, place: int) -> str:
    return f"{series}-{place:06d}"


def count_on(series: str, count: int) -> int:
    """Adds to a counter, and gives its new value."""
    with connection.cursor() as cursor:
        cursor.execute(
            "INSERT INTO common_counter (series, last) VALUES (%s, %s) "
            "ON CONFLICT (series) DO UPDATE SET last = common_counter.last + excluded.last RETURNING last",
            [series, count],
        )
        last: int = cursor.fetchone()[0]
    return last


@once_a_batch
def _last_given(series: str) -> list[int]:
    """Empty until the counter has been read. Reading it locks its row, so the batch can count on alone."""
    return []


def _count_each(series: list[str]) -> None:
    for name, count in collections.Counter(series).items():
        count_on(name, count)


def take_numbers(series: str, count: int = 1) -> list[str]:
    """The next numbers of a series. Call it within an act, so that a failed act gives its numbers back."""
    last = _last_given(series)
    if last:
        last[0] += count
        put_off(Counter, _count_each, [series] * count)
    else:
        last.append(count_on(series, count))
    first = last[0] - count + 1
    return [numbered(series, place) for place in range(first, first + count)]
