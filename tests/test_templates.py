"""A browser closes a forgotten tag silently, and so can fold fields away where nobody looks for them."""

import re

import pytest

from tests.installation import ROOT


@pytest.mark.parametrize("tag", ["details", "fieldset"])
def test_every_template_closes_what_it_opens(tag):
    texts = {path.relative_to(ROOT): path.read_text("utf-8") for path in (ROOT / "templates").rglob("*.html")}
    opened = {path: len(re.findall(rf"<{tag}\b", text)) for path, text in texts.items()}
    assert any(opened.values())
    assert [path for path, text in texts.items() if opened[path] != text.count(f"</{tag}>")] == []
