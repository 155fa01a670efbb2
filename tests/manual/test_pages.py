"""The help pages agree with each other, with the site's labels and with its URLs."""

import re
import runpy
from collections import defaultdict
from functools import cache

import pytest
from django.conf import settings
from django.utils.text import capfirst

from manual import pages
from manual.pages import INDEX, address_of, page_names
from manual.topics import topics
from tests.browser.test_day_one import ABROAD
from tests.conftest import signed_in
from tests.installation import ROOT
from tests.language.glossary import read_glossary
from tests.manual.reading import figures, labels, links, outline, source
from tests.office import VAN, Office
from tests.test_access import routes

LANGUAGES = [code for code, _name in settings.LANGUAGES]
TRANSLATED = [code for code in LANGUAGES if code != "en"]
NAMES = sorted(page_names("en"))
TASKS = [name for name in NAMES if name != INDEX]
CATALOGUES = runpy.run_path(str(ROOT / "bin" / "messages"))


def as_shown(text):
    """A label gets a capital on the screen, and a count in it may be any."""
    return re.sub(r"%\(\w+\)s|\d+", "#", capfirst(text)).replace("%%", "%")


@cache
def translations(language):
    found = defaultdict(set)
    for message in CATALOGUES["load"](language):
        for english, translated in zip(*map(CATALOGUES["forms"], (message.id, message.string)), strict=True):
            found[as_shown(english)].add(as_shown(translated))
    return dict(found)


@pytest.mark.parametrize("language", TRANSLATED)
def test_every_language_has_every_page_with_the_same_steps_links_and_figures(language):
    assert page_names(language) == set(NAMES)
    for name in NAMES:
        assert outline(name, language) == outline(name, "en"), name
        assert sorted(links(name, language)) == sorted(links(name, "en")), name
        assert sorted(figures(source(name, language))) == sorted(figures(source(name, "en"))), name


@pytest.mark.parametrize("language", TRANSLATED)
def test_every_bold_label_is_the_sites_own_translation_of_the_english_pages(language):
    faults = []
    for name in NAMES:
        written = set(map(as_shown, labels(name, language)))
        wanted = {label: translations(language).get(as_shown(label), set()) for label in labels(name, "en")}
        faults += [f"{name}: “{label}” is no message of the site" for label, known in wanted.items() if not known]
        faults += [f"{name} lacks {known}" for known in wanted.values() if known and known.isdisjoint(written)]
        faults += [f"{name} has “{label}”" for label in written.difference(*wanted.values())]
    assert not faults, "\n".join(faults)


@pytest.mark.parametrize("language", TRANSLATED)
def test_no_page_has_a_word_that_its_glossary_bars(language):
    text = "".join(source(name, language) for name in NAMES)
    assert [word for term in read_glossary(language) for word in term.wrong.findall(text)] == []


@pytest.mark.parametrize("name", TASKS)
def test_a_task_has_steps_an_example_that_is_said_to_be_invented_and_a_way_back(name):
    text = source(name, "en")
    assert text.startswith("# ") and labels(name, "en")
    assert "\n1. " in text and "\n## Example (invented)\n" in text and "\n## After a mistake\n" in text


def test_the_index_and_the_topics_name_every_task_and_every_link_leads_to_a_page():
    assert set(links(INDEX, "en")) == {f"{name}.md" for name in TASKS}
    assert {topic.page for topic in topics()} == set(TASKS)
    assert {link for name in NAMES for link in links(name, "en")} <= {f"{name}.md" for name in NAMES}


def test_every_topic_names_a_url_of_the_site():
    assert {topic.url_name for topic in topics()} - {name for name, _route in routes()} == set()


@pytest.mark.parametrize("language", LANGUAGES)
def test_anyone_reads_every_page_in_their_language_and_none_names_a_country(client, db, language):
    for name in NAMES:
        shown = client.get(address_of(name), headers={"Accept-Language": language}).context["page"]
        assert f"# {shown.title}\n" == source(name, language).splitlines(keepends=True)[0]
        assert re.findall(r'href="(.*?)"', shown.body) == [address_of(link[:-3]) for link in links(name, language)]
        assert "**" not in shown.body and not ABROAD.search(shown.body)


def test_an_unknown_page_is_not_found(client, db):
    assert client.get("/help/topics/").status_code == 404


def test_html_in_a_page_stays_text_and_a_page_with_no_translation_is_shown_in_english(tmp_path, monkeypatch):
    (tmp_path / "en").mkdir()
    (tmp_path / "en" / "new.md").write_text("# New\n\n<script>alert(1)</script>\n")
    monkeypatch.setattr(pages, "FOLDER", tmp_path)
    monkeypatch.setattr(pages, "page_names", page_names.__wrapped__)
    assert pages.read_page("new", "es") == pages.Page("en", "New", "<p>&lt;script&gt;alert(1)&lt;/script&gt;</p>\n")


def help_offered(user, url):
    response = signed_in(user).get(url)
    assert response.status_code == 200
    return re.findall(r'href="/help/([\w-]+)/" target="help"', response.content.decode())


def test_a_page_links_to_the_help_for_its_task_and_its_reader(clerk, inspector, editor):
    policy = Office(clerk).insure("gq-2020", VAN, plate="AB-123")
    quote = policy.latest_cover().quote
    amend = f"/admin/tariffs/tariffversion/{quote.version_id}/amend/"
    assert help_offered(clerk, quote.get_absolute_url()) == ["issue"]
    assert help_offered(inspector, quote.get_absolute_url()) == ["review"]
    assert help_offered(inspector, policy.get_absolute_url()) == ["policy"]
    assert help_offered(clerk, f"{policy.get_absolute_url()}endorse/owner/") == ["change"]
    assert help_offered(clerk, f"{policy.get_absolute_url()}endorse/correction/") == ["correct"]
    assert help_offered(editor, amend) == ["amend"]
    assert help_offered(editor, f"{amend}?erratum") == ["erratum"]
    assert help_offered(clerk, "/notifications/") == []
