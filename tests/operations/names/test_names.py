"""Every public Python name of a release can still be imported, and called as it was."""

import json
from pkgutil import resolve_name

import pytest

from .listing import FOLDER, arguments_of


def still_takes(then, now):
    named, still = ([each for each in arguments if not each.startswith("*")] for arguments in (then, now))
    kept = all(new in (old, f"{old}=") for old, new in zip(named, still, strict=False)) and len(still) >= len(named)
    return kept and all(new.endswith("=") for new in still[len(named) :]) and set(then) - set(named) <= set(now)


@pytest.mark.parametrize(
    ("now", "holds"),
    [("a b=", True), ("a= b= c=", True), ("a b", False), ("a", False), ("b= a", False), ("a b= c", False)],
)
def test_an_argument_may_be_added_only_if_it_is_optional_and_last(now, holds):
    assert still_takes(["a", "b="], now.split()) is holds


def broken(names):
    for name, then in names.items():
        try:
            now = arguments_of(resolve_name(name))
        except (ImportError, AttributeError):
            yield f"{name} is gone"
        else:
            if then is not None and now is not None and not still_takes(then, now):
                yield f"{name} took {then}, and takes {now}"


@pytest.mark.parametrize("release", sorted(FOLDER.glob("*.json")), ids=lambda path: path.stem)
def test_every_released_name_is_still_there_and_takes_its_arguments(release):
    names = json.loads(release.read_text("utf-8"))
    assert len(names) > 1000
    assert list(broken(names)) == []
