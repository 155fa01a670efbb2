import pytest

from tariffs.corrections.merging import Merge


def steps(*rows):
    return {"steps": [{"code": code, "amount": amount} for code, amount in (row.split("=") for row in rows)]}


BASE = steps("a=1", "b=2.50")


@pytest.mark.parametrize(
    ("kept", "shipped", "merged", "conflicts"),
    [
        (steps("a=9", "b=2.50"), steps("a=1", "b=3"), steps("a=9", "b=3"), []),
        (
            steps("a=1", "own=5", "b=2.50"),
            steps("a=1", "b=2.50", "new=7"),
            steps("a=1", "own=5", "b=2.50", "new=7"),
            [],
        ),
        (steps("b=2.50"), steps("a=1", "b=3"), steps("b=3"), []),
        (steps("b=2.50", "a=1"), steps("a=1", "b=3"), steps("b=3", "a=1"), []),
        (steps("a=1", "b=2.5"), steps("a=1", "b=3"), steps("a=1", "b=3"), []),
        (steps("a=4", "b=2.50"), steps("a=4", "b=2.50"), steps("a=4", "b=2.50"), []),
        (steps("a=9", "b=2.50"), steps("a=4", "b=2.50"), steps("a=9", "b=2.50"), [["steps", "a", "amount"]]),
        (steps("b=2.50"), steps("a=4", "b=2.50"), steps("b=2.50"), [["steps", "a"]]),
        (steps("a=9", "b=2.50"), steps("b=2.50"), steps("a=9", "b=2.50"), [["steps", "a"]]),
    ],
)
def test_both_sides_changes_are_kept_and_in_a_conflict_the_staffs_stands(kept, shipped, merged, conflicts):
    merge = Merge()
    assert merge.value(BASE, kept, shipped) == merged
    assert [conflict["path"] for conflict in merge.conflicts] == conflicts
