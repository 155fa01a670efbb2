"""Counts the insured rows for each value of a column. One column is counted at a time, to keep memory small."""

from collections import Counter, defaultdict

from fleets.reading.names import name_key
from spreadsheets import cell_text

from .checking import RegisterCheck
from .outcomes import Outcome, Tally

MOST_GROUPS = 10_000
_LONGEST_LABEL = 100


def groups_in(check: RegisterCheck, column: int) -> list[tuple[str | None, Tally]]:
    """The largest first. Values that differ only in case, accents or punctuation are one, under its usual spelling.

    Those that first appear after MOST_GROUPS others are counted together, under None, which comes last.
    """
    by_text: dict[str, bytearray] = {}
    others = bytearray()
    for block, outcomes in check.blocks():
        for cell, outcome in zip(block.column(column), outcomes, strict=True):
            if outcome == Outcome.NOT_A_VEHICLE:
                continue
            text = cell_text(cell)[:_LONGEST_LABEL]
            if text not in by_text and len(by_text) < MOST_GROUPS:
                by_text[text] = bytearray()
            by_text.get(text, others).append(outcome)
    spellings: dict[str, Counter[str]] = defaultdict(Counter)
    for text, outcomes in by_text.items():
        spellings[name_key(text)][text] = len(outcomes)
    groups: list[tuple[str | None, Tally]] = [
        (texts.most_common(1)[0][0], Tally.of(b"".join(by_text[text] for text in texts)))
        for texts in spellings.values()
    ]
    groups.sort(key=lambda group: (-sum(group[1]), group[0]))
    return [*groups, (None, Tally.of(others))] if others else groups
