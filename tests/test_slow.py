"""A test that is renamed must not slip back among the quick ones, nor take its neighbours with it."""

import pytest

from tests.slow import SLOW, TESTS, is_listed


@pytest.mark.parametrize("entry", SLOW)
def test_what_is_listed_exists(entry):
    path, _, test = entry.partition("::")
    assert (TESTS / path).exists()
    assert not test or f"\ndef {test}(" in (TESTS / path).read_text()


def test_a_folder_or_a_file_is_listed_whole():
    assert is_listed(TESTS / "browser/test_any.py", "test_any")
    assert is_listed(TESTS / "api/test_fuzz.py", "test_any")
    assert not is_listed(TESTS / "api/test_any.py", "test_any")


def test_a_url_that_the_access_table_lacks_fails_the_quick_tests():
    assert is_listed(TESTS / "test_access.py", "test_each_url_opens_for_its_readers_alone")
    assert not is_listed(TESTS / "test_access.py", "test_the_table_lists_every_url")
