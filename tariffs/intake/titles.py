"""What the lines above a table say of it: its title, and the article that it is in."""

import re

from django.utils.text import capfirst

from . import words
from .blocks import Line, enumeration, tidy

LONGEST_TITLE = 200
_LINES_ABOVE = 5


def cited(text: str, earlier: str) -> str:
    """The article, annex or table that the line opens. A table keeps the annex or article that it is in."""
    opening = words.PROVISION.opening(text)
    if not opening:
        return earlier
    opening = capfirst(opening.lower()) if opening.isupper() and not re.search(r" [A-Z]{1,4}$", opening) else opening
    within = earlier.partition(", ")[0]
    is_inside = words.TABLE.opening(text) and within and not words.TABLE.opening(within)
    return f"{within}, {opening}" if is_inside else opening


def beyond_the_table(source: str) -> str:
    """A table's own number is not that of the next one."""
    within = source.partition(", ")[0]
    return "" if words.TABLE.opening(within) and not within.lower().startswith("schedule") else within


def lines_about(above: list[Line]) -> list[Line]:
    """The nearest first, back to the heading or the article that they come under."""
    near: list[Line] = []
    for line in reversed(above[-_LINES_ABOVE:]):
        if near and near[-1].strong and not line.strong:
            break
        if re.search(r"[^\W\d]{3}|%", line.text):
            near.append(line)
        if words.PROVISION.opening(line.text):
            break
    return near


def title_among(above: list[Line]) -> str:
    near = lines_about(above)
    texts = [(_after_citation(line.text), line.strong) for line in near]
    short = [(text, strong) for text, strong in texts if 2 < len(text) <= LONGEST_TITLE and text[0] not in "(%"]
    short = [(text, strong) for text, strong in short if not text[0].islower()]
    titles = [(text, strong) for text, strong in short if strong or not text.endswith((".", ":"))]
    candidates = [*(text for text, strong in titles[:2] if strong), *(text for text, _strong in titles + short)]
    for place, (text, _strong) in enumerate(titles):
        if words.CAPTION.within(text) and len(text.split()) > 1:
            candidates.insert(0, text)
            break
        # Only a few stray headings may stand between a caption and its table.
        is_a_title = enumeration(text)[0] or words.SURCHARGE.within(text) or words.DISCOUNT.within(text)
        if is_a_title or (place > 1 and len(text.split()) > 3):
            break
    if near and words.TABLE.opening(near[-1].text) and _after_citation(near[-1].text):
        candidates.insert(0, _after_citation(near[-1].text)[:LONGEST_TITLE])
    candidates += [line.text for line in near if words.PROVISION.opening(line.text) and len(line.text) < 40]
    return tidy(enumeration(candidates[0])[1]).strip(" :.*") if candidates else ""


def _after_citation(text: str) -> str:
    """An article's own heading may run into its first sentence."""
    text = text[len(words.PROVISION.opening(text)) :].lstrip(" .:-–—º°")
    return re.split(r"\.\*?—", text)[0]
