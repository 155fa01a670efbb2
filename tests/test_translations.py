import ast
import re
import runpy
from gettext import GNUTranslations
from html.parser import HTMLParser
from pathlib import Path

import django
import pytest
from django.template.base import Lexer, TokenType
from django.utils import translation

from common.messages import MARKER

ROOT = Path(__file__).parents[1]
TOOL = runpy.run_path(str(ROOT / "bin" / "messages"))
forms = TOOL["forms"]

PLACEHOLDER = re.compile(r"%(?:\(\w+\))?[sdr%]|\{\w*\}|</?[a-z]+\b")
SAME_IN_EVERY_LANGUAGE = {"Tarifario", "CSV", "XLSX", "XLS", "ODS", "PDF", "JSON", "API", "OpenAPI", "SHA"}
BLOCKS_OF_CLASS_NAMES = {"density"}


@pytest.fixture(scope="module")
def source():
    return TOOL["extract"]()


@pytest.fixture(scope="module", params=TOOL["LANGUAGES"])
def catalogue(request):
    return TOOL["load"](request.param)


def messages(catalogue):
    return [message for message in catalogue if message.id and any(forms(message.string))]


def test_every_message_of_the_source_is_translated(source, catalogue):
    assert len(source) > 1000
    assert [message.id for message in TOOL["untranslated"](TOOL["merge"](source, catalogue))] == []


def test_no_translation_is_fuzzy_or_obsolete(source, catalogue):
    assert not catalogue.obsolete
    assert [each.id for each in messages(catalogue) if each.fuzzy or not source.get(each.id, each.context)] == []


def test_a_translation_has_the_plural_forms_and_placeholders_of_its_message(catalogue):
    def shape(texts):
        return [sorted(PLACEHOLDER.findall(text)) for text in forms(texts)]

    assert catalogue.num_plurals == 2
    assert [each.string for each in messages(catalogue) if shape(each.string) != shape(each.id)] == []


def test_a_translation_that_is_filled_in_has_no_stray_percent_sign(catalogue):
    filled_in = [text for each in messages(catalogue) for text in forms(each.string) if "%(" in text]
    assert [text for text in filled_in if "%" in PLACEHOLDER.sub("", text)] == []


@pytest.mark.parametrize(("language", "counted"), [("es", "0 siniestros"), ("fr", "0 sinistre"), ("pt", "0 sinistros")])
def test_zero_takes_the_form_that_the_language_gives_it(language, counted):
    with translation.override(language):
        assert translation.ngettext("%(number)s claim", "%(number)s claims", 0) % {"number": 0} == counted


def test_french_keeps_its_typography():
    """Curved apostrophes, « » and no-break spaces inside them and before : ; ? and !"""
    slip = re.compile(r"['“”]|«(?!\xa0)|(?<!\xa0)»|(?<!\xa0)[:;?!](?: |$)")
    assert [text for each in messages(TOOL["load"]("fr")) for text in forms(each.string) if slip.search(text)] == []


def test_django_gives_our_translations_before_any_librarys(catalogue):
    def given(message):
        if not message.pluralizable:
            text = message.id
            return translation.pgettext(message.context, text) if message.context else translation.gettext(text)
        if message.context:
            return tuple(translation.npgettext(message.context, *message.id, count) for count in (1, 2))
        return tuple(translation.ngettext(*message.id, count) for count in (1, 2))

    with translation.override(catalogue.locale.language):
        assert [each.id for each in messages(catalogue) if forms(given(each)) != forms(each.string)] == []


def test_each_overridden_message_is_still_one_that_a_library_has():
    packages = Path(django.__file__).parents[1]
    known = set()
    for pattern in ("*/locale", "django/conf/locale", "django/contrib/*/locale"):
        for path in packages.glob(f"{pattern}/*/LC_MESSAGES/django.mo"):
            if path.parts[-3] in ("es", "de"):
                with path.open("rb") as compiled:
                    known |= {forms(key)[0] for key in GNUTranslations(compiled)._catalog}
    overridden = TOOL["messages_in_python"]((ROOT / "config" / "library_messages.py").read_text(encoding="utf-8"))
    assert [message.id for message in overridden if forms(message.id)[0] not in known] == []


def test_no_message_is_put_together_before_it_is_translated():
    built = [
        f"{path.relative_to(ROOT)}:{call.lineno}"
        for path in TOOL["python_files"]()
        for call in ast.walk(ast.parse(path.read_bytes()))
        if isinstance(call, ast.Call) and MARKER.fullmatch(getattr(call.func, "id", ""))
        if any(isinstance(part, ast.JoinedStr | ast.BinOp) for part in call.args[:2])
    ]
    assert built == []


def test_messages_are_found_in_f_strings_filters_and_blocks():
    python = """f"{_('One')}"; pgettext_lazy("verb", "Two"); ngettext("Three", "Threes", count); _(variable)"""
    found = {(each.context, each.id) for each in TOOL["messages_in_python"](python)}
    assert found == {(None, "One"), ("verb", "Two"), (None, ("Three", "Threes"))}
    template = """{{ a|default:_("It's") }} {% translate "5%" context "rate" %} _("text")
        {% blocktranslate count n=a %}{{ n }} (day){% plural %}{{ n }} days{% endblocktranslate %}"""
    found = {(each.context, each.id) for each in TOOL["messages_in_template"](template)}
    assert found == {(None, "It's"), ("rate", "5%%"), (None, ("%(n)s (day)", "%(n)s days"))}


class ShownText(HTMLParser):
    VERBATIM = ("script", "style", "code", "pre")

    def __init__(self):
        super().__init__()
        self.texts, self.inside = [], []

    def handle_starttag(self, tag, attrs):
        attrs = dict(attrs)
        shown = ["title", "alt", "placeholder", "aria-label"] + ["value"] * (attrs.get("type") == "submit")
        self.texts += [attrs.get(name) or "" for name in shown]
        self.inside += [tag] * (tag in self.VERBATIM)

    def handle_endtag(self, tag):
        if self.inside[-1:] == [tag]:
            self.inside.pop()

    def handle_data(self, data):
        if not self.inside:
            self.texts.append(data)


def unmarked_words(template):
    markup, closing = [], None
    for token in Lexer(template).tokenize():
        tag = token.contents.split()[0] if token.token_type == TokenType.BLOCK else None
        if closing:
            closing = None if tag == closing else closing
        elif tag in ("blocktranslate", "blocktrans", "comment"):
            closing = f"end{tag}"
        elif tag == "block" and token.contents.split()[1] in BLOCKS_OF_CLASS_NAMES:
            closing = "endblock"
        else:
            markup.append(token.contents if token.token_type == TokenType.TEXT else " ")
    page = ShownText()
    page.feed("".join(markup))
    page.close()
    return [word for word in re.findall(r"[^\W\d_]{2,}", " ".join(page.texts)) if word not in SAME_IN_EVERY_LANGUAGE]


def test_text_outside_a_translation_tag_is_noticed():
    template = """<p title="Hint">{% translate "Fine" %} Loose {{ a }}{% blocktranslate %}Fine{% endblocktranslate %}"""
    assert unmarked_words(template) == ["Hint", "Loose"]


def test_no_template_shows_text_outside_a_translation_tag():
    found = {path: unmarked_words(path.read_text(encoding="utf-8")) for path in TOOL["template_files"]()}
    assert {str(path.relative_to(ROOT)): words for path, words in found.items() if words} == {}
