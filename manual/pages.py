"""The help pages: the Markdown in docs/help, as HTML in the reader's language."""

from dataclasses import dataclass
from functools import cache
from pathlib import Path

from django.conf import settings
from django.urls import reverse
from django.utils.html import format_html
from django.utils.safestring import SafeString, mark_safe
from django.utils.translation import gettext as _
from markdown_it import MarkdownIt
from markdown_it.token import Token

FOLDER: Path = settings.BASE_DIR / "docs" / "help"
INDEX = "README"
SOURCE_LANGUAGE = "en"
_TITLE_TOKENS = 3


def _open_table(*_arguments: object) -> str:
    """A wide table scrolls by itself on a phone, and the keyboard can reach it."""
    return format_html('<div class="scroll" tabindex="0" role="group" aria-label="{}"><table>', _("Table"))


_markdown = MarkdownIt("commonmark", {"html": False}).enable("table")
_markdown.add_render_rule("table_open", _open_table)
_markdown.add_render_rule("table_close", lambda *_arguments: "</table></div>")


@dataclass(frozen=True)
class Page:
    language: str
    title: str
    body: SafeString


@cache
def page_names(language: str) -> frozenset[str]:
    return frozenset(path.stem for path in (FOLDER / language).glob("*.md"))


def address_of(name: str) -> str:
    return reverse("help") if name == INDEX else reverse("help_page", args=[name])


def read_page(name: str, language: str) -> Page | None:
    """In English if it has no translation. Its first line is its title."""
    written_in = next((each for each in (language, SOURCE_LANGUAGE) if name in page_names(each)), None)
    if written_in is None:
        return None
    tokens = _markdown.parse((FOLDER / written_in / f"{name}.md").read_text("utf-8"))
    _point_links_at_the_site(tokens)
    body = _markdown.renderer.render(tokens[_TITLE_TOKENS:], _markdown.options, {})
    return Page(written_in, title=tokens[1].content, body=mark_safe(body))


def _point_links_at_the_site(tokens: list[Token]) -> None:
    """A page links to another by its file's name, so that the link also works in the repository."""
    for link in (child for token in tokens for child in token.children or () if child.type == "link_open"):
        link.attrSet("href", address_of(str(link.attrGet("href")).removesuffix(".md")))
