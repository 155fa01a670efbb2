import pytest

from tariffs.admin import clause_text
from tariffs.authoring.clause_text import split_text

from .pages import at, opened, upload

POLICY = """A. THE UNIFORM POLICY

**PRIMERA: OBJETO.**
The insurer pays for harm
that the vehicle causes.
1. A numbered paragraph.

DÉCIMA PRIMERA: DECLARACIÓN.
Two drivers may sign one <b>form</b> & keep it.

B. TARIFA
Group 1 pays five units.
"""


@pytest.mark.parametrize(
    ("text", "number", "title", "body"),
    [
        ("Art. 4.º The levy is three per cent.", 4, "", "The levy is three per cent."),
        ("Artículo 12º.- It applies.", 12, "", "It applies."),
        ("Artigo 9.º\nRefunds\nThey go by days.", 9, "Refunds", "They go by days."),
        ("Artigo 9.º\nIt follows\nArtigo 4.º do Código.", 9, "It follows", "Artigo 4.º do Código."),
        ("**ARTÍCULO SEGUNDO:** It repeals.", 2, "", "It repeals."),
        ("DÉCIMA OCTAVA: DOMICILIO.\nIt is the capital.", 18, "Domicilio", "It is the capital."),
        ("Clause 3. Cover lasts a year, as\narticle 2. says.", 3, "", "Cover lasts a year, as article 2. says."),
    ],
)
def test_a_heading_is_read_as_laws_write_it(text, number, title, body):
    assert [(each.number, each.title, each.text) for each in split_text(text)] == [(number, title, body)]


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "cp1252", "utf-16"])
def test_a_text_is_split_matched_by_number_and_saved_once_confirmed(draft, desk, encoding):
    content = POLICY.replace("\n", "\r\n").encode(encoding)
    page = opened(desk, at("workbench", draft)).follow("Take the clauses").send(file=upload(content, "policy.txt"))
    assert not draft.clause_set.exclude(official="").exists()
    assert "2 clauses have their wording" in page.send().text
    assert dict(draft.clause_set.exclude(official="").values_list("code", "official")) == {
        "purpose": "The insurer pays for harm that the vehicle causes.\n1. A numbered paragraph.",
        "joint_declaration": "Two drivers may sign one form & keep it.",
    }


def test_a_part_becomes_a_new_clause_and_no_clause_takes_two(draft, desk):
    page = opened(desk, at("version_clause_text", draft)).send(file=upload(POLICY, "policy.txt"))
    assert "is used twice" in page.send({"form-1-clause": "purpose"}).text
    page.send({"form-0-clause": "", "form-1-clause": "+"})
    added = draft.clause_set.exclude(official="").get()
    assert (added.code, added.source, added.label) == ("clause_1", "Décima primera", {"es": "Declaración"})


def test_a_text_with_no_headings_or_too_many_is_refused(draft, desk, monkeypatch):
    page = opened(desk, at("version_clause_text", draft))
    assert "No line begins with a heading" in page.send(file=upload("Just a letter.", "letter.txt")).text
    monkeypatch.setattr(clause_text, "MOST_SECTIONS", 1)
    assert "at most 1 clauses" in page.send(file=upload(POLICY, "policy.txt")).text
