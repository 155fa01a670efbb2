"""A list with no rows says what to do next."""

from tests.office import Office


def test_a_search_that_finds_nothing_can_be_cleared(clerk, editor):
    assert "Nothing matches this search. Clear the search" in Office(clerk).read("/policies/", q="nobody")
    assert "Clear the search" not in Office(clerk).read("/policies/")
    assert "Nothing matches this search. Clear the search" in Office(editor).read("/admin/tariffs/step/", q="zzzz")


def test_only_who_can_add_a_row_is_told_to(operator, inspector):
    assert "Add the first with the button above." in Office(operator).read("/admin/accounts/holiday/")
    assert "Add the first" not in Office(inspector).read("/admin/accounts/holiday/")
