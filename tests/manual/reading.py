"""What a help page says, as its reader sees it."""

import re

from markdown_it import MarkdownIt

from manual.pages import FOLDER

_NUMBER = re.compile(r"\d+(?:[,.\xa0]\d{3})*")


def source(name, language):
    return (FOLDER / language / f"{name}.md").read_text("utf-8")


def _blocks(name, language):
    return MarkdownIt().enable("table").parse(source(name, language))


def _inline(name, language):
    return [child for block in _blocks(name, language) for child in block.children or ()]


def labels(name, language):
    tokens = _inline(name, language)
    return {tokens[place + 1].content for place, token in enumerate(tokens) if token.type == "strong_open"}


def typed(name, language):
    return {token.content for token in _inline(name, language) if token.type == "code_inline"}


def links(name, language):
    return [token.attrGet("href") for token in _inline(name, language) if token.type == "link_open"]


def outline(name, language):
    """Its headings, steps and rows, without their words."""
    kept = ("heading_open", "ordered_list_open", "list_item_open", "tr_open", "blockquote_open")
    return [block.type for block in _blocks(name, language) if block.type in kept]


def figures(text):
    """Every whole number, however its thousands are marked."""
    return [int(re.sub(r"\D", "", number)) for number in _NUMBER.findall(text)]


def first_table(name, language):
    lines = re.search(r"(?:^\|.*\n)+", source(name, language), re.M)[0].splitlines()
    headings, _rule, *rows = ([cell.strip(" `") for cell in line.strip("|").split("|")] for line in lines)
    return [headings, *rows]
