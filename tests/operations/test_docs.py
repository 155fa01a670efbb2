import re

from tests.installation import ROOT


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


def test_every_link_between_the_pages_leads_to_a_file():
    for page in [ROOT / "README.md", *(ROOT / "docs").rglob("*.md")]:
        for target in re.findall(r"\]\(([\w./-]+)(?:#[\w-]+)?\)", page.read_text("utf-8")):
            assert (page.parent / target).exists(), f"{page.name} links to {target}"
