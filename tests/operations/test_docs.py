import re
from collections import Counter
from functools import cache
from itertools import pairwise
from urllib.parse import unquote, urlsplit

from markdown_it import MarkdownIt

from tests.installation import ROOT

GENERATED = {"build", "dist", "var"}


def test_every_test_that_holds_a_promise_exists():
    tables = re.findall(
        r"^\| Promise .*\n.*\n((?:\|.*\n)+)", (ROOT / "docs/maintainers/promises.md").read_text("utf-8"), re.M
    )
    rows = "".join(tables).splitlines()
    assert rows
    for row in rows:
        _promise, file, tests = (cell.strip(" `") for cell in row.strip("|").split("|"))
        defined = re.findall(r"^def (test_\w+)", (ROOT / "tests" / file).read_text("utf-8"), re.M)
        named = re.findall(r"test_\w+", tests)
        assert named and set(named) <= set(defined), row


def test_the_deployment_page_lists_every_variable():
    settings = "".join(path.read_text("utf-8") for path in (ROOT / "config/settings").glob("*.py"))
    variables = set(re.findall(r"""\benv\.[\w.]+\(\s*["'](\w+)""", settings))
    listed = set(re.findall(r"^\| `([A-Z_]+)`", (ROOT / "docs/operators/deployment.md").read_text("utf-8"), re.M))
    assert "DATABASE_URL" in variables and variables - listed == set()


def pages():
    """Every Markdown file of the project: those at the top, and those in a folder that is not generated."""
    folders = (each for each in ROOT.iterdir() if each.is_dir() and not each.name.startswith("."))
    inner = (page for folder in folders if folder.name not in GENERATED for page in folder.rglob("*.md"))
    return sorted([*ROOT.glob("*.md"), *inner])


@cache
def tokens_of(page):
    return MarkdownIt("commonmark").enable("table").parse(page.read_text("utf-8"))


def anchors_of(page):
    """As GitHub makes them: a heading in small letters without its punctuation, and numbered if it is repeated."""
    seen = Counter()
    for opening, heading in pairwise(tokens_of(page)):
        if opening.type == "heading_open":
            words = "".join(part.content for part in heading.children)
            anchor = re.sub(r"[^\w -]", "", words.lower()).replace(" ", "-")
            yield f"{anchor}-{seen[anchor]}" if seen[anchor] else anchor
            seen[anchor] += 1


def links_of(page):
    """Each link or image within the project, as its file and its anchor."""
    for part in (part for token in tokens_of(page) for part in token.children or ()):
        if part.type in ("link_open", "image"):
            address = urlsplit(part.attrs.get("href") or part.attrs.get("src", ""))
            if not (address.scheme or address.path.startswith("/")):
                file = page.parent / unquote(address.path) if address.path else page
                yield file.resolve(), unquote(address.fragment)


def broken_links(page):
    for file, anchor in links_of(page):
        if not file.exists():
            yield file.name
        elif anchor and file.suffix == ".md" and anchor not in anchors_of(file):
            yield f"{file.name}#{anchor}"


def test_a_link_to_a_missing_file_or_heading_is_found(tmp_path):
    page = tmp_path / "page.md"
    page.write_text(
        "# A `key`'s día\n# A `key`'s día\n```\n# Code\n```\n"
        "[a](#a-keys-día) [b](page.md#a-keys-día-1) [c](https://example.org/) `[d](code.md)`\n"
        "[e](#code) [f](gone.md) ![g](gone.png)",
        "utf-8",
    )
    assert list(broken_links(page)) == ["page.md#code", "gone.md", "gone.png"]


def test_every_link_leads_to_a_file_and_to_its_heading():
    assert ROOT / "docs/README.md" in pages()
    assert [f"{page.relative_to(ROOT)}: {link}" for page in pages() for link in broken_links(page)] == []


def test_the_index_leads_to_every_page():
    """The help pages have their own index, in the site."""
    index = ROOT / "docs/README.md"
    linked = {index, *(file for file, _anchor in links_of(index))}
    unlisted = [page for page in index.parent.rglob("*.md") if page not in linked]
    assert [page for page in unlisted if ROOT / "docs/help" not in page.parents] == []


def test_the_files_and_examples_that_contributing_names_exist():
    text = (ROOT / "CONTRIBUTING.md").read_text("utf-8")
    paths = re.findall(r"[` ]((?:[\w.-]+/)+[\w.-]*)(?=[`: ])", text)
    ours = [path for path in paths if not path.startswith(".venv/")]
    assert len(ours) > 30
    assert [path for path in ours if not (ROOT / path).exists()] == []

    examples = re.findall(r"^\| \d+\. .* \| `(\S+)` \| `(.+)` \|$", text, re.M)
    assert len(examples) == len(re.findall(r"^\| \d", text, re.M))
    examples += re.findall(r"(\S+)::(\w+)", text)
    assert [(path, words) for path, words in examples if words not in (ROOT / path).read_text("utf-8")] == []
